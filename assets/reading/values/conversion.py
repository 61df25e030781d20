"""Brings values to the unit that their column is declared in."""

from decimal import Decimal
from fractions import Fraction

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
    "One stamp gives a row's span only in a steady series whose step divides the hour. Here the step changes, or "
    "the stamps are irregular. Give start and end, or a column of durations. If each value holds as far as the next "
    'stamp, declare step = "irregular".'
)


def megas_in(unit: str | None) -> Decimal:
    return MEGAS[(unit or "m")[0]]


def without_kilo(source: Source, values: pl.Series) -> pl.Series:
    """In MW or MWh, with the layout's sign and multiplier. It is rounded once."""
    above, below = (Fraction(megas_in(source.unit)) * Fraction(source.factor)).as_integer_ratio()
    if above == 1:
        return values if below == 1 else (values / below).cast(NUMBER)
    # Past this they are out of range in any case, and must not overflow first.
    bound = min(TOO_LARGE * below // abs(above) + 1, TOO_LARGE)
    scaled = values.cast(WIDE_NUMBER).clip(-bound, bound) * _wide(above) / _wide(below)
    return scaled.clip(-TOO_LARGE + 1, TOO_LARGE - 1).cast(NUMBER)


def _wide(number: int) -> pl.Series:
    return pl.Series([Decimal(number)], dtype=WIDE_NUMBER)


def energy_columns(dataset: Dataset, layout: Layout) -> list[str]:
    """Those that are given as energy, and need their rows' lengths to become power."""
    if dataset.timing is Timing.HOURS or {"hour_beginning", "hour_ending"} & layout.times.keys():
        return []
    sources = [(column, layout.columns[column.name]) for column in dataset.columns if column.name in layout.columns]
    return [column.name for column, source in sources if unit_of(column) == "mw" and (source.unit or "").endswith("h")]


def energy_to_power(dataset: Dataset, layout: Layout, rows: pl.LazyFrame, findings: Findings) -> pl.LazyFrame:
    if not (names := energy_columns(dataset, layout)):
        return rows
    seconds = (pl.col("ends_at") - pl.col("starts_at")).dt.total_seconds()
    rows = rows.with_columns(pl.col(names).cast(WIDE_NUMBER) * SECONDS_PER_HOUR / seconds)
    for name in names:
        message = "So much energy in so short a span is too large a number of MW."
        rows = findings.leave_out(rows, pl.col(name).abs() >= TOO_LARGE, layout.columns[name].header, message)
    return rows.with_columns(pl.col(names).cast(NUMBER))
