"""Tells a register's running total from each interval's own energy."""

import polars as pl

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.unapplied_words import CUMULATIVE
from assets.reading.sheet_layout import main_quantity

FEWEST_REGISTER_ROWS = 8
MOST_REGISTER_ROWS = 1_000_000
DIFFERENCE = "Give each interval's own energy: its reading less the one before."


def check_not_cumulative(read: Interpretation, rows: pl.LazyFrame) -> None:
    """A register counts up for ever, so its readings are far more than any interval's energy."""
    dataset, layout, findings = read.dataset, read.layout, read.findings
    column = main_quantity(dataset)
    if not column or dataset.key != ("resource_id",):
        return
    source = layout.columns[column.name]
    said = read.captions.saying(CUMULATIVE) or (read.register_column and f"the column {read.register_column}")
    is_energy = (source.unit or "").endswith("h") or bool(layout.step_seconds)
    if not (said or is_energy):
        return
    value = pl.col(column.name).cast(pl.Float64).sort_by("ends_at", "starts_at").drop_nulls()
    rise = value.diff().drop_nulls()
    counts_up = (rise.min() >= 0) & (2 * (rise > 0).sum() > rise.len()) & (value.first() >= 0)
    # A schedule may climb evenly for a few hours. A register that does starts near zero, or far above its step.
    is_ramp = (rise.max() - rise.min() < 1e-9) & (value.first() / rise.max()).is_between(2, 20) & (rise.len() < 25)
    is_register = (
        (rise.min() >= 0) & (rise.max() > 0) if said else counts_up & (rise.len() >= FEWEST_REGISTER_ROWS) & ~is_ramp
    )
    series = rows.head(MOST_REGISTER_ROWS).group_by(dataset.key).agg(is_register=is_register, line=pl.min("line"))
    found = series.filter("is_register").sort("line").head(1).collect()
    if found.height and said:
        message = f"These are a register's cumulative readings: {said} says so, and they never fall. {DIFFERENCE}"
        findings.add_for_table(message, found["line"][0], source.header)
    elif found.height:
        message = f"The values of {found[0, 0]} never fall, like a register's cumulative readings, but each is read "
        findings.warn(message + "as its own interval's. If they are cumulative, give the differences.", source.header)
    elif said:
        findings.warn(f"Each value is read as its own interval's, though {said} speaks of cumulative readings.")
