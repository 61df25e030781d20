"""Whose readings a file holds when it has no `resource_id`."""

import re
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from assets.reading.declared.declaration import STATEMENT
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import NAME, Captions
from assets.reading.names import squash
from assets.reading.registry import Registry
from assets.reading.results import Unnamed, Unreadable, quoted
from assets.reading.sheet_layout import Source
from assets.reading.sheets import cell_column
from assets.reading.values.cells import clean
from assets.tariff.datasets.model import Dataset

ID_HEADER = re.compile(
    r"(?:resource|meter|account|acct|site|unit|gen|generator|plant|facility|asset|premises?|location|device|tag"
    r"|service(?:point|agreement)?|usagepoint|ptid|name|id)(?:id|name|number|no|num|title)?"
)
ADVICE = (
    "Add that column, or put a registered id in the file's name, as in {table}_SITE.csv, or give its account or "
    "meter number a row in resource_map.csv."
)


def find_resource_ids(read: Interpretation) -> None:
    """Adds a column of ids after the sheet's own."""
    dataset, layout, sheet, registry = read.dataset, read.layout, read.sheet, read.registry
    if not (registry and read.must_find_ids):
        return
    candidates = [one for one in (*layout.unknown, layout.unit) if one and ID_HEADER.fullmatch(squash(one.header))]
    texts = {source: _distinct(read.first_rows, source) for source in candidates}
    index = len(sheet.header)
    is_guessed_meter = "meter" in dataset.name and not read.declares_values
    if any("usage" in squash(one.header) for one in layout.columns.values()) and is_guessed_meter:
        layout.flow = layout.flow or "import"
    fits = {one: sum(len(registry.resources_called(text)) == 1 for text in texts[one]) for one in candidates}
    # Where one account has two meters, only the meter's column tells the rows apart.
    by_column = max((one for one in candidates if fits[one]), key=lambda one: len(texts[one]), default=None)
    others = [one for one in candidates if one != by_column]
    if by_column:
        layout.unknown, read.id_column = [one for one in layout.unknown if one != by_column], by_column
        batches = _looked_up(sheet.batches, by_column, index, registry)
        read.guesses.append(f"Its resources are found from the column {by_column.header}.")
    else:
        ids = [text for one in others for text in texts[one]]
        resource_id, place = _sole_resource(dataset, read.captions, registry, ids)
        batches = _all_of_one(sheet.batches, others, resource_id, index, dataset.name)
        read.sole_resource = resource_id
        read.guesses.append(f"Its rows are taken to be those of {resource_id}, because of {place}.")
    layout.columns["resource_id"] = Source(index, "resource_id")
    read.sheet = replace(sheet, batches=batches)


def apply_resource_map(read: Interpretation) -> None:
    """To a declared column of ids, which has the names of whoever wrote the file."""
    source, registry = read.layout.columns.get("resource_id"), read.registry
    is_list = read.declared.table in ("resources", "resource_map", STATEMENT)
    if not source or not registry or is_list or read.across or not read.is_declared(source):
        return

    def own_id(text: str) -> str:
        ids = registry.mapped_from(clean(text))
        return min(ids) if len(ids) == 1 and clean(text) not in registry.kinds else text

    def mapped(cells: pl.Series) -> pl.Series:
        return cells.replace({text: own_id(text) for text in cells.drop_nulls().unique()})

    batches = (batch.with_columns(mapped(batch[cell_column(source.index)])) for batch in read.sheet.batches)
    read.sheet = replace(read.sheet, batches=batches)


def _distinct(batch: pl.DataFrame, source: Source) -> list[str]:
    return sorted({clean(text) for text in batch[cell_column(source.index)].drop_nulls().unique().head(1_000)} - {""})


def _sole_resource(dataset: Dataset, captions: Captions, registry: Registry, ids: list[str]) -> tuple[str, str]:
    mapped: dict[str, str] = {}
    registered: dict[str, str] = {}
    for place, text in captions.lines:
        if place == NAME:
            own = re.sub("(?i)^" + r"[\W_]*".join(dataset.name.split("_")), " ", text)
            by_map, by_id = registry.mapped_within(own) or registry.mapped_within(text), registry.registered_within(own)
            by_map = by_map or {one for end in (".csv", ".xml", ".xlsx") for one in registry.mapped_from(text + end)}
        else:
            cells = [clean(cell) for cell in re.split(r"\t|: ", text) if clean(cell)]
            values = cells[1:] or cells
            by_map = {one for cell in values for one in registry.mapped_from(cell)}
            by_id = {one for cell in values for one in registry.registered_as(cell)}
            ids += cells[1:2] if cells and ID_HEADER.fullmatch(squash(cells[0])) else []
        mapped |= dict.fromkeys(by_map, f"resource_map and {place}")
        registered |= dict.fromkeys(by_id, place)
    found = mapped | registered
    if len(found) == 1:
        return found.popitem()
    if found:
        rivals = " and ".join(f"{one} (by {place})" for one, place in sorted(found.items()))
        raise Unreadable(f"It has no resource_id, and may be that of {rivals}. Add the column, or leave one name.")
    known_as = f" It names {', '.join(map(quoted, ids[:4]))}." if ids else ""
    raise Unnamed(f"Missing for {dataset.name}: resource_id.{known_as} {ADVICE.format(table=dataset.name)}")


def _looked_up(
    batches: Iterator[pl.DataFrame], source: Source, index: int, registry: Registry
) -> Iterator[pl.DataFrame]:
    for batch in batches:
        cells = batch[cell_column(source.index)].fill_null("")
        found = {text: registry.resources_called(clean(text)) for text in cells.unique(maintain_order=True)}
        for text, ids in found.items():
            if len(ids) != 1:
                count = "more than one" if ids else "no"
                message = f"{quoted(text)} stands for {count} resource. Give it one row in resource_map.csv."
                raise Unreadable(message, batch.filter(cells == text)["line"][0], source.header)
        ids_by_text = {text: min(ids) for text, ids in found.items()}
        yield batch.with_columns(cells.replace_strict(ids_by_text).alias(cell_column(index)))


def _all_of_one(
    batches: Iterator[pl.DataFrame], id_columns: list[Source], resource_id: str, index: int, table: str
) -> Iterator[pl.DataFrame]:
    seen: dict[Source, set[str]] = {source: set() for source in id_columns}
    for batch in batches:
        for source, texts in seen.items():
            texts.update(_distinct(batch, source))
            if len(texts) > 1 and squash(source.header) != "id":
                both = " and ".join(map(quoted, sorted(texts)[:2]))
                raise Unreadable(
                    f"Missing for {table}: resource_id. This column has {both}, "
                    f"so the rows are not all those of {resource_id}. Give each a row in resource_map.csv.",
                    None,
                    source.header,
                )
        yield batch.with_columns(pl.lit(resource_id).alias(cell_column(index)))
