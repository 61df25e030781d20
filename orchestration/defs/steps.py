"""What a Dagster run does, from the UI, the daemon or the command line. The work is in assets/pipeline/run.py."""

import importlib
import logging
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import date
from typing import Any

import dagster as dg

from assets.common.old_names import names_moved_from
from assets.common.problems import Problem
from assets.common.progress import log
from assets.ingest.inputs import Plan
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome, distinct_problems, skipped_days
from assets.pipeline.plan import make_plan
from assets.pipeline.run import MARTS, Run
from assets.pipeline.transform.selection import models
from assets.pipeline.unattended import hold_back, reasons_to_wait
from assets.store.home import Home
from assets.store.ledger.database import refresh_database
from assets.store.warehouse import sole_writer
from orchestration.defs import reporting
from orchestration.defs.checks import check_results
from orchestration.defs.lineage import LEDGER, key_of

# On the runs of the schedule and the sensor, which publish no day that would lose something.
UNATTENDED_TAG = "nysettle/unattended"
# On a run that failed for its days' inputs, so that another try would end the same way.
REFUSED_TAG = "nysettle/refused"


class DaysRefused(dg.Failure):
    def __init__(self, outcomes: list[DayOutcome]) -> None:
        refused = ", ".join(str(outcome.day) for outcome in outcomes if outcome.status == "refused")
        errors = [str(problem) for problem in distinct_problems(outcomes) if problem.severity == "error"]
        super().__init__("\n".join([f"Not published: {refused}.", *errors]), allow_retries=False)


def settle_selection(
    context: dg.AssetExecutionContext, home: Home, request: Request, fetch: bool = False, plan: Plan | None = None
) -> Generator[Any, None, list[DayOutcome]]:
    """Every table is built afresh, whichever are selected. Days are published only if the ledger is among them."""
    with relaying_progress(context):
        reasons = fetch_reasons(request) if fetch else {}
        with sole_writer(home):
            plan = plan or make_plan(home, request)
            if UNATTENDED_TAG in context.run.tags:
                for day, reason in reasons_to_wait(home, plan.due).items():
                    reasons.setdefault(day, []).append(Problem(f"{day}: {reason}"))
            plan, outcomes = hold_back(plan, reasons)
            if plan.due:
                outcomes += yield from _build(context, home, plan)
            else:  # The warehouse keeps the last run that built anything.
                outcomes += skipped_days(home, plan)
            with ThreadPoolExecutor(1) as meanwhile:  # For a year, each takes one core a second or two.
                refreshed = meanwhile.submit(refresh_database, home)
                yield from reporting.ledger_events(home, [each for each in outcomes if each.status != "refused"])
                refreshed.result()
    return sorted(outcomes, key=lambda outcome: outcome.day)


def fail_if_refused(context: dg.AssetExecutionContext, outcomes: list[DayOutcome]) -> None:
    """The other days have been reported, so only the refused ones show as failed."""
    if any(outcome.status == "refused" for outcome in outcomes):
        context.instance.add_run_tags(context.run.run_id, {REFUSED_TAG: "true"})
        raise DaysRefused(outcomes)


def _build(context: dg.AssetExecutionContext, home: Home, plan: Plan) -> Generator[Any, None, list[DayOutcome]]:
    selected = context.selected_asset_keys
    publishes = LEDGER in selected
    asked_for = [] if publishes else [name for name in models() if key_of(name) in selected]
    with closing(Run(home, plan, asked_for)) as run:
        run.advance_to(MARTS)
        yield from reporting.table_events(run, selected)
        yield from check_results(run, context.selected_asset_check_keys)
        return run.write_ledger(context.run.run_id) if publishes else run.refused_days()


def fetch_reasons(request: Request) -> dict[date, list[Problem]]:
    """The errors of each day, so that one missing file does not keep the other days from being settled."""
    from assets.fetch import fetch_prices  # Only runs that fetch pay for importing an HTTP client.

    errors: dict[date, list[Problem]] = {}
    for problem in fetch_prices(request.inbox, request.days).problems:
        log.warning("%s", problem)
        for day in problem.days if problem.severity == "error" else ():
            errors.setdefault(day, []).append(problem)
    return errors


@contextmanager
def relaying_progress(context: dg.AssetExecutionContext) -> Iterator[None]:
    """Shows our progress in the run's log in the UI."""

    class Relay(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            context.log.log(record.levelno, record.getMessage())

    log.addHandler(relay := Relay())
    try:
        yield
    finally:
        log.removeHandler(relay)


def __getattr__(name: str) -> Any:
    """`STEPS` has always been the assets of the job `settle`. They import this module."""
    if name == "STEPS":
        return [importlib.import_module("orchestration.defs.assets").tables_and_ledger]
    return names_moved_from(__name__)(name)
