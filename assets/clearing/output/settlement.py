"""A cleared day as the inbox's tables. Each function gives tables by name."""

import numpy as np
import polars as pl

from assets.clearing.day_ahead.bids import summed
from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import ALWAYS_COMMITTED
from assets.clearing.market.spans import HOUR, by_hour
from assets.clearing.market.tables import DAY_AHEAD, PASSED_ON
from assets.clearing.model.problem import Product, Units
from assets.clearing.model.program import Array, earlier
from assets.clearing.output.events import event_rows
from assets.clearing.output.frames import by_resource, hourly, joined_spans, moments, rounded
from assets.clearing.output.meter import meter_rows
from assets.clearing.output.prices import cents
from assets.clearing.output.starts import Starts
from assets.clearing.output.trades import both_sides, day_ahead_bilaterals, real_time_trades
from assets.clearing.real_time.day import RealTime
from assets.clearing.record import Schedule
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Timing
from assets.tariff.rulebooks import calendar_rulebook

Tables = dict[str, pl.DataFrame]
BUYERS = ("load", "export", "virtual_load")
PRODUCT_COLUMNS = ("spinning_mw", "non_synchronized_mw", "thirty_minute_mw", "regulation_mw")
# A wheel's import takes any price at its own bus, and so is never owed a guarantee there.
WHEEL_DECREMENTAL_USD_PER_MWH = -100_000.0


def with_limits(market: MarketDay, units: Units) -> pl.DataFrame:
    """The resources. A supplier that is registered with no limits has those of its bids."""
    is_supplier = pl.Series(market.is_supplier)
    return market.resources.with_columns(
        uol_mw=pl.coalesce("uol_mw", pl.when(is_supplier).then(pl.Series(units.max_mw.max(axis=1)))),
        lol_mw=pl.coalesce("lol_mw", pl.when(is_supplier).then(pl.Series(units.min_mw.min(axis=1).clip(None, 0)))),
    )


def standing_tables(market: MarketDay, day_ahead: DayAhead) -> Tables:
    """What is registered, and what the market folder only hands on."""
    resources = with_limits(market, day_ahead.bids.offers.units)
    if not market.is_kind("iso").any():
        iso = pl.DataFrame({"resource_id": ["ISO"], "customer_id": ["ISO"], "kind": ["iso"]})
        resources = pl.concat([resources, iso], how="diagonal")
    tables = {"resources": declared("resources", resources)}
    today = {"valid_from": pl.lit(market.day), "valid_to": pl.lit(market.day)}
    for name in PASSED_ON:
        is_monthly = all_datasets()[name].timing is Timing.MONTH
        times = {"month": pl.lit(f"{market.day:%Y-%m}")} if is_monthly else today
        tables[name] = declared(name, market.tables[name]).with_columns(**times)
    if market.rulebook != calendar_rulebook(market.day):
        tables["rulebook_calendar"] = pl.DataFrame({"rulebook": [market.rulebook]}).with_columns(**today)
    return tables


def day_ahead_tables(market: MarketDay, day_ahead: DayAhead, starts: Starts) -> Tables:
    record, bilaterals = day_ahead.record, day_ahead_bilaterals(market, day_ahead)
    own_way = record.mw * np.where(market.is_kind(*BUYERS), -1, 1)[:, None]
    # A bilateral is on top of the market schedule, for both parties. Its path has MW only here.
    mw = own_way - summed(market, bilaterals, "source_unit") + summed(market, bilaterals, "unit")
    mw = np.where(market.is_kind("load")[:, None], (mw - summed(market, bilaterals, "sink_unit")).clip(0), mw)
    mw = rounded(mw + day_ahead.bids.unpriced_mw * ~market.is_kind("load")[:, None], 4)
    aborted = [
        (
            each.resource_id,
            market.day,
            each.start_up_usd,
            24.0 * (each.ready - each.ordered).days,
            24.0 * (market.day - each.ordered).days,
            True,
        )
        for each in day_ahead.evaluation.aborted
    ]
    return {
        "day_ahead_schedules": hourly(by_resource(market, record, mw != 0, mw=mw)),
        "day_ahead_bids": bid_rows(market, "day_ahead_bids", by_hour(market.tables["day_ahead_bids"]), record, starts),
        "day_ahead_ancillary_schedules": day_ahead_awards(market, record),
        "bilateral_schedules": both_sides(market, bilaterals, DAY_AHEAD),
        "aborted_starts": pl.DataFrame(
            aborted,
            ["resource_id", "day", "start_up_usd", "start_up_hours", "completed_hours", "aborted_by_iso"],
            orient="row",
        ),
    }


