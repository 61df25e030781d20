"""Works out what a sheet's cells mean, from its header, its first rows and the words around it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import isclose

import polars as pl

from assets.reading.findings import Findings
from assets.reading.layouts.channel_columns import real_power_rows, take_unit_column, with_units_row
from assets.reading.layouts.hour_columns import Grid, find_grid, hour_headers, one_row_per_hour
from assets.reading.layouts.own_headers import Layout, check_layout, main_quantity, match_header, misspellings, unit_of
from assets.reading.layouts.resource_ids import name_resource
from assets.reading.layouts.time_zones import settle_zone
from assets.reading.layouts.title_and_footer import (
    USUAL_UNITS,
    Captions,
    Claim,
    Strength,
    captions_of,
    unit_in,
    without_unit,
)
from assets.reading.layouts.total_rows import Summaries, Total
from assets.reading.layouts.units import megas_in, rough_numbers, settle_units
from assets.reading.layouts.utility_headers import side_in_doubt, take_bare_stamp, take_other_quantity, take_other_times
from assets.reading.names import squash
from assets.reading.registry import Registry
from assets.reading.results import Unreadable
from assets.reading.sanity.unread_columns import check_captions
from assets.reading.sheets import Sheet, cell_column, peek
from assets.tariff.datasets.model import Dataset, Timing, Type

ROW_TOTAL = re.compile(
    r"(?:daily|day|row|grand)?(?:total|tot|sum)(?:usage|energy|amount|usd|forday)?|(?:usage|energy)total|daily(?:usage|energy)?"
)
GREEN_BUTTON = {"date", "starttime", "endtime"}
MOST_TOTALS_TRIED = 50
DAYS_FROM_1900_TO_1904 = 1_462


@dataclass
class Interpretation:
    sheet: Sheet
    layout: Layout
    captions: Captions
    summaries: Summaries
    unit: str = ""
    zone: str = ""
    notes: list[str] = field(default_factory=list)
    # The headers of unread columns that a warning has named already.
    told: set[str] = field(default_factory=set)


def layout_of(dataset: Dataset, sheet: Sheet) -> Layout:
    layout = match_header(dataset, sheet.header, sheet.header_line, sheet.labels)
    take_other_times(dataset, layout)
    if not is_wide(dataset, layout, sheet):
        take_other_quantity(dataset, layout)
    return layout


def is_wide(dataset: Dataset, layout: Layout, sheet: Sheet) -> bool:
    return dataset.has_times and layout.times.keys() <= {"day", "time_zone"} and bool(hour_headers(sheet.header))


def interpret(dataset: Dataset, sheet: Sheet, findings: Findings, registry: Registry | None) -> Interpretation:
    """With no registry, the sheet must name its resources itself."""
    if not dataset.nyiso and (dataset.has_times or dataset.timing is Timing.DAY):
        sheet = with_units_row(sheet)
    layout = layout_of(dataset, sheet)
    grid = find_grid(sheet, findings.file) if is_wide(dataset, layout, sheet) else None
    notes = [] if grid else [take_bare_stamp(dataset, layout, captions_of(findings.file, sheet.title))]
    if grid and "day" not in layout.times:
        raise Unreadable("It has one column per hour but no column called date. Add one.", sheet.header_line)
    summaries = _summaries(dataset, layout, grid, registry)
    if not dataset.nyiso:
        sheet = replace(sheet, batches=summaries.set_aside(sheet.batches))
    if grid:
        sheet, layout = _unfolded(dataset, sheet, layout, grid, summaries, findings)
    lacks_id = registry is not None and dataset.has_times and dataset.key == ("resource_id",)
    lacks_id = lacks_id and "resource_id" not in layout.columns and bool(main_quantity(dataset))
    check_layout(dataset, layout, sheet.labels or sheet.header, sheet.header_line, ["resource_id"] * lacks_id)
    if sheet.counts_from_1904:
        sheet = replace(sheet, batches=_counted_from_1900(sheet.batches, layout))
    first, sheet = peek(sheet)
    captions = captions_of(findings.file, sheet.title, "\n".join(summaries.footer))
    check_captions(dataset, captions, findings)
    notes.append(side_in_doubt(layout, captions))
    total_units = _units_of_totals(layout, first, summaries.totals)
    has_units = dataset.has_times and any(unit_of(one) for one in dataset.columns if one.name in layout.columns)
    channels = take_unit_column(layout, first) if has_units and not dataset.nyiso else []
    result = Interpretation(
        sheet, layout, captions, summaries, told={one.header for one in channels if one == layout.unit}
    )
    if channels and (column := main_quantity(dataset)) and not column.optional:
        result.sheet = replace(sheet, batches=real_power_rows(sheet.batches, channels, layout, findings))
    result.unit = settle_units(dataset, layout, first, captions, total_units, findings)
    result.zone = settle_zone(layout, first, captions, findings) if dataset.has_times else ""
    layout.is_clock_time = result.zone.startswith("Eastern")
    layout.is_in_order = layout.is_clock_time and _is_green_button(layout)
    if lacks_id and registry is not None:
        result.sheet, note = name_resource(dataset, layout, result.sheet, first, captions, registry)
        notes.append(note)
    for note in filter(None, notes):
        findings.warn(note)
    for header, meant in misspellings(dataset, layout):
        message = f"This column is not read. If it is meant as {meant}, rename it."
        findings.add(message, sheet.header_line, header, severity="warning")
        result.told.add(header)
    return result


def check_late_footer(read: Interpretation, findings: Findings) -> None:
    """A large file's footer comes when its rows have been read."""
    late = captions_of(footer="\n".join(read.summaries.footer))
    for claim in (*late.units, *late.zones):
        if claim.strength > Strength.MENTIONED and (claim.place, claim.text) not in read.captions.lines:
            findings.warn(f"The file is too large for {claim} to be used. If it matters, put it above the header.")


