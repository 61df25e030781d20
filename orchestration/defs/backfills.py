"""How a backfill is cut into runs."""

import os
import uuid
from itertools import groupby

import dagster as dg
from dagster._core.events import EngineEventData

from assets.common.clock import span_text
from assets.common.problems import Refusal
from assets.pipeline.outcome import DayOutcome
from orchestration.defs.days import RANGE_END_TAG, RANGE_START_TAG
from orchestration.defs.launcher import NO_RETRIES

DAYS_PER_RUN_VARIABLE = "NYSETTLE_DAYS_PER_RUN"
BACKFILL_TAG = "dagster/backfill"
FAILURE_REASON_TAG = "dagster/failure_reason"
# Each names days. A run with the first failed for its inputs, so another try would end the same way.
REFUSED_TAG, PUBLISHED_TAG = "nysettle/refused", "nysettle/published"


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
    stretches = [list(own) for _, own in groupby(in_order, lambda outcome: outcome.status == "refused")]
    kept = next(stretch for stretch in stretches if stretch[0].status == "refused")
    for stretch in stretches:
        if stretch is not kept:
            _record(instance, run, _tags_of(stretch))
    instance.add_run_tags(run.run_id, _tags_of(kept))


def _tags_of(stretch: list[DayOutcome]) -> dict[str, str]:
    first, last, name = (
        stretch[0].day,
        stretch[-1].day,
        REFUSED_TAG if stretch[0].status == "refused" else PUBLISHED_TAG,
    )
    return {RANGE_START_TAG: str(first), RANGE_END_TAG: str(last), name: span_text(first, last)}


def _record(instance: dg.DagsterInstance, run: dg.DagsterRun, own_tags: dict[str, str]) -> None:
    """Its start and end are in no event log, or a sensor on runs would tell of one failure many times."""
    is_refused = REFUSED_TAG in own_tags
    tags = {name: value for name, value in run.tags.items() if name != REFUSED_TAG} | own_tags | NO_RETRIES
    tags |= {FAILURE_REASON_TAG: "STEP_FAILURE"} if is_refused else {}
    record = instance.add_run(run._replace(run_id=str(uuid.uuid4()), status=dg.DagsterRunStatus.NOT_STARTED, tags=tags))
    end = dg.DagsterEventType.RUN_FAILURE if is_refused else dg.DagsterEventType.RUN_SUCCESS
    for kind in (dg.DagsterEventType.RUN_START, end):
        instance.run_storage.handle_run_event(record.run_id, dg.DagsterEvent(kind.value, run.job_name))
    link = EngineEventData({"run": dg.MetadataValue.dagster_run(run.run_id)})
    instance.report_engine_event(
        "Another run of this backfill did the work for these days, and has the log.", record, link
    )
