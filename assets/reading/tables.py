"""Reads one sheet as one dataset, batch by batch, into a Parquet file."""

import re
import tempfile
import uuid
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import polars as pl

import assets.reading.limits as limits
from assets.common.clock import days_between
from assets.reading.containers.delimited import CUT_OFF
from assets.reading.findings import Findings
from assets.reading.layouts.in_words import understanding_of
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.steps import interpret
from assets.reading.layouts.total_rows import looks_like_footer
from assets.reading.layouts.unapplied_words import check_late_footer
from assets.reading.registry import Registry
from assets.reading.results import Table, Unreadable
from assets.reading.rows import output_schema, type_rows, without_filler
from assets.reading.sanity.cumulative_readings import check_not_cumulative
from assets.reading.sanity.price_files import check_price_file
from assets.reading.sanity.totals_add_up import check_totals
from assets.reading.sanity.unread_columns import LeftOut
from assets.reading.sheet_layout import stamps_of
from assets.reading.sheets import Sheet, cell_column
from assets.reading.time.row_ends import Ends
from assets.reading.time.row_times import AMBIGUOUS, FLAGS
from assets.reading.values.conversion import energy_to_power
from assets.reading.values.directions import orient_flows
from assets.tariff.datasets.model import Dataset, Timing

ROWS_THAT_SHOW_A_FORMAT = 20
# So that a batch of days reads only its own part of a long file.
BY_DAYS: dict[str, Any] = {"statistics": True, "row_group_size": 8_192}
DECIMALS = re.compile(r"[.,][0-9]*$")
REPEATED_COLUMNS = "The second columns of 01:00 to 02:00 are read as the repeated hour, in EST."
HOUR_25_READING = (
    "Hour 25 is read as the repeated hour, 01:00 to 02:00 EST, as in NYISO's upload files. If this file "
    "counts the day's hours straight through, give hour_beginning with UTC offsets instead."
)


def read_table(
    dataset: Dataset, sheet: Sheet, out_dir: Path, findings: Findings, registry: Registry | None = None
) -> Table:
    read = interpret(Interpretation(dataset, replace(sheet, batches=_filled_batches(sheet)), findings, registry))
    if dataset.nyiso and not read.first_rows.height:
        raise Unreadable("It has a header but no rows, so it is cut off. Download it again.")
    del read.first_rows  # A whole batch, which need not stay in memory.
    ends = Ends(dataset, read.layout, findings)
    out_dir.mkdir(parents=True, exist_ok=True)
    parquet = out_dir / f"{dataset.name}-{uuid.uuid4().hex}.parquet"
    with tempfile.TemporaryDirectory(dir=out_dir) as scratch:
        rows, is_spilled = _gather(dataset, _typed_batches(read, ends), Path(scratch))
        if agreed := check_totals(dataset, read.layout, rows, read.summaries.totals, read.notation.mark, findings):
            read.notes.append(f"Totals that agree with the rows: {agreed:,}.")
        check_late_footer(read)
        rows = _check_whole(read, rows, ends).select(output_schema(dataset).names())
        if is_spilled:
            rows.sink_parquet(parquet, compression="lz4", **BY_DAYS)
            rows = pl.scan_parquet(parquet, glob=False)
        else:
            frame = rows.collect(engine="in-memory")
            is_one_day = frame["operating_day"].min() == frame["operating_day"].max()
            frame.write_parquet(parquet, compression="lz4", **({"statistics": False} if is_one_day else BY_DAYS))
            rows = frame.lazy()
    ranges = rows.group_by("operating_day", "last_day").len().collect(engine="auto" if is_spilled else "in-memory")
    days = None if dataset.timing is Timing.VALIDITY else _days(ranges)
    findings.table_days = days or ()
    if dataset.name == "resources" and ranges.is_empty() and not findings.has_errors:
        findings.warn("It has no rows yet. Nothing is settled for a resource that is not listed.")
    for warning in sheet.warnings:
        findings.add(warning, severity="warning")
    if days and findings.named_day and not days[0].replace(day=1) <= findings.named_day <= days[-1]:
        message = f"Its name says {findings.named_day}, but its rows start on {days[0]}. The rows count."
        findings.add(message, days=[findings.named_day, *days], severity="warning")
    return Table(
        dataset.name, sheet.name, parquet, int(ranges["len"].sum()), days, understanding_of(dataset, read, rows)
    )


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
    if sheet.ends_abruptly and last is not None and not looks_like_footer(last[cell_column(0)][-1] or ""):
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


def _check_whole(read: Interpretation, rows: pl.LazyFrame, ends: Ends) -> pl.LazyFrame:
    dataset, layout, findings = read.dataset, read.layout, read.findings
    if not dataset.has_times:
        return rows
    header = stamps_of(layout)[0].header
    if dataset.nyiso:
        return check_price_file(dataset, rows, header, findings)
    rows = ends.mend(rows)
    if "day" in layout.times:
        rows = _check_hour_25(rows, header, findings)
    check_not_cumulative(read, rows)
    rows = orient_flows(dataset, layout, rows, read.registry or Registry(), findings)
    return energy_to_power(dataset, layout, rows, findings)


def _check_hour_25(rows: pl.LazyFrame, header: str, findings: Findings) -> pl.LazyFrame:
    """Hour ending 2 of the autumn change is the first 01:00 hour only in a file that numbers the second."""
    numbered = rows.filter("is_hour_25").group_by("operating_day").agg(pl.min("line")).collect().rows()
    is_by_clock = header == "start"
    for day, line in sorted(numbered):
        findings.add(REPEATED_COLUMNS if is_by_clock else HOUR_25_READING, line, header, [day], "warning")
    has_hour_25 = pl.col("operating_day").is_in(pl.Series([day for day, _ in numbered], dtype=pl.Date).implode())
    message = f"This hour {AMBIGUOUS} Or " + (
        "repeat that hour's columns." if is_by_clock else "call the second one hour 25."
    )
    return findings.leave_out(rows, pl.col("is_ambiguous") & ~has_hour_25, header, message)


def _typed_batches(read: Interpretation, ends: Ends) -> Iterator[pl.DataFrame]:
    left_out = LeftOut(read.dataset, read.layout, read.told, read.findings)
    for batch in read.sheet.batches:
        left_out.survey(batch)
        rows = type_rows(read.dataset, read.layout, batch, read.notation, read.findings)
        ends.survey(rows)
        yield rows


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
