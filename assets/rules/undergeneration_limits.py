"""The lowest output, and the deepest withdrawal, that a supplier may keep up without a charge.

Each limit rests on the one before it, which SQL says badly. The formula is an assumption.
"""

from decimal import Decimal
from typing import Any

import numpy as np
import pandera.polars as pa
import polars as pl
from numpy.typing import NDArray

from assets.rules.shape import LINE_KEYS, SHOWN, PythonRule, in_shape, shown

# The limits are worked in whole hundred-millionths of a MW, the finest quantity that a line stores.
UNITS_IN_ONE = 10**8
TICKS_IN_A_SECOND = 10**4
# After this many lags, a thousandth of where a limit began is left.
LAGS_THAT_MATTER = 8

KEYS = {name: LINE_KEYS[name] for name in ("operating_day", "resource_id", "interval_end")}
INTERVALS = pa.DataFrameSchema(
    KEYS
    | {
        "seconds": LINE_KEYS["seconds"],
        "is_day_before": pa.Column(pl.Boolean),
        "output_target": pa.Column(pl.Int64, nullable=True),
        "withdrawal_target": pa.Column(pl.Int64, nullable=True),
        "lag_ticks": pa.Column(pl.Int64, pa.Check.ge(0)),
    }
)
# A limit is null where it rests on an operating limit that is blank.
LIMITS = pa.DataFrameSchema(
    KEYS
    | {
        "undergeneration_limit_mw": shown(nullable=True),
        "overwithdrawal_limit_mw": shown(nullable=True),
        # True early in a day whose eve is unknown, where the true limits may be lower. Otherwise null.
        "may_lag_further": pa.Column(pl.Boolean, nullable=True),
    },
    strict=True,
)


Integers = NDArray[np.int64]


class _Series:
    """The rows in the order of supplier, day and time. Only the columns that are asked for are put in that order."""

    def __init__(self, intervals: pl.DataFrame) -> None:
        # One number for each supplier and day is far quicker to sort by than a name and a date.
        supplier = pl.col("resource_id").cast(pl.Categorical).to_physical().cast(pl.Int64)
        days = intervals.select(supplier * 2**32 + pl.col("operating_day").cast(pl.Int64)).to_series().to_numpy()
        self.intervals, self.order = intervals, np.lexsort((intervals["interval_end"].to_physical(), days))
        self.firsts = np.flatnonzero(np.diff(days[self.order], prepend=-1))
        self.lengths = np.diff(self.firsts, append=len(days))
        self.lag, self.step = self["lag_ticks"], self["seconds"].astype(np.int64) * TICKS_IN_A_SECOND

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.intervals[name].fill_null(0).to_numpy()[self.order]

    def is_known(self, name: str) -> NDArray[np.bool_]:
        return self.intervals[name].is_not_null().to_numpy()[self.order]

    def as_given(self, values: NDArray[Any]) -> pl.Series:
        restored = np.empty_like(values)
        restored[self.order] = values
        return pl.Series(restored)


def follow_base_points(intervals: pl.DataFrame) -> pl.DataFrame:
    series = _Series(intervals)
    limits = intervals.with_columns(
        undergeneration_limit_mw=_lagged(series, "output_target", floor=0),
        overwithdrawal_limit_mw=_lagged(series, "withdrawal_target", floor=None),
        may_lag_further=pl.when(_may_lag_further(series)).then(True),
    )
    return in_shape(limits.filter(~pl.col("is_day_before")), LIMITS)


def _may_lag_further(series: _Series) -> pl.Series:
    is_before, firsts = series["is_day_before"].astype(bool), series.firsts
    rows_before = np.add.reduceat(is_before, firsts, dtype=np.int64)
    knows_midnight = (rows_before > 0) & series.is_known("output_target")[firsts + rows_before - 1]
    ticks = np.concatenate(([0], np.cumsum(series.step * ~is_before)))
    is_early = ticks[1:] - np.repeat(ticks[firsts], series.lengths) <= series.lag * LAGS_THAT_MATTER
    return series.as_given(is_early & ~np.repeat(knows_midnight, series.lengths))


def _lagged(series: _Series, target_name: str, floor: int | None) -> pl.Expr:
    """Falls with its target at once and rises towards it slowly. With nothing before it, it is at its target.

    Every supplier's first interval is worked at once, then every second one, and so on.
    """
    is_known, target, lag, step = series.is_known(target_name), series[target_name], series.lag, series.step
    limit = target.copy() if floor is None else np.maximum(target, floor)
    for place in range(1, series.lengths.max(initial=0)):
        rows = series.firsts[series.lengths > place] + place
        rising = rows[is_known[rows] & is_known[rows - 1] & (target[rows] > limit[rows - 1])]
        limit[rising] = _towards(limit[rising - 1], target[rising], step[rising], lag[rising] + step[rising])
    units = pl.when(pl.col(target_name).is_not_null()).then(series.as_given(limit))
    return units.cast(pl.Decimal(38, 0)) * pl.lit(1 / Decimal(UNITS_IN_ONE), SHOWN)


def _towards(start: Integers, end: Integers, part: Integers, whole: Integers) -> Integers:
    """`part` / `whole` of the way up, rounded half away from zero. Dividing first keeps it within 64 bits."""
    wholes, rest = np.divmod(end - start, whole)
    extra, remainder = np.divmod(rest * part, whole)
    below = start + wholes * part + extra
    return below + ((2 * remainder > whole) | ((2 * remainder == whole) & (below >= 0)))


RULE = PythonRule(
    name="undergeneration_limits",
    description="Follows each supplier's base points with the limits of persistent under-generation and withdrawal.",
    section="4.6.1",
    needs=("real_time_ancillary_prices", "real_time_bids"),
    reads={"deviation_targets": INTERVALS},
    output=LIMITS,
    compute=follow_base_points,
)
