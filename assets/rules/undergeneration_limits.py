"""The lowest output, and the deepest withdrawal, that a supplier may keep up without a charge.

Each limit rests on the one before it, which SQL says badly. The formula is an assumption.
"""

from decimal import Decimal

import pandera.polars as pa
import polars as pl

from assets.rules.shape import EXACT, LINE_KEYS, PythonRule, exact, in_shape, shown

# The limits are worked in whole hundred-millionths of a MW, the finest quantity that a line stores.
UNITS_IN_ONE = 10**8

KEYS = {name: LINE_KEYS[name] for name in ("operating_day", "resource_id", "interval_end")}
INTERVALS = pa.DataFrameSchema(
    KEYS
    | {
        "seconds": LINE_KEYS["seconds"],
        "rts_mw": exact(),
        "uol_mw": exact(nullable=True),
        "lol_mw": exact(nullable=True),
        "undergeneration_tolerance": exact(),
        "overwithdrawal_tolerance": exact(),
        "undergeneration_lag_seconds": exact(),
    }
)
# A limit is null where it rests on an operating limit that is blank.
LIMITS = pa.DataFrameSchema(
    KEYS | {"undergeneration_limit_mw": shown(nullable=True), "overwithdrawal_limit_mw": shown(nullable=True)},
    strict=True,
)


def follow_base_points(intervals: pl.DataFrame) -> pl.DataFrame:
    ordered = intervals.sort(*KEYS)
    base_point, zero = pl.col("rts_mw"), pl.lit(0, EXACT)
    output = base_point - pl.col("undergeneration_tolerance") * pl.col("uol_mw")
    withdrawal = pl.min_horizontal(base_point, zero) - pl.col("overwithdrawal_tolerance") * pl.col("lol_mw").abs()
    limits = ordered.with_columns(
        undergeneration_limit_mw=_lagged(ordered, pl.when(base_point > 0).then(output).otherwise(zero), floor=0),
        overwithdrawal_limit_mw=_lagged(ordered, withdrawal, floor=None),
    )
    return in_shape(limits, LIMITS)


def _lagged(ordered: pl.DataFrame, target_mw: pl.Expr, floor: int | None) -> pl.Series:
    """Falls with its target at once and rises towards it slowly.

    A day starts at its first target, as if the base point had been steady, so that no day rests on another.
    """
    steps = ordered.select(
        is_first=pl.struct("operating_day", "resource_id").is_first_distinct(),
        target=(target_mw * UNITS_IN_ONE).cast(pl.Int64),
        lag=(pl.col("undergeneration_lag_seconds") * UNITS_IN_ONE).cast(pl.Int64),
        step=pl.col("seconds").cast(pl.Int64) * UNITS_IN_ONE,
    )
    limits: list[int | None] = []
    limit = None
    for is_first, target, lag, step in steps.iter_rows():
        if is_first or target is None or limit is None or target <= limit:
            limit = target
        else:
            limit = _nearest(lag * limit + step * target, lag + step)
        if limit is not None and floor is not None:
            limit = max(limit, floor)
        limits.append(limit)
    return pl.Series(limits, dtype=pl.Int64).cast(EXACT) * pl.Series([1 / Decimal(UNITS_IN_ONE)], dtype=EXACT)


def _nearest(numerator: int, divisor: int) -> int:
    """Half away from zero."""
    size = (2 * abs(numerator) + divisor) // (2 * divisor)
    return -size if numerator < 0 else size


RULE = PythonRule(
    name="undergeneration_limits",
    description="Follows each supplier's base points with the limits of persistent under-generation and withdrawal.",
    section="4.6.1",
    needs=("real_time_ancillary_prices", "real_time_bids"),
    reads={"supplier_intervals": INTERVALS},
    output=LIMITS,
    compute=follow_base_points,
)
