from datetime import date
from pathlib import Path

import click

from assets.reports.marts import known_mart
from assets.store.home import Home
from assets.store.ledger.views import NEWER_MARTS
from nysettle import Books
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, as_of_option, day_range, home_option, to_option
from orchestration.cli.output import WRITERS, send, warn_of_missing_days


@click.command()
@click.argument("name", required=False)
@click.option("--from", "first", type=Day(), help="First operating day. [default: every published day]")
@to_option
@click.option(
    "--format", "file_format", type=click.Choice(list(WRITERS)), help="[default: by --output's ending, else csv]"
)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="[default: standard output]")
@as_of_option
@home_option
def command(
    name: str | None,
    first: date | None,
    last: date | None,
    file_format: str | None,
    output: Path | None,
    as_of: str | None,
    home: Home,
) -> None:
    """Print a published mart, such as performance_tracking.

    With no NAME it lists them. Each day is read from its latest version, now or --as-of a time.
    """
    books = Books(home)
    if name is None:
        marts = [(mart, description.split(". ")[0].rstrip(".")) for mart, description in books.marts().items()]
        print_table("Marts", ("Name", "Holds"), marts)
        return
    rows = books.mart_rows(name, first, day_range(first, last)[-1] if first else last, as_of=as_of)
    send(rows, file_format, output)
    warn_of_missing_days(rows, "published version" + " with this mart" * (known_mart(name) in NEWER_MARTS), as_of)
