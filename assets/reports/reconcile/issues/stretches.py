"""Cutting one series into stretches, each of which differs in one way."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from assets.reports.reconcile.issues.lines import AMOUNT, MISSING_DAY, ROUNDING, SHIFTED, WAYS, Lines, Rows, Series
from assets.reports.reconcile.issues.slopes import TELLING, Slope, common_slopes, is_telling, most_in_proportion

# Lines that agree end a stretch only if they last this long, since some agree by chance. It is a long day.
LONGEST_BREAK_HOURS = 25
# So many stretches of one way are one fault that keeps coming back.
RECURRING = 4
MOST_RATES = 3
LEAST_LINES_OF_A_RATE = 6


class Stretch:
    def __init__(self, lines: Lines, series: Series, rows: Rows, way: str) -> None:
        self.lines, self.series, self.rows, self.way = lines, series, rows, way
        first, last = rows[0], rows[-1]
        self.first, self.last = float(lines.hour[first]), float(lines.hour[last])
        self.before, self.after = float(lines.before[first]), float(lines.after[last])
        self.first_day, self.last_day = int(lines.day[first]), int(lines.day[last])

    @property
    def is_whole(self) -> bool:
        """Nothing of its series comes before it, or after."""
        return self.before == -np.inf and self.after == np.inf

    @cached_property
    def slopes(self) -> list[Slope]:
        """Those that hold for all its lines, and are no accident."""
        return common_slopes(self.lines, self.rows) if is_telling(self.lines, self.rows) else []

    @cached_property
    def apart_mwh(self) -> tuple[float, float]:
        """The least and the most MWh by which it would be out in all, if its meter were the cause."""
        apart, slack = (np.nansum(values[self.rows]) for values in (self.lines.apart_mwh, self.lines.slack_mwh))
        return float(apart - slack), float(apart + slack)

    def coincides(self, other: "Stretch") -> bool:
        """Neither series has lines that agree while the other's differ, but for a tenth at each end."""
        if self.is_whole and other.is_whole:
            return True
        overlaps = self.first_day <= other.last_day and other.first_day <= self.last_day
        return overlaps and self._lies_in(other) and other._lies_in(self)

    def _lies_in(self, other: "Stretch") -> bool:
        margin = (self.last - self.first) / 10
        return other.before < self.first + margin and self.last - margin < other.after


def stretches_of(lines: Lines, series: Series) -> Iterator[Stretch]:
    # Shifts come first, as a price that rises steadily makes one look like a rate. But a rate can hide one, too.
    shifts, rest = _without_shifts(lines, series.rows)
    rates, rest = _without_rates(lines, rest)
    hidden, rest = _without_shifts(lines, rest) if rates else ([], rest)
    yield from (Stretch(lines, series, rows, SHIFTED) for rows in (*shifts, *hidden))
    yield from (Stretch(lines, series, rows, AMOUNT) for rows in rates)
    ways = lines.way[rest]
    for way in np.unique(ways):
        rows = rest[ways == way]
        runs = [rows] if WAYS[way] in (ROUNDING, MISSING_DAY) else _runs(lines, rows)
        yield from (Stretch(lines, series, run, WAYS[way]) for run in (runs if len(runs) < RECURRING else [rows]))


def _runs(lines: Lines, rows: Rows) -> list[Rows]:
    hours = lines.hour[rows]
    is_break = (np.diff(hours) > LONGEST_BREAK_HOURS) & (lines.after[rows[:-1]] < hours[1:])
    return np.split(rows, np.flatnonzero(is_break) + 1)


def _without_shifts(lines: Lines, rows: Rows) -> tuple[list[Rows], Rows]:
    is_large = lines.way[rows] != WAYS.index(ROUNDING)
    if not (lines.is_neighbours[rows] & lines.is_billed[rows] & is_large).any():
        return [], rows
    shifts = [run for run in _runs(lines, rows[is_large]) if _is_shift(lines, run)]
    return shifts, np.setdiff1d(rows, np.concatenate(shifts), assume_unique=True) if shifts else rows


def _is_shift(lines: Lines, run: Rows) -> bool:
    fits = lines.is_neighbours[run]
    if not lines.is_shifted[run].any():  # A block of equal hours differs only at its ends.
        return len(run) > 1 and bool(fits.all() and lines.is_billed[run].any())
    # The first hour is left empty or the last is doubled, whatever lies between.
    has_ends = np.diff(lines.hour[run]).max(initial=0) == 1 and lines.way[run[[0, -1]]].min() < WAYS.index(MISSING_DAY)
    return bool(fits.mean() > 2 / 3 or (has_ends and fits[1:-1].all()))


def _without_rates(lines: Lines, rows: Rows) -> tuple[list[Rows], Rows]:
    rates: list[Rows] = []
    while len(rates) < MOST_RATES:
        candidates = rows[lines.way[rows] == WAYS.index(AMOUNT)]
        if len(candidates) < LEAST_LINES_OF_A_RATE or not len(rate := _rate_among(lines, candidates)):
            break
        rates.append(rate)
        rows = np.setdiff1d(rows, rate, assume_unique=True)
    return rates, rows


def _rate_among(lines: Lines, rows: Rows) -> Rows:
    """The lines that one wrong rate accounts for. Part of some other error can be in proportion by chance."""
    fits = most_in_proportion(lines, rows)
    rate = rows[fits]
    if len(rate) < LEAST_LINES_OF_A_RATE or not is_telling(lines, rate):
        return rows[:0]
    if fits.all():
        return rate
    if np.ptp(lines.difference_usd[rows]) == 0:  # The same dollars on each line account for them all.
        return rows[:0]
    # What does not fit must stand apart: in a few runs, and not on and off all along.
    stands_apart = np.count_nonzero(np.diff(fits)) <= max(2, len(rate) // 12)
    is_precise = np.median(np.abs(lines.difference_usd[rate]) / lines.slack_usd[rate]) >= TELLING
    # Equal lines are in proportion whatever is wrong with them.
    is_varied = len(np.unique(lines.our_usd[rate])) > 2
    return rate if stands_apart and (fits.mean() > 0.8 or (is_precise and is_varied)) else rows[:0]
