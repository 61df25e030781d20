"""What RTC and RTD foresee for the periods that they do not bind (4.4.1.4, 4.4.2.3). Nothing is settled on it."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from assets.clearing.market.spans import QUARTER
from assets.clearing.market.zones import ZONES
from assets.clearing.model.program import Array, earlier
from assets.clearing.model.solution import Prices, Solution
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.dispatch import Dispatched
from assets.clearing.real_time.horizon import rtd_edges


class Period(NamedTuple):
    """In seconds from the day's start."""

    run: str
    posted_at: int
    start: int
    end: int


@dataclass
class Advice:
    # Each with [zones, 3]: the LBMP, losses and congestion.
    prices: list[tuple[Period, Array]] = field(default_factory=list)
    # Each with a resource, and whether it starts or stops as the period begins.
    changes: list[tuple[Period, int, bool]] = field(default_factory=list)

    def take_rtc(self, conditions: Conditions, edges: Array, was_on: Array, solution: Solution) -> None:
        periods = _periods("rtc", edges[0] - QUARTER, edges)
        self._take_prices(periods, solution.prices, first=0)
        is_change = (solution.on != earlier(solution.on, was_on)) & conditions.is_quick[:, None]
        # These bind: every change in the first period, and a thirty-minute unit's start in the second.
        is_change[:, 0] = False
        is_change[:, 1] &= conditions.is_ten_minute | ~solution.on[:, 1]
        self.changes += [(periods[at], unit, solution.on[unit, at]) for at, unit in np.argwhere(is_change.T).tolist()]

    def take_rtd(self, now: int, run: Dispatched) -> None:
        """A shortfall that is only foreseen is kept out of the binding price, but it is what advice is for."""
        looks_ahead = run.pricing.on.shape[1] > 1
        self._take_prices(
            _periods("rtd", now, rtd_edges(now)), (run.pricing if looks_ahead else run.physical).prices, 1
        )

    def _take_prices(self, periods: list[Period], prices: Prices, first: int) -> None:
        by_period = np.array([part[: len(ZONES)] for part in (prices.lbmp, prices.losses, prices.congestion)]).T
        self.prices += zip(periods[first:], by_period[first:], strict=True)


def _periods(run: str, posted_at: int, edges: Array) -> list[Period]:
    return [Period(run, int(posted_at), start, end) for start, end in pairwise(edges.tolist())]
