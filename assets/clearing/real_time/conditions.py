"""What is known of the operating day at a moment, as the problem that any real-time run begins from.

Times are seconds from the day's start. A run that looks past midnight sees the day's last moment go on.
"""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.day_ahead.scuc import local_requests
from assets.clearing.market import needs
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import ALWAYS_COMMITTED, TEN_MINUTES, THIRTY_MINUTES, read_offers
from assets.clearing.market.spans import FIVE_MINUTES, HOUR, QUARTER, means
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.network import Network
from assets.clearing.model.problem import Problem, Storage, Units
from assets.clearing.model.program import Array
from assets.clearing.real_time.bids import real_time_bids, real_time_blocks
from assets.clearing.state import Standing

SLOTS_PER_HOUR = HOUR // FIVE_MINUTES
HOURS_PAST_MIDNIGHT = 3


class Profile:
    """MW by resource on the five-minute grid, NaN all day for a resource that has none."""

    def __init__(self, mw: Array) -> None:
        self.count, self.units = len(mw), np.flatnonzero(~np.isnan(mw).all(axis=1))
        self.mw = np.pad(mw[self.units], ((0, 0), (0, HOURS_PAST_MIDNIGHT * SLOTS_PER_HOUR)), mode="edge")
        self.before = np.cumsum(self.mw, axis=1) - self.mw

    def mean(self, starts: Array, ends: Array) -> Array:
        slot, into = np.divmod(np.array([starts, ends]), FIVE_MINUTES)
        totals = self.before[:, slot] * FIVE_MINUTES + self.mw[:, slot] * into
        mw = np.full((self.count, len(starts)), np.nan)
        mw[self.units] = np.round((totals[:, 1] - totals[:, 0]) / (ends - starts), 6)
        return mw


@dataclass(frozen=True)
class Horizon:
    edges: Array  # [T + 1]
    # Outages that begin later than this are not known, unless they were planned.
    known_at: int

    @property
    def starts(self) -> Array:
        return self.edges[:-1]

    @property
    def ends(self) -> Array:
        return self.edges[1:]

    @property
    def hours(self) -> Array:
        return (self.ends - self.starts) / HOUR


