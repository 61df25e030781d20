from pathlib import Path
from typing import Any

import click

from assets.common.clock import EASTERN
from assets.reports.versions_csv import as_csv
from assets.store.home import Home
from assets.store.ledger.disputes.records import DisputeEvent
from nysettle import Books
from orchestration.cli.console import print_table
from orchestration.cli.disputing import print_disputes
from orchestration.cli.options import Day, home_option


@click.command()
@click.argument("dispute_id", metavar="ID")
@click.option("--status", help="filed, written_off, or open again.")
@click.option("--owner", help="Who is looking after it.")
@click.option("--reference", help="Such as the ISO's ticket number.")
@click.option("--deadline", type=Day(), help="The last day to raise it.")
@click.option("--note", help="Added to its history.")
@click.option("--workbook", type=click.Path(dir_okay=False, path_type=Path), help="Write its claim and evidence here.")
@click.option("--format", "file_format", type=click.Choice(["table", "csv"]), default="table", show_default=True)
@home_option
def command(dispute_id: str, file_format: str, home: Home, **options: Any) -> None:
    """Show a dispute's history, change it, or write its claim.

    \b
    nysettle dispute D-1 --status filed --reference "Ticket 4711" --workbook claim.xlsx
    """
    found = Books(home).dispute(dispute_id, **options)
    if file_format == "csv":
        click.echo(as_csv(DisputeEvent, found.history), nl=False)
    else:
        print_disputes([found.dispute])
        rows = [
            (
                f"{each.recorded_at.astimezone(EASTERN):%Y-%m-%d %H:%M %Z}",
                each.status,
                each.open_usd,
                each.event,
                each.note,
            )
            for each in found.history
        ]
        click.echo()
        print_table("History", ("When", "Status", "Open", "What", "Note"), rows)
    if options["workbook"]:
        click.echo(f"Wrote {options['workbook']}", err=True)
