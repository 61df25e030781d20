"""Finds the PTIDs of a declared price file that gives its locations by name."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.names import squash
from assets.reading.registry import Registry
from assets.reading.results import NoInput
from assets.reading.sheets import cell_column
from assets.reading.values.cells import clean, some_cells
from assets.tariff.seeds import read_seed

ADVICE = "For a generator's prices, give its name a row in resource_map.csv."


def find_ptids(read: Interpretation) -> None:
    if read.dataset.nyiso and read.declared:
        read.sheet = replace(read.sheet, batches=_with_ptids(read.sheet.batches, read))


def _with_ptids(batches: Iterator[pl.DataFrame], read: Interpretation) -> Iterator[pl.DataFrame]:
    source, registry = read.layout.columns["ptid"], read.registry or Registry()
    zones = {squash(row[name]): row["ptid"] for row in read_seed("locations") for name in ("zone", "zone_name")}
    unknown, count = [pl.Series(dtype=pl.String)], 0

    def ptid_of(text: str) -> str | None:
        if not any(map(str.isalpha, text)):
            return text
        if squash(text) in zones:
            return zones[squash(text)]
        # A resource that is priced at a zone does not make that zone's prices a generator's.
        own = {str(ptid) for one in registry.resources_called(text) for ptid in registry.ptids.get(one, ())}
        return min(own) if len(own) == 1 and own.isdisjoint(zones.values()) else None

    for batch in batches:
        names = batch[cell_column(source.index)].fill_null("")
        ptids = names.replace_strict({text: ptid_of(clean(text)) for text in names.unique()}, return_dtype=pl.String)
        unknown.append(names.filter(ptids.is_null()).unique(maintain_order=True))
        if (known := batch.with_columns(ptids).filter(ptids.is_not_null())).height:
            count += known.height
            yield known
    if len(names := pl.concat(unknown)):
        message = f"Locations whose PTID is not known are passed over: {some_cells(names)}. {ADVICE}"
        if not count:
            raise NoInput(message)
        read.findings.warn(message, source.header)
