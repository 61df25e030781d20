"""A cleared day's energy, prices and bid costs, by resource and market."""

from datetime import date

import numpy as np
import polars as pl

from assets.clearing.clear import Opened
from assets.clearing.market.day import MarketDay, read_day
from assets.clearing.market.host_load import net_of_host_load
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
    """`standing_cost_usd` is what this side's output would cost on the standing bids.

    It is worked out alike for both sides, so that equal schedules have equal costs whatever was bid.
    """
    rows = read_postings(side.order.output, day).schedules
    rows = rows.with_columns(hour=(pl.col("start") - day_start(day)).dt.total_seconds() // 3600)
    rows = rows.with_columns(standing_cost_usd=_on_standing_bids(rows, side, standing, day))
    return rows.group_by("customer_id", "resource_id", "market").agg(
        operating_day=pl.lit(day),
        mwh=(MW * HOURS).sum(),
        weight_mwh=WEIGHT_MWH.sum(),
        weighted_usd=(WEIGHT_MWH * pl.col("lbmp_usd_per_mwh")).sum(),
        bid_cost_usd=(HAS_COST * pl.col("bid_cost_usd")).sum().round(2),
        standing_cost_usd=pl.sum("standing_cost_usd").round(2).fill_nan(None),
    )


def _on_standing_bids(rows: pl.DataFrame, side: Opened, standing: Opened, day: date) -> pl.Series:
    """For each row. NaN where the output lies beyond the standing bid, which then says nothing of its cost."""
    markets = [net_of_host_load(read_day(each.folder, day, each.order.rulebook)) for each in (standing, side)]
    rows = _with_starts(rows, side, day).with_columns(has_cost=HAS_COST, made_mw=MW, hours=HOURS)
    cost_usd = np.zeros(rows.height)
    for name in (DAY_AHEAD, REAL_TIME):
        is_own = ((rows["market"] == name) & rows["has_cost"]).to_numpy()
        own = rows.filter(is_own)
        true, as_bid = (_bids_of_rows(market, name, own) for market in markets)
        most_mw = np.where(true.must_stop[:, 0], 0, true.step_mw[:, 0, -1])
        is_beyond = np.minimum(own["made_mw"].to_numpy(), as_bid.step_mw[:, 0, -1]) > most_mw + PAST_THE_CURVE_MW
        colder_usd = np.maximum(own["start_up_usd"].to_numpy() - as_bid.start_up_usd[:, 0, 0], 0)
        starts_usd = own["starts"].to_numpy() * (true.start_up_usd[:, 0, 0] + colder_usd)
        cost_usd[is_own] = np.where(is_beyond, np.nan, _running_usd(true, own) + starts_usd)
    return pl.Series(cost_usd)


def _with_starts(rows: pl.DataFrame, side: Opened, day: date) -> pl.DataFrame:
    """Adds `starts`, in the first row of their hour, and the `start_up_usd` that clearing took a supplier's to cost."""
    key = ["resource_id", "hour"]
    for name, column in (("starts", "real_time_starts"), ("real_time_bids", "start_up_usd")):
        rows = rows.join(_written(side, day, name, column), on=key, how="left", maintain_order="left")
    is_initiated = pl.col("is_on") & ~pl.col("is_on").shift(fill_value=False).over("resource_id", "market")
    made = pl.col("real_time_starts").fill_null(0) * pl.struct(*key, "market").is_first_distinct()
    return rows.with_columns(
        pl.col("start_up_usd").fill_null(0) * (pl.col("market") == REAL_TIME),
        starts=pl.when(pl.col("kind") == "demand_reduction").then(is_initiated).otherwise(made),
    )


def _written(side: Opened, day: date, name: str, column: str) -> pl.DataFrame:
    """One column of an hourly table in the cleared inbox."""
    schema = pl.Schema({"resource_id": pl.String(), "hour": pl.Int64(), column: pl.Float64()})
    if not (path := side.order.output / day.isoformat() / f"{name}.csv").exists():
        return pl.DataFrame(schema=schema)
    rows = pl.read_csv(path, glob=False, infer_schema=False).with_columns(unguarded_columns("resource_id"))
    since = pl.col("hour_beginning").str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", time_zone="UTC") - day_start(day)
    return rows.select("resource_id", (since.dt.total_seconds() // 3600).alias("hour"), column).cast(schema)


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
