"""Telling what became of each day of a run."""

from decimal import Decimal

import click

from assets.common.grouping import grouped
from assets.common.problems import Severity
from assets.pipeline.outcome import DayOutcome, distinct_problems
from assets.store.home import Home
from assets.store.ledger.adjustments import open_adjustments
from assets.store.ledger.versions import version_at
from nysettle._settling import settle_days as settle_days
from orchestration.cli.console import cell

MOST_PROBLEMS_SHOWN = 200
MOST_DAYS_LISTED = 5
MOST_CUSTOMERS_LISTED = 5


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
    return [*lines, *_by_customer(home, outcomes), "`nysettle diff` says what moved, and why."] if lines else []


def _by_customer(home: Home, outcomes: list[DayOutcome]) -> list[str]:
    """One customer's gain can hide another's loss, and a whole market's changes net to zero."""
    pairs = [
        (version_at(home, each.day, each.replaced), version_at(home, each.day, each.version))
        for each in outcomes
        if each.replaced and each.version
    ]
    with open_adjustments(pairs) as ledger:
        totals = ledger.execute("""
            select customer_id, sum(difference_usd) as usd from adjustments
            group by customer_id having usd <> 0 order by abs(usd) desc, customer_id
        """).fetchall()
    named = "; ".join(f"{cell(customer)} {usd:+,}" for customer, usd in totals[:MOST_CUSTOMERS_LISTED])
    more = len(totals) - MOST_CUSTOMERS_LISTED
    return [f"By customer: {named}{f'; and {more:,} more' * (more > 0)}."] * bool(totals)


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
