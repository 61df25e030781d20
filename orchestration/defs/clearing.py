"""Clearing the market, as a daily asset upstream of the inbox. It is a thin wrapper around assets/clearing/clear.py."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import dagster as dg
from pydantic import Field

from assets.store.home import Home
from assets.store.settings import default_inbox
from orchestration.defs.clearing_run import CHECKS, CLEARED_MARKET, JOB, SPEC, Event, clear_and_report
from orchestration.defs.partitions import daily, days_of
from orchestration.defs.steps import relaying_progress

MARKET = dg.AssetKey("market")


class ClearingOptions(dg.Config):
    market: str = Field(description="The market folder. `nysettle init DIR --example market` makes one.")
    output: str | None = Field(default=None, description="The inbox to write. By default the one that settling reads.")
    day_ahead_only: bool = False
    rulebook: str | None = Field(default=None, description="By default each day's, from the calendar.")
    gap: float | None = Field(default=None, description="How close to the least cost SCUC must come, as a share.")
    time_limit_seconds: float | None = Field(default=None, description="For each of SCUC's searches.")
    write_model: bool = Field(default=False, description="Also write the day's programs, in LP format.")


# Each day begins where the last ended, so a range is one run however many workers there are.
@dg.multi_asset(
    name=CLEARED_MARKET.path[-1],
    specs=[SPEC.replace_attributes(deps=[MARKET], partitions_def=daily)],
    check_specs=CHECKS,
    backfill_policy=dg.BackfillPolicy.single_run(),
)
def cleared_market(context: dg.AssetExecutionContext, config: ClearingOptions) -> Iterator[Event]:
    from assets.clearing.clear import Order, clear_market  # Settling should not wait for HiGHS and scipy.

    home = Home.from_environment()
    output = Path(config.output) if config.output else default_inbox(home)
    options = config.model_dump(exclude={"market", "output"}, exclude_none=True)
    order = Order(Path(config.market), days_of(context), output, home=home.root, **options)
    with relaying_progress(context):
        yield from clear_and_report(context, output, partial(clear_market, order))


defs = dg.Definitions(
    assets=[
        dg.AssetSpec(
            MARKET,
            description="Bids, the network, forecasts and what happens on the day.",
            group_name="clearing",
            kinds={"file"},
        ),
        cleared_market,
    ],
    jobs=[dg.define_asset_job(JOB, [cleared_market], description="Clears a day or a range of days into an inbox.")],
)
