"""The steps that leave a sheet with plain rows: no totals, one time in each, and the usual date numbers."""

import re
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from assets.reading.layouts.declaring.columns import take_declared_roles
from assets.reading.layouts.declaring.resource_columns import quantity_across
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.own_headers import take_own_headers
from assets.reading.layouts.times.hour_columns import one_row_per_hour
from assets.reading.layouts.times.utility_headers import take_other_times
from assets.reading.layouts.title_and_footer import without_unit
from assets.reading.layouts.total_rows import Summaries, Total
from assets.reading.names import squash
from assets.reading.results import Unreadable
from assets.reading.sheets import cell_column
from assets.tariff.datasets.model import Timing, Type

ROW_TOTAL = re.compile(
    r"(?:daily|day|row|grand)?(?:total|tot|sum)(?:usage|energy|amount|usd|forday)?|(?:usage|energy)total|daily(?:usage|energy)?"
)
DAYS_FROM_1900_TO_1904 = 1_462


def set_totals_aside(read: Interpretation) -> None:
    dataset, layout, grid, registry = read.dataset, read.layout, read.grid, read.registry
    types = {column.name: column.type for column in dataset.columns if column.name in layout.columns}
    quantities = {name: [layout.columns[name].index] for name, kind in types.items() if kind is Type.NUMBER}
    if grid:
        quantities = {
            one.name: list(grid.times) for one in dataset.values if one.type is Type.NUMBER and not one.optional
        }
    elif read.across:
        quantities[quantity_across(read).name] = list(read.across)
    is_dated = dataset.timing is not Timing.VALIDITY
    required = [one.name for one in dataset.columns if is_dated or not one.optional]
    read.summaries = Summaries(
        times=[source.index for role, source in layout.times.items() if role != "time_zone" and is_dated],
        names=[layout.columns[name].index for name in required if types.get(name, Type.NUMBER) is not Type.NUMBER],
        quantities=quantities,
        may_have_time=bool(grid) or "amount_usd" in quantities,
        is_name=lambda text: bool(registry and registry.resources_called(text)),
    )
    if not dataset.nyiso:
        read.sheet = replace(read.sheet, batches=read.summaries.set_aside(read.sheet.batches))


def unfold_hour_columns(read: Interpretation) -> None:
    """Gives the sheet a row for each column of the grid, and a new layout."""
    dataset, sheet, layout, summaries = read.dataset, read.sheet, read.layout, read.summaries
    if not (grid := read.grid):
        return
    if dataset.timing is Timing.HOURS and grid.step_seconds != 3_600:
        raise Unreadable(
            f"A row of {dataset.name} must be exactly one clock hour, but these columns are "
            f"{grid.step_seconds // 60} minutes apart. Add them up by hour, or give the file as meter.",
            sheet.header_line,
        )
    totals = [one for one in layout.unknown if ROW_TOTAL.fullmatch(squash(without_unit(one.header)))][:1]
    # A column called kWh, beside one for each hour, is the day's and not a second value.
    beside = [layout.columns[name] for name in summaries.quantities if name in layout.columns]
    totals = totals or [one for one in beside if (one.unit or "h").endswith("h")]
    hidden = {one.index for one in (*totals, *beside)}
    header = ["total" if index in hidden else text for index, text in enumerate(sheet.header)]

    def with_row_totals(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        for batch in batches:
            for source in totals:
                for line, text in batch.select("line", cell_column(source.index)).drop_nulls().iter_rows():
                    cells = {name: [text.strip()] for name in summaries.quantities}
                    summaries.totals.append(Total(line, source.header, cells, header=source.header))
            yield batch

    sheet = replace(sheet, header=header, labels=sheet.labels or sheet.header, batches=with_row_totals(sheet.batches))
    read.sheet = one_row_per_hour(dataset, sheet, read.findings.file)
    take_own_headers(read)
    take_declared_roles(read)
    take_other_times(read)
    layout = read.layout
    layout.folded = range(len(read.sheet.header) - len(grid.roles) - 1, len(read.sheet.header))
    layout.step_seconds = grid.step_seconds
    layout.unknown = [one for one in layout.unknown if one.header not in [total.header for total in totals]]
    for role in grid.roles:
        step_seconds = grid.step_seconds if grid.roles == ("start",) else None
        layout.times[role] = replace(layout.times[role], zone=grid.zone, step_seconds=step_seconds)
    name = read.sheet.header[-1]
    layout.columns[name] = replace(layout.columns[name], unit=grid.unit, header=grid.unit or "each hour's value")


def count_days_from_1900(read: Interpretation) -> None:
    def shifted(name: str) -> pl.Expr:
        parts = pl.col(name).str.extract_groups(r"^([3-7][0-9]{4})(\.[0-9]+)?$").struct
        days = (parts.field("1").cast(pl.Int32) + DAYS_FROM_1900_TO_1904).cast(pl.String)
        return (days + parts.field("2").fill_null("")).fill_null(pl.col(name)).alias(name)

    if read.sheet.counts_from_1904:
        times = read.layout.times.values()
        batches = (batch.with_columns(shifted(cell_column(one.index)) for one in times) for batch in read.sheet.batches)
        read.sheet = replace(read.sheet, batches=batches)
