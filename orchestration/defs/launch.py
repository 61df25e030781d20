"""Running the `settle` job inside the caller's process."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

import dagster as dg

from assets.common.clock import days_between
from assets.ingest.inputs import Plan
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.transform.project import manifest
from assets.store.home import Home
from orchestration.defs.days import days_from, range_tags
from orchestration.defs.in_process import execute
from orchestration.defs.instance import instance_folder, naming_history_faults
from orchestration.defs.launcher import WAREHOUSE_TAG as WAREHOUSE_TAG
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
    config = {"resources": {"settlement": {"config": {"inbox": str(request.inbox), **options}}}}
    with suppress(DaysRefused):  # The outcomes say which and why.
        execute(home, job.resolve_job_def("settle"), config, range_tags(first, last))
    return outcomes
