"""A generator's cost in $/h by output: through points, or a polynomial."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from assets.clearing.cases.case_file import FALL_TOLERANCE_USD_PER_MWH, LARGEST_NUMBER, MAX_POINTS
from assets.clearing.model.program import Array

PIECEWISE, POLYNOMIAL = 1, 2


@dataclass(frozen=True)
class CostCurve:
    """The points run from the lowest output to the highest. A bent polynomial is exact between them too."""

    mw: Array
    usd: Array
    # From the highest power down; empty where the curve is straight between its points.
    polynomial: tuple[float, ...] = ()

    def at(self, mw: ArrayLike) -> Array:
        mw = np.asarray(mw, dtype=float)
        return np.polyval(self.polynomial, mw) if self.polynomial else np.interp(mw, self.mw, self.usd)


def refuse_a_fall(mw: Array, usd: Array) -> None:
    """Raises ValueError, with words that follow the curve's name."""
    if (np.diff(mw) <= 0).any():
        raise ValueError(f"has MW that do not rise after {mw[np.argmax(np.diff(mw) <= 0)]:g}.")
    prices = np.diff(usd) / np.diff(mw)
    for step in np.flatnonzero(np.diff(prices) < -FALL_TOLERANCE_USD_PER_MWH)[:1]:
        raise ValueError(
            f"is a falling curve: its price falls from ${prices[step]:.6g} to ${prices[step + 1]:.6g}/MWh "
            f"at {mw[step + 1]:g} MW. Each step must cost at least as much as the one before."
        )


def read_cost(row: list[float], shortest_row: int, lowest_mw: float, highest_mw: float) -> CostCurve:
    """A row of mpc.gencost: the model, start-up and shut-down costs, a count, and the points or coefficients.

    MATPOWER reads no further than the count says. But a row that is longer than the others has a stray number.
    """
    if len(row) < 4 or row[0] not in (PIECEWISE, POLYNOMIAL):
        raise ValueError("must start with the model, 1 or 2, two costs and a count.")
    if row[3] not in range(2 if row[0] == PIECEWISE else 0, MAX_POINTS + 1):
        raise ValueError(f"has a count of {row[3]:g}. A curve needs 2 to {MAX_POINTS} points, or coefficients.")
    count = int(row[3]) * (2 if row[0] == PIECEWISE else 1)
    numbers, stray = np.array(row[4 : 4 + count]), row[max(4 + count, shortest_row) :]
    if len(numbers) < count or any(stray):
        raise ValueError(f"has {len(row) - 4} numbers after its count, which calls for {count}.")
    if not (abs(numbers) < LARGEST_NUMBER).all():
        raise ValueError(f"has a number that is not within ±{LARGEST_NUMBER:g}.")
    ends = np.unique([lowest_mw, highest_mw])
    if row[0] == POLYNOMIAL:
        return _polynomial(np.trim_zeros(numbers, "f"), ends)
    mw, usd = numbers[::2], numbers[1::2]
    refuse_a_fall(mw, usd)
    # As in MATPOWER, the first and last pieces run on to the generator's limits.
    points = np.union1d(ends, mw[(mw > lowest_mw) & (mw < highest_mw)])
    piece = np.clip(np.searchsorted(mw, points) - 1, 0, len(mw) - 2)
    return CostCurve(points, usd[piece] + (np.diff(usd) / np.diff(mw))[piece] * (points - mw[piece]))


def _polynomial(coefficients: Array, ends: Array) -> CostCurve:
    is_bent = len(coefficients) > 2 and len(ends) > 1
    if len(coefficients) > 5:
        raise ValueError("is a polynomial above the fourth degree.")
    if is_bent and (np.polyval(np.polyder(coefficients, 2), np.linspace(ends[0], ends[1], 101)) < 0).any():
        raise ValueError("is a falling curve: its price falls as output rises. The cost must be convex.")
    return CostCurve(ends, np.polyval(coefficients, ends), tuple(coefficients.tolist()) if is_bent else ())
