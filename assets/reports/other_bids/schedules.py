"""A cleared day's energy, prices and bid costs, by resource and market."""

from datetime import date

import numpy as np
import polars as pl

from assets.clearing.clear import Opened
from assets.clearing.market.day import MarketDay, read_day
from assets.clearing.market.offers import area, read_offers
from assets.clearing.market.spans import by_hour
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.problem import Units
from assets.clearing.model.program import Array
from assets.clearing.output.postings import read_postings
from assets.clearing.real_time.bids import real_time_bids
from assets.common.clock import day_start
from assets.reading.values.cells import unguarded_columns
from assets.tariff.datasets.model import SUPPLIER_KINDS

HOURS = (pl.col("end") - pl.col("start")).dt.total_seconds() / 3600
MW = pl.coalesce("actual_mw", "mw")
# A supplier's cost is that of what it really made. The other two bid their costs only day-ahead.
HAS_COST = (
    pl.when(pl.col("market") == REAL_TIME)
    .then(pl.col("kind").is_in(SUPPLIER_KINDS))
    .otherwise(pl.col("kind").is_in(["import", "demand_reduction"]))
)
# A resource with no schedule still has a price: the mean over time.
WEIGHT_MWH = (MW.abs() + 1e-9) * HOURS
PAST_THE_CURVE_MW = 0.05


def day_totals(side: Opened, standing: Opened, day: date) -> pl.DataFrame:
    """`standing_cost_usd` is what this side's output would cost on the standing bids."""
    rows = read_postings(side.order.output, day).schedules
    rows = rows.with_columns(
        hour=(pl.col("start") - day_start(day)).dt.total_seconds() // 3600,
        bid_cost_usd=HAS_COST * pl.col("bid_cost_usd"),
    )
    extra_usd = 0 if side is standing else _dearer_on_standing_bids(rows, side, standing, day)
    totals = rows.with_columns(extra_usd=extra_usd).group_by("customer_id", "resource_id", "market")
    return totals.agg(
        operating_day=pl.lit(day),
        mwh=(MW * HOURS).sum(),
        weight_mwh=WEIGHT_MWH.sum(),
        weighted_usd=(WEIGHT_MWH * pl.col("lbmp_usd_per_mwh")).sum(),
        bid_cost_usd=pl.sum("bid_cost_usd").round(2),
        standing_cost_usd=(pl.sum("bid_cost_usd").round(2) + pl.sum("extra_usd").round(2)).fill_nan(None),
    )


def _dearer_on_standing_bids(rows: pl.DataFrame, changed: Opened, standing: Opened, day: date) -> pl.Series:
    """For each row. NaN where the output lies beyond the standing bid, which then says nothing of its cost."""
    markets = [read_day(side.folder, day, side.order.rulebook) for side in (standing, changed)]
    rows = rows.with_columns(has_cost=HAS_COST, made_mw=MW, hours=HOURS)
    rows = rows.join(_starts(changed, day), on=["resource_id", "hour", "market"], how="left", maintain_order="left")
    # A start is counted once, in the first row of its hour.
    is_first = pl.struct("resource_id", "hour", "market").is_first_distinct()
    rows = rows.with_columns(starts=pl.col("starts").fill_null(0) * is_first)
    extra_usd = np.zeros(rows.height)
    for name in (DAY_AHEAD, REAL_TIME):
        is_own = (rows["market"] == name).to_numpy()
        own = rows.filter(is_own)
        before, after = (_bids_of_rows(market, name, own) for market in markets)
        mw = own["made_mw"].to_numpy()
        most_mw = np.where(before.must_stop[:, 0], 0, before.step_mw[:, 0, -1])
        is_beyond = np.minimum(mw, after.step_mw[:, 0, -1]) > most_mw + PAST_THE_CURVE_MW
        running_usd = np.where(is_beyond, np.nan, _running_usd(before, own) - _running_usd(after, own))
        extra_usd[is_own] = np.where(own["has_cost"], running_usd, 0) + own["starts"].to_numpy() * (
            before.start_up_usd[:, 0, 0] - after.start_up_usd[:, 0, 0]
        )
    return pl.Series(extra_usd)


def _starts(side: Opened, day: date) -> pl.DataFrame:
    """The starts that were made, by the market whose bid they cost."""
    schema = pl.Schema({"resource_id": pl.String(), "hour": pl.Int64(), "market": pl.String(), "starts": pl.Int64()})
    if not (path := side.order.output / day.isoformat() / "starts.csv").exists():
        return pl.DataFrame(schema=schema)
    rows = pl.read_csv(path, glob=False, schema_overrides={"resource_id": pl.String})
    rows = rows.with_columns(unguarded_columns("resource_id"))
    since = pl.col("hour_beginning").str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", time_zone="UTC") - day_start(day)
    scheduled = pl.min_horizontal("day_ahead_starts", "real_time_starts")
    return pl.concat(
        rows.select("resource_id", hour=since.dt.total_seconds() // 3600, market=pl.lit(name), starts=starts)
        for name, starts in ((DAY_AHEAD, scheduled), (REAL_TIME, pl.col("real_time_starts") - scheduled))
    ).cast(schema)


def _bids_of_rows(market: MarketDay, name: str, rows: pl.DataFrame) -> Units:
    """A unit of one period for each row. A resource that the market lacks has no bid."""
    no_schedule = np.zeros((len(market.ids), market.hours))
    bids = by_hour(market.tables["day_ahead_bids"]) if name == DAY_AHEAD else real_time_bids(market, no_schedule)
    units = read_offers(market, bids, by_hour(market.tables["block_bids"].clear()), name).units
    place = {resource_id: index for index, resource_id in enumerate(market.ids)}
    unit, hour = rows["resource_id"].replace_strict(place, default=-1).to_numpy(), rows["hour"].to_numpy()
    parts = ("min_mw", "max_mw", "min_gen_usd_per_hour", "step_mw", "step_usd_per_mwh", "regulation_usd_per_mwh")
    return Units.of(
        rows.height,
        1,
        **{part: getattr(units, part)[unit, hour, None] for part in parts},
        start_up_usd=units.start_up_usd[unit, hour, None, :1],
        must_stop=(units.must_stop[unit, hour] | (unit < 0))[:, None],
    )


def _running_usd(units: Units, rows: pl.DataFrame) -> Array:
    mw = rows["made_mw"].to_numpy()[:, None]
    reached = np.clip(mw / np.where(units.min_mw > 0, units.min_mw, np.inf), 0, 1) + (units.min_mw <= 0)
    energy = (units.min_gen_usd_per_hour * reached + area(units, mw))[:, 0] * rows["is_on"].to_numpy()
    regulation = rows["regulation_mw"].to_numpy() * units.regulation_usd_per_mwh[:, 0].round(3)
    return (energy + regulation) * rows["hours"].to_numpy()
