import sys
from datetime import date
from pathlib import Path

import click

from assets.common.clock import eastern_text
from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_BAD_INPUT
from orchestration.cli.options import day_range, from_option, home_option, to_option


@click.command()
@click.option(
    "--market",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    required=True,
    help="Folder with NYISO's palIntegrated and lfweather files, as downloaded.",
)
@from_option
@to_option
@click.option("--ahead", type=click.IntRange(1, 7), default=1, show_default=True, help="Forecast so many days before.")
@home_option
def command(market: Path, first: date, last: date | None, ahead: int, home: Home) -> None:
    """Forecast each zone's hourly load, as CSV.

    Each day is as it could have been forecast at 8 a.m. the day before. A day that cannot be forecast is named and
    left out, and the exit status is 2.
    """
    result = Books(home).forecast(market, first, day_range(first, last)[-1], ahead=ahead, partial=True)
    if result.load.height:
        lines = (f"{eastern_text(hour)},{zone},{mw:.1f}" for hour, zone, mw in result.load.iter_rows())
        click.echo("\n".join([",".join(result.load.columns), *lines]))
    for problem in result.problems:
        click.echo(problem, err=True)
    if any(problem.severity == "error" for problem in result.problems):
        sys.exit(EXIT_BAD_INPUT)
