"""What became of each day of a run."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from assets.common.problems import Problem
from assets.ingest.inputs import Plan
from assets.store.home import Home
from assets.store.ledger.freshness import standing_warnings
from assets.store.ledger.versions import latest_version


@dataclass(frozen=True)
class DayOutcome:
    day: date
    # `superseded` means that another worker had already published the day from a newer inbox.
    status: Literal["published", "unchanged", "superseded", "refused"]
    version: int | None = None
    problems: list[Problem] = field(default_factory=list)


def skipped_days(home: Home, plan: Plan) -> list[DayOutcome]:
    """The days whose inputs and code are as before. Their warnings still hold, so they are shown again."""
    return [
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


def distinct_problems(outcomes: list[DayOutcome]) -> list[Problem]:
    """Errors last, where they are seen. A problem that holds on many days is told once."""
    problems = dict.fromkeys(
        Problem(p.message, p.file, p.line, p.column, (), p.severity) for day in outcomes for p in day.problems
    )
    return sorted(problems, key=lambda problem: problem.severity == "error")
