"""Turns a sheet with a column for each resource into a row for each."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from assets.reading.declared.declaration import STATEMENT
from assets.reading.layouts.declaring.columns import column_name, place_of_column
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import UNIT, unit_in
from assets.reading.registry import Registry
from assets.reading.results import Unreadable, quoted
from assets.reading.sheet_layout import Source, sole_number, unit_of
from assets.reading.sheets import cell_column, one_row_per_column
from assets.reading.values.cells import clean
from assets.tariff.datasets.model import Column, Grid


def resources_heading(header: str, registry: Registry) -> set[str]:
    """The header may add a unit, as in GT1 (kW)."""
    bare = UNIT.sub("", header.lower()).replace("()", "").replace("[]", "").strip(" _-,.")
    return registry.resources_called(clean(header)) or (registry.resources_called(bare) if bare else set())


def take_resource_columns(read: Interpretation) -> None:
    declared, layout = read.declared, read.layout
    if not declared.resources_across:
        return
    if read.is_wide or "resource_id" not in [column.name for column in read.dataset.columns]:
        raise Unreadable(f"It cannot have a column for each resource, as {declared.name} says.", read.sheet.header_line)
    picking = {place_of_column(read.sheet, header, declared) for header in (*declared.keep, *declared.negative)}
    rivals = [
        layout.columns.pop(name) for name in ("resource_id", quantity_across(read).name) if name in layout.columns
    ]
    for source in sorted([*layout.unknown, *rivals], key=lambda one: one.index):
        if source.header and source.index not in picking:
            read.across[source.index] = _resource_of(source, read)
    if not read.across:
        raise Unreadable(f"It has no column left for a resource, as {declared.name} has them.", read.sheet.header_line)


def quantity_across(read: Interpretation) -> Column:
    dataset, declared = read.dataset, read.declared
    if isinstance(declared.resources_across, str):
        name = column_name(dataset, declared, declared.resources_across)
        return next(column for column in dataset.columns if column.name == name)
    if not (column := sole_number(dataset)):
        example = f'resources_across = "{dataset.columns[-1].name}"'
        raise Unreadable(f"{dataset.name} has several values, so {declared.name} must say which, as in {example}.")
    return column


def _resource_of(source: Source, read: Interpretation) -> str:
    if read.declared.table == STATEMENT or not read.registry:
        return source.header
    found = resources_heading(source.header, read.registry)
    if len(found) != 1:
        count = "more than one" if found else "none"
        raise Unreadable(
            f"By {read.declared.name} each other column is a resource, but this is {count} "
            f"that is registered. Give it one row in resource_map.csv, or add ignore = [{quoted(source.header)}].",
            read.sheet.header_line,
            source.header,
        )
    return min(found)


def unfold_resource_columns(read: Interpretation) -> None:
    if not (across := read.across):
        return
    sheet, layout, column = read.sheet, read.layout, quantity_across(read)
    headers = {index: sheet.as_spelled[index] for index in across}
    if twice := [index for index in across if list(across.values()).count(across[index]) > 1]:
        message = f"{across[twice[0]]} has two columns, this and {quoted(headers[twice[-1]])}. "
        raise Unreadable(f"{message}Ignore one in {read.declared.name}.", sheet.header_line, headers[twice[0]])
    # A resource may be called MW_PLANT, or SOLAR 5 MW.
    registry = read.registry or Registry()
    units = {None if registry.registered_as(clean(text)) else unit_in(text) for text in headers.values()}
    if len(units - {None}) > 1 or (len(units) > 1 and not read.declared.unit):
        raise Unreadable(
            "Its resources' columns are not all in one unit. Ignore some, or split the file.", sheet.header_line
        )
    folded = one_row_per_column(sheet, {index: (name,) for index, name in across.items()}, ["resource_id", column.name])
    kept = [index for index in range(len(sheet.header)) if index not in across]
    layout.unknown = [one for one in layout.unknown if one.index not in across]
    layout.move({old: new for new, old in enumerate(kept)})
    read.span = read.span and replace(read.span, index=kept.index(read.span.index))
    layout.folded = range(len(kept), len(kept) + 2)
    layout.columns["resource_id"] = Source(len(kept), "resource_id")
    layout.columns[column.name] = Source(len(kept) + 1, units.pop() or "each resource's value", unit_of(column))
    read.sheet = replace(folded, batches=_filled(folded.batches, cell_column(len(kept) + 1), read))


def _filled(batches: Iterator[pl.DataFrame], value: str, read: Interpretation) -> Iterator[pl.DataFrame]:
    """A blank cell is a row that the file does not have."""
    for batch in batches:
        is_filled = pl.col(value).fill_null("").str.strip_chars() != ""
        filled = batch.filter(is_filled | (pl.col("fault").is_not_null() if "fault" in batch.columns else False))
        if filled.height < batch.height and read.dataset.grid is Grid.HOUR and read.declared.table != STATEMENT:
            read.findings.warn(
                "A blank cell is read as no row, and so as nothing scheduled. If that is meant, write 0."
            )
        if filled.height:
            yield filled
