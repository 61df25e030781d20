"""Types one batch of cells, reports its bad rows and leaves them out."""

import polars as pl

from assets.common.clock import hours_of
from assets.reading.findings import Findings
from assets.reading.layouts.interpretation import Notation
from assets.reading.layouts.units import other_units
from assets.reading.sheet_layout import Layout
from assets.reading.sheets import cell_column
from assets.reading.time.row_lengths import type_durations
from assets.reading.time.row_times import ENDS_AMBIGUOUSLY, FLAGS, NO_SUCH_TIME, TIMESTAMP, Flaw, type_times
from assets.reading.values.cells import DTYPES, by_distinct, nulls, out_of_range, type_column
from assets.reading.values.conversion import without_kilo
from assets.tariff.datasets.model import Dataset, Timing, Type

# What rows carry until the steps that need the whole file are done.
PASSING = dict.fromkeys((*FLAGS, ENDS_AMBIGUOUSLY, "lacks_unit"), pl.Boolean()) | {
    "duration": pl.Float64(),
    "channel": pl.String(),
}
FILLER = r"(?i)^[\s$]*(?:0[.,]?0*|-|n/?a|null)?\s*$"


def output_schema(dataset: Dataset) -> pl.Schema:
    columns = {column.name: DTYPES[column.type] for column in dataset.columns}
    times = {"starts_at": TIMESTAMP, "ends_at": TIMESTAMP} if dataset.has_times else {}
    return pl.Schema({"line": pl.Int32, **columns, "operating_day": pl.Date, "last_day": pl.Date, **times})


def type_rows(
    dataset: Dataset, layout: Layout, batch: pl.DataFrame, notation: Notation, findings: Findings
) -> pl.DataFrame:
    columns, flaws = type_times(dataset, layout.times, batch, notation.order, dataset.timing is not Timing.SPANS)
    if (is_no_time := columns.pop(NO_SUCH_TIME, None)) is not None:
        is_unused = _is_unused_time(dataset, layout, batch, is_no_time)
        if is_unused.any():
            _tell_of_spring_zeros(layout, batch.filter(is_unused), columns["operating_day"].filter(is_unused), findings)
            return type_rows(dataset, layout, batch.filter(~is_unused), notation, findings)
    for column in dataset.columns:
        source = layout.columns.get(column.name)
        if source is None:
            columns[column.name] = nulls(DTYPES[column.type], batch.height)
            continue
        texts = batch[cell_column(source.index)]
        values, messages = type_column(column, texts, notation.mark)
        columns[column.name] = values = without_kilo(source, values)
        flaws += [(source.header, one) for one in (messages, out_of_range(column, values, texts)) if one is not None]
        flaws += [] if column.optional else other_units(source, layout, batch)
    if layout.duration:
        lengths, messages = type_durations(layout.duration, batch[cell_column(layout.duration.index)])
        columns |= lengths
        flaws += [] if messages is None else [(layout.duration.header, messages)]
    if layout.channel:
        cells = by_distinct([batch[cell_column(layout.channel.index)]], lambda text: (text,), {"channel": pl.String})
        columns |= cells
    no_flag = nulls(pl.Boolean, batch.height)
    rows = pl.DataFrame({"line": batch["line"], **dict.fromkeys((*FLAGS, ENDS_AMBIGUOUSLY), no_flag), **columns})
    return _good_rows(rows, flaws, layout, batch, findings) if flaws or "fault" in batch.columns else rows


def _good_rows(
    rows: pl.DataFrame, flaws: list[Flaw], layout: Layout, batch: pl.DataFrame, findings: Findings
) -> pl.DataFrame:
    is_split = pl.repeat(True, batch.height, eager=True)
    if "fault" in batch.columns:
        # What the shifted cells of such a row seem to say is not worth reporting.
        is_split = batch["fault"].is_null()
        findings.add_rows(
            None,
            rows.with_columns(message=batch["fault"])
            .filter(~is_split)
            .unique(["line", "message", "operating_day"], maintain_order=True),
        )
    is_good = is_split
    for header, messages in flaws:
        described = rows.with_columns(message=messages)
        if "hour_header" in batch.columns and header in _folded_headers(layout):
            described = described.with_columns(header=batch["hour_header"])
        findings.add_rows(header, described.filter(is_split & messages.is_not_null()))
        is_good = is_good & messages.is_null()
    return rows.filter(is_good)


def _folded_headers(layout: Layout) -> list[str]:
    """The columns that a sheet with a column for each hour, or for each resource, was folded into."""
    sources = (*layout.times.values(), *layout.columns.values())
    return [source.header for source in sources if source.index in layout.folded]


def _is_unused_time(dataset: Dataset, layout: Layout, batch: pl.DataFrame, is_no_time: pl.Series) -> pl.Series:
    """A full grid has a blank or a zero in an hour that its day lacks."""
    numbers = [
        layout.columns[one.name] for one in dataset.values if one.type is Type.NUMBER and one.name in layout.columns
    ]
    is_unused = is_no_time.fill_null(False) & bool(numbers and not dataset.nyiso and dataset.timing is not Timing.SPANS)
    for source in numbers:
        is_unused &= batch[cell_column(source.index)].fill_null("").str.contains(FILLER)
    return is_unused


def _tell_of_spring_zeros(layout: Layout, unused: pl.DataFrame, days: pl.Series, findings: Findings) -> None:
    """A file that counts the day's 23 hours straight through could look the same."""
    cells = [pl.col(cell_column(source.index)) for source in layout.columns.values()]
    times = [pl.col(cell_column(source.index)) for role, source in layout.times.items() if role != "day"]
    is_zero = pl.any_horizontal(cell.str.contains(r"^[\s$]*0[.,]?0*\s*$") for cell in cells)
    is_spare = pl.any_horizontal(cell.str.contains(r"^25$|[*x?]$") for cell in times)
    for day in unused.with_columns(day=days).filter(is_zero & ~is_spare)["day"].unique():
        if len(hours_of(day)) < 24:
            message = "The clock skips 02:00 to 02:59 that night, so the zeros there are passed over."
            findings.add(message, days=[day], severity="warning")


def without_filler(batch: pl.DataFrame, header: list[str]) -> pl.DataFrame:
    """Drops empty rows, and the header where it comes again in files joined end to end."""
    names = [cell_column(index) for index in range(len(header))]
    probe = next((index for index, text in enumerate(header) if text.strip()), 0)
    first = batch[names[probe]]
    # Text that starts with a space or a control character sorts before "!".
    if not (first.null_count() or (first < "!").any() or (first == header[probe]).any()):
        return batch
    cells = [pl.col(name).fill_null("").str.strip_chars() for name in names]
    is_empty = pl.all_horizontal(cell == "" for cell in cells)
    is_header = pl.all_horizontal(cell == text.strip() for cell, text in zip(cells, header, strict=True))
    is_sound = pl.col("fault").is_null() if "fault" in batch.columns else pl.lit(True)
    return batch.filter(~(is_sound & (is_empty | is_header)))
