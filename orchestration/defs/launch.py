"""Running the `settle` job inside the command line's process."""

import logging
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date

import dagster as dg

from assets.common.failures import NOTHING_IS_LOST, causes, mentions
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome
from assets.store.home import HOME_VARIABLE, Home
from orchestration.defs import reporting
from orchestration.defs.instance import naming_history_faults, open_instance
from orchestration.defs.jobs import settle
from orchestration.defs.partitions import range_tags
from orchestration.defs.resources import Settlement
from orchestration.defs.steps import STEPS, DaysRefused

WAREHOUSE_TAG = "nysettle/command_line"


def launch(home: Home, request: Request, first: date, last: date) -> list[DayOutcome]:
    """The caller holds the warehouse's lock."""
    os.environ[HOME_VARIABLE] = str(home.root)
    logging.raiseExceptions = False  # On a full disk, dbt's log would print a traceback for each of its lines.
    definitions = dg.Definitions(assets=STEPS, jobs=[settle], resources={"settlement": Settlement()})
    options = {name: getattr(request, name) for name in ("rulebook", "estimate", "stage", "force")}
    config = {
        "resources": {"settlement": {"config": {"inbox": str(request.inbox), **options}}},
        "loggers": {"console": {"config": {"log_level": "CRITICAL"}}},
    }
    warehouse = {WAREHOUSE_TAG: f"{socket.gethostname()}:{home.work}"}
    with _naming_interruptions(), naming_history_faults(home), open_instance(home) as instance:
        _close_killed_runs(instance, warehouse)
        with suppress(DaysRefused):  # The outcomes say which and why.
            definitions.resolve_job_def(settle.name).execute_in_process(
                config, instance=instance, tags=range_tags(first, last) | warehouse
            )
    return reporting.OUTCOMES.popitem()[1]


@contextmanager
def _naming_interruptions() -> Iterator[None]:
    """Dagster, dbt and DuckDB each turn Ctrl-C into an error of their own."""
    try:
        yield
    except BaseException as error:
        is_dagsters = any(isinstance(cause, dg.DagsterExecutionInterruptedError) for cause in causes(error))
        if is_dagsters or mentions(error, "Query interrupted"):
            raise KeyboardInterrupt from error
        raise


def _close_killed_runs(instance: dg.DagsterInstance, warehouse: dict[str, str]) -> None:
    """We hold the lock, so an earlier command-line run that still looks alive is not."""
    unfinished = [dg.DagsterRunStatus.NOT_STARTED, dg.DagsterRunStatus.STARTING, dg.DagsterRunStatus.STARTED]
    for run in instance.get_runs(dg.RunsFilter(statuses=unfinished, tags=warehouse)):
        instance.report_run_failed(run, f"Its process was killed. {NOTHING_IS_LOST}")
