"""The periods of a real-time run, and series that can be averaged over them. Times are seconds from the day's start."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.market.spans import FIVE_MINUTES, HOUR, QUARTER
from assets.clearing.model.program import Array

SLOTS_PER_HOUR = HOUR // FIVE_MINUTES
HOURS_PAST_MIDNIGHT = 3
# Minutes from the end of the binding step to the end of each advisory one, by its place in the quarter hour.
ADVISORY_MINUTES = {5: (10, 25, 40, 55), 10: (5, 20, 35, 50), 0: (5, 15, 30, 45)}


def rtd_edges(now: int) -> Array:
    """4.4.2.1: five minutes that bind and four steps of advice, 60, 55 or 50 minutes in all."""
    grid = (now // FIVE_MINUTES + 1) * FIVE_MINUTES
    return np.array(
        [now, now + FIVE_MINUTES, *(grid + 60 * minutes for minutes in ADVISORY_MINUTES[grid % QUARTER // 60])]
    )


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
