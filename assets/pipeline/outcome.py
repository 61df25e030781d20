"""What became of each day of a run."""

from collections.abc import Container, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from typing import Literal

from assets.common import field_types
from assets.common.printable import printable
from assets.common.problems import Problem, Refusal
from assets.ingest.inputs import Plan
from assets.store.home import Home
from assets.store.ledger.adjustments import open_adjustments
from assets.store.ledger.freshness import standing_warnings
from assets.store.ledger.stale import stale_marks
from assets.store.ledger.versions import latest_version, version_at
from assets.store.refusals import clear_refusal, noted_days, put_refusal

MOST_CUSTOMERS_LISTED = 5


@dataclass(frozen=True)
class DayOutcome:
    day: date
    # `superseded` means that another worker had already published the day from a newer inbox.
    status: Literal["published", "unchanged", "superseded", "refused"]
    version: int | None = None
    problems: list[Problem] = field(default_factory=list)
    # Where it replaced a version: its total less that one's, over all customers, and that one's number.
    change_usd: "field_types.UsdOrNone" = None
    replaced: int | None = None


def skipped_days(home: Home, plan: Plan) -> list[DayOutcome]:
    """The days whose inputs and code are as before. Their warnings still hold, so they are shown again."""
    skipped = [
        DayOutcome(
            day.day,
            "unchanged",
            version.number,
            # Warnings about files are found afresh each time, since an unread file is in no fingerprint.
            day.problems + [p for p in standing_warnings(home, version) if p.file is None or p.line],
        )
        for day in plan.days
        if not day.is_due and (version := latest_version(home, day.day))
    ]
    return with_stale_warnings(home, skipped, settling={due.day for due in plan.due})


def with_stale_warnings(home: Home, outcomes: list[DayOutcome], settling: Container[date] = ()) -> list[DayOutcome]:
    """Each day names the days that it has made stale, for as long as they are."""
    warnings: dict[date, list[Problem]] = {outcome.day: [] for outcome in outcomes}
    for mark in stale_marks(home):
        if mark.changed_day in warnings and mark.day not in settling:
            warnings[mark.changed_day].append(mark.warning())
    return [replace(outcome, problems=[*outcome.problems, *warnings[outcome.day]]) for outcome in outcomes]


def distinct_problems(outcomes: list[DayOutcome]) -> list[Problem]:
    """Errors last, where they are seen. A problem that holds on many days is told once."""
    problems = dict.fromkeys(
        Problem(p.message, p.file, p.line, p.column, (), p.severity) for day in outcomes for p in day.problems
    )
    return sorted(problems, key=lambda problem: problem.severity == "error")


def changes_by_customer(home: Home, outcomes: list[DayOutcome]) -> list[str]:
    """One customer's gain can hide another's loss, and a whole market's changes net to zero."""
    pairs = [
        (version_at(home, each.day, each.replaced), version_at(home, each.day, each.version))
        for each in outcomes
        if each.replaced and each.version
    ]
    if not pairs:
        return []
    with open_adjustments(pairs) as ledger:
        totals = ledger.execute("""
            select customer_id, sum(difference_usd) as usd from adjustments
            group by customer_id having usd <> 0 order by abs(usd) desc, customer_id
        """).fetchall()
    named = "; ".join(f"{customer} {usd:+,}" for customer, usd in totals[:MOST_CUSTOMERS_LISTED])
    named = printable(named)
    more = len(totals) - MOST_CUSTOMERS_LISTED
    return [f"By customer: {named}{f'; and {more:,} more' * (more > 0)}."] * bool(totals)


def note_refusals(home: Home, outcomes: list[DayOutcome], seen_at: datetime | None = None) -> None:
    """Which days were refused and why, for the command line to know without starting Dagster."""
    seen_at = seen_at or datetime.now(UTC)
    for outcome in outcomes:
        if outcome.status == "refused":
            put_refusal(home, outcome.day, outcome.problems, seen_at)
        else:
            clear_refusal(home, outcome.day, seen_at)


@contextmanager
def noting_whole_refusal(home: Home, days: list[date], seen_at: datetime | None = None) -> Iterator[None]:
    """For what stops a run as a whole. The days that it had published by then are left alone."""
    seen_at = seen_at or datetime.now(UTC)
    try:
        yield
    except Refusal as refusal:
        for day in days:
            with suppress(OSError, Refusal):  # A full disk or a damaged ledger may be the very cause.
                put_refusal(home, day, refusal.problems, seen_at)
        raise


def with_refused_days_due(home: Home, plan: Plan) -> Plan:
    """A day whose files are put back as they were has not changed, but only a run can show that it is well again."""
    noted = set(noted_days(home))
    return replace(plan, days=[replace(each, is_due=True) if each.day in noted else each for each in plan.days])
