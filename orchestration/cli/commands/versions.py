from datetime import date

import click

from assets.common.clock import EASTERN
from assets.reports.versions import HistoryRow
from assets.reports.versions_csv import as_csv
from assets.store.home import Home
from assets.store.ledger.versions import version_at
from assets.store.ledger.views import with_own_lines
from nysettle import Books
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, day_range, home_option, to_option


@click.command()
@click.option("--from", "first", type=Day(), help="First operating day. [default: every published day]")
@to_option
@click.option("--format", "file_format", type=click.Choice(["text", "csv"]), default="text", show_default=True)
@home_option
def command(first: date | None, last: date | None, file_format: str, home: Home) -> None:
    """List each day's versions, with stage, total and change."""
    rows = Books(home).versions(first, day_range(first, last)[-1] if first else last)
    if file_format == "csv":
        click.echo(as_csv(HistoryRow, rows), nl=False)
        return
    table = [
        (
            row.operating_day,
            row.version,
            row.stage,
            row.rulebook,
            row.amount_usd,
            row.change_usd,
            f"{row.published_at.astimezone(EASTERN):%Y-%m-%d %H:%M:%S %Z}",
            ", ".join(["estimate"] * row.is_estimate + ["replaced"] * (not row.is_latest)),
        )
        for row in rows
    ]
    headings = ("Day", "Version", "Stage", "Rulebook", "Total USD", "Change USD", "Published", "")
    note = "Totals are over all customers. `nysettle diff` says why they changed."
    if with_own_lines(version_at(home, row.operating_day, row.version) for row in rows if row.change_usd == 0):
        note += " They leave out the own book, which `diff --book own` shows."
    print_table("Versions", headings, table, note)
