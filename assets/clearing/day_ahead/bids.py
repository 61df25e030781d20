"""The day-ahead bids as the problem that SCUC's first pass solves (4.2.1)."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from assets.clearing.market import bilaterals, needs
from assets.clearing.market.aggregations import held_to_threshold
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import THIRTY_MINUTES, Offers, derated, held_at, hourly, narrowed, read_offers
from assets.clearing.market.spans import HOUR, by_hour, means
from assets.clearing.market.tables import DAY_AHEAD
from assets.clearing.model.bands import Bands
from assets.clearing.model.problem import Problem, Units
from assets.clearing.model.program import Array
from assets.clearing.state import Standing, State, standing_of

# 4.2.5: the schedule is posted at 11 a.m., and no unit begins to start before that.
NOTICE_HOURS = 13
LONG_START_MINUTES = 24 * 60
# Assumed: a slow unit starts and stops within so long a ramp of its minimum.
START_RAMP_HOURS = 0.5


@dataclass(frozen=True)
class Offered:
    """What the day's own rows say, whatever the day before came to."""

    offers: Offers
    problem: Problem
    # [R, H], none negative. Blocks with no price are fixed load, and the MW of hubs and TCCs.
    unpriced_mw: Array
    bilateral_load_mw: Array
    # [H]: the hours in which suppliers were offered up to their emergency limits.
    is_emergency: Array | bool


@dataclass(frozen=True)
class Bids(Offered):
    standing: Standing


def read_bids(market: MarketDay, state: State, is_emergency: Array | bool = False) -> Bids:
    return with_past(market, read_offered(market, is_emergency), state)


def read_offered(market: MarketDay, is_emergency: Array | bool = False) -> Offered:
    """In the hours of an emergency, resources may run up to their emergency limits (4.2.3)."""
    blocks = by_hour(market.tables["block_bids"].filter(market=DAY_AHEAD))
    offers = read_offers(market, by_hour(market.tables["day_ahead_bids"]), blocks.drop_nulls("usd_per_mwh"), DAY_AHEAD)
    unpriced_mw = summed(market, blocks.filter(pl.col("usd_per_mwh").is_null()), "unit")
    bilateral_mw = summed(market, bilaterals.requested(market, DAY_AHEAD), "sink_unit")
    units = _without_standby_energy(
        market, held_to_threshold(market, within_what_is_known(market, offers, is_emergency))
    )
    # A buyer's cost is the value of what it does not get, so that a gap is a share of a positive total.
    is_buyer = market.is_kind("load", "virtual_load", "export")[:, None] & units.must_run
    planned = market.tables["outages"].filter("is_planned").drop_nulls("number")
    problem = Problem(
        hours=np.ones(market.hours),
        units=replace(units, min_gen_usd_per_hour=units.min_gen_usd_per_hour * ~is_buyer),
        load_mw=market.by_location(unpriced_mw * market.is_kind("load")[:, None] + bilateral_mw),
        network=market.grid.without(frozenset(planned["number"])),
        requirements=needs.requirements(market),
        storage=needs.stores(market, offers.is_iso_managed[:, 0], np.zeros(len(market.ids)), market.hours),
        penalties=needs.penalties(market),
    )
    return Offered(offers, problem, unpriced_mw, bilateral_mw, is_emergency)


def with_past(market: MarketDay, offered: Offered, state: State) -> Bids:
    offers, problem = offered.offers, offered.problem
    standing = standing_of(market, state.day_ahead, offers.units.must_run[:, 0], takes_bid_level=True)
    ready = np.isin(market.ids, [start.resource_id for start in state.long_starts if start.ready <= market.day])
    units = _with_start_up_times(market, replace(problem.units, **standing.as_initial()), ready, offers.bands)
    if stores := problem.storage:
        level_mwh = np.clip(standing.level_mwh[stores.unit], stores.lowest_mwh[:, 0], stores.highest_mwh[:, 0])
        stores = replace(stores, initial_mwh=level_mwh)
    problem = replace(problem, units=offers.bands.ramping(units, problem.hours), storage=stores)
    return Bids(**vars(offered) | {"problem": problem}, standing=standing)


