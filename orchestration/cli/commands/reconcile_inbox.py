import sys
from pathlib import Path

import click

from assets.reports.wording import counted
from assets.store.home import Home
from assets.store.ledger.disputes import disputes
from nysettle import Books
from orchestration.cli import EXIT_BAD_INPUT, EXIT_FINDINGS
from orchestration.cli.console import print_table
from orchestration.cli.options import deadline_months_option, home_option


@click.command()
@click.option(
    "--inbox",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder that holds statements/. [default: $NYSETTLE_INBOX, else the inbox last used]",
)
@deadline_months_option
@home_option
def command(inbox: Path | None, deadline_months: int | None, home: Home) -> None:
    """Reconcile and save the new files under the inbox's statements/.

    They are taken in the order of their names. A true-up that lists only changes goes in a folder like
    statements/changes-since-M-2024-07/. The exit status is 2 if a file is refused, and else 1 if one waits or a
    dispute is open.
    """
    outcomes = Books(home).reconcile_inbox(inbox, deadline_months=deadline_months, partial=True)
    if outcomes:
        rows = [(each.file, each.status, each.statement_id, each.detail) for each in outcomes]
        print_table("Statements in the inbox", ("File", "Status", "Saved as", "Detail"), rows)
    else:
        click.echo("The inbox has no file under statements/.")
    if still_open := sum(each.is_open for each in disputes(home)):
        click.echo(f"Open: {counted(still_open, 'dispute')}. See `nysettle disputes`.")
    for each in outcomes:
        for warning in each.warnings:
            click.echo(f"warning: {each.file}: {warning}", err=True)
    for each in (refused := [each for each in outcomes if each.status == "refused"]):
        click.echo(f"error: {each.file} is not saved.", err=True)
    if refused or still_open or any(each.status == "waiting" for each in outcomes):
        sys.exit(EXIT_BAD_INPUT if refused else EXIT_FINDINGS)
