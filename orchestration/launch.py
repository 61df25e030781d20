"""Running the `settle` job inside the command line's process."""

import os
import socket
from contextlib import suppress
from datetime import date

import dagster as dg

from assets.home import HOME_VARIABLE, Home
from assets.ledger.outcome import DayOutcome
from assets.request import Request
from orchestration import reporting
from orchestration.instance import open_instance
from orchestration.jobs import settle
from orchestration.partitions import range_tags
from orchestration.resources import Settlement
from orchestration.steps import STEPS, DaysRefused

WAREHOUSE_TAG = "nysettle/command_line"


def launch(home: Home, request: Request, first: date, last: date) -> list[DayOutcome]:
    """The caller holds the warehouse's lock."""
    os.environ[HOME_VARIABLE] = str(home.root)
    definitions = dg.Definitions(assets=STEPS, jobs=[settle], resources={"settlement": Settlement()})
    options = {name: getattr(request, name) for name in ("rulebook", "estimate", "stage", "force")}
    config = {
        "resources": {"settlement": {"config": {"inbox": str(request.inbox), **options}}},
        "loggers": {"console": {"config": {"log_level": "CRITICAL"}}},
    }
    warehouse = {WAREHOUSE_TAG: f"{socket.gethostname()}:{home.work}"}
    with open_instance(home) as instance:
        _close_killed_runs(instance, warehouse)
        with suppress(DaysRefused):  # The outcomes say which and why.
            definitions.resolve_job_def(settle.name).execute_in_process(
                config, instance=instance, tags=range_tags(first, last) | warehouse
            )
    return reporting.OUTCOMES.popitem()[1]


def _close_killed_runs(instance: dg.DagsterInstance, warehouse: dict[str, str]) -> None:
    """We hold the lock, so an earlier command-line run that still looks alive is not."""
    unfinished = [dg.DagsterRunStatus.NOT_STARTED, dg.DagsterRunStatus.STARTING, dg.DagsterRunStatus.STARTED]
    for run in instance.get_runs(dg.RunsFilter(statuses=unfinished, tags=warehouse)):
        instance.report_run_failed(run, "Its process was killed. Each day is at its old version or its new one.")
