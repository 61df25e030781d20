"""Storage in real time (4.4.2.1): what its level allows now, and the level that its day-ahead schedule calls for."""

from dataclasses import replace

import numpy as np

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market import needs
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import step_price
from assets.clearing.market.spans import HOUR
from assets.clearing.model.problem import Course, Product, Storage, Units
from assets.clearing.model.program import Array
from assets.clearing.model.storage import RESERVE_HOURS

NEAR_MW = 1e-3


class Stores:
    """Arrays are by resource. What is no store has no limit on its level."""

    def __init__(self, market: MarketDay, day_ahead: DayAhead) -> None:
        count = len(market.ids)
        self.is_store, self.round_trip = np.zeros(count, bool), np.ones(count)
        self.lowest_mwh, self.highest_mwh = np.full(count, -np.inf), np.full(count, np.inf)
        if stores := needs.stores(market, np.ones(count, bool), np.zeros(count), 1):
            unit = stores.unit
            self.is_store[unit], self.round_trip[unit] = True, stores.round_trip
            self.lowest_mwh[unit], self.highest_mwh[unit] = stores.lowest_mwh[:, 0], stores.highest_mwh[:, 0]
        self._course_mwh = self._course(day_ahead)
        self._off_course_usd_per_mwh = self._worth(market, day_ahead)

    def gain_mwh(self, mw: Array, hours: Array | float) -> Array:
        """[R, periods]. The round trip's loss is taken on charging."""
        return -hours * np.where(mw > 0, mw, mw * self.round_trip[:, None])

    def achievable_mw(self, level_mwh: Array, hours: float) -> tuple[Array, Array]:
        """The least and most output that each level allows for so long."""
        level = np.where(self.is_store, level_mwh, 0)
        return (
            np.minimum(level - self.highest_mwh, 0) / self.round_trip / hours,
            np.maximum(level - self.lowest_mwh, 0) / hours,
        )

    def course_mwh(self, seconds: Array) -> Array:
        """[2, R, moments]: the least and the most that it may hold then, and still keep its day-ahead schedule."""
        last = self._course_mwh.shape[2] - 1
        hours = np.minimum(seconds / HOUR, last)
        before = np.minimum(hours.astype(int), last - 1)
        share = hours - before
        return self._course_mwh[..., before] * (1 - share) + self._course_mwh[..., before + 1] * share

    def kept(self, is_kept: Array, level_mwh: Array, ends: Array) -> Storage | None:
        """The stores whose level a run keeps, in periods that end at those times."""
        if not len(unit := np.flatnonzero(is_kept & self.is_store)):
            return None
        lowest, highest = (
            np.repeat(limit[unit, None], len(ends), axis=1) for limit in (self.lowest_mwh, self.highest_mwh)
        )
        least, most = np.clip(self.course_mwh(ends)[:, unit], lowest, highest)
        course = Course(least, np.maximum(most, least), self._off_course_usd_per_mwh[unit])
        level = np.clip(level_mwh[unit], lowest[:, 0], highest[:, 0])
        return Storage(unit, level, lowest, highest, self.round_trip[unit], course)

    def within_levels(self, units: Units, level_mwh: Array, hours: float, is_kept: Array) -> Units:
        """A store's limits are cut to what its level allows now, and its reserves to what lasts an hour."""
        if not self.is_store.any():
            return units
        lowest, highest = (
            np.repeat(mw[:, None], units.min_mw.shape[1], axis=1) for mw in self.achievable_mw(level_mwh, hours)
        )
        lasting = highest * hours / RESERVE_HOURS
        # The run itself keeps these levels from then on.
        lowest[is_kept, 1:], highest[is_kept, 1:], lasting[is_kept] = -np.inf, np.inf, np.inf
        return replace(
            units,
            min_mw=np.clip(units.min_mw, lowest, highest),
            max_mw=np.clip(units.max_mw, lowest, highest),
            online_ten_minute_mw=np.minimum(units.online_ten_minute_mw, lasting),
            online_thirty_minute_mw=np.minimum(units.online_thirty_minute_mw, lasting),
        )

    def _course(self, day_ahead: DayAhead) -> Array:
        """At each hour's edge. Where SCUC kept the level it is SCUC's, and elsewhere any from which the rest works."""
        record, hours = day_ahead.record, day_ahead.record.mw.shape[1]
        gain = self.gain_mwh(record.mw, 1)
        lowest, highest = (np.where(self.is_store, limit, 0) for limit in (self.lowest_mwh, self.highest_mwh))
        held = RESERVE_HOURS * record.reserves_mw[: Product.REGULATION].sum(axis=0)
        least, most, planned = np.zeros((3, len(gain), hours + 1))
        least[:, -1], most[:, -1] = lowest, highest
        planned[:, 0] = np.clip(np.nan_to_num(day_ahead.bids.standing.level_mwh), lowest, highest)
        for hour, back in enumerate(reversed(range(hours))):
            planned[:, hour + 1] = np.clip(planned[:, hour] + gain[:, hour], lowest, highest)
            least[:, back] = np.maximum(least[:, back + 1] - gain[:, back], lowest + held[:, back])
            most[:, back] = np.minimum(most[:, back + 1] - gain[:, back], highest)
        was_kept = ~np.isnan(record.level_mwh[:, :1]) & day_ahead.bids.offers.has_bid.any(axis=1, keepdims=True)
        return np.where(was_kept, planned, np.array([least, most]))

    def _worth(self, market: MarketDay, day_ahead: DayAhead) -> Array:
        """[R, 2]. Assumed: a MWh that is lacking, or left over, costs what it would in the worst day-ahead hour."""
        record, offers = day_ahead.record, day_ahead.bids.offers

        def margin(mw: Array) -> Array:
            usd = record.lbmp[market.location] - step_price(offers.units, mw)
            return usd / np.where(mw < 0, self.round_trip[:, None], 1) * offers.has_bid

        lacking = margin(record.mw + NEAR_MW).max(axis=1, initial=0)
        left_over = -margin(record.mw - NEAR_MW).min(axis=1, initial=0)
        # A level is also what reserves are sold from.
        for_reserves = record.requirement_usd_per_mwh.sum(axis=0).max() * record.reserves_mw.any(axis=(0, 2))
        return np.column_stack([lacking, left_over]) + for_reserves[:, None]
