"""Types one batch of cells, reports its bad rows and leaves them out."""

import polars as pl

from assets.datasets.model import Dataset
from assets.reading.cells import DTYPES, nulls, out_of_range, type_column
from assets.reading.findings import Findings
from assets.reading.headers import Layout
from assets.reading.notation import Notation
from assets.reading.sheets import cell_column
from assets.reading.timing import FLAGS, TIMESTAMP, type_times


def output_schema(dataset: Dataset) -> pl.Schema:
    columns = {column.name: DTYPES[column.type] for column in dataset.columns}
    times = {"starts_at": TIMESTAMP, "ends_at": TIMESTAMP} if dataset.has_times else {}
    return pl.Schema({"line": pl.Int32, **columns, "operating_day": pl.Date, "last_day": pl.Date, **times})


def type_rows(
    dataset: Dataset, layout: Layout, batch: pl.DataFrame, notation: Notation, findings: Findings
) -> pl.DataFrame:
    columns, flaws = type_times(dataset, layout.times, batch, notation.order)
    for column in dataset.columns:
        source = layout.columns.get(column.name)
        if source is None:
            columns[column.name] = nulls(DTYPES[column.type], batch.height)
            continue
        texts = batch[cell_column(source.index)]
        values, messages = type_column(column, texts, notation.mark)
        columns[column.name] = values
        flaws += [
            (source.header, one) for one in (messages, out_of_range(column, values, texts)) if one is not None
        ]
    flags = {flag: nulls(pl.Boolean, batch.height) for flag in FLAGS}
    rows = pl.DataFrame({"line": batch["line"], **flags, **columns})
    is_good = pl.repeat(True, batch.height, eager=True)
    if "fault" in batch.columns:
        # Its cells have shifted, so that what they seem to say is no more than noise.
        is_good = batch["fault"].is_null()
        findings.add_rows(None, rows.with_columns(message=batch["fault"]).filter(~is_good))
    elif not flaws:
        return rows
    is_split = is_good
    for header, messages in flaws:
        findings.add_rows(
            header, rows.with_columns(message=messages).filter(is_split & messages.is_not_null())
        )
        is_good = is_good & messages.is_null()
    return rows.filter(is_good)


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
