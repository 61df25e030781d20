"""Running the `settle` job inside the caller's process."""

from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from datetime import date

import dagster as dg

from assets.common.clock import days_between
from assets.ingest.inputs import Plan
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome
from assets.pipeline.plan import make_plan
from assets.pipeline.run import Run
from assets.pipeline.transform.project import manifest
from assets.store.home import Home
from assets.store.warehouse import sole_writer
from orchestration.defs.chart import chain_of_steps
from orchestration.defs.days import days_from, range_tags
from orchestration.defs.in_process import execute
from orchestration.defs.instance import instance_folder, naming_history_faults
from orchestration.defs.launcher import WAREHOUSE_TAG as WAREHOUSE_TAG
from orchestration.defs.lineage import LEDGER
from orchestration.defs.resources import Settlement
from orchestration.defs.steps import DaysRefused, Work, plan_to_follow


def warm_up(home: Home) -> None:
    """What a launch starts with, whatever its days."""
    manifest()
    with naming_history_faults(home):
        instance_folder(home)


def launch(home: Home, request: Request, first: date, last: date, plan: Plan | None = None) -> list[DayOutcome]:
    """The caller holds the warehouse's lock. A `plan` made under that lock saves reading the inbox again."""
    request, held = replace(request, days=days_between(first, last)), ExitStack()
    plan = plan and replace(plan, request=request, days=[each for each in plan.days if first <= each.day <= last])
    opened: list[Work] = []

    def work_for(context: dg.OpExecutionContext) -> Work:
        if not opened:
            with sole_writer(home):
                followed, _ = plan_to_follow(context, home, plan or make_plan(home, request), {})
                opened.append(Work(held.enter_context(closing(Run(home, followed)))))
        return opened[0]

    # The job with only the ledger selected. Defining every table would take longer than reporting the filled ones.
    ledger = dg.AssetSpec(LEDGER, partitions_def=days_from(first), skippable=True)
    steps = chain_of_steps([ledger], [], dg.BackfillPolicy.single_run(), work_for)
    job = dg.Definitions([steps], jobs=[dg.define_asset_job("settle")], resources={"settlement": Settlement()})
    options = {name: getattr(request, name) for name in ("rulebook", "estimate", "stage", "force")}
    config = {"resources": {"settlement": {"config": {"inbox": str(request.inbox), **options}}}}
    with sole_writer(home), held, suppress(DaysRefused):  # The outcomes say which and why.
        execute(home, job.resolve_job_def("settle"), config, range_tags(first, last))
    return opened[0].outcomes
