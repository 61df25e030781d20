"""Following the runs that a sensor asked for, and finding those of a backfill that were lost."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Literal

import dagster as dg
from dagster._core.execution.backfill import BulkActionsFilter, BulkActionStatus

from orchestration.defs.backfills import BACKFILL_TAG, FAILURE_REASON_TAG, REFUSED_TAG
from orchestration.defs.days import days_in
from orchestration.defs.lineage import LEDGER

MOST_RETRIES = 3
REQUEST_TAG = "nysettle/request"
# How far back lost runs are looked for. It must outlast an outage.
REMEMBERED = timedelta(days=7)

Fate = Literal["unseen", "running", "done", "refused", "canceled", "crashed"]


def fate_of(instance: dg.DagsterInstance, request_id: str) -> Fate:
    runs = instance.get_runs(dg.RunsFilter(tags={REQUEST_TAG: request_id}), limit=1)
    if not runs:
        return "unseen"
    if runs[0].is_failure:
        return "refused" if REFUSED_TAG in runs[0].tags else "crashed"
    return "done" if runs[0].is_success else "canceled" if runs[0].is_finished else "running"


def lost_backfill_runs(instance: dg.DagsterInstance) -> Iterator[dg.DagsterRun]:
    """Those that Dagster would have retried, had it not closed their backfill first.

    It closes a job's backfill as soon as no run is unfinished, and retries no run of a closed backfill.
    """
    since = datetime.now(UTC) - REMEMBERED
    for run in instance.get_runs(dg.RunsFilter(statuses=[dg.DagsterRunStatus.FAILURE], updated_after=since)):
        settles = LEDGER in run.asset_selection if run.asset_selection else run.job_name == "settle"
        is_lost = run.tags.get(FAILURE_REASON_TAG) != "STEP_FAILURE"
        if not (BACKFILL_TAG in run.tags and settles and is_lost and days_in(run.tags)):
            continue
        closed = BulkActionsFilter(statuses=[BulkActionStatus.COMPLETED_FAILED], backfill_ids=[run.tags[BACKFILL_TAG]])
        if instance.get_backfills(closed):
            tries = (instance.get_run_group(run.run_id) or ("", []))[1]
            if len(tries) <= MOST_RETRIES and all(other.parent_run_id != run.run_id for other in tries):
                yield run