def summed(market: MarketDay, rows: pl.DataFrame, unit_column: str) -> Array:
    """[R, H]: the MW of hourly rows."""
    totals = rows.group_by(pl.col(unit_column).alias("unit"), "hour").agg(pl.col("mw").sort().sum())
    return hourly(market, totals, "mw", 0)


def planned_limits_mw(outages: pl.DataFrame, count: int, hours: int) -> Array:
    """[R, H]: what planned outages leave of each resource, in any hour that they touch."""
    rows, starts = outages.filter("is_planned").drop_nulls("unit"), np.arange(hours) * HOUR
    left = np.where(
        needs.touched(rows, starts, starts + HOUR), rows["available_mw"].fill_null(0).to_numpy()[:, None], np.inf
    )
    limits = np.full((count, hours), np.inf)
    np.minimum.at(limits, rows["unit"].to_numpy(), left)
    return limits


def within_what_is_known(market: MarketDay, offers: Offers, is_emergency: Array | bool) -> Units:
    """Self-schedules (4.2.1.4), forecasts of output, planned outages, and the output that an owner asks for."""
    max_mw = np.where(is_emergency & market.is_supplier[:, None], offers.emergency_mw, offers.units.max_mw)
    units, count = replace(offers.units, max_mw=max_mw), len(market.ids)
    available = planned_limits_mw(market.tables["outages"], count, market.hours)
    scheduled = np.where(offers.is_self_committed, needs.self_schedules(market, DAY_AHEAD), np.nan)
    scheduled = np.clip(scheduled, -available, available)
    level = np.where(np.isnan(scheduled), np.maximum(units.min_mw, 0), scheduled)
    units = held_at(units, np.where(offers.is_self_committed & offers.is_fixed, level, np.nan))
    forecast = means(market.tables["output_forecasts"], "unit", "mw", count, market.day, HOUR)
    starts = np.arange(market.hours) * HOUR
    asked = np.minimum(needs.requested_output_mw(market, DAY_AHEAD, starts, starts + HOUR), available)
    units = narrowed(replace(units, min_mw=np.fmin(units.min_mw, forecast)), np.fmax(scheduled, asked), forecast)
    return derated(units, available)


def _without_standby_energy(market: MarketDay, units: Units) -> Units:
    """4.2.3 (a): all that the demand side offers for reserves and regulation is kept for them."""
    room_mw = units.max_mw * market.is_standby[:, None]
    return replace(units, max_mw=units.max_mw - room_mw, room_above_mw=room_mw)


def _with_start_up_times(market: MarketDay, units: Units, is_ready: Array, bands: Bands) -> Units:
    """A slow unit starts and stops near its minimum, and starts only with notice enough (4.2.4)."""
    lead_hours = market.start_up_minutes / 60
    is_long = market.start_up_minutes > LONG_START_MINUTES
    first_hour = np.where(is_long, np.inf, lead_hours - NOTICE_HOURS)
    is_unready = (~units.initial_on & ~is_ready)[:, None] & (np.arange(market.hours) < first_hour[:, None])
    is_slow = (market.start_up_minutes > THIRTY_MINUTES)[:, None] & ~units.must_run
    near_minimum = np.where(is_slow, bands.moved(units.min_mw, units.ramp_up_mw_per_hour * START_RAMP_HOURS), np.inf)
    return replace(
        units,
        must_run=units.must_run | (is_ready[:, None] & ~units.must_stop),
        must_stop=units.must_stop | (is_unready & ~units.must_run),
        min_down_hours=np.where(is_long, np.maximum(units.min_down_hours, lead_hours), units.min_down_hours),
        start_up_mw=near_minimum,
        shut_down_mw=near_minimum,
    )