def real_time_tables(market: MarketDay, day_ahead: DayAhead, real_time: RealTime, starts: Starts) -> Tables:
    record, signals = real_time.record, real_time.signals
    sign = np.where(market.is_kind(*BUYERS), -1, 1)[:, None]
    regulation = record.reserves_mw[Product.REGULATION]
    agc_mw = np.where(regulation > 0, rounded(record.mw + signals.regulated_mw, 4), np.nan)
    trades = real_time_trades(market, day_ahead, record)
    is_scheduled = market.is_supplier | market.is_kind("import", "export", "controllable_line") | trades.is_financial
    movement_mw = rounded(np.abs(signals.regulated_mw - earlier(signals.regulated_mw, 0)), 4)
    is_judged = (regulation > 0) & bool(market.rules["pays_regulation_movement"])
    performance = rounded((1 - np.abs(signals.stray_mw) / np.maximum(regulation, 1e-9)).clip(0, 1), 4)
    return {
        "real_time_bids": bid_rows(market, "real_time_bids", real_time.conditions.bids, record, starts),
        "real_time_schedules": joined_spans(
            by_resource(market, record, is_scheduled, mw=rounded(record.mw * sign + trades.added_mw, 9), agc_mw=agc_mw)
        ),
        "bilateral_schedules": trades.bilaterals,
        "capacity_limits": _capacity_limits(market, day_ahead),
        "meter": meter_rows(market, record),
        "real_time_ancillary_schedules": real_time_awards(market, day_ahead.record, record),
        "regulation_performance": by_resource(
            market, record, is_judged, movement_mw=movement_mw, performance_index=performance
        ),
        "lost_opportunity": _lost_opportunity(market, real_time),
        "events": event_rows(market, real_time),
    }


def day_ahead_awards(market: MarketDay, sold: Schedule) -> pl.DataFrame:
    awards = dict(zip(PRODUCT_COLUMNS, sold.reserves_mw, strict=True))
    return hourly(by_resource(market, sold, sold.reserves_mw.sum(axis=0) > 0, **awards))


def real_time_awards(market: MarketDay, sold: Schedule, held: Schedule) -> pl.DataFrame:
    """Every interval of a resource that has an award in either market."""
    has_award = held.reserves_mw.sum(axis=(0, 2)) + sold.reserves_mw.sum(axis=(0, 2)) > 0
    awards = dict(zip(PRODUCT_COLUMNS, held.reserves_mw, strict=True))
    return joined_spans(by_resource(market, held, has_award, **awards))


def commitment_rows(market: MarketDay, record: Schedule, name: str, reasons: Array) -> pl.DataFrame:
    return joined_spans(by_resource(market, record, reasons != "", commitment=reasons)).with_columns(
        market=pl.lit(name)
    )


def start_rows(market: MarketDay, day_ahead: Schedule, scheduled: Starts, made: Array) -> pl.DataFrame:
    """`made` is [R, H]: how many starts real time made."""
    is_counted = (market.is_supplier & ~market.is_kind(*ALWAYS_COMMITTED))[:, None] & (scheduled.is_start | (made > 0))
    return hourly(
        by_resource(
            market, day_ahead, is_counted, day_ahead_starts=scheduled.is_start.astype(int), real_time_starts=made
        )
    )


