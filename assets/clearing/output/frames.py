"""From a record's arrays to rows, and from rows to files."""

from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.model.program import Array
from assets.clearing.record import Schedule
from assets.common.clock import MARKET_TIME_ZONE, day_start
from assets.common.formula_guard import TO_GUARD

MOMENT = pl.Datetime("us", "UTC")
WITH_OFFSET = "%Y-%m-%dT%H:%M:%S%:z"
GUARDED_TEXT = pl.col(pl.String).str.replace(TO_GUARD, "'${1}")


def moments(day: date, seconds: Array) -> pl.Series:
    return pl.Series((int(day_start(day).timestamp()) + np.asarray(seconds, np.int64)) * 10**6).cast(MOMENT)


def by_period(
    day: date, record: Schedule, labels: pl.DataFrame, where: Array | bool = True, **values: Array
) -> pl.DataFrame:
    """A row for each label and period that `where` picks. The values are [labels, N], or broadcast to that."""
    shape = labels.height, len(record.starts)
    label, period = np.nonzero(np.broadcast_to(where, shape))
    columns = {name: np.broadcast_to(each, shape)[label, period] for name, each in values.items()}
    return labels[label].with_columns(
        start=moments(day, record.starts[period]),
        end=moments(day, record.ends[period]),
        **{
            name: pl.Series(each.tolist(), dtype=pl.String).replace("", None)
            if each.dtype == object
            else pl.Series(each, nan_to_null=True)
            for name, each in columns.items()
        },
    )


def by_resource(market: MarketDay, record: Schedule, where: Array, **values: Array) -> pl.DataFrame:
    """`where` is [R], or [R, N]."""
    return by_period(
        market.day, record, market.resources.select("resource_id"), where.reshape(len(where), -1), **values
    )


def hourly(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.drop("end").rename({"start": "hour_beginning"})


def joined_spans(rows: pl.DataFrame) -> pl.DataFrame:
    """Make one row of neighbours that differ only in their times."""
    same = [pl.col(name).eq_missing(pl.col(name).shift()) for name in rows.columns if name not in ("start", "end")]
    goes_on = pl.all_horizontal(*same, pl.col("start").eq_missing(pl.col("end").shift()))
    runs = rows.group_by((~goes_on).cum_sum().alias("run"), maintain_order=True)
    return runs.agg(pl.exclude("end").first(), pl.col("end").last()).select(rows.columns)


def rounded(values: Array, places: int) -> Array:
    """Half away from zero, with the solver's noise taken off first, and never a negative zero."""
    return np.sign(values) * np.floor(np.round(np.abs(values) * 10**places, 4) + 0.5) / 10**places + 0.0


def write_csv(rows: pl.DataFrame, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = rows.with_columns(pl.col(MOMENT).dt.convert_time_zone(MARKET_TIME_ZONE), GUARDED_TEXT)
    rows.write_csv(path, datetime_format=WITH_OFFSET, float_scientific=False)
