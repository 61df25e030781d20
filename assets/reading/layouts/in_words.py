"""Says how a table was read, for `check` to show."""

import numpy as np
import polars as pl

from assets.reading.layouts.declaring.as_declaration import declaration_of
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.results import Understanding
from assets.reading.time.row_lengths import step_text
from assets.tariff.datasets.model import Dataset, Timing

SAMPLE_ROWS = 5_000
MOST_LINES_NAMED = 5


def understanding_of(dataset: Dataset, read: Interpretation, rows: pl.LazyFrame) -> Understanding:
    left_out = tuple(
        source.header
        for source in sorted([*read.layout.unknown, *read.ignored], key=lambda one: one.index)
        if source.header
    )
    notes = list(read.notes)
    if lines := sorted(set(read.summaries.lines)):
        more = f" and {len(lines) - MOST_LINES_NAMED:,} more" * (len(lines) > MOST_LINES_NAMED)
        notes.append(f"Lines set aside as totals or footers: {', '.join(map(str, lines[:MOST_LINES_NAMED]))}{more}.")
    layout = read.declared.name if read.declared.files else ""
    if dataset.nyiso:
        step = "RTD intervals" if dataset.nyiso.stamp_ends_interval else step_text(3_600)
        return Understanding("$/MWh", read.zone, step, left_out, tuple(notes), layout)
    declaration = declaration_of(read).text
    return Understanding(read.unit, read.zone, _step(dataset, rows), left_out, tuple(notes), layout, declaration)


def _step(dataset: Dataset, rows: pl.LazyFrame) -> str:
    """The commonest among the first rows."""
    if dataset.timing not in (Timing.SERIES, Timing.HOURS):
        return {Timing.DAY: "1 day", Timing.MONTH: "1 month"}.get(dataset.timing, "")
    sample = rows.head(SAMPLE_ROWS).select("starts_at", "ends_at").collect()
    starts, ends = (column.to_physical().drop_nulls().to_numpy() // 1_000_000 for column in sample)
    lengths, counts = np.unique(
        ends - starts if len(starts) == len(ends) else np.diff(np.unique(ends)), return_counts=True
    )
    return "mostly " * (len(lengths) > 1) + step_text(int(lengths[counts.argmax()])) if len(lengths) else ""
