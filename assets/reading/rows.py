"""Types one batch of cells, reports its bad rows and leaves them out."""

import polars as pl

from assets.reading.cells import DTYPES, nulls, out_of_range, type_column
from assets.reading.findings import Findings
from assets.reading.headers import Layout, Source
from assets.reading.notation import Notation
from assets.reading.sheets import cell_column
from assets.reading.timing import FLAGS, TIMESTAMP, Flaw, type_times
from assets.reading.units import other_units, without_kilo
from assets.tariff.datasets.model import Dataset


def output_schema(dataset: Dataset) -> pl.Schema:
    columns = {column.name: DTYPES[column.type] for column in dataset.columns}
    times = {"starts_at": TIMESTAMP, "ends_at": TIMESTAMP} if dataset.has_times else {}
    return pl.Schema({"line": pl.Int32, **columns, "operating_day": pl.Date, "last_day": pl.Date, **times})


def type_rows(
    dataset: Dataset, layout: Layout, batch: pl.DataFrame, notation: Notation, findings: Findings
) -> pl.DataFrame:
    columns, flaws = type_times(dataset, layout.times, batch, notation.order)
    if "hour_header" in batch.columns and flaws:
        is_unused = _is_unused_hour(layout, batch, columns)
        if is_unused.any():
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
    no_flag = nulls(pl.Boolean, batch.height)
    rows = pl.DataFrame({"line": batch["line"], **dict.fromkeys(FLAGS, no_flag), **columns})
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
        if "hour_header" in batch.columns and header in [source.header for source in _hour_and_value(layout)]:
            described = described.with_columns(header=batch["hour_header"])
        findings.add_rows(header, described.filter(is_split & messages.is_not_null()))
        is_good = is_good & messages.is_null()
    return rows.filter(is_good)


def _hour_and_value(layout: Layout) -> list[Source]:
    """The two columns that a sheet with one column per hour was folded into."""
    return sorted([*layout.times.values(), *layout.columns.values()], key=lambda source: source.index)[-2:]


def _is_unused_hour(layout: Layout, batch: pl.DataFrame, times: dict[str, pl.Series]) -> pl.Series:
    """An hour that a row's day lacks is left blank or, for hour 25, often zero."""
    hours, values = (
        batch[cell_column(source.index)].fill_null("").str.strip_chars() for source in _hour_and_value(layout)
    )
    is_filler = (values == "") | (hours.str.contains("25|[*x]") & values.str.contains("^0[.,]?0*$"))
    return is_filler & times["ends_at"].is_null() & times["operating_day"].is_not_null()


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
