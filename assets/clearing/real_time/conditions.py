"""What is known of the operating day at a moment, as the problem that any real-time run begins from.

A run that looks past midnight sees the day's last moment go on.
"""

from dataclasses import replace

import numpy as np
import polars as pl

from assets.clearing.day_ahead.bids import START_RAMP_HOURS
from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market import needs
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import (
    ALWAYS_COMMITTED,
    TEN_MINUTES,
    THIRTY_MINUTES,
    leaning_to,
    read_offers,
    schedules_itself_off,
)
from assets.clearing.market.spans import FIVE_MINUTES, HOUR, QUARTER, means
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.network import Network
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array, earlier
from assets.clearing.real_time.bids import real_time_bids, real_time_blocks
from assets.clearing.real_time.horizon import SLOTS_PER_HOUR, Horizon, Profile
from assets.clearing.real_time.stores import Stores
from assets.clearing.state import Standing


class Conditions:
    def __init__(self, market: MarketDay, day_ahead: DayAhead) -> None:
        self.market, count, mw = market, len(market.ids), day_ahead.record.mw
        self.bids = real_time_bids(market, mw, day_ahead.commitments.is_counted_on)
        self.offers = offers = read_offers(market, self.bids, real_time_blocks(market, mw), REAL_TIME)
        self.requirements, self.penalties = day_ahead.bids.problem.requirements, day_ahead.bids.problem.penalties
        self.is_load, self.is_trade = market.is_kind("load"), market.is_kind("import", "export")
        self.is_import = market.is_kind("import")
        # SCD sets no price for reserves, so these stand.
        self.day_ahead_prices = day_ahead.record.requirement_usd_per_mwh
        self.is_committable = market.is_supplier & ~market.is_kind(*ALWAYS_COMMITTED)
        self.is_quick = self.is_committable & (market.start_up_minutes <= THIRTY_MINUTES)
        self.is_slow = self.is_committable & ~self.is_quick
        self.is_ten_minute = self.is_committable & (market.start_up_minutes <= TEN_MINUTES)
        self.reduction_mw = mw * market.is_kind("demand_reduction")[:, None]
        self.sold_mw = mw + day_ahead.record.reserves_mw.sum(axis=0)
        # Where bids tie, SCUC's schedule stands: it has seen the ramps of the whole day.
        self.units = leaning_to(offers.units, mw)
        self.stores = Stores(market, day_ahead)
        # 4.2.3: the emergency limits that SCUC scheduled on stay open.
        is_emergency = day_ahead.bids.is_emergency & market.is_supplier[:, None]
        self.max_mw = np.where(is_emergency, offers.emergency_mw, offers.units.max_mw)
        self.was_iso_fixed = day_ahead.bids.offers.is_fixed & ~day_ahead.bids.offers.is_self_committed
        # 4.4.2.1: the least as-bid cost of regulation takes in the movement that it will be paid for.
        multiplier = market.settings["movement_multiplier"] * bool(market.rules["pays_regulation_movement"])
        self.movement_usd_per_mwh = offers.movement_usd_per_mw * multiplier

        def given(table: str, column: str = "mw") -> Array:
            rows = market.tables[table].with_columns(pl.coalesce(column, "mw").alias(column))
            return means(rows, "unit", column, count, market.day, FIVE_MINUTES)

        forecast = given("output_forecasts")
        self.actual = Profile(_first(given("actuals"), forecast))
        self.expected = Profile(_first(given("actuals", "forecast_mw"), forecast))
        strays = market.tables["strays"]
        self.strays = Profile(means(strays, "unit", "mw", count, market.day, FIVE_MINUTES, otherwise=0))
        # A fixed unit with no schedule of its own keeps its day-ahead one.
        as_scheduled = np.where(offers.is_fixed & day_ahead.record.on, mw, np.nan)
        by_hour = _first(
            as_scheduled,
            needs.self_schedules(market, DAY_AHEAD),
            np.maximum(offers.units.min_mw, 0) + np.where(offers.is_fixed, 0, np.nan),
        )
        self.self_mw = _first(
            needs.self_schedules(market, REAL_TIME, FIVE_MINUTES), by_hour.repeat(SLOTS_PER_HOUR, axis=1)
        )

        is_self, min_mw = (
            each.repeat(SLOTS_PER_HOUR, axis=1) for each in (offers.is_self_committed, offers.units.min_mw)
        )
        self.is_off_by_choice = schedules_itself_off(is_self, min_mw, self.self_mw)

        # 4.4.1.1: RTC keeps SCUC's commitments.
        quarters = np.arange(market.hours * 4) * QUARTER
        self.is_asked_for = needs.local_requests(market, REAL_TIME, quarters, quarters + QUARTER)[0]
        committed = (offers.units.must_run | (day_ahead.record.on & market.is_supplier[:, None])).repeat(4, axis=1)
        self.committed, self.is_supplemental, self.is_finishing = np.zeros((3, *committed.shape), bool)
        self._keep_on(committed | self.is_asked_for)
        self.outages = market.tables["outages"].with_columns(pl.col("available_mw").fill_null(0)).rows(named=True)

    def commit(self, on: Array) -> None:
        """[R, quarters]: what the in-day SRE adds."""
        self.is_supplemental |= on
        self._keep_on(on)

    def finish_runs(self, is_owing: Array, standing: Standing) -> None:
        """A unit that yesterday's SRE started keeps the rest of its minimum run time."""
        hours_left = np.where(is_owing & standing.on, self.offers.units.min_run_hours - standing.hours, 0)
        self.is_finishing = (np.arange(self.market.hours * 4) < 4 * hours_left[:, None] - 1e-6) & ~self.committed
        self._keep_on(self.is_finishing)

    def _keep_on(self, on: Array) -> None:
        is_off = self.is_off_by_choice.reshape(*on.shape, -1).all(axis=2)
        self.committed = self.committed | (on & self.offers.has_bid.repeat(4, axis=1) & ~is_off)
        self.begins = self.committed & ~earlier(self.committed, False)
        stops = np.where(self.committed | ~self.is_slow[:, None], np.inf, np.arange(on.shape[1]) * QUARTER)
        self.stops_at = np.minimum.accumulate(stops[:, ::-1], axis=1)[:, ::-1]

    def slots(self, seconds: Array, length: int) -> Array:
        return np.minimum(seconds, self.market.hours * HOUR - 1) // length

    def available_mw(self, horizon: Horizon) -> Array:
        """[R, T]: what the known outages leave as each period begins."""
        left = np.full((len(self.market.ids), len(horizon.starts)), np.inf)
        for outage in self.outages:
            if outage["unit"] is not None and (outage["is_planned"] or outage["start"] <= horizon.known_at):
                is_out = (outage["start"] <= horizon.starts) & (horizon.starts < outage["end"])
                left[outage["unit"], is_out] = np.minimum(left[outage["unit"], is_out], outage["available_mw"])
        return left

    def network(self, horizon: Horizon) -> Network:
        """As the first period begins. A run has one network."""
        return self.market.grid.without(
            frozenset(
                outage["number"]
                for outage in self.outages
                if outage["number"] is not None
                and outage["start"] <= horizon.starts[0] < outage["end"]
                and (outage["is_planned"] or outage["start"] <= horizon.known_at)
            )
        )

    def problem(
        self,
        horizon: Horizon,
        standing: Standing,
        scheduled_mw: Array,
        is_emergency: bool = False,
        is_released: Array | None = None,
        keeps_every_level: bool = False,
    ) -> Problem:
        """`scheduled_mw` [R, T] is what an earlier run set, or NaN. Released resources may leave fixed levels."""
        hour, quarter, slot = (self.slots(horizon.starts, length) for length in (HOUR, QUARTER, FIVE_MINUTES))
        expected = self.expected.mean(horizon.starts, horizon.ends)
        units = self.units.during(hour)
        rate = self.offers.emergency_mw_per_hour[:, hour] if is_emergency else units.ramp_up_mw_per_hour
        min_mw, max_mw = units.min_mw, (self.offers.emergency_mw if is_emergency else self.max_mw)[:, hour]
        weather = np.where(self.is_load[:, None], np.nan, expected)
        min_mw, max_mw = np.fmin(min_mw, weather), np.fmin(max_mw, weather)

        # 4.4.1.2.3: a self-committed unit's schedule is its least output, or if fixed its output.
        own_mw = np.where(self.offers.is_self_committed[:, hour], self.self_mw[:, slot], np.nan)
        level = np.where(self.offers.is_fixed[:, hour] & ~np.isnan(own_mw), np.fmin(own_mw, weather), scheduled_mw)
        reach, last_mw = (
            rate * (horizon.ends - horizon.edges[0]) / HOUR,
            np.where(standing.on, standing.mw, np.nan)[:, None],
        )
        level = np.maximum(np.where(np.isnan(last_mw), level, np.clip(level, last_mw - reach, last_mw + reach)), min_mw)
        level = np.minimum(level, self.offers.emergency_mw[:, hour])
        min_mw = np.minimum(np.fmax(min_mw, own_mw), max_mw)
        # A slow unit starts and stops as SCUC took it to: near its minimum, or at what it sold.
        edge_mw = np.maximum(min_mw + rate * START_RAMP_HOURS, self.sold_mw[:, hour])
        hours_left = np.maximum(self.stops_at[:, quarter] - horizon.ends, 1e-9) / HOUR
        normal_max_mw, max_mw = max_mw, np.minimum(max_mw, edge_mw + rate * hours_left)
        is_held = ~np.isnan(level)
        min_mw, max_mw = np.where(is_held, level, min_mw), np.where(is_held, level, max_mw)
        if is_released is not None:
            max_mw = np.where(is_released[:, None], np.maximum(max_mw, normal_max_mw), max_mw)

        available = self.available_mw(horizon)
        is_out = (available <= 0) | (available < units.min_mw)
        start_up_mw = np.where(self.begins[:, quarter], edge_mw, min_mw + rate * horizon.hours)
        units = replace(
            units,
            min_mw=np.clip(min_mw, -available, available),
            max_mw=np.clip(max_mw, -available, available),
            must_run=self.committed[:, quarter],
            must_stop=units.must_stop | is_out | self.is_off_by_choice[:, slot],
            ramp_up_mw_per_hour=rate,
            ramp_down_mw_per_hour=rate,
            start_up_mw=np.where(self.is_slow[:, None], start_up_mw, np.inf),
            regulation_usd_per_mwh=units.regulation_usd_per_mwh + self.movement_usd_per_mwh[:, hour],
            offline_ten_minute_mw=np.minimum(units.offline_ten_minute_mw, available) * ~is_out,
            offline_thirty_minute_mw=np.minimum(units.offline_thirty_minute_mw, available) * ~is_out,
            **standing.as_initial(),
        )
        # 4.4.1.2: the election may change each hour. A run goes by that of its first period.
        is_kept = self.offers.is_iso_managed[:, hour[0]] | keeps_every_level
        return Problem(
            hours=horizon.hours,
            units=self.stores.within_levels(units, standing.level_mwh, horizon.hours[0], is_kept),
            load_mw=self.load_mw(horizon),
            network=self.network(horizon),
            requirements=tuple(replace(each, mw=each.mw[hour]) for each in self.requirements),
            storage=self.stores.kept(is_kept, standing.level_mwh, horizon.ends),
            penalties=self.penalties,
            starts_use_ramp=False,
        )

    def load_mw(self, horizon: Horizon) -> Array:
        """[locations, T], less the Demand Reductions."""
        expected = np.where(self.is_load[:, None], self.expected.mean(horizon.starts, horizon.ends), 0)
        return self.market.by_location(expected - self.reduction_mw[:, self.slots(horizon.starts, HOUR)])

    def utmost_mw(self, horizon: Horizon, max_mw: Array) -> Array:
        """[R]: `max_mw` in the first period, raised to what the ISO can call for before it sheds load (4.2.3.1)."""
        hour, offers = self.slots(horizon.starts, HOUR)[0], self.offers
        is_at_own_limit = (max_mw >= offers.units.max_mw[:, hour]) & ~offers.is_fixed[:, hour]
        is_iso_fixed = self.was_iso_fixed[:, hour] | (offers.is_fixed & ~offers.is_self_committed)[:, hour]
        may_rise = self.market.is_supplier & ~self.stores.is_store & (is_at_own_limit | is_iso_fixed)
        left = np.fmin(self.available_mw(horizon), self.expected.mean(horizon.starts, horizon.ends))[:, 0]
        return np.where(may_rise, np.maximum(np.minimum(offers.emergency_mw[:, hour], left), max_mw), max_mw)


def _first(*choices: Array) -> Array:
    """Entry by entry, the first that is not NaN."""
    chosen = choices[-1]
    for choice in choices[-2::-1]:
        chosen = np.where(np.isnan(choice), chosen, choice)
    return chosen