def _is_green_button(layout: Layout) -> bool:
    has_usage = any(re.match("usage|import", squash(source.header)) for source in layout.columns.values())
    return has_usage and {squash(source.header) for source in layout.times.values()} == GREEN_BUTTON


def _units_of_totals(layout: Layout, first: pl.DataFrame, totals: list[Total]) -> list[Claim]:
    """A total's own unit, unless a row adds up to it only in another. Each total is checked exactly, later."""
    named = [total for total in totals[:MOST_TOTALS_TRIED] if unit_in(total.label)]
    for total in named:
        if not (total.header and layout.step_seconds):
            continue
        [(name, texts)] = total.cells.items()
        own, hours = unit_in(total.label) or "", layout.step_seconds / 3_600
        given = (rough_numbers(pl.Series(texts))[0] or 0) * float(megas_in(own))
        row = rough_numbers(first.filter(line=total.line)[cell_column(layout.columns[name].index)]).sum()
        for unit in (own, *USUAL_UNITS) if own.endswith("h") and given else ():
            if isclose(float(row) * float(megas_in(unit)) * (1 if unit.endswith("h") else hours), given, rel_tol=0.01):
                return [Claim(unit, Strength.NAMED, "its column of totals", total.label)]
    return [Claim(unit_in(one.label) or "", Strength.NAMED, "its totals", one.label) for one in named]


def _summaries(dataset: Dataset, layout: Layout, grid: Grid | None, registry: Registry | None) -> Summaries:
    types = {column.name: column.type for column in dataset.columns if column.name in layout.columns}
    quantities = {name: [layout.columns[name].index] for name, kind in types.items() if kind is Type.NUMBER}
    if grid:
        quantities = {
            one.name: list(grid.times) for one in dataset.values if one.type is Type.NUMBER and not one.optional
        }
    is_dated = dataset.timing is not Timing.VALIDITY
    required = [one.name for one in dataset.columns if is_dated or not one.optional]
    return Summaries(
        times=[source.index for role, source in layout.times.items() if role != "time_zone" and is_dated],
        names=[layout.columns[name].index for name in required if types.get(name, Type.NUMBER) is not Type.NUMBER],
        quantities=quantities,
        may_have_time=bool(grid) or "amount_usd" in quantities,
        is_name=lambda text: bool(registry and registry.resources_called(text)),
    )


def _unfolded(
    dataset: Dataset, sheet: Sheet, layout: Layout, grid: Grid, summaries: Summaries, findings: Findings
) -> tuple[Sheet, Layout]:
    """The sheet with a row for each column of the grid, and its layout."""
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
    sheet = one_row_per_hour(dataset, sheet, findings.file)
    layout = match_header(dataset, sheet.header, sheet.header_line, sheet.labels)
    take_other_times(dataset, layout)
    layout.step_seconds = grid.step_seconds
    layout.unknown = [one for one in layout.unknown if one.header not in [total.header for total in totals]]
    for role in grid.roles:
        step_seconds = grid.step_seconds if grid.roles == ("start",) else None
        layout.times[role] = replace(layout.times[role], zone=grid.zone, step_seconds=step_seconds)
    name = sheet.header[-1]
    layout.columns[name] = replace(layout.columns[name], unit=grid.unit, header=grid.unit or "each hour's value")
    return sheet, layout


def _counted_from_1900(batches: Iterator[pl.DataFrame], layout: Layout) -> Iterator[pl.DataFrame]:
    def shifted(name: str) -> pl.Expr:
        parts = pl.col(name).str.extract_groups(r"^([3-7][0-9]{4})(\.[0-9]+)?$").struct
        days = (parts.field("1").cast(pl.Int32) + DAYS_FROM_1900_TO_1904).cast(pl.String)
        return (days + parts.field("2").fill_null("")).fill_null(pl.col(name)).alias(name)

    for batch in batches:
        yield batch.with_columns(shifted(cell_column(source.index)) for source in layout.times.values())
