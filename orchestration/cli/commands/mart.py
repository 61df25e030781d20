from datetime import date
from pathlib import Path

import click

from assets.common.clock import days_between
from assets.reports.export import chosen_versions
from assets.reports.marts import known_mart, mart_descriptions
from assets.store.home import Home
from assets.store.ledger.views import open_ledger
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, day_range, home_option, to_option
from orchestration.cli.output import WRITERS, write_rows


@click.command()
@click.argument("name", required=False)
@click.option("--from", "first", type=Day(), help="First operating day. [default: every published day]")
@to_option
@click.option(
    "--format", "file_format", type=click.Choice(list(WRITERS)), help="[default: by --output's ending, else csv]"
)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="[default: standard output]")
@home_option
def command(
    name: str | None, first: date | None, last: date | None, file_format: str | None, output: Path | None, home: Home
) -> None:
    """Print a published mart, such as performance_tracking.

    With no NAME it lists them. Each day is read from its latest version.
    """
    if name is None:
        rows = [(mart, description.split(". ")[0].rstrip(".")) for mart, description in mart_descriptions().items()]
        print_table("Marts", ("Name", "Holds"), rows)
        return
    mart = known_mart(name)
    if first:
        last = day_range(first, last)[-1]
    versions = chosen_versions(home, first, last, None)
    ending = output.suffix.lower().lstrip(".") if output else ""
    with open_ledger(versions, mart) as ledger:
        write_rows(ledger, f"from {mart} order by all", file_format or (ending if ending in WRITERS else "csv"), output)
    if first and last and (missing := sorted(set(days_between(first, last)) - {each.day for each in versions})):
        click.echo(
            f"warning: {len(missing)} of these days have no published version, the first {missing[0]}.", err=True
        )
