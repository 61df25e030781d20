"""The lowest output, and the deepest withdrawal, that a supplier may keep up without a charge.

Each limit rests on the one before it, which SQL says badly. The formula is an assumption.
"""

from decimal import Decimal

import numpy as np
import pandera.polars as pa
import polars as pl
from numpy.typing import NDArray

from assets.rules.shape import EXACT, LINE_KEYS, PythonRule, in_shape, shown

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


def follow_base_points(intervals: pl.DataFrame) -> pl.DataFrame:
    day, is_before = "supplier_day", pl.col("is_day_before")
    # One number for each supplier and day is far quicker to sort and group by than a name and a date.
    supplier = pl.col("resource_id").cast(pl.Categorical).to_physical().cast(pl.Int64)
    numbered = intervals.with_columns(supplier_day=supplier * 2**32 + pl.col("operating_day").cast(pl.Int64))
    ordered = numbered[np.lexsort((numbered["interval_end"].to_physical(), numbered[day]))].with_columns(
        place=pl.int_range(pl.len()).over(day), step_ticks=pl.col("seconds").cast(pl.Int64) * TICKS_IN_A_SECOND
    )
    knows_midnight = pl.col("output_target").is_not_null().filter(is_before).last().fill_null(False).over(day)
    is_early = (pl.col("step_ticks") * ~is_before).cum_sum().over(day) <= pl.col("lag_ticks") * LAGS_THAT_MATTER
    limits = ordered.with_columns(
        undergeneration_limit_mw=_lagged(ordered, "output_target", floor=0),
        overwithdrawal_limit_mw=_lagged(ordered, "withdrawal_target", floor=None),
        may_lag_further=pl.when(is_early & ~knows_midnight).then(True),
    )
    return in_shape(limits.filter(~is_before), LIMITS)


def _lagged(ordered: pl.DataFrame, target_name: str, floor: int | None) -> pl.Series:
    """Falls with its target at once and rises towards it slowly. With nothing before it, it is at its target.

    Every supplier's first interval is worked at once, then every second one, and so on.
    """
    is_known = ordered[target_name].is_not_null().to_numpy()
    target = ordered[target_name].fill_null(0).to_numpy()
    place, lag, step = (ordered[name].to_numpy() for name in ("place", "lag_ticks", "step_ticks"))
    limit = target.copy() if floor is None else np.maximum(target, floor)
    by_place = np.argsort(place, kind="stable")
    for rows in np.split(by_place, np.cumsum(np.bincount(place)))[1:]:
        rising = rows[is_known[rows] & is_known[rows - 1] & (target[rows] > limit[rows - 1])]
        limit[rising] = _towards(limit[rising - 1], target[rising], step[rising], lag[rising] + step[rising])
    units = pl.Series(limit, dtype=pl.Int64).set(pl.Series(~is_known), None)
    return units.cast(EXACT) * pl.Series([1 / Decimal(UNITS_IN_ONE)], dtype=EXACT)


Integers = NDArray[np.int64]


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
