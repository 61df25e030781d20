"""Real time for a price-taker: RTC and RTD as they are, on NYISO's own intervals."""

from dataclasses import replace

import numpy as np

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR, QUARTER
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array
from assets.clearing.price_taker.quotes import Quotes, at_prices
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.horizon import Horizon, rtd_edges
from assets.clearing.state import Standing


class QuotedConditions(Conditions):
    is_whole_market = False

    def __init__(self, market: MarketDay, day_ahead: DayAhead, quotes: Quotes) -> None:
        super().__init__(market, day_ahead)
        self.quotes = quotes
        self.cuts = np.union1d(quotes.ends, [each["start"] for each in self.outages]).astype(int)

    def interval_end(self, now: int) -> int:
        return int(self.cuts[np.searchsorted(self.cuts, now, side="right")])

    def dispatch_edges(self, now: int) -> Array:
        """The binding period is the interval itself, or a short one would be given five minutes' response.

        Assumed: a level that the ISO manages is worth what the rest of the day's prices give for it. With an end that
        moves, a store would buy for the look-ahead's last minutes, and sell again as they dropped out of it.
        """
        end, advice, midnight = self.interval_end(now), rtd_edges(now)[2:], self.market.hours * HOUR
        last = midnight if self.offers.is_iso_managed[0, now // HOUR] and self.stores.is_store[0] else advice[-1]
        later = np.union1d(advice, np.arange(0, midnight + 1, HOUR))
        return np.r_[now, end, later[(later > end) & (later <= last)]]

    def problem(
        self,
        horizon: Horizon,
        standing: Standing,
        scheduled_mw: Array,
        is_emergency: bool = False,
        is_released: Array | None = None,
        keeps_every_level: bool = False,
    ) -> Problem:
        problem = super().problem(horizon, standing, scheduled_mw, is_emergency, is_released, keeps_every_level)
        units = replace(problem.units, must_stop=problem.units.must_stop | self._must_rest(horizon, standing))
        return at_prices(replace(problem, units=units), self._foreseen(horizon))

    def _foreseen(self, horizon: Horizon) -> Array:
        """Assumed: a run knows the real-time price only of the interval at hand, and looks ahead by day-ahead prices.

        No period of RTC's has begun as it posts. For those in which it binds a start, it takes the gap between the two
        markets to last. Or no real-time price, however high and long, would ever start a unit.
        """
        quotes, start = self.quotes, int(horizon.starts[0])
        usd_per_mwh = quotes.day_ahead[:, self.slots(horizon.starts, HOUR)]
        if start == horizon.known_at:
            usd_per_mwh[:, 0] = quotes.real_time_at(start)
        elif self.is_quick[0] and not self.market.runs_scd and (now := start - QUARTER) >= 0:
            gap = quotes.real_time_at(now) - quotes.day_ahead[:, now // HOUR]
            usd_per_mwh[:, : 1 if self.is_ten_minute[0] else 2] += gap[:, None]
        return usd_per_mwh

    def _must_rest(self, horizon: Horizon, standing: Standing) -> Array:
        """[T]. With nobody else to serve, nothing outranks its minimum down time: not even its day-ahead schedule.

        Nor does it run so shortly before a day-ahead start that it could not rest in between.
        """
        rest = self.offers.units.min_down_hours[0] * HOUR - 1
        has_not_rested = ~standing.on[0] & (standing.hours[0] * HOUR + horizon.starts - horizon.starts[0] < rest)
        begins = np.r_[np.flatnonzero(self.begins[0]) * QUARTER, np.inf]
        is_too_soon = begins[np.searchsorted(begins, horizon.starts, side="right")] - horizon.ends < rest
        return has_not_rested | (is_too_soon & ~self.committed[0, self.slots(horizon.starts, QUARTER)])
