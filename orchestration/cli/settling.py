"""Telling what became of each day of a run."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import click

from assets.common.clock import days_text
from assets.common.grouping import grouped, some_of
from assets.common.printable import printable
from assets.common.problems import Severity
from assets.pipeline.outcome import DayOutcome, changes_by_customer, distinct_problems
from assets.store.home import Home
from assets.store.ledger.adjustments import moves_its_book, open_adjustments
from assets.store.ledger.versions import OWN, Version, version_at
from assets.store.ledger.views import with_own_lines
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
    own, own_alone = _own_changes(home, outcomes)
    return [*_iso_changes(home, [each for each in outcomes if each.day not in own_alone]), *own]


def _own_changes(home: Home, outcomes: list[DayOutcome]) -> tuple[list[str], set[date]]:
    """With the days on which nothing else moved."""
    pairs: dict[date, tuple[Version, Version]] = {
        each.day: (version_at(home, each.day, each.replaced), version_at(home, each.day, each.version))
        for each in outcomes
        if each.replaced and each.version
    }
    own = [
        (replace(old, book=OWN), replace(new, book=OWN)) for old, new in pairs.values() if with_own_lines((old, new))
    ]
    if not own:
        return [], set()
    with open_adjustments(own) as ledger:
        rows = ledger.execute("""
            select
                concat(charge_code, ' with ' || counterparty) as name, sum(difference_usd) as usd,
                list(distinct operating_day)
            from adjustments group by name order by abs(usd) desc, name
        """).fetchall()
        days = {day for *_, moved_on in rows for day in moved_on}
        alone = {day for day in days if not moves_its_book(ledger, *pairs[day])}
    if not rows:
        return [], set()
    named = printable(some_of([f"{name} {usd:+,}" for name, usd, _ in rows]))
    return [
        f"Change in the own book on {days_text(days)}: {sum(usd for _, usd, _ in rows):+,} USD ({named}).",
        *[f"The ISO's bill did not move on {days_text(alone)}."] * bool(alone),
        "`nysettle diff --book own` says what moved in the own book, and why.",
    ], alone


def _iso_changes(home: Home, outcomes: list[DayOutcome]) -> list[str]:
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
