"""Gathers what the inbox says about its resources, for the files that need it in order to be read."""

from collections import defaultdict
from collections.abc import Iterable

from assets.common.sql import parquet_rows, records
from assets.reading import Table
from assets.reading.registry import Registry
from assets.store.ledger.views import connect

# Each table's column of keys, and of what a key stands for.
LISTS = {"resources": ("resource_id", "kind"), "resource_map": ("name", "resource_id")}


def registry_of(tables: Iterable[Table]) -> Registry:
    found: dict[str, dict[str, set[str]]] = {name: defaultdict(set) for name in LISTS}
    ptids: dict[str, set[int]] = defaultdict(set)
    lists = [table for table in tables if table.dataset in LISTS]
    with connect() as connection:  # Not Polars, which `status` must not wait for.
        contents = [records(connection, f"from {parquet_rows([table.parquet])}") for table in lists]
    for table, rows in zip(lists, contents, strict=True):
        key, value = LISTS[table.dataset]
        for row in rows:
            found[table.dataset][row[key]].add(row[value])
            if row.get("ptid") is not None:
                ptids[row[key]].add(row["ptid"])
    kinds, aliases = ({key: sorted(values) for key, values in sorted(found[name].items())} for name in LISTS)
    return Registry(kinds, aliases, ptids={key: sorted(ptids[key]) for key in sorted(ptids)})
