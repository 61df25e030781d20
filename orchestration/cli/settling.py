"""What `run` and `demo` do: settle the days that need it, and tell what became of each."""

import time
from datetime import UTC, datetime

import click

from assets.common.clock import operating_day
from assets.common.problems import Refusal, Severity
from assets.common.progress import log, stage
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome, distinct_problems, skipped_days
from assets.pipeline.plan import make_plan
from assets.store.home import Home
from assets.store.ledger.database import refresh_database
from assets.store.settings import remember_inbox
from assets.store.warehouse import sole_writer

MOST_PROBLEMS_SHOWN = 200
MOST_DAYS_LISTED = 5


def settle_days(home: Home, request: Request) -> list[DayOutcome]:
    if request.days[-1] >= operating_day(datetime.now(UTC)):
        raise Refusal(f"{request.days[-1]} is not over yet in New York, so it has no real-time prices to settle.")
    with sole_writer(home):
        with stage("Reading the inbox"):
            plan = make_plan(home, request)
        remember_inbox(home, request.inbox)
        outcomes = {outcome.day: outcome for outcome in skipped_days(home, plan)}
        if plan.due:
            with stage("Starting Dagster and dbt"):
                from orchestration.defs.launch import launch  # A rerun with nothing to do need not wait for them.
            started = time.perf_counter()
            outcomes |= {o.day: o for o in launch(home, request, plan.due[0].day, plan.due[-1].day)}
            log.info("The Dagster run: done in %.1f s", time.perf_counter() - started)
        else:
            refresh_database(home)
    return [outcomes[day] for day in request.days]


def show_problems(
    outcomes: list[DayOutcome], err: bool = True, severities: tuple[Severity, ...] = ("warning", "error")
) -> None:
    problems = distinct_problems(outcomes)
    for severity in severities:
        own = [problem for problem in problems if problem.severity == severity]
        for problem in own[:MOST_PROBLEMS_SHOWN]:
            click.echo(str(problem), err=err)
        if len(own) > MOST_PROBLEMS_SHOWN:
            click.echo(f"{severity}: {len(own) - MOST_PROBLEMS_SHOWN} more. Take fewer days to see them.", err=err)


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
