"""Reads one sheet as one dataset, batch by batch, into a Parquet file."""

import re
import tempfile
import uuid
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

import polars as pl

from assets.common.clock import days_between
from assets.reading import limits
from assets.reading.delimited import CUT_OFF
from assets.reading.findings import Findings
from assets.reading.headers import Layout, check_layout, match_header, misspellings
from assets.reading.hour_columns import hour_headers, one_row_per_hour
from assets.reading.notation import Notation, find_notation
from assets.reading.price_files import check_price_file
from assets.reading.results import Table, Unreadable
from assets.reading.rows import output_schema, type_rows, without_filler
from assets.reading.sheets import Sheet, cell_column
from assets.reading.timing import AMBIGUOUS, FLAGS
from assets.reading.units import energy_to_power, take_unit_from_column
from assets.tariff.datasets.model import Dataset, Timing, Type

ROWS_THAT_SHOW_A_FORMAT = 20
DECIMALS = re.compile(r"[.,][0-9]*$")
HOUR_25_READING = (
    "Hour 25 is read as the repeated hour, 01:00 to 02:00 EST, as in NYISO's upload files. If this file "
    "counts the day's hours straight through, give hour_beginning with UTC offsets instead."
)


def read_table(dataset: Dataset, sheet: Sheet, out_dir: Path, findings: Findings) -> Table:
    sheet = replace(sheet, batches=_filled_batches(sheet))
    layout = match_header(dataset, sheet.header, sheet.header_line, sheet.labels)
    if dataset.has_times and layout.times.keys() <= {"day", "time_zone"} and hour_headers(sheet.header):
        if "day" not in layout.times:
            raise Unreadable("It has one column per hour but no column called date. Add one.", sheet.header_line)
        sheet = one_row_per_hour(dataset, sheet, findings.file)
        layout = match_header(dataset, sheet.header, sheet.header_line)
    check_layout(dataset, layout, sheet.labels or sheet.header, sheet.header_line)
    for header, meant in misspellings(dataset, layout):
        message = f"This column is not read. If it is meant as {meant}, rename it."
        findings.add(message, sheet.header_line, header, severity="warning")
    out_dir.mkdir(parents=True, exist_ok=True)
    parquet = out_dir / f"{dataset.name}-{uuid.uuid4().hex}.parquet"
    with tempfile.TemporaryDirectory(dir=out_dir) as scratch:
        rows, is_spilled = _gather(dataset, _typed_batches(dataset, layout, sheet, findings), Path(scratch))
        rows = _check_whole(dataset, layout, rows, findings).select(output_schema(dataset).names())
        if is_spilled:
            rows.sink_parquet(parquet, compression="lz4", statistics=False)
            rows = pl.scan_parquet(parquet, glob=False)
        else:
            frame = rows.collect(engine="in-memory")
            frame.write_parquet(parquet, compression="lz4", statistics=False)
            rows = frame.lazy()
    ranges = rows.group_by("operating_day", "last_day").len().collect()
    days = None if dataset.timing is Timing.VALIDITY else _days(ranges)
    for warning in sheet.warnings:
        findings.add(warning, severity="warning")
    if days and findings.named_day and not days[0].replace(day=1) <= findings.named_day <= days[-1]:
        message = f"Its name says {findings.named_day}, but its rows start on {days[0]}. The rows count."
        findings.add(message, days=[findings.named_day, *days], severity="warning")
    return Table(dataset.name, sheet.name, parquet, int(ranges["len"].sum()), days)


def _filled_batches(sheet: Sheet) -> Iterator[pl.DataFrame]:
    count = 0
    last = None
    for cells in sheet.batches:
        count += cells.height
        if count > limits.MAX_ROWS:
            raise Unreadable(f"It has more rows than the limit of {limits.MAX_ROWS:,}. Split it.")
        batch = without_filler(cells, sheet.labels or sheet.header)
        if batch.height:
            last = batch.tail(ROWS_THAT_SHOW_A_FORMAT + 1)
            yield batch
    if sheet.ends_abruptly and last is not None:
        _check_last_cell(sheet, last)


def _check_last_cell(sheet: Sheet, tail: pl.DataFrame) -> None:
    """With no line break after it, 26 may be what is left of 261.37."""
    *others, last = tail[cell_column(len(sheet.header) - 1)].fill_null("").str.strip_chars().to_list()
    *other_places, places = (len(found[0]) if (found := DECIMALS.search(text)) else 0 for text in (*others, last))
    # Only padding shows a fixed format: 1.25 and 2.75 may well be followed by 3.
    is_fixed = len(set(other_places)) == 1 and any(text.endswith("0") for text in others)
    if len(others) == ROWS_THAT_SHOW_A_FORMAT and is_fixed and places < other_places[0]:
        raise Unreadable(CUT_OFF, tail["line"][-1])
    if re.fullmatch(r"[-0-9.,]+", last) and any(len(text) > len(last) for text in others):
        sheet.warnings.append(f"It stops after {last} with no line break. Check that it is not cut off.")


def _check_whole(dataset: Dataset, layout: Layout, rows: pl.LazyFrame, findings: Findings) -> pl.LazyFrame:
    if not dataset.has_times:
        return rows
    stamp = next(source for role, source in layout.times.items() if role not in ("day", "time_zone"))
    if dataset.nyiso:
        return check_price_file(dataset, rows, stamp.header, findings)
    if "day" in layout.times:
        rows = _check_hour_25(rows, stamp.header, findings)
    return energy_to_power(dataset, layout, rows, findings)


def _check_hour_25(rows: pl.LazyFrame, header: str, findings: Findings) -> pl.LazyFrame:
    """Hour ending 2 of the autumn change is the first 01:00 hour only in a file that numbers the second."""
    numbered = rows.filter("is_hour_25").group_by("operating_day").agg(pl.min("line")).collect().rows()
    for day, line in sorted(numbered):
        findings.add(HOUR_25_READING, line, header, [day], "warning")
    has_hour_25 = pl.col("operating_day").is_in(pl.Series([day for day, _ in numbered], dtype=pl.Date).implode())
    message = f"This hour {AMBIGUOUS} Or call the second one hour 25."
    return findings.leave_out(rows, pl.col("is_ambiguous") & ~has_hour_25, header, message)


def _typed_batches(dataset: Dataset, layout: Layout, sheet: Sheet, findings: Findings) -> Iterator[pl.DataFrame]:
    notation = None
    for batch in sheet.batches:
        if notation is None:
            notation = _notation(dataset, layout, sheet, batch, findings)
            take_unit_from_column(dataset, layout, batch)
        yield type_rows(dataset, layout, batch, notation, findings)
    if notation is None and dataset.nyiso:
        raise Unreadable("It has a header but no rows, so it is cut off. Download it again.")


def _notation(dataset: Dataset, layout: Layout, sheet: Sheet, batch: pl.DataFrame, findings: Findings) -> Notation:
    numbers = [
        batch[cell_column(layout.columns[column.name].index)]
        for column in dataset.columns
        if column.type is Type.NUMBER and column.name in layout.columns
    ]
    times = [batch[cell_column(source.index)] for source in layout.times.values()]
    is_series = dataset.timing in (Timing.SERIES, Timing.HOURS)
    notation = find_notation(numbers, times, sheet.delimiter, findings.named_day, is_series)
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
