"""Reads one sheet as one dataset, batch by batch, into a Parquet file."""

import tempfile
import uuid
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import polars as pl

from assets.clock import days_between
from assets.datasets.model import Dataset, Timing, Type
from assets.reading import limits
from assets.reading.findings import Findings
from assets.reading.headers import Layout, check_layout, match_header, misspellings
from assets.reading.notation import Notation, find_notation
from assets.reading.price_files import check_price_file
from assets.reading.results import Table, Unreadable
from assets.reading.rows import output_schema, type_rows, without_filler
from assets.reading.sheets import Sheet, cell_column
from assets.reading.timing import FLAGS


def read_table(dataset: Dataset, sheet: Sheet, out_dir: Path, findings: Findings) -> Table:
    layout = match_header(dataset, sheet.header, sheet.header_line)
    check_layout(dataset, layout, sheet.header, sheet.header_line)
    for header, meant in misspellings(dataset, layout):
        message = f"This column is not read. If it is meant as {meant}, rename it."
        findings.add(message, sheet.header_line, header, severity="warning")
    out_dir.mkdir(parents=True, exist_ok=True)
    parquet = out_dir / f"{dataset.name}-{uuid.uuid4().hex}.parquet"
    with tempfile.TemporaryDirectory(dir=out_dir) as scratch:
        rows, is_spilled = _gather(dataset, _typed_batches(dataset, layout, sheet, findings), Path(scratch))
        if dataset.nyiso and dataset.has_times:
            stamp = next(source for role, source in layout.times.items() if role not in ("day", "time_zone"))
            rows = check_price_file(dataset, rows, stamp.header, findings)
        rows = rows.select(output_schema(dataset).names())
        if is_spilled:
            rows.sink_parquet(parquet, compression="lz4", statistics=False)
            rows = pl.scan_parquet(parquet, glob=False)
        else:
            frame = rows.collect(engine="in-memory")
            frame.write_parquet(parquet, compression="lz4", statistics=False)
            rows = frame.lazy()
    ranges = rows.group_by("operating_day", "last_day").len().collect()
    days = None if dataset.timing is Timing.VALIDITY else _days(ranges)
    return Table(dataset.name, sheet.name, parquet, int(ranges["len"].sum()), days)


def _typed_batches(
    dataset: Dataset, layout: Layout, sheet: Sheet, findings: Findings
) -> Iterator[pl.DataFrame]:
    notation = None
    count = 0
    for cells in sheet.batches:
        count += cells.height
        if count > limits.MAX_ROWS:
            raise Unreadable(f"It has more rows than the limit of {limits.MAX_ROWS:,}. Split it.")
        batch = without_filler(cells, sheet.header)
        if batch.height:
            notation = notation or _notation(dataset, layout, sheet, batch, findings)
            yield type_rows(dataset, layout, batch, notation, findings)


def _notation(
    dataset: Dataset, layout: Layout, sheet: Sheet, batch: pl.DataFrame, findings: Findings
) -> Notation:
    numbers = [
        batch[cell_column(layout.columns[column.name].index)]
        for column in dataset.columns
        if column.type is Type.NUMBER and column.name in layout.columns
    ]
    times = [batch[cell_column(source.index)] for source in layout.times.values()]
    notation = find_notation(numbers, times, sheet.delimiter, findings.named_day)
    if notation.order == "day_first":
        findings.add("Its dates are read as day/month/year, the only order that fits.", severity="warning")
    return notation


def _gather(dataset: Dataset, batches: Iterator[pl.DataFrame], scratch: Path) -> tuple[pl.LazyFrame, bool]:
    """One batch stays in memory. More go to disk, so that a file's size does not decide the memory used."""
    parts: list[Path] = []

    def spill(batch: pl.DataFrame) -> None:
        parts.append(scratch / f"{len(parts)}.parquet")
        batch.write_parquet(parts[-1], compression="lz4")

    held = next(batches, None)
    if held is None:
        return pl.LazyFrame(schema={**output_schema(dataset), **dict.fromkeys(FLAGS, pl.Boolean)}), False
    order = held.columns
    for batch in batches:
        spill(held)
        held = batch.select(order)
    if not parts:
        return held.lazy(), False
    spill(held)
    return pl.scan_parquet(parts, glob=False), True


def _days(ranges: pl.DataFrame) -> tuple[date, ...]:
    return tuple(sorted({day for first, last, _ in ranges.rows() for day in days_between(first, last)}))
