"""What a clearing run tells Dagster, and running one inside the caller's process."""

from collections.abc import Callable, Generator, Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import dagster as dg

from assets.common.clock import MARKET_TIME_ZONE
from assets.common.failures import causes
from assets.common.problems import Refusal
from assets.store.home import Home
from orchestration.defs.days import range_tags
from orchestration.defs.failures import Refused
from orchestration.defs.in_process import execute

if TYPE_CHECKING:
    from assets.clearing.clear import AddFiles, Opened
    from assets.clearing.report import DayReport

Event = dg.MaterializeResult | dg.AssetCheckResult
JOB = "clear"
CLEARED_MARKET = dg.AssetKey("cleared_market")
SPEC = dg.AssetSpec(
    CLEARED_MARKET,
    description="Schedules, prices and meters from bids (MST 4.2 to 4.4), written as an inbox.",
    group_name="clearing",
    kinds={"python", "pandera"},
)
CHECKS = [
    dg.AssetCheckSpec(name, asset=CLEARED_MARKET, description=description, blocking=True)
    for name, description in (
        ("supply_meets_demand", "The schedules as posted cover load and losses, in every hour and interval."),
        ("flows_keep_limits", "They break no limit of the network, before or after a contingency, but those reported."),
    )
]


def clear_and_report(
    context: dg.AssetExecutionContext, output: Path, clear: Callable[["AddFiles"], list["DayReport"]]
) -> Generator[Event, None, list["DayReport"]]:
    from assets.reports.cleared_day import page_path, write_page  # Settling should not wait for what this imports.

    try:
        reports = clear(write_page)
    except Refusal as refusal:
        yield from _check_results(refusal.result) if refusal.result else ()
        raise Refused(str(refusal)) from refusal
    for warning in (warning for report in reports for warning in report.warnings):
        context.log.warning(warning)
    figures = {"day_ahead_cost_usd": sum(each.cost_usd for each in reports), "gap": max(each.gap for each in reports)}
    yield dg.MaterializeResult(metadata={**figures, "page": dg.MetadataValue.path(page_path(output, reports[-1].day))})
    yield from _check_results(reports)
    return reports


def _check_results(reports: list["DayReport"]) -> Iterator[dg.AssetCheckResult]:
    balance = [(each.is_balanced, each.imbalance_mw) for each in reports]
    limits = [(each.is_within_limits, each.unreported_overload_mw) for each in reports]
    for check, results in zip(CHECKS, (balance, limits), strict=True):
        passes, worst_mw = zip(*results, strict=True)
        yield dg.AssetCheckResult(check_name=check.name, passed=all(passes), metadata={"worst_mw": max(worst_mw)})


def launch(home: Home, market: "Opened") -> list["DayReport"]:
    """The run is kept in the home's history. Its days may lie ahead, as the day-ahead market's do."""
    from assets.clearing.clear import clear_opened

    reports: list[DayReport] = []
    first, last = market.order.days[0], market.order.days[-1]
    ahead = max((last - date.today()).days + 2, 0)
    days = dg.TimeWindowPartitionsDefinition(
        start=str(first), fmt="%Y-%m-%d", cron_schedule="0 0 * * *", timezone=MARKET_TIME_ZONE, end_offset=ahead
    )

    @dg.multi_asset(
        specs=[SPEC.replace_attributes(partitions_def=days)],
        check_specs=CHECKS,
        backfill_policy=dg.BackfillPolicy.single_run(),
    )
    def cleared_market(context: dg.AssetExecutionContext) -> Iterator[Event]:
        reports.extend((yield from clear_and_report(context, market.order.output, partial(clear_opened, market))))

    job = dg.Definitions([cleared_market], jobs=[dg.define_asset_job(JOB)]).resolve_job_def(JOB)
    try:
        execute(home, job, {}, range_tags(first, last))
    except Exception as error:
        for cause in causes(error):
            if isinstance(cause, Refusal | OSError):
                raise cause from None
        raise
    return reports
