from datetime import date
from pathlib import Path

import click

from assets.common.printable import printable
from assets.store.home import Home
from nysettle import Books
from nysettle._rows import format_of
from orchestration.cli.options import home_option
from orchestration.cli.output import WRITERS, refuse_terminal, send_file
from orchestration.cli.periods import Month


@click.command()
@click.option("--month", type=Month(), required=True, help="As 2024-07.")
@click.option(
    "--accounts",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Your chart of accounts, as CSV or a workbook. [default: a small built-in one]",
)
@click.option("--close", "is_close", is_flag=True, help="Freeze the month. This cannot be undone.")
@click.option(
    "--format", "file_format", type=click.Choice(list(WRITERS)), help="[default: by --output's ending, else csv]"
)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="[default: standard output]")
@home_option
def command(
    month: date, accounts: Path | None, is_close: bool, file_format: str | None, output: Path | None, home: Home
) -> None:
    """Print a month's balanced entries for the general ledger, or close the month.

    Lines that are on no invoice yet are accrued. A closed month never changes: the next open month turns its
    accruals round, and takes its later corrections.

    \b
    nysettle journal --month 2024-07 --accounts accounts.csv
    nysettle journal --month 2024-07 --accounts accounts.csv --close --output july.xlsx
    """
    form = file_format or format_of(output)
    refuse_terminal(form, output)  # Before anything is closed.
    journal = Books(home).journal(month, accounts=accounts, close=is_close)
    if journal.closed_at is None:
        click.echo(f"{month:%Y-%m} is open, so these entries may change. --close freezes them.", err=True)
    elif journal.is_new:
        click.echo(f"Closed {month:%Y-%m}. What changes from now on goes into the next open month.", err=True)
    else:
        click.echo(f"{month:%Y-%m} was closed on {journal.closed_at:%Y-%m-%d}, and stands as it was then.", err=True)
    send_file(lambda path: journal.entries.write(path, form), form, output)
    for warning in journal.warnings:
        click.echo(printable(str(warning)), err=True)
