"""A Parquet file as text cells, so that it passes the same checks as any other. A line is a row's number."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

import assets.reading.limits as limits
from assets.reading.results import Unreadable
from assets.reading.sheets import Sheet, cell_column, line_numbers

BATCH_CELLS = 4_000_000
DAMAGED = "It cannot be read as Parquet: it is cut off or damaged. Copy or write it again."
READ_ERRORS = (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError)


def open_parquet(path: Path) -> Sheet:
    try:
        rows = pl.scan_parquet(path, glob=False, hive_partitioning=False)
        header = rows.collect_schema().names()
        count = rows.select(pl.len()).collect().item()
    except READ_ERRORS as cause:
        raise Unreadable(DAMAGED) from cause
    if count > limits.MAX_ROWS:
        raise Unreadable(f"It has {count:,} rows, past the limit of {limits.MAX_ROWS:,}. Split it.")
    return Sheet(header, None, _batches(rows, count, BATCH_CELLS // max(len(header), 4)))


def _batches(rows: pl.LazyFrame, count: int, size: int) -> Iterator[pl.DataFrame]:
    for start in range(0, count, size):
        try:
            typed = rows.slice(start, size).collect()
            cells = [_as_text(column).alias(cell_column(index)) for index, column in enumerate(typed)]
        except READ_ERRORS as cause:
            raise Unreadable(DAMAGED) from cause
        yield pl.DataFrame([*cells, line_numbers(start + 1, typed.height)])


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        # pandas writes a missing number as NaN.
        return column.fill_nan(None).cast(pl.String)
    if column.dtype.is_nested() or column.dtype == pl.Duration:
        return pl.repeat(f"<{column.dtype}>", len(column), eager=True)
    if not isinstance(column.dtype, pl.Datetime):
        return column.cast(pl.String)
    distinct = column.unique()
    texts = distinct.dt.to_string("%Y-%m-%dT%H:%M:%S%.f" + ("%:z" if column.dtype.time_zone else ""))
    return column.replace_strict(distinct, texts, return_dtype=pl.String)
