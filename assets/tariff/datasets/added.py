"""Holding what a user's tables.py declares to what can be read and loaded."""

from collections.abc import Iterator
from typing import Any

from assets.common.extension_folder import NAME, NAME_RULE, TABLES
from assets.common.extensions import Extension, declared_tables
from assets.tariff.datasets.energy import KINDS
from assets.tariff.datasets.model import Column, Dataset, Grid, Timing, Type

GRIDS = {
    Timing.SERIES: (Grid.HOUR, Grid.INTERVAL, Grid.SPAN),
    Timing.HOURS: (Grid.SPAN,),
    Timing.SPANS: (Grid.SPAN, Grid.EVENT, Grid.INTERVAL),
}
ONLY_OURS = ("nyiso", "reads_history", "reads_day_before", "reads_month_of", "needs_whole_month_with")
# What reading and loading put beside a table's own columns.
OUR_COLUMNS = (
    *("operating_day", "last_day", "day", "date", "month", "valid_from", "valid_to", "start", "end", "time_zone"),
    *("hour_beginning", "hour_ending", "hour_end", "interval_start", "interval_end", "starts_at", "ends_at", "seconds"),
    *("source", "line", "layer", "file_index", "is_complete", "price_version"),
)


def users_tables(extension: Extension, known: dict[str, Dataset]) -> dict[str, Dataset]:
    """`known` are ours and those of the extensions before it."""
    file, declared = extension.folder / TABLES, declared_tables(extension)
    if not isinstance(declared, list | tuple) or not all(isinstance(each, Dataset) for each in declared):
        raise extension.refusal(file, "must set DATASETS to a list of Dataset.", "DATASETS")
    own: dict[str, Dataset] = {}
    for dataset in declared:
        for near, fault in _faults(dataset, known | own):
            raise extension.refusal(file, f"the table {dataset.name} {fault}", near)
        own[dataset.name] = dataset
    return own


def _faults(dataset: Dataset, others: dict[str, Dataset]) -> Iterator[tuple[Any, str]]:
    """Each with a word that stands near it. Only the first is asked for, so each may count on those before."""
    name = dataset.name
    if not isinstance(name, str) or not NAME.fullmatch(name):
        yield name, f"needs another name. {NAME_RULE}"
    if name in others:
        yield name, "has the name of a table that nysettle or an extension has already. Choose another."
    for other in others.values():
        for stem in other.nyiso.stems if other.nyiso else (other.name,):
            shorter, longer = sorted((text.replace("_", "").lower() for text in (name, stem)), key=len)
            if longer.startswith(shorter):
                yield name, f"and {stem} could be taken for each other, as a file is known by how its name starts."
    for field, kind in (("key", str), ("columns", Column), ("kinds", str)):
        if not _is_tuple_of(getattr(dataset, field), kind):
            yield name, f"must have a tuple of {kind.__name__} as its `{field}`. A tuple of one has a comma: (x,)."
    if not (isinstance(dataset.timing, Timing) and isinstance(dataset.description, str)):
        yield name, "must have a description and then a Timing."
    if dataset.grid not in (grids := GRIDS.get(dataset.timing, (Grid.DAY,))):
        yield name, f"has {dataset.timing}, which goes with {' or '.join(map(str, grids))}."
    for field in (field for field in ONLY_OURS if getattr(dataset, field)):
        yield field, f"sets `{field}`, which only nysettle's own tables may."
    is_averaged = dataset.grid in (Grid.HOUR, Grid.INTERVAL)
    if type(dataset.lookback_days) is not int or not 0 <= dataset.lookback_days <= (0 if is_averaged else 366):
        yield "lookback_days", "may look back a whole number of days up to 366, and none where it is averaged."
    columns = [column.name for column in dataset.columns]
    for column in dataset.columns:
        if fault := _column_fault(column, columns, is_averaged and column.name not in dataset.key):
            yield column.name, f"has the column {column.name!r}, {fault}"
    for words, known, what in (
        (dataset.key, columns, "one of its columns"),
        (dataset.kinds, KINDS, "a kind of resource"),
    ):
        yield from ((word, f"names {word!r}, which is not {what}.") for word in words if word not in known)
    if not columns or (is_averaged and not dataset.values):
        yield name, "has no column of values."


def _column_fault(column: Column, names: list[str], is_averaged: bool) -> str | None:
    if not isinstance(column.name, str) or not NAME.fullmatch(column.name):
        return f"which needs another name. {NAME_RULE}"
    if column.name in OUR_COLUMNS or names.count(column.name) > 1:
        return "and has one of that name already. The columns of times and `source` come by themselves."
    if not (isinstance(column.type, Type) and isinstance(column.description, str)):
        return "which must have a Type and then a description."
    if not _is_tuple_of(column.choices, str) or bool(column.choices) != (column.type is Type.CHOICE):
        return "which must have a tuple of `choices` if it is of Type.CHOICE, and none otherwise."
    if not all(bound is None or type(bound) is int for bound in (column.minimum, column.maximum)):
        return "whose minimum and maximum must be whole numbers."
    if column.name.endswith("ptid") and column.type is not Type.INTEGER:
        return "which must be of Type.INTEGER, as it names a PTID."
    if is_averaged and column.type is not Type.NUMBER:
        return "which is no number and cannot be averaged. Put it in the key, or use Grid.SPAN."
    return None


def _is_tuple_of(items: object, kind: type) -> bool:
    return isinstance(items, tuple) and all(isinstance(item, kind) for item in items)
