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
    ptids: dict[str, set[int]] = defaultdict(set)
    for table in (table for table in tables if table.dataset in LISTS):
        key, value = LISTS[table.dataset]
        for row in pl.read_parquet(table.parquet, glob=False).iter_rows(named=True):
            found[table.dataset][row[key]].add(row[value])
            if row.get("ptid") is not None:
                ptids[row[key]].add(row["ptid"])
    kinds, aliases = ({key: sorted(values) for key, values in sorted(found[name].items())} for name in LISTS)
    return Registry(kinds, aliases, ptids={key: sorted(ptids[key]) for key in sorted(ptids)})