class Conditions:
    def __init__(self, market: MarketDay, day_ahead: DayAhead) -> None:
        self.market, count, mw = market, len(market.ids), day_ahead.record.mw
        self.bids = real_time_bids(market, mw)
        self.offers = offers = read_offers(market, self.bids, real_time_blocks(market, mw), REAL_TIME)
        self.requirements, self.penalties = day_ahead.bids.problem.requirements, day_ahead.bids.problem.penalties
        self.is_load, self.is_trade = market.is_kind("load"), market.is_kind("import", "export")
        # SCD sets no price for reserves, so these stand.
        self.day_ahead_prices = day_ahead.record.requirement_usd_per_mwh
        self.is_committable = market.is_supplier & ~market.is_kind(*ALWAYS_COMMITTED)
        self.is_quick = self.is_committable & (market.start_up_minutes <= THIRTY_MINUTES)
        self.is_ten_minute = self.is_committable & (market.start_up_minutes <= TEN_MINUTES)
        self.reduction_mw = mw * market.is_kind("demand_reduction")[:, None]
        self.all_stores = needs.stores(market, np.ones(count, bool), np.zeros(count), 1)
        # 4.4.1.2: the election may change each hour. A run goes by that of its first period.
        self.managed_stores = [needs.stores(market, each, np.zeros(count), 1) for each in offers.is_iso_managed.T]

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

        # 4.4.1.1: RTC keeps SCUC's commitments.
        quarters = np.arange(market.hours * 4) * QUARTER
        self.is_asked_for = local_requests(market, REAL_TIME, quarters, quarters + QUARTER)[0]
        committed = (offers.units.must_run | (day_ahead.record.on & market.is_supplier[:, None])).repeat(4, axis=1)
        self.committed = (committed | self.is_asked_for) & offers.has_bid.repeat(4, axis=1)
        stops = np.where(self.committed | ~(self.is_committable & ~self.is_quick)[:, None], np.inf, quarters)
        self.stops_at = np.minimum.accumulate(stops[:, ::-1], axis=1)[:, ::-1]
        self.outages = market.tables["outages"].with_columns(pl.col("available_mw").fill_null(0)).rows(named=True)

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
    ) -> Problem:
        """`scheduled_mw` [R, T] is what an earlier run set, or NaN. Released resources may leave fixed levels."""
        hour = self.slots(horizon.starts, HOUR)
        expected = self.expected.mean(horizon.starts, horizon.ends)
        units = self.offers.units.during(hour)
        rate = self.offers.emergency_mw_per_hour[:, hour] if is_emergency else units.ramp_up_mw_per_hour
        min_mw, max_mw = units.min_mw, self.offers.emergency_mw[:, hour] if is_emergency else units.max_mw
        weather = np.where(self.is_load[:, None], np.nan, expected)
        min_mw, max_mw = np.fmin(min_mw, weather), np.fmin(max_mw, weather)

        # 4.4.1.2.3: a self-committed unit's schedule is its least output, or if fixed its output.
        own_mw = np.where(
            self.offers.is_self_committed[:, hour], self.self_mw[:, self.slots(horizon.starts, FIVE_MINUTES)], np.nan
        )
        level = np.where(self.offers.is_fixed[:, hour] & ~np.isnan(own_mw), np.fmin(own_mw, weather), scheduled_mw)
        reach, last_mw = (
            rate * (horizon.ends - horizon.edges[0]) / HOUR,
            np.where(standing.on, standing.mw, np.nan)[:, None],
        )
        level = np.maximum(np.where(np.isnan(last_mw), level, np.clip(level, last_mw - reach, last_mw + reach)), min_mw)
        level = np.minimum(level, self.offers.emergency_mw[:, hour])
        # A slow unit comes down in time to stop from its minimum.
        hours_left = (self.stops_at[:, self.slots(horizon.starts, QUARTER)] - horizon.ends) / HOUR
        min_mw = np.minimum(np.fmax(min_mw, own_mw), max_mw)
        normal_max_mw, max_mw = max_mw, np.minimum(max_mw, min_mw + rate * np.maximum(hours_left, 1e-12))
        is_held = ~np.isnan(level)
        min_mw, max_mw = np.where(is_held, level, min_mw), np.where(is_held, level, max_mw)
        if is_released is not None:
            max_mw = np.where(is_released[:, None], np.maximum(max_mw, normal_max_mw), max_mw)

        available = self.available_mw(horizon)
        is_out = (available <= 0) | (available < units.min_mw)
        is_slow = (self.is_committable & ~self.is_quick)[:, None]
        units = replace(
            units,
            min_mw=np.clip(min_mw, -available, available),
            max_mw=np.clip(max_mw, -available, available),
            must_run=self.committed[:, self.slots(horizon.starts, QUARTER)],
            must_stop=units.must_stop | is_out,
            ramp_up_mw_per_hour=rate,
            ramp_down_mw_per_hour=rate,
            start_up_mw=np.where(is_slow, max_mw, np.inf),
            offline_ten_minute_mw=np.minimum(units.offline_ten_minute_mw, available) * ~is_out,
            offline_thirty_minute_mw=np.minimum(units.offline_thirty_minute_mw, available) * ~is_out,
            **standing.as_initial(),
        )
        managed = self.managed_stores[hour[0]]
        load_mw = np.where(self.is_load[:, None], expected, 0) - self.reduction_mw[:, hour]
        return Problem(
            hours=horizon.hours,
            units=self._within_levels(units, standing.level_mwh, horizon.hours[0], managed),
            load_mw=self.market.by_location(load_mw),
            network=self.network(horizon),
            requirements=tuple(replace(each, mw=each.mw[hour]) for each in self.requirements),
            storage=managed and _from_level(managed, standing.level_mwh, len(hour)),
            penalties=self.penalties,
        )

    def achievable_mw(self, level_mwh: Array, hours: float) -> tuple[Array, Array]:
        """[R]: the least and most output that each store's level allows for so long."""
        lowest, highest = np.full((2, len(level_mwh)), [[-np.inf], [np.inf]])
        if stores := self.all_stores:
            level = level_mwh[stores.unit]
            lowest[stores.unit] = np.minimum(level - stores.highest_mwh[:, 0], 0) / stores.round_trip / hours
            highest[stores.unit] = np.maximum(level - stores.lowest_mwh[:, 0], 0) / hours
        return lowest, highest

    def _within_levels(self, units: Units, level_mwh: Array, hours: float, managed: Storage | None) -> Units:
        """4.4.2.1: a store's limits are cut to what its level allows now, and its reserves to what lasts an hour."""
        if not self.all_stores:
            return units
        lowest, highest = (
            np.repeat(mw[:, None], units.min_mw.shape[1], axis=1) for mw in self.achievable_mw(level_mwh, hours)
        )
        lasting = highest * hours
        if managed:
            # The run itself keeps these levels from then on.
            lowest[managed.unit, 1:], highest[managed.unit, 1:] = -np.inf, np.inf
            lasting[managed.unit] = np.inf
        return replace(
            units,
            min_mw=np.clip(units.min_mw, lowest, highest),
            max_mw=np.clip(units.max_mw, lowest, highest),
            online_ten_minute_mw=np.minimum(units.online_ten_minute_mw, lasting),
            online_thirty_minute_mw=np.minimum(units.online_thirty_minute_mw, lasting),
        )


def _from_level(stores: Storage, level_mwh: Array, periods: int) -> Storage:
    lowest, highest = (limit.repeat(periods, axis=1) for limit in (stores.lowest_mwh, stores.highest_mwh))
    level = np.clip(level_mwh[stores.unit], lowest[:, 0], highest[:, 0])
    return Storage(stores.unit, level, lowest, highest, stores.round_trip)


def _first(*choices: Array) -> Array:
    """Entry by entry, the first that is not NaN."""
    chosen = choices[-1]
    for choice in choices[-2::-1]:
        chosen = np.where(np.isnan(choice), chosen, choice)
    return chosen
