import sys
from datetime import date
from pathlib import Path

import click

from assets.ingest.request import STAGES
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions
from nysettle import Books
from orchestration.cli import EXIT_BAD_INPUT
from orchestration.cli.console import print_totals
from orchestration.cli.options import (
    all_problems_option,
    day_range,
    estimate_option,
    extensions_option,
    from_option,
    home_option,
    inbox_option,
    rulebook_option,
    to_option,
)
from orchestration.cli.settling import changes, show_problems, summary


@click.command()
@inbox_option
@from_option
@to_option
@rulebook_option
@estimate_option
@click.option(
    "--stage",
    type=click.Choice(STAGES),
    help="Billing stage of new versions. [default: initial for a day's first, then true-up once a line moves]",
)
@click.option("--force", is_flag=True, help="Settle even the days whose inputs and code are unchanged.")
@all_problems_option
@extensions_option
@home_option
def command(
    inbox: Path,
    first: date,
    last: date | None,
    rulebook: str | None,
    estimate: bool,
    stage: str | None,
    force: bool,
    every: bool,
    extensions: list[Path] | None,
    home: Home,
) -> None:
    """Settle days from an inbox and publish them.

    A day gets a new version only if its lines change. A day with an error is not published; the others are,
    and the exit status is 2.

    \b
    nysettle run --inbox inbox --from 2024-07-01 --to 2024-07-31
    """
    last = day_range(first, last)[-1]
    outcomes = Books(home).run(
        inbox,
        first,
        last,
        rulebook=rulebook,
        estimate=estimate,
        stage=stage,
        force=force,
        partial=True,
        extensions=extensions,
    )
    settled = [outcome.day for outcome in outcomes if outcome.status != "refused"]
    # First, or they would push the totals off the screen.
    show_problems(outcomes, severities=("warning",), every=every)
    if settled:
        print_totals(latest_versions(home, settled), home)
    show_problems(outcomes, severities=("error",), every=every)
    for line in changes(home, outcomes):
        click.echo(line)
    click.echo("\n".join(summary(outcomes)), err=len(settled) < len(outcomes))
    if len(settled) < len(outcomes):
        sys.exit(EXIT_BAD_INPUT)
