"""The periods of a real-time run, and series that can be averaged over them. Times are seconds from the day's start."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.market.spans import FIVE_MINUTES, HOUR
from assets.clearing.model.program import Array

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
