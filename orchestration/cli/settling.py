"""Telling what became of each day of a run."""

from decimal import Decimal

import click

from assets.common.grouping import grouped
from assets.common.problems import Severity
from assets.pipeline.outcome import DayOutcome, changes_by_customer, distinct_problems
from assets.store.home import Home
from nysettle._settling import settle_days as settle_days

MOST_PROBLEMS_SHOWN = 200
MOST_DAYS_LISTED = 5


def show_problems(
    outcomes: list[DayOutcome],
    err: bool = True,
    severities: tuple[Severity, ...] = ("warning", "error"),
    every: bool = False,
) -> None:
    """Like warnings are grouped. Errors are only when there are too many, so that no kind of cause is cut off."""
    problems = distinct_problems(outcomes)
    for severity in severities:
        own = [problem for problem in problems if problem.severity == severity]
        if not every and (severity == "warning" or len(own) > MOST_PROBLEMS_SHOWN):
            own = grouped(own)
        shown = own if every else own[:MOST_PROBLEMS_SHOWN]
        for problem in shown:
            click.echo(str(problem), err=err)
        if len(own) > len(shown):
            click.echo(f"{severity}: {len(own) - len(shown)} more. Take fewer days to see them.", err=err)


def changes(home: Home, outcomes: list[DayOutcome]) -> list[str]:
    """In dollars, for the versions that replaced others. Of many, the largest."""
    moved = [(outcome, outcome.change_usd) for outcome in outcomes if outcome.change_usd is not None]
    largest = sorted(moved, key=lambda pair: -abs(pair[1]))[:MOST_DAYS_LISTED]
    lines = [
        f"Change on {outcome.day}, version {outcome.replaced} to {outcome.version}: {usd:+,} USD."
        for outcome, usd in sorted(largest, key=lambda pair: pair[0].day)
    ]
    if len(moved) > 1:
        total = sum((usd for _, usd in moved), Decimal(0))
        lines.append(f"Change on all {len(moved)} resettled days: {total:+,} USD.")
    return [*lines, *changes_by_customer(home, outcomes), "`nysettle diff` says what moved, and why."] if lines else []


def summary(outcomes: list[DayOutcome]) -> list[str]:
    headings = {
        "published": "Published",
        "unchanged": "Unchanged",
        "superseded": "Left, as another run has published from newer inputs",
        "refused": "NOT published, for the errors above",
    }
    lines = []
    for status, heading in headings.items():
        days = [f"{o.day} (version {o.version})" if o.version else str(o.day) for o in outcomes if o.status == status]
        if len(days) > MOST_DAYS_LISTED and status != "refused":
            lines.append(f"{heading}: {len(days)} days, from {days[0]} to {days[-1]}.")
        elif days:
            lines.append(f"{heading}: {', '.join(days)}.")
    return lines
