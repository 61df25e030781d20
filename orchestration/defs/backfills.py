"""How a backfill is cut into runs."""

import os
import uuid
from itertools import groupby

import dagster as dg
from dagster._core.events import EngineEventData

from assets.common.problems import Refusal
from assets.pipeline.outcome import DayOutcome
from orchestration.defs.days import RANGE_END_TAG, RANGE_START_TAG
from orchestration.defs.launcher import NO_RETRIES

DAYS_PER_RUN_VARIABLE = "NYSETTLE_DAYS_PER_RUN"
BACKFILL_TAG = "dagster/backfill"
FAILURE_REASON_TAG = "dagster/failure_reason"
# On a run that only records how some days of another run ended.
SETTLED_BY_TAG = "nysettle/settled_by"


def backfill_policy() -> dg.BackfillPolicy:
    """One run is quickest on one machine; several workers need several runs.

    Any cut is safe: the run that has a month's last day reads the whole month from the inbox.
    """
    text = os.environ.get(DAYS_PER_RUN_VARIABLE)
    if not text:
        return dg.BackfillPolicy.single_run()
    if not text.isdecimal() or int(text) < 1:
        raise Refusal(f"${DAYS_PER_RUN_VARIABLE} is {text!r}. Give a whole number of days, or leave it unset.")
    return dg.BackfillPolicy.multi_run(int(text))


def split_by_outcome(instance: dg.DagsterInstance, run: dg.DagsterRun, outcomes: list[DayOutcome]) -> None:
    """A job's backfill counts every day of a failed run as failed, even those that it published.

    So the run keeps only its first stretch of refused days, and each other stretch is recorded as a run of its own.
    """
    backfill = instance.get_backfill(run.tags[BACKFILL_TAG]) if BACKFILL_TAG in run.tags else None
    if backfill is None or backfill.is_asset_backfill or len(outcomes) < 2:
        return
    in_order = sorted(outcomes, key=lambda outcome: outcome.day)
    stretches = [
        (is_refused, {RANGE_START_TAG: days[0], RANGE_END_TAG: days[-1]})
        for is_refused, own in groupby(in_order, lambda outcome: outcome.status == "refused")
        for days in [[str(outcome.day) for outcome in own]]
    ]
    kept = next(span for is_refused, span in stretches if is_refused)
    for is_refused, span in (stretch for stretch in stretches if stretch[1] != kept):
        status = dg.DagsterRunStatus.FAILURE if is_refused else dg.DagsterRunStatus.SUCCESS
        tags = {**run.tags, **span, **NO_RETRIES, SETTLED_BY_TAG: run.run_id}
        tags |= {FAILURE_REASON_TAG: "STEP_FAILURE"} if is_refused else {}
        record = instance.add_run(run._replace(run_id=str(uuid.uuid4()), status=status, tags=tags))
        text = f"These days were {'refused' if is_refused else 'settled'} by run {run.run_id}, which has the log."
        link = EngineEventData({"run": dg.MetadataValue.dagster_run(run.run_id)})
        instance.report_engine_event(text, record, link)
    instance.add_run_tags(run.run_id, kept)
