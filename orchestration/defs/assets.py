"""The warehouse's tables and the ledger, as assets that can be materialised in any selection.

The warehouse holds one run, so its tables have no partitions. Only the ledger stores days.
"""

from collections.abc import Iterator
from typing import Any

import dagster as dg

from assets.store.home import Home
from orchestration.defs.backfills import backfill_policy
from orchestration.defs.checks import check_specs
from orchestration.defs.days import days_of
from orchestration.defs.lineage import LEDGER, upstream
from orchestration.defs.partitions import daily
from orchestration.defs.resources import Settlement
from orchestration.defs.specs import all_specs
from orchestration.defs.steps import fail_if_refused, settle_selection

folders = [spec for key, spec in all_specs().items() if key not in upstream()]


@dg.multi_asset(
    name="settle_days",
    description="Builds the warehouse afresh and, if the ledger is selected, publishes the days that pass.",
    specs=[
        spec.replace_attributes(skippable=True, partitions_def=daily if key == LEDGER else None)
        for key, spec in all_specs().items()
        if key in upstream()
    ],
    check_specs=check_specs(),
    backfill_policy=backfill_policy(),
    can_subset=True,
)
def tables_and_ledger(context: dg.AssetExecutionContext, settlement: Settlement) -> Iterator[Any]:
    home = Home.from_environment()
    request = settlement.request_for(home, days_of(context), publishes=LEDGER in context.selected_asset_keys)
    outcomes = yield from settle_selection(context, home, request, settlement.fetch)
    fail_if_refused(context, outcomes)
