"""Rows that hold for spans of a day: which of them wins each second, and their means on a grid."""

from datetime import date, timedelta

import numpy as np
import polars as pl

from assets.clearing.market.faults import Faults
from assets.clearing.model.program import Array
from assets.common.clock import day_end, day_start, eastern_text
from assets.tariff.datasets.model import Dataset

HOUR, QUARTER, FIVE_MINUTES = 3600, 900, 300
LONGER_THAN_A_DAY = 10**6


def seconds_in(day: date) -> int:
    return int((day_end(day) - day_start(day)).total_seconds())


def time_text(day: date, second: float) -> str:
    return eastern_text(day_start(day) + timedelta(seconds=int(second)))


def hours_text(day: date, is_such: Array) -> str:
    """Of a day's hours, of which at least one is such."""
    count = int(is_such.sum())
    return f"{count} hour{'s' * (count > 1)}, from {time_text(day, int(is_such.argmax()) * HOUR)}"


def in_seconds(rows: pl.DataFrame, dataset: Dataset, day: date) -> pl.DataFrame:
    if not dataset.has_times:
        return rows.with_columns(start=pl.lit(0, pl.Int64), end=pl.lit(seconds_in(day), pl.Int64))
    zero = int(day_start(day).timestamp())
    rows = rows.with_columns(start=pl.col("starts_at").dt.epoch("s") - zero, end=pl.col("ends_at").dt.epoch("s") - zero)
    if not rows["start"].null_count():
        return rows
    # An `interval_end` reaches back to the stamp before it, but no further than the series' usual step.
    series = [*dataset.key, "layer"]
    stamps = rows.select(*series, "end").unique().sort("end")
    stamps = stamps.with_columns(reach=pl.col("end") - pl.col("end").shift(fill_value=0).over(series))
    usual = pl.col("reach").mode().min().clip(FIVE_MINUTES).over(series)
    stamps = stamps.with_columns(reach=pl.min_horizontal("reach", usual))
    rows = rows.join(stamps, on=[*series, "end"], nulls_equal=True, maintain_order="left")
    return rows.with_columns(start=pl.coalesce("start", pl.col("end") - pl.col("reach")))


def resolved(rows: pl.DataFrame, dataset: Dataset, day: date) -> pl.DataFrame:
    """Cut the rows where any of their key begins or ends. In each piece the top layer wins, and must agree."""
    key = pl.struct(*dataset.key).rank("dense").cast(pl.Int64) if dataset.key else pl.lit(0, pl.Int64)
    bounds = rows.select(pl.col("start", "end").clip(0, seconds_in(day)) + key * LONGER_THAN_A_DAY).to_numpy()
    cuts = np.unique(bounds)
    row, piece = _each_between(*np.searchsorted(cuts, bounds).T)
    pieces = rows[row].with_columns(piece=piece, start=cuts[piece] % LONGER_THAN_A_DAY)
    pieces = pieces.with_columns(end=cuts[piece + 1] % LONGER_THAN_A_DAY).sort("piece", maintain_order=True)
    if len(np.unique(piece)) == len(piece):
        return pieces
    values = [column.name for column in dataset.values]
    pieces = pieces.filter(pl.col("layer") == pl.col("layer").max().over("piece"))
    pieces = pieces.unique(["piece", *values], keep="first", maintain_order=True)
    faults = Faults()
    faults.where(
        pieces.with_columns(other_file=pl.col("file").shift(), other_line=pl.col("line").shift()),
        pl.col("piece") == pl.col("piece").shift(),
        None,
        f"disagrees with {{other_file}}, line {{other_line}}, on {day}. Remove one, or put it under corrections/.",
    )
    faults.refuse()
    return pieces


def within_day(events: pl.DataFrame, day: date) -> pl.DataFrame:
    return events.with_columns(pl.col("start", "end").clip(0, seconds_in(day)))


def by_hour(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each `hour` of the day that a row touches, with its span cut to that hour."""
    starts, ends = rows["start"].to_numpy(), rows["end"].to_numpy()
    row, hour = _each_between(starts // HOUR, -(-ends // HOUR))
    span = {"start": np.maximum(starts[row], hour * HOUR), "end": np.minimum(ends[row], (hour + 1) * HOUR)}
    return rows[row].with_columns(hour=hour, **span)


def means(
    rows: pl.DataFrame, index: str, column: str, count: int, day: date, step: int, otherwise: float = np.nan
) -> Array:
    """[count, slots of `step` seconds], by the rows' `index` column. Seconds with no row count as `otherwise`."""
    starts, ends = rows["start"].to_numpy(), rows["end"].to_numpy()
    row, slot = _each_between(starts // step, -(-ends // step))
    seconds = np.minimum(ends[row], (slot + 1) * step) - np.maximum(starts[row], slot * step)
    total, covered = np.zeros((2, count, seconds_in(day) // step))
    place = rows[index].to_numpy()[row], slot
    np.add.at(total, place, rows[column].to_numpy()[row] * (seconds / step))
    np.add.at(covered, place, seconds)
    return np.where(covered >= step, total, total + otherwise * (1 - covered / step))


def _each_between(first: Array, after_last: Array) -> tuple[Array, Array]:
    """For ranges of whole numbers: the range that each member belongs to, and the member."""
    sizes = np.maximum(after_last - first, 0)
    owner = np.repeat(np.arange(len(first)), sizes)
    return owner, first[owner] + np.arange(len(owner)) - (np.cumsum(sizes) - sizes)[owner]
