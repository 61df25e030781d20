import sys
from datetime import date
from pathlib import Path

import click

from assets.ingest.request import Request
from assets.pipeline.outcome import distinct_problems
from assets.store.home import Home
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import (
    day_range,
    estimate_option,
    from_option,
    home_option,
    inbox_option,
    rulebook_option,
    to_option,
)
from orchestration.cli.settling import show_problems


@click.command()
@inbox_option
@from_option
@to_option
@rulebook_option
@estimate_option
@click.option("--strict", is_flag=True, help="Exit 1 on warnings too.")
@home_option
def command(
    inbox: Path, first: date, last: date | None, rulebook: str | None, estimate: bool, strict: bool, home: Home
) -> None:
    """Validate an inbox and publish nothing.

    It finds all that `run` would, and exits 1 if any day would be refused.
    """
    from assets.pipeline.run import trial  # `nysettle --help` should not wait for dbt.

    with trial(home, Request(inbox, day_range(first, last), rulebook, estimate=estimate)) as result:
        outcomes = result.outcomes
    show_problems(outcomes, err=False)
    refused = [outcome for outcome in outcomes if outcome.status == "refused"]
    warnings = sum(problem.severity == "warning" for problem in distinct_problems(outcomes))
    click.echo(f"Days that can be settled: {len(outcomes) - len(refused)} of {len(outcomes)}. Warnings: {warnings}.")
    if refused or (strict and warnings):
        sys.exit(EXIT_FINDINGS)
