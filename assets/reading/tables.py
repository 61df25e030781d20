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
from assets.common.old_names import names_moved_from
from assets.reading.containers.delimited import CUT_OFF
from assets.reading.declared.declaration import UNDECLARED, Declaration
from assets.reading.findings import Findings
from assets.reading.layouts.declaring.offers import with_offer
from assets.reading.layouts.direction_columns import settle_directions
from assets.reading.layouts.in_words import understanding_of
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.steps import interpret
from assets.reading.layouts.total_rows import looks_like_footer
from assets.reading.layouts.unapplied_words import check_late_footer
from assets.reading.registry import Registry
from assets.reading.results import Table, Unclear, Unreadable
from assets.reading.rows import PASSING, output_schema, type_rows, without_filler
from assets.reading.sanity.cumulative_readings import check_not_cumulative
from assets.reading.sanity.long_readings import check_reading_lengths
from assets.reading.sanity.price_files import check_price_file
from assets.reading.sanity.totals_add_up import check_totals
from assets.reading.sanity.unread_columns import LeftOut
from assets.reading.sheet_layout import stamps_of
from assets.reading.sheets import Sheet, cell_column
from assets.reading.time.autumn_hour import by_hour_25, by_row_order
from assets.reading.time.row_ends import Ends
from assets.reading.time.row_lengths import warn_of_other_steps, with_lengths
from assets.reading.time.row_times import ENDS_AMBIGUOUSLY, FLAGS
from assets.reading.values.conversion import energy_columns, energy_to_power
from assets.reading.values.directions import net_rows, orient_flows
from assets.tariff.datasets.model import Dataset, Timing

__getattr__ = names_moved_from(__name__)

ROWS_THAT_SHOW_A_FORMAT = 20
# So that a batch of days reads only its own part of a long file.
BY_DAYS: dict[str, Any] = {"statistics": True, "row_group_size": 8_192}
DECIMALS = re.compile(r"[.,][0-9]*$")


def read_table(
    dataset: Dataset,
    sheet: Sheet,
    out_dir: Path,
    findings: Findings,
    registry: Registry | None = None,
    declared: Declaration = UNDECLARED,
) -> Table:
    """The sheet of a declared file comes through `named_as_declared`."""
    read = Interpretation(dataset, replace(sheet, batches=_filled_batches(sheet)), findings, registry, declared)
    try:
        return _write_table(interpret(read), sheet, out_dir)
    except Unclear as cause:
        # Only an input's or a statement's columns can be declared, and those are what is read with a registry.
        raise (with_offer(cause, read) if registry else cause) from None


def _write_table(read: Interpretation, sheet: Sheet, out_dir: Path) -> Table:
    dataset, findings = read.dataset, read.findings
    if dataset.nyiso and not read.first_rows.height:
        raise Unreadable("It has a header but no rows, so it is cut off. Download it again.")
    del read.first_rows  # A whole batch, which need not stay in memory.
    ends, flags = Ends(dataset, read.layout, findings), set[str]()
    out_dir.mkdir(parents=True, exist_ok=True)
    parquet = out_dir / f"{dataset.name}-{uuid.uuid4().hex}.parquet"
    with tempfile.TemporaryDirectory(dir=out_dir) as scratch:
        rows, is_spilled = _gather(dataset, _typed_batches(read, ends, flags), Path(scratch))
        # Where rows count both ways, a total may be their net or their sum.
        totals = [total for total in read.summaries.totals if total.header or not read.layout.negative]
        if agreed := check_totals(dataset, read.layout, rows, totals, read.notation.mark, findings):
            read.notes.append(f"Totals that agree with the rows: {agreed:,}.")
        check_late_footer(read)
        rows = _check_whole(read, rows, ends, flags).select(output_schema(dataset).names())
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


def _check_whole(read: Interpretation, rows: pl.LazyFrame, ends: Ends, flags: set[str]) -> pl.LazyFrame:
    """`flags` are those that any row has, so that a file with nothing odd costs no further pass."""
    dataset, layout, findings = read.dataset, read.layout, read.findings
    if not stamps_of(layout):
        return net_rows(dataset, layout, rows, findings)
    header = stamps_of(layout)[0].header
    if "is_hour_25" in flags:
        rows = by_hour_25(layout, rows, findings)
    if dataset.nyiso:
        return check_price_file(dataset, rows, header, findings)
    if flags & {"is_ambiguous", ENDS_AMBIGUOUSLY}:
        rows = by_row_order(dataset.key, layout, rows, findings)
    rows = ends.mend(rows)
    settle_directions(read, rows)
    rows = net_rows(dataset, layout, _with_both_ends(read, rows, ends), findings)
    check_not_cumulative(read, rows)
    check_reading_lengths(read, rows)
    rows = orient_flows(dataset, layout, rows, read.registry or Registry(), findings, read.declares_values)
    return energy_to_power(dataset, layout, rows, findings)


def _with_both_ends(read: Interpretation, rows: pl.LazyFrame, ends: Ends) -> pl.LazyFrame:
    """Power with only its end is left as it is: it reaches back to the stamp before, which may be another file's."""
    dataset, layout, findings = read.dataset, read.layout, read.findings
    is_hourly, is_start = dataset.timing is Timing.HOURS, "start" in layout.times
    is_told = layout.duration or layout.lasts_seconds or layout.is_irregular
    if not layout.has_one_stamp:
        return rows
    header = stamps_of(layout)[0].header
    if not (is_start or is_told or energy_columns(dataset, layout)):
        if ends.may_change_step and dataset.name.endswith("schedules") and not is_hourly:
            warn_of_other_steps(dataset.key, rows, header, findings)
        return rows
    rows = with_lengths(dataset.key, layout, rows, findings)
    if is_hourly:
        is_hour = (pl.col("step") == 3_600) & (pl.col("starts_at").dt.epoch("s") % 3_600 == 0)
        return findings.leave_out(rows, ~is_hour, header, f"A row of {dataset.name} must be exactly one clock hour.")
    if is_start and not (is_told or read.declares_time):
        findings.warn("It gives no ends, so each row is taken to last for its series' usual step.", header)
    return rows


def _typed_batches(read: Interpretation, ends: Ends, flags: set[str]) -> Iterator[pl.DataFrame]:
    left_out = LeftOut(read)
    for batch in read.sheet.batches:
        left_out.survey(batch)
        rows = type_rows(read.dataset, read.layout, batch, read.notation, read.findings)
        ends.survey(rows)
        flags.update(flag for flag in (*FLAGS, ENDS_AMBIGUOUSLY) if rows[flag].null_count() < rows.height)
        yield rows


def _gather(dataset: Dataset, batches: Iterator[pl.DataFrame], scratch: Path) -> tuple[pl.LazyFrame, bool]:
    """One batch stays in memory. More go to disk, so that a file's size does not decide the memory used."""
    parts: list[Path] = []

    def spill(batch: pl.DataFrame) -> None:
        parts.append(scratch / f"{len(parts)}.parquet")
        batch.write_parquet(parts[-1], compression="lz4")

    held = next(batches, None)
    if held is None:
        return pl.LazyFrame(schema={**output_schema(dataset), **PASSING}), False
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
