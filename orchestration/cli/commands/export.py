from datetime import date
from pathlib import Path

import click

from assets.common.clock import days_between
from assets.reports.export import MARTS, chosen_versions, export_query
from assets.store.home import Home
from assets.store.ledger.views import open_ledger
from orchestration.cli.options import Day, day_range, home_option, to_option
from orchestration.cli.output import WRITERS, write_rows


@click.command()
@click.option("--from", "first", type=Day(), help="First operating day. [default: every published day]")
@to_option
@click.option("--level", type=click.Choice(list(MARTS)), default="hour", show_default=True)
@click.option("--version", "number", type=click.IntRange(1), help="This version of each day. [default: the latest]")
@click.option(
    "--format", "file_format", type=click.Choice(list(WRITERS)), help="[default: by --output's ending, else csv]"
)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="[default: standard output]")
@click.option("--zeros", is_flag=True, help="Keep hourly and daily lines of zero.")
@home_option
def command(
    first: date | None,
    last: date | None,
    level: str,
    number: int | None,
    file_format: str | None,
    output: Path | None,
    zeros: bool,
    home: Home,
) -> None:
    """Print published lines, by interval, hour or day.

    All three levels add up to the same dollars.
    """
    if first:
        last = day_range(first, last)[-1]
    versions = chosen_versions(home, first, last, number)
    ending = output.suffix.lower().lstrip(".") if output else ""
    with open_ledger(versions, MARTS[level]) as ledger:
        write_rows(ledger, export_query(level, zeros), file_format or (ending if ending in WRITERS else "csv"), output)
    asked = days_between(first or versions[0].day, last or versions[-1].day)
    if (first or number) and (missing := sorted(set(asked) - {version.day for version in versions})):
        what = f"version {number}" if number else "published version"
        click.echo(f"warning: {len(missing)} of these days have no {what}, the first {missing[0]}.", err=True)
