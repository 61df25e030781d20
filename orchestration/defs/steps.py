"""What each step of a Dagster run does, from the UI, the daemon or the command line.

The settling itself is in assets/pipeline/run.py.
"""

import logging
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import dagster as dg

from assets.common.clock import days_text
from assets.common.old_names import names_moved_from
from assets.common.problems import Problem
from assets.common.progress import log
from assets.ingest.inputs import Plan
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome, distinct_problems, note_refusals, noting_whole_refusal
from assets.pipeline.run import Run
from assets.pipeline.unattended import hold_back, reasons_to_wait
from assets.rules import python_rules
from assets.store.home import Home
from assets.store.ledger.database import refresh_database
from assets.store.warehouse import sole_writer
from orchestration.defs import reporting
from orchestration.defs.backfills import REFUSED_TAG, split_by_outcome
from orchestration.defs.checks import check_results, check_specs, step_of_check
from orchestration.defs.failures import Refused
from orchestration.defs.lineage import LEDGER, PUBLISH, PYTHON_RULES, output_name, step_of, steps_up_to, upstream
from orchestration.defs.outdated import outdated_statements

__getattr__ = names_moved_from(__name__)
# On the runs of the schedule and the sensor, which publish no day that would lose something.
UNATTENDED_TAG = "nysettle/unattended"


class DaysRefused(Refused):
    def __init__(self, outcomes: list[DayOutcome]) -> None:
        errors = [str(problem) for problem in distinct_problems(outcomes) if problem.severity == "error"]
        super().__init__("\n".join([reporting.verdict(outcomes), *errors]))


@dataclass
class Work:
    """What the steps of one Dagster run share. Its warehouse is new, so a step run alone does those before it too."""

    run: Run
    # At first, of the days that were held back.
    outcomes: list[DayOutcome] = field(default_factory=list)
    reported: set[str] = field(default_factory=set)

    def do(self, context: dg.OpExecutionContext, step: str) -> Iterator[Any]:
        home, plan = self.run.home, self.run.plan
        at_stake = [due.day for due in plan.due if LEDGER in context.selected_asset_keys]
        # The lock is held already. Taking it again names a full disk or memory in the step.
        with noting_whole_refusal(home, at_stake, plan.seen_at), sole_writer(home):
            for each in steps_up_to(step):
                if each not in self.reported:
                    self.reported.add(each)
                    yield from self._publish(context) if each == PUBLISH else self._build(context, each)
        if _is_last(context, step):
            fail_if_refused(context, self.outcomes + ([] if step == PUBLISH else self.run.refused_days()))

    def _build(self, context: dg.OpExecutionContext, step: str) -> Iterator[Any]:
        self.run.advance_to(list(python_rules())[-1] if step == PYTHON_RULES else step)
        tables = [key for key in upstream() if step_of(key) == step]
        own_checks = [spec for spec in check_specs() if step_of_check(spec) == step]
        outputs, publishes = context.selected_output_names, LEDGER in context.selected_asset_keys
        selected = {key for key in tables if output_name(key) in outputs}
        for event in reporting.table_events(self.run, tables, selected, with_rows=not publishes):
            # An output costs Dagster three times what a bare event does, and only a later asset has use for one.
            is_output = event.asset_key in selected and (not publishes or event.asset_key.path[0] == "marts")
            yield dg.Output(None, output_name(event.asset_key), event.metadata) if is_output else event
        yield from check_results(self.run, own_checks, {s.key for s in own_checks if output_name(s.key) in outputs})

    def _publish(self, context: dg.OpExecutionContext) -> Iterator[Any]:
        home = self.run.home
        self.outcomes = sorted(self.outcomes + self.run.write_ledger(context.run.run_id), key=lambda each: each.day)
        note_refusals(home, self.outcomes, self.run.plan.seen_at)
        settled = [each for each in self.outcomes if each.status != "refused"]
        with ThreadPoolExecutor(1) as meanwhile:  # For a year, each takes one core a second or two.
            refreshed = meanwhile.submit(refresh_database, home)
            yield from reporting.ledger_events(home, settled)
            refreshed.result()
        context.log.info("\n".join([reporting.verdict(self.outcomes), *reporting.changes(home, settled)]))
        yield from outdated_statements(context.instance, home, settled)


def _is_last(context: dg.OpExecutionContext, step: str) -> bool:
    selected = context.selected_asset_check_keys
    needed = {step_of_check(spec) for spec in check_specs() if spec.key in selected}
    return needed.union(map(step_of, context.selected_asset_keys)) <= set(steps_up_to(step))


def fail_if_refused(context: dg.OpExecutionContext, outcomes: list[DayOutcome]) -> None:
    """The other days have been reported, so only the refused ones show as failed."""
    if refused := [outcome.day for outcome in outcomes if outcome.status == "refused"]:
        context.instance.add_run_tags(context.run.run_id, {REFUSED_TAG: days_text(refused)})
        split_by_outcome(context.instance, context.run, outcomes)
        raise DaysRefused(outcomes)


def plan_to_follow(
    context: dg.OpExecutionContext, home: Home, plan: Plan, reasons: dict[date, list[Problem]]
) -> tuple[Plan, list[DayOutcome]]:
    """The plan without the days that must wait, and their refusals."""
    if UNATTENDED_TAG in context.run.tags:
        for day, reason in reasons_to_wait(home, plan.due).items():
            reasons.setdefault(day, []).append(Problem(f"{day}: {reason}"))
    plan, held_back = hold_back(plan, reasons)
    if LEDGER in context.selected_asset_keys:
        note_refusals(home, held_back, plan.seen_at)
    if not plan.days:
        fail_if_refused(context, held_back)
    if not plan.due:
        # Dagster has planned its checks. Left out, they would show as skipped, or as an earlier run failed them.
        context.log.info(f"No day has changed. The tables and checks are those of {plan.days[-1].day}, built again.")
        plan = replace(plan, days=[*plan.days[:-1], replace(plan.days[-1], is_due=True)])
    return plan, held_back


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
def relaying_progress(context: dg.OpExecutionContext | dg.AssetExecutionContext) -> Iterator[None]:
    """Shows our progress in the run's log in the UI."""

    class Relay(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            context.log.log(record.levelno, record.getMessage())

    log.addHandler(relay := Relay())
    try:
        yield
    finally:
        log.removeHandler(relay)
