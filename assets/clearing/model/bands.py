"""Response rates that change with output (4.2.1.3.3).

The moves that such a unit can make are no convex set, so no linear program holds them all. Each period is given the
distance that the unit is sure to cover from wherever it may then be. From a known output, that is exact.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from assets.clearing.model.problem import Units
from assets.clearing.model.program import Array, earlier


@dataclass(frozen=True)
class Bands:
    """The second and third rates of the B units that have them. Arguments and results are [U, T], for all units.

    A time is given as `by_mw`, the distance that the unit's first rate would take it. It is negative going down.
    """

    unit: Array  # [B]
    # [2, B, 1]: where each begins. A unit with two rates has its second twice.
    from_mw: Array
    # [2, B, T]: each as a multiple of the first rate.
    pace: Array

    def during(self, periods: Array, is_emergency: bool = False) -> Self:
        """The one emergency rate holds at any output."""
        kept = slice(0 if is_emergency else None)
        return type(self)(self.unit[kept], self.from_mw[:, kept], self.pace[:, kept][..., periods])

    def moved(self, mw: Array, by_mw: Array) -> Array:
        """Where each unit gets to. One that crosses into another band changes its rate there."""
        moved = mw + by_mw
        if len(self.unit):
            moved[self.unit] = self._moved(mw[self.unit], by_mw[self.unit])
        return moved

    def either_way_mw(self, lowest_mw: Array, highest_mw: Array, by_mw: Array) -> Array:
        """How far each can go both up and down, wherever it is between the two, if they are not in its way."""
        low, high, by, sure_mw = lowest_mw[self.unit], highest_mw[self.unit], by_mw[self.unit], by_mw.copy()
        # Going down covers the same stretches as going up.
        sure_mw[self.unit] = self._sure_mw(low, high, by, high)
        return sure_mw

    def ramping(self, units: Units, hours: Array) -> Units:
        """The same units, with the ramps that they are sure of in the place of their first rates."""
        if not len(unit := self.unit):
            return units
        up, down = units.ramp_up_mw_per_hour.copy(), units.ramp_down_mw_per_hour.copy()
        by_mw = up[unit] * hours
        low, high = self._range_before(units, by_mw)
        up[unit] = self._sure_mw(low, high, by_mw, units.max_mw[unit]) / hours
        down[unit] = self._sure_mw(low, high, -by_mw, units.min_mw[unit]) / hours
        return replace(units, ramp_up_mw_per_hour=up, ramp_down_mw_per_hour=down)

    def _range_before(self, units: Units, by_mw: Array) -> tuple[Array, Array]:
        """[B, T]: the least and the most output with which each period may begin."""
        unit = self.unit
        min_mw, max_mw = units.min_mw[unit], units.max_mw[unit]
        first_mw = np.where(units.initial_on, units.initial_mw, np.nan)[unit]
        fastest_mw = by_mw * np.maximum(self.pace.max(axis=0), 1)
        # A change in its limits outranks its rates. After a stop, it may come back at any output.
        risen = np.fmax(fastest_mw, min_mw - earlier(min_mw, first_mw)).cumsum(axis=1)
        fallen = np.fmax(fastest_mw, earlier(max_mw, first_mw) - max_mw).cumsum(axis=1)
        stays_on = np.logical_and.accumulate(units.must_run[unit] & ~units.must_stop[unit], axis=1)
        known_mw = np.where(stays_on, first_mw[:, None], np.nan)
        low, high = np.fmax(known_mw - fallen, min_mw), np.fmin(known_mw + risen, max_mw)
        is_known = ~np.isnan(first_mw)
        return (
            earlier(np.minimum(low, max_mw), np.where(is_known, first_mw, min_mw[:, 0])),
            earlier(np.maximum(high, min_mw), np.where(is_known, first_mw, max_mw[:, 0])),
        )

    def _sure_mw(self, low: Array, high: Array, by_mw: Array, limit_mw: Array) -> Array:
        """The least distance covered from any output between the two, but for those from which it reaches its limit.

        The distance is linear in the output, until the move begins or ends at the edge of a band.
        """
        last = np.clip(self._moved(limit_mw, -by_mw), low, high)
        low, high = np.where(by_mw > 0, low, last), np.where(by_mw > 0, last, high)
        edges = np.broadcast_to(self.from_mw, self.pace.shape)
        starts = np.clip([low, high, *edges, *self._moved(edges, -by_mw)], low, high)
        return np.abs(self._moved(starts, by_mw) - starts).min(axis=0)

    def _moved(self, mw: Array, by_mw: Array) -> Array:
        """On a scale that stretches each band by its slowness, the unit moves at its first rate throughout."""
        edges = _stretched(self.from_mw, self.from_mw, 1 / self.pace)
        return _stretched(_stretched(mw, self.from_mw, 1 / self.pace) + by_mw, edges, self.pace)


def _stretched(mw: Array, edges: Array, factors: Array) -> Array:
    second, third = edges
    within_second, within_third = np.clip(mw, second, third) - second, np.maximum(mw - third, 0)
    return np.minimum(mw, second) + within_second * factors[0] + within_third * factors[1]
