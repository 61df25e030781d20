"""Brings kW, kWh and MWh to the unit that a column is declared in."""

from dataclasses import replace

import polars as pl

from assets.reading.cells import NUMBER, clean
from assets.reading.findings import Findings
from assets.reading.headers import UNITS, Layout, Source, unit_of
from assets.reading.numbers import PLACES, TOO_LARGE
from assets.reading.results import Unreadable, quoted
from assets.reading.sheets import cell_column
from assets.reading.timing import Flaw, flaw_where
from assets.tariff.datasets.model import Dataset, Timing

SECONDS_PER_HOUR = 3_600
WIDE_NUMBER = pl.Decimal(38, PLACES)
NO_STEADY_STEP = (
    "Energy becomes MW only over a known span, but this stamp is not one of a steady series that divides the "
    "hour. Give start and end, or give MW."
)


def take_unit_from_column(dataset: Dataset, layout: Layout, batch: pl.DataFrame) -> None:
    """A column called `value` is in the unit that the first row's `unit` names."""
    for column in dataset.columns:
        source = layout.columns.get(column.name)
        if source and layout.unit and unit_of(column) and source.unit is None:
            text = clean(batch[cell_column(layout.unit.index)][0] or "")
            if text.lower() not in UNITS:
                message = f"{quoted(text)} is not MW, kW, MWh or kWh, so the unit of the values is not known."
                raise Unreadable(message, batch["line"][0], layout.unit.header)
            layout.columns[column.name] = replace(source, unit=text.lower())


def other_units(source: Source, layout: Layout, batch: pl.DataFrame) -> list[Flaw]:
    """A column called `unit` may name a generating unit, so only a unit of measure in it counts."""
    if not (layout.unit and source.unit):
        return []
    units = batch[cell_column(layout.unit.index)].str.strip_chars().str.to_lowercase()
    differs = units.str.contains("^[kmg]?w ?(?:h|hr)?$") & (units != source.unit)
    message = f"This is not the unit in which {source.header} is read. Use one unit, and name it in the header."
    return flaw_where(differs, layout.unit.header, message)


def without_kilo(source: Source, values: pl.Series) -> pl.Series:
    return (values / 1_000).cast(NUMBER) if source.unit in ("kw", "kwh") else values


def energy_to_power(dataset: Dataset, layout: Layout, rows: pl.LazyFrame, findings: Findings) -> pl.LazyFrame:
    sources = [(column, layout.columns[column.name]) for column in dataset.columns if column.name in layout.columns]
    names = [column.name for column, source in sources if unit_of(column) == "mw" and source.unit in ("mwh", "kwh")]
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
