"""Whether lines are out in proportion: by one share of our amount, or by one price for each MWh."""

from dataclasses import dataclass

import numpy as np

from assets.reports.reconcile.issues.lines import Flags, Lines, Numbers, Rows

OF_AMOUNT, PER_MWH = BASES = ("our_usd", "our_mwh")
LEAST_LINES = 3
# A line of this many times its rounding shows its slope to within a tenth.
TELLING = 10


@dataclass(frozen=True)
class Slope:
    base: str
    low: float
    high: float

    def meets(self, other: "Slope") -> bool:
        return self.base == other.base and self.low <= other.high and other.low <= self.high

    def fits(self, lines: Lines, rows: Rows) -> Flags:
        low, high = ranges(lines, rows, self.base)
        return (low <= self.high) & (self.low <= high)


def ranges(lines: Lines, rows: Rows, base: str) -> tuple[Numbers, Numbers]:
    """The slopes that each line allows, given that both its amounts were rounded. NaN where the base is nothing."""
    bases = getattr(lines, base)[rows]
    bases = np.where(bases == 0, np.nan, bases)
    slopes = lines.difference_usd[rows] / bases
    slack = (lines.slack_usd[rows] + 0.005 * np.abs(slopes) * (base == OF_AMOUNT)) / np.abs(bases) * (1 + 1e-9)
    return slopes - slack, slopes + slack


def common_slopes(lines: Lines, rows: Rows) -> list[Slope]:
    """Those that all the lines allow."""
    found = [Slope(base, low.max(), high.min()) for base in BASES for low, high in [ranges(lines, rows, base)]]
    return [slope for slope in found if slope.low <= slope.high]


def most_in_proportion(lines: Lines, rows: Rows) -> Flags:
    """The largest set of the lines that allow one slope."""
    best = np.zeros(len(rows), bool)
    for base in BASES:
        low, high = ranges(lines, rows, base)
        starts, ends = np.sort(low[~np.isnan(low)]), np.sort(high[~np.isnan(high)])
        if len(starts):
            slope = starts[np.argmax(np.arange(len(starts)) - np.searchsorted(ends, starts))]
            best = max(best, (low <= slope) & (slope <= high), key=np.count_nonzero)
    return best


def is_telling(lines: Lines, rows: Rows) -> bool:
    """Whether these are enough, and large enough, that a common slope is no accident."""
    times_rounding = np.abs(lines.difference_usd[rows]) / lines.slack_usd[rows]
    return len(rows) >= LEAST_LINES and times_rounding.sum() >= LEAST_LINES * TELLING
