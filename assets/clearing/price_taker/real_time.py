"""Real time for a price-taker: RTC and RTD as they are, on NYISO's own intervals."""

import numpy as np

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR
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
        """The binding period is the interval itself, or a short one would be given five minutes' response."""
        end = self.interval_end(now)
        return np.array([now, end, *(edge for edge in rtd_edges(now)[2:] if edge > end)])

    def problem(
        self,
        horizon: Horizon,
        standing: Standing,
        scheduled_mw: Array,
        is_emergency: bool = False,
        is_released: Array | None = None,
        keeps_every_level: bool = False,
    ) -> Problem:
        """Assumed: a run knows the real-time price only of the interval that begins, and else goes by day-ahead."""
        problem = super().problem(horizon, standing, scheduled_mw, is_emergency, is_released, keeps_every_level)
        usd_per_mwh = self.quotes.day_ahead[:, self.slots(horizon.starts, HOUR)]
        if horizon.starts[0] == horizon.known_at:
            interval = np.searchsorted(self.quotes.ends, horizon.known_at, side="right")
            usd_per_mwh[:, 0] = self.quotes.real_time[:, interval]
        return at_prices(problem, usd_per_mwh)
