"""A masked offer as a bid that can be cleared [A].

The offers hold no start-up cost, minimum run time or ramp, so commitments cannot be worked out from them. Each unit's
cost is made convex instead: its minimum generation cost is spread over the output at which it is cheapest to run.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from assets.clearing.replay.offers import Offer
from assets.tariff.datasets.bids import MOST_STEPS

# A minimum generation cost spread over a sliver of output can come to any price.
HIGHEST_PRICE = 9_000


class Bid(NamedTuple):
    """It runs at the minimum at any price."""

    min_mw: float
    steps: tuple[tuple[float, float], ...] = ()

    @property
    def max_mw(self) -> float:
        return self.steps[-1][0] if self.steps else self.min_mw


def is_wind(offer: Offer) -> bool:
    """Fuels are masked. Wind must bid flexibly with no minimum generation (4.2.1.3.2), and asks no price above 0."""
    is_free = bool(offer.steps) and all(mw >= 0 >= price for mw, price in offer.steps)
    return is_free and offer.is_iso_flexible and offer.min_gen_mw == offer.min_gen_usd_per_hour == 0


@lru_cache(maxsize=4096)
def as_bid(offer: Offer) -> Bid:
    """An offer to pump gives no MW: what was pumped is already in the real generation."""
    limit_mw = max(offer.limit_mw, 0)
    min_mw = round(min(max(offer.self_committed_mw or 0, 0), limit_mw), 1)
    if offer.self_committed_mw is not None and not offer.is_dispatched:
        return Bid(min_mw)
    mw, usd = [0.0], [0.0]
    if offer.min_gen_mw > 0 and limit_mw > 0:
        mw, usd = [0, min(offer.min_gen_mw, limit_mw)], [0, offer.min_gen_usd_per_hour]
    cost_usd = offer.min_gen_usd_per_hour if offer.min_gen_mw >= 0 else 0
    for end_mw, price in offer.steps:
        if (end_mw := min(end_mw, limit_mw)) > mw[-1]:
            cost_usd += (end_mw - mw[-1]) * price
            mw, usd = [*mw, end_mw], [*usd, cost_usd]
    return Bid(min_mw, _convex_steps(np.array(mw), np.array(usd), min_mw))


def _convex_steps(mw: np.ndarray, usd: np.ndarray, from_mw: float) -> tuple[tuple[float, float], ...]:
    """Each step runs to the point that is cheapest to reach, for each MW, from the end of the last."""
    ends, prices = [from_mw], []
    while (is_ahead := mw > ends[-1] + 1e-6).any():
        slopes = (usd[is_ahead] - np.interp(ends[-1], mw, usd)) / (mw[is_ahead] - ends[-1])
        ends.append(float(mw[is_ahead][slopes.argmin()]))
        prices.append(float(slopes.min()))
    while len(prices) > MOST_STEPS:
        step = int(np.diff(prices).argmin())
        prices[step : step + 2] = [float(np.average(prices[step : step + 2], weights=np.diff(ends)[step : step + 2]))]
        del ends[step + 1]
    cents = np.maximum.accumulate(np.clip(np.round(prices, 2), -HIGHEST_PRICE, HIGHEST_PRICE))
    return tuple(zip(ends[1:], cents.tolist(), strict=True))
