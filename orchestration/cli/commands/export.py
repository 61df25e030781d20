from datetime import date
from pathlib import Path

import click

from assets.reports.export import MARTS
from assets.store.home import Home
from nysettle import Books
from orchestration.cli.options import Day, as_of_option, book_option, day_range, home_option, to_option
from orchestration.cli.output import WRITERS, send, warn_of_missing_days


@click.command()
@click.option("--from", "first", type=Day(), help="First operating day. [default: every published day]")
@to_option
@click.option("--level", type=click.Choice(list(MARTS)), default="hour", show_default=True)
@click.option("--version", "number", type=click.IntRange(1), help="This version of each day. [default: the latest]")
@click.option(
    "--format", "file_format", type=click.Choice(list(WRITERS)), help="[default: by --output's ending, else csv]"
)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="[default: standard output]")
@click.option("--zeros", is_flag=True, help="Keep hourly and daily lines with neither dollars nor MWh.")
@click.option("--by-account", is_flag=True, help="Split the lines among sub-accounts.")
@click.option("--account", metavar="ID", help="Only this sub-account's part.")
@as_of_option
@book_option
@home_option
def command(
    first: date | None,
    last: date | None,
    level: str,
    number: int | None,
    file_format: str | None,
    output: Path | None,
    zeros: bool,
    by_account: bool,
    account: str | None,
    as_of: str | None,
    book: str,
    home: Home,
) -> None:
    """Print published lines, by interval, hour or day.

    All three levels add up to the same dollars and MWh. energy_usd is the amount less its losses and congestion,
    so it holds charges that are not energy too.
    """
    last = day_range(first, last)[-1] if first else last
    rows = Books(home).line_rows(
        first,
        last,
        level=level,
        version=number,
        zeros=zeros,
        by_account=by_account,
        account=account,
        as_of=as_of,
        book=book,
    )
    send(rows, file_format, output)
    warn_of_missing_days(rows, f"version {number}" if number else "published version", as_of)
