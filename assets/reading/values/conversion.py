"""Brings values to the unit that their column is declared in."""

from decimal import Decimal

import polars as pl

from assets.reading.findings import Findings
from assets.reading.sheet_layout import Layout, Source, unit_of
from assets.reading.values.cells import NUMBER
from assets.reading.values.numbers import PLACES, TOO_LARGE
from assets.tariff.datasets.model import Dataset, Timing

MEGAS = {"w": Decimal("0.000001"), "k": Decimal("0.001"), "m": Decimal(1), "g": Decimal(1_000)}
SECONDS_PER_HOUR = 3_600
WIDE_NUMBER = pl.Decimal(38, PLACES)
NO_STEADY_STEP = (
    "Energy becomes MW only over a known span, but this stamp is not one of a steady series that divides the "
    "hour. Give start and end, or give MW."
)


def megas_in(unit: str | None) -> Decimal:
    return MEGAS[(unit or "m")[0]]


def without_kilo(source: Source, values: pl.Series) -> pl.Series:
    megas = megas_in(source.unit)
    if megas > 1:
        # Past this they are out of range in any case, and must not overflow first.
        return (values.clip(-100_000, 100_000) * int(megas)).cast(NUMBER)
    return (values / int(1 / megas)).cast(NUMBER) if megas < 1 else values


def energy_to_power(dataset: Dataset, layout: Layout, rows: pl.LazyFrame, findings: Findings) -> pl.LazyFrame:
    sources = [(column, layout.columns[column.name]) for column in dataset.columns if column.name in layout.columns]
    names = [column.name for column, source in sources if unit_of(column) == "mw" and (source.unit or "").endswith("h")]
    if not names or dataset.timing is Timing.HOURS or {"hour_beginning", "hour_ending"} & layout.times.keys():
        return rows
    if "interval_end" in layout.times:
        rows = _with_steady_step(dataset, rows)
        rows = findings.leave_out(
            rows, pl.col("starts_at").is_null(), layout.times["interval_end"].header, NO_STEADY_STEP
        )
    seconds = (pl.col("ends_at") - pl.col("starts_at")).dt.total_seconds()
    rows = rows.with_columns(pl.col(names).cast(WIDE_NUMBER) * SECONDS_PER_HOUR / seconds)
    for name in names:
        message = "So much energy in so short a span is too large a number of MW."
        rows = findings.leave_out(rows, pl.col(name).abs() >= TOO_LARGE, layout.columns[name].header, message)
    return rows.with_columns(pl.col(names).cast(NUMBER))


def _with_steady_step(dataset: Dataset, rows: pl.LazyFrame) -> pl.LazyFrame:
    """Gives each row its start, so that its energy can never be stretched over a gap before it."""
    key = [*dataset.key, "whole_file"]
    rows = rows.with_columns(whole_file=True)
    end_seconds = pl.col("ends_at").dt.epoch("s")
    steps = rows.group_by(key).agg(step_seconds=end_seconds.unique().sort().diff().drop_nulls().mode().min()).collect()
    step = pl.col("step_seconds")
    is_steady = (SECONDS_PER_HOUR % step == 0) & (end_seconds % step == 0)
    return rows.join(steps.lazy(), on=key, how="left", nulls_equal=True, maintain_order="left").with_columns(
        starts_at=pl.when(is_steady).then(pl.col("ends_at") - pl.duration(seconds=step))
    )