def movement_prices(real_time: RealTime) -> Array:
    """Assumed: the highest movement bid among those that regulate."""
    record = real_time.record
    bids = real_time.conditions.offers.movement_usd_per_mw[:, record.starts // HOUR]
    return np.where(record.reserves_mw[Product.REGULATION] > 0, bids, 0).max(axis=0, initial=0)


def declared(name: str, rows: pl.DataFrame) -> pl.DataFrame:
    return rows.select(column.name for column in all_datasets()[name].columns)


def bid_rows(market: MarketDay, name: str, bids: pl.DataFrame, record: Schedule, starts: Starts) -> pl.DataFrame:
    """As they were cleared: in the hour of a start, `start_up_usd` is what that start was taken to cost."""
    start_up_usd = np.full((len(market.ids), record.ends[-1] // HOUR), np.nan)
    unit, period = np.nonzero(starts.is_start & (market.is_supplier & ~market.is_kind(*ALWAYS_COMMITTED))[:, None])
    np.fmax.at(start_up_usd, (unit, record.starts[period] // HOUR), starts.usd[unit, period])
    taken = pl.Series(rounded(start_up_usd[bids["unit"].to_numpy(), bids["hour"].to_numpy()], 6), nan_to_null=True)
    bids = bids.with_columns(start_up_usd=pl.coalesce(taken, "start_up_usd"))
    legs = (
        market.tables["wheels"]
        .select(resource_id="import_id")
        .join(pl.DataFrame({"hour": range(market.hours)}), how="cross")
    )
    legs = legs.with_columns(decremental_usd_per_mwh=WHEEL_DECREMENTAL_USD_PER_MWH)
    bids = pl.concat([bids, legs], how="diagonal").sort("resource_id", "hour")
    return declared(name, bids).insert_column(
        1, moments(market.day, bids["hour"].to_numpy() * HOUR).alias("hour_beginning")
    )


def _capacity_limits(market: MarketDay, day_ahead: DayAhead) -> pl.DataFrame:
    """4.5.2.3. Assumed: what is owed is energy first, and then the better products."""
    record, reductions = day_ahead.record, day_ahead.reductions
    left_mw, owed = reductions.limit_mw, {}
    sold = dict(zip(PRODUCT_COLUMNS, record.reserves_mw, strict=True)) | {"energy_mw": record.mw.clip(0)}
    for name in ("energy_mw", "regulation_mw", *PRODUCT_COLUMNS[:3]):
        owed[name] = rounded(np.minimum(sold[name], left_mw), 4)
        left_mw = left_mw - owed[name]
    limits = {"bid_uol_mw": reductions.normal_mw, "reduced_uol_mw": reductions.limit_mw}
    return hourly(by_resource(market, record, reductions.is_for_capacity, **limits, **owed))


def _lost_opportunity(market: MarketDay, real_time: RealTime) -> pl.DataFrame:
    """4.21 of 2001. Assumed: spinning reserve is held out of merit as far as its steps are priced under the LBMP."""
    record, offers = real_time.record, real_time.conditions.offers
    units, lbmp = offers.units.during(record.starts // HOUR), cents(record.lbmp[market.location])
    spinning = record.reserves_mw[Product.SPINNING] * bool(market.rules["pays_lost_opportunity"])
    # The reserve is the top of the unit's range, under any regulation.
    top_mw = units.max_mw - record.reserves_mw[Product.REGULATION]
    margins = np.maximum(lbmp[..., None] - units.step_usd_per_mwh, 0) * (units.step_mw > (top_mw - spinning)[..., None])
    in_merit_mw = np.minimum(np.where(margins > 0, units.step_mw, -np.inf).max(axis=2), top_mw)
    reduction = rounded(np.clip(in_merit_mw - (top_mw - spinning), 0, spinning), 1)
    is_held_back = (reduction > 0) & (record.mw + record.reserves_mw.sum(axis=0) >= units.max_mw - 1)
    highest = cents((margins.max(axis=2) * is_held_back).max(axis=0))
    return by_resource(market, record, is_held_back, reduction_mw=reduction, cost_usd_per_mwh=highest)
