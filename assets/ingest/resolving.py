"""Gathers what the inbox says about its resources, for the files that need it in order to be read."""

from collections import defaultdict
from collections.abc import Iterable

from assets.reading import Table
from assets.reading.registry import Registry

# Each table's column of keys, and of what a key stands for.
LISTS = {"resources": ("resource_id", "kind"), "resource_map": ("name", "resource_id")}


def registry_of(tables: Iterable[Table]) -> Registry:
    import polars as pl  # A run that reads no file need not wait for it.

    found: dict[str, dict[str, set[str]]] = {name: defaultdict(set) for name in LISTS}
    for table in tables:
        if table.dataset in LISTS:
            for key, value in pl.read_parquet(table.parquet, glob=False).select(LISTS[table.dataset]).iter_rows():
                found[table.dataset][key].add(value)
    kinds, aliases = ({key: sorted(values) for key, values in sorted(found[name].items())} for name in LISTS)
    return Registry(kinds, aliases)
