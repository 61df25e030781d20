"""What is known of the operating day at a moment, as the problem that any real-time run begins from.

A run that looks past midnight sees the day's last moment go on.
"""

from dataclasses import replace

import numpy as np
import polars as pl

from assets.clearing.day_ahead.bids import START_RAMP_HOURS
from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market import needs
from assets.clearing.market.aggregations import held_to_threshold
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import (
    ALWAYS_COMMITTED,
    TEN_MINUTES,
    THIRTY_MINUTES,
    leaning_to,
    schedules_itself_off,
)
from assets.clearing.market.spans import FIVE_MINUTES, HOUR, QUARTER, means
from assets.clearing.market.tables import CAPACITY_CALL, DAY_AHEAD, MARKETS, REAL_TIME
from assets.clearing.model.network import Network
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array, earlier
from assets.clearing.real_time.bids import real_time_offers
from assets.clearing.real_time.exports import Exports
from assets.clearing.real_time.horizon import SLOTS_PER_HOUR, Horizon, Profile, rtd_edges
from assets.clearing.real_time.stores import Stores
from assets.clearing.state import Standing


class Conditions:
    # A whole market posts advice, and is slow enough to tell of its progress within the day.
    is_whole_market = True

    def __init__(self, market: MarketDay, day_ahead: DayAhead) -> None:
        self.market, count, mw = market, len(market.ids), day_ahead.record.mw
        self.bids, self.offers, self.as_bid = real_time_offers(market, day_ahead)
        offers, self.reductions = self.offers, day_ahead.reductions
        self.requirements, self.penalties = day_ahead.bids.problem.requirements, day_ahead.bids.problem.penalties
        self.is_load, self.is_trade = market.is_kind("load"), market.is_kind("import", "export")
        self.injection_limit_mw = market.parameter("unit_parameters", "injection_limit_mw", np.inf)
        self.is_import = market.is_kind("import")
        # SCD sets no price for reserves, so these stand.
        self.day_ahead_prices = day_ahead.record.requirement_usd_per_mwh
        self.is_committable = market.is_supplier & ~market.is_kind(*ALWAYS_COMMITTED)
        self.is_quick = self.is_committable & (market.start_up_minutes <= THIRTY_MINUTES)
        self.is_slow = self.is_committable & ~self.is_quick
        self.is_ten_minute = self.is_committable & (market.start_up_minutes <= TEN_MINUTES)
        self.reduction_mw = mw * market.is_kind("demand_reduction")[:, None]
        self.sold_mw = mw + day_ahead.record.reserves_mw.sum(axis=0)
        self.per_hour = self.as_bid.min_mw.shape[1] // market.hours
        # Where bids tie, SCUC's schedule stands: it has seen the ramps of the whole day.
        self.units = leaning_to(held_to_threshold(market, self.as_bid), mw.repeat(self.per_hour, axis=1))
        self.stores, self.exports = Stores(market, day_ahead), Exports(market, mw)
        # 4.2.3: the emergency limits that SCUC scheduled on stay open.
        is_emergency = day_ahead.bids.is_emergency & market.is_supplier[:, None]
        self.max_mw = np.where(is_emergency, offers.emergency_mw, offers.units.max_mw)
        # 4.3: a reduction holds but in an emergency, and then the day-ahead schedule is the limit.
        self.max_mw = np.minimum(self.max_mw, self.reductions.limit_mw)
        self.emergency_mw = np.where(
            self.reductions.is_granted, np.clip(mw, self.max_mw, offers.emergency_mw), offers.emergency_mw
        )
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
        self.self_mw = np.minimum(
            _first(needs.self_schedules(market, REAL_TIME, FIVE_MINUTES), by_hour.repeat(SLOTS_PER_HOUR, axis=1)),
            self.reductions.limit_mw.repeat(SLOTS_PER_HOUR, axis=1),
        )

        is_self, min_mw = (
            each.repeat(SLOTS_PER_HOUR, axis=1) for each in (offers.is_self_committed, offers.units.min_mw)
        )
        self.is_off_by_choice = schedules_itself_off(is_self, min_mw, self.self_mw)

        # 4.4.1.1: RTC keeps SCUC's commitments.
        quarters = np.arange(market.hours * 4) * QUARTER
        self.is_asked_for = needs.local_requests(market, REAL_TIME, quarters, quarters + QUARTER)[0]
        self.asked_mw = {
            name: needs.requested_output_mw(market, name, quarters, quarters + QUARTER) for name in MARKETS
        }
        committed = (offers.units.must_run | (day_ahead.record.on & market.is_supplier[:, None])).repeat(4, axis=1)
        self.committed, self.is_supplemental, self.is_finishing = np.zeros((3, *committed.shape), bool)
        self._keep_on(committed | self.is_asked_for)
        # 4.3: loading relief cuts a transaction as a forced outage would.
        relief = market.tables["transaction_notices"].filter(pl.col("notice") != CAPACITY_CALL)
        relief = relief.select("unit", "start", "end", available_mw="mw", is_planned=False)
        outages = pl.concat([market.tables["outages"], relief], how="diagonal")
        self.outages = outages.with_columns(pl.col("available_mw").fill_null(0)).rows(named=True)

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

    def is_asked_for_more(self, name: str, seconds: Array) -> Array:
        """[R, moments]: where the output asked for in that market is above what the unit would make of itself."""
        hour, offers = seconds // HOUR, self.offers
        own_mw = np.fmax(self.self_mw[:, seconds // FIVE_MINUTES], offers.units.min_mw[:, hour])
        return self.asked_mw[name][:, seconds // QUARTER] > np.where(offers.is_self_committed[:, hour], own_mw, 0)

    def dispatch_edges(self, now: int) -> Array:
        return rtd_edges(now)

    def interval_end(self, now: int) -> int:
        return (now // FIVE_MINUTES + 1) * FIVE_MINUTES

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
        units = self.units.during(self.slots(horizon.starts, HOUR // self.per_hour))
        bands = self.offers.bands.during(hour, is_emergency)
        rate = self.offers.emergency_mw_per_hour[:, hour] if is_emergency else units.ramp_up_mw_per_hour
        min_mw, max_mw = units.min_mw, (self.emergency_mw if is_emergency else self.max_mw)[:, hour]
        max_mw = np.where(self.is_trade[:, None], units.max_mw, max_mw)
        weather = np.where(self.is_load[:, None], np.nan, expected)
        min_mw, max_mw = np.fmin(min_mw, weather), np.fmin(max_mw, weather)

        # 4.4.1.2.3: a self-committed unit's schedule is its least output, or if fixed its output.
        own_mw = np.where(self.offers.is_self_committed[:, hour], self.self_mw[:, slot], np.nan)
        level = np.where(self.offers.is_fixed[:, hour] & ~np.isnan(own_mw), np.fmin(own_mw, weather), scheduled_mw)
        reach, last_mw = (
            rate * (horizon.ends - horizon.edges[0]) / HOUR,
            np.where(standing.on, standing.mw, np.nan)[:, None],
        )
        least_mw, most_mw = bands.moved(last_mw, -reach), bands.moved(last_mw, reach)
        level = np.maximum(np.where(np.isnan(last_mw), level, np.clip(level, least_mw, most_mw)), min_mw)
        # 4.11 of 2001: a unit climbs to the output that a Transmission Owner asks for.
        asked_mw = np.fmax(*(each[:, quarter] for each in self.asked_mw.values()))
        asked_mw = np.minimum(asked_mw, np.fmin(most_mw, max_mw))
        level = np.minimum(np.where(asked_mw > level, asked_mw, level), self.emergency_mw[:, hour])
        min_mw = np.minimum(np.fmax(min_mw, np.fmax(own_mw, asked_mw)), max_mw)
        # A slow unit starts and stops as SCUC took it to: near its minimum, or at what it sold.
        edge_mw = np.maximum(bands.moved(min_mw, rate * START_RAMP_HOURS), self.sold_mw[:, hour])
        hours_left = np.maximum(self.stops_at[:, quarter] - horizon.ends, 1e-9) / HOUR
        normal_max_mw, max_mw = max_mw, np.minimum(max_mw, bands.moved(edge_mw, rate * hours_left))
        is_held = ~np.isnan(level)
        min_mw, max_mw = np.where(is_held, level, min_mw), np.where(is_held, level, max_mw)
        if is_released is not None:
            max_mw = np.where(is_released[:, None], np.maximum(max_mw, normal_max_mw), max_mw)

        available = self.available_mw(horizon)
        if self.exports.any:
            capacity_mw = self._capacity_mw(horizon, available)
            units, min_mw, max_mw = self.exports.protected(units, min_mw, max_mw, is_held, capacity_mw, quarter)
        is_out = (available <= 0) | (available < units.min_mw)
        start_up_mw = np.where(self.begins[:, quarter], edge_mw, bands.moved(min_mw, rate * horizon.hours))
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
            units=bands.ramping(
                self.stores.within_levels(units, standing.level_mwh, horizon.hours[0], is_kept), horizon.hours
            ),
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
        is_at_own_limit |= max_mw >= self.reductions.limit_mw[:, hour]
        is_iso_fixed = self.was_iso_fixed[:, hour] | (offers.is_fixed & ~offers.is_self_committed)[:, hour]
        may_rise = self.market.is_supplier & ~self.stores.is_store & (is_at_own_limit | is_iso_fixed)
        available_mw = self.available_mw(horizon)
        left = np.fmin(available_mw, self.expected.mean(horizon.starts, horizon.ends))[:, 0]
        utmost_mw = np.where(may_rise, np.maximum(np.minimum(self.emergency_mw[:, hour], left), max_mw), max_mw)
        capacity_mw = self._capacity_mw(horizon, available_mw)
        return self.exports.recalled(utmost_mw, capacity_mw[:, 0], self.slots(horizon.starts, QUARTER)[0])

    def _capacity_mw(self, horizon: Horizon, available_mw: Array) -> Array:
        """[R, T]: the Available Generating Capacity of the units that are committed, or that RTC can start."""
        hour, quarter = (self.slots(horizon.starts, length) for length in (HOUR, QUARTER))
        can_run = self.committed[:, quarter] | (self.is_quick[:, None] & self.offers.has_bid[:, hour])
        can_run &= available_mw >= self.offers.units.min_mw[:, hour]
        most_mw = np.fmin(self.max_mw[:, hour], self.expected.mean(horizon.starts, horizon.ends))
        return np.minimum(most_mw, available_mw) * can_run


def _first(*choices: Array) -> Array:
    """Entry by entry, the first that is not NaN."""
    chosen = choices[-1]
    for choice in choices[-2::-1]:
        chosen = np.where(np.isnan(choice), chosen, choice)
    return chosen
