import sys
from datetime import UTC, datetime

import click

from assets.common.clock import operating_day
from assets.reports.versions_csv import as_csv
from assets.store.home import Home
from nysettle import Books, Dispute
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.disputing import print_disputes
from orchestration.cli.options import home_option


@click.command()
@click.option("--all", "every", is_flag=True, help="Also those that are recovered, withdrawn or written off.")
@click.option("--format", "file_format", type=click.Choice(["table", "csv"]), default="table", show_default=True)
@home_option
def command(every: bool, file_format: str, home: Home) -> None:
    """List the open disputes.

    `reconcile --save` opens them. The exit status is 1 if one that is open or filed is past its deadline.
    """
    found, today = Books(home).disputes(all=every), operating_day(datetime.now(UTC))
    if file_format == "csv":
        click.echo(as_csv(Dispute, found), nl=False)
    elif found:
        print_disputes(found)
    else:
        click.echo("There are no disputes." if every else "No dispute is open.")
    if late := [each for each in found if each.is_late(today)]:
        for each in late:
            click.echo(f"warning: {each.dispute_id} is past its deadline, {each.deadline}.", err=True)
        sys.exit(EXIT_FINDINGS)
