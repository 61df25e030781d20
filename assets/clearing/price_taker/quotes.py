"""NYISO's prices in the place of the rest of the market."""

from dataclasses import dataclass, replace

import numpy as np

from assets.clearing.market.spans import HOUR
from assets.clearing.model.problem import SOLD, Penalties, Problem, Requirement
from assets.clearing.model.program import Array
from assets.clearing.real_time.dispatch import RESERVE_OFFERS

NO_PENALTIES = Penalties(np.inf, np.inf, np.inf)


@dataclass(frozen=True)
class Quotes:
    """One day at one place, in $/MWh. The rows are the LBMP, and then those of `SOLD` if they have prices."""

    day_ahead: Array  # [1 or 5, H]
    # Where each real-time interval ends, in seconds from the day's start.
    ends: Array
    real_time: Array  # [1 or 5, intervals]

    @property
    def starts(self) -> Array:
        return np.r_[0, self.ends[:-1]]

    def real_time_at(self, second: int) -> Array:
        return self.real_time[:, np.searchsorted(self.ends, second, side="right")]

    @property
    def hourly_real_time(self) -> Array:
        first = np.flatnonzero(self.starts % HOUR == 0)
        return np.add.reduceat(self.real_time * (self.ends - self.starts), first, axis=1) / HOUR


def at_prices(problem: Problem, usd_per_mwh: Array) -> Problem:
    """`usd_per_mwh` has the rows of a `Quotes`, and a column for each period. What has no price is not sold."""
    energy, *products = usd_per_mwh
    none, units = np.zeros(len(energy)), problem.units
    if not products:
        units = replace(units, **dict.fromkeys((*RESERVE_OFFERS, "regulation_mw"), none[None]))
    requirements = tuple(
        Requirement(product.name.lower(), (product,), np.ones(1, bool), none, quoted_usd_per_mwh=price.clip(0))
        for product, price in zip(SOLD, products, strict=False)
    )
    return replace(problem, units=units, requirements=requirements, penalties=NO_PENALTIES, quoted_usd_per_mwh=energy)
