"""Running the `settle` job inside the caller's process."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from typing import Any

import dagster as dg

from assets.common.clock import days_between
from assets.common.failures import NOTHING_IS_LOST, causes, mentions
from assets.ingest.inputs import Plan
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.transform.project import manifest
from assets.store.home import Home
from orchestration.defs.days import days_from, range_tags
from orchestration.defs.instance import instance_folder, naming_history_faults, open_instance
from orchestration.defs.launcher import NO_RETRIES, WAREHOUSE_TAG
from orchestration.defs.lineage import LEDGER
from orchestration.defs.resources import Settlement
from orchestration.defs.steps import DaysRefused, fail_if_refused, settle_selection


def warm_up(home: Home) -> None:
    """What a launch starts with, whatever its days."""
    manifest()
    with naming_history_faults(home):
        instance_folder(home)


def launch(home: Home, request: Request, first: date, last: date, plan: Plan | None = None) -> list[DayOutcome]:
    """The caller holds the warehouse's lock. A `plan` made under that lock saves reading the inbox again."""
    request, outcomes = replace(request, days=days_between(first, last)), list[DayOutcome]()
    plan = plan and replace(plan, request=request, days=[each for each in plan.days if first <= each.day <= last])

    # The job with only the ledger selected. Defining every table would take longer than reporting the filled ones.
    @dg.multi_asset(
        specs=[dg.AssetSpec(LEDGER, partitions_def=days_from(first), skippable=True)],
        backfill_policy=dg.BackfillPolicy.single_run(),
    )
    def settle_days(context: dg.AssetExecutionContext) -> Iterator[Any]:
        outcomes.extend((yield from settle_selection(context, home, request, plan=plan)))
        fail_if_refused(context, outcomes)

    job = dg.Definitions([settle_days], jobs=[dg.define_asset_job("settle")], resources={"settlement": Settlement()})
    options = {name: getattr(request, name) for name in ("rulebook", "estimate", "stage", "force")}
    config = {
        "resources": {"settlement": {"config": {"inbox": str(request.inbox), **options}}},
        "loggers": {"console": {"config": {"log_level": "CRITICAL"}}},
    }
    warehouse = {WAREHOUSE_TAG: f"{socket.gethostname()}:{home.work}"}
    with _naming_interruptions(), naming_history_faults(home), open_instance(home) as instance:
        _close_killed_runs(instance, warehouse)
        with suppress(DaysRefused):  # The outcomes say which and why.
            job.resolve_job_def("settle").execute_in_process(
                config, instance=instance, tags=range_tags(first, last) | warehouse | NO_RETRIES
            )
    return outcomes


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
