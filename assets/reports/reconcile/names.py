"""The ISO's names for our resources: the id in any letter case, a row of `resource_map`, or a PTID."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import polars as pl

from assets.common.problems import Refusal
from assets.common.sql import Connection, column, insert_rows
from assets.ingest.archived import ParsedFiles, content_of
from assets.ingest.inbox import list_inbox, tables_offered
from assets.ingest.resolving import registry_of
from assets.reading import Table, read_file
from assets.reading.registry import Registry
from assets.reports.reconcile.files import refuse_errors
from assets.store.home import Home
from assets.store.ledger.freshness import confirmed_inputs
from assets.store.ledger.versions import Version
from assets.store.settings import default_inbox


def take_our_customers(connection: Connection) -> None:
    """An id in another letter case stands for ours, where only one fits."""
    connection.execute("""
        update statement_rows set customer_id = spelling, party = spelling
        from (
            select lower(customer_id) as folded, min(customer_id) as spelling from lines_by_hour
            group by folded having min(customer_id) = max(customer_id)
        )
        where lower(customer_id) = folded and customer_id <> spelling
    """)


def take_our_names(home: Home, connection: Connection, versions: list[Version], inbox: Path | None = None) -> None:
    """Changes `statement_rows`. A name that fits nothing is left as it is, and shows as a line that we lack."""
    ours = set(column(connection, "select distinct resource_id from lines_by_hour"))
    names = set(column(connection, "select distinct resource_id from statement_rows")) - {"", *ours}
    if not names:
        return
    with closing(ParsedFiles(home)) as parsed, tempfile.TemporaryDirectory() as folder:
        # The inbox's map comes first, so that a name can be added without settling the month again.
        maps = list(_maps_in(home, inbox or default_inbox(home), Path(folder)))
        registry = registry_of(maps or _archived(home, parsed, versions, "resource_map"))
        by_ptid = _by_ptid(_archived(home, parsed, versions, "resources"), versions)
    registry.kinds = dict.fromkeys(ours.union(*by_ptid.values()), list[str]())
    connection.execute("create table our_names (name varchar, ours varchar)")
    insert_rows(connection, "our_names", [(name, _ours(name, registry, by_ptid)) for name in sorted(names)])
    connection.execute("update statement_rows set resource_id = ours from our_names where resource_id = name")


def _ours(name: str, registry: Registry, by_ptid: dict[int, set[str]]) -> str:
    if name in registry.kinds:
        return name
    mapped = {each for found in registry.mapped_from(name) for each in registry.registered_as(found) or {found}}
    fits = mapped or registry.registered_as(name) or (by_ptid.get(int(name)) if name.isdecimal() else None)
    if fits and len(fits) > 1:
        raise Refusal(
            f"The statement's resource {name!r} fits more than one of ours: {', '.join(sorted(fits))}. "
            "Give it exactly one row in the inbox's resource_map.csv."
        )
    return min(fits or {name})


def _maps_in(home: Home, inbox: Path, folder: Path) -> Iterator[Table]:
    for entry in list_inbox(inbox, skip=home.outermost).entries if inbox.is_dir() else []:
        if not entry.member and tables_offered(entry.path, entry.layouts) == ["resource_map"]:
            reading = read_file(entry.location, entry.name, folder, layouts=entry.layouts)
            refuse_errors([entry.placed(problem) for problem in reading.problems])
            yield from reading.tables


def _archived(home: Home, parsed: ParsedFiles, versions: list[Version], dataset: str) -> list[Table]:
    used = (item for version in versions for item in confirmed_inputs(home, version) if item["dataset"] == dataset)
    tables = []
    for item in {content_of(item): item for item in used}.values():
        if not (path := parsed.parquet(item)):
            raise Refusal(f"The archive has lost {item['path']}, which names the resources. Restore it from a backup.")
        tables.append(Table(dataset, None, path, 0, None))
    return tables


def _by_ptid(resources: list[Table], versions: list[Version]) -> dict[int, set[str]]:
    """Of the resources that are registered on any of these days."""
    first, last = versions[0].day, versions[-1].day
    found = defaultdict(set)
    for table in resources:
        for row in pl.read_parquet(table.parquet, glob=False).iter_rows(named=True):
            if (row["operating_day"] or first) <= last and (row["last_day"] or last) >= first:
                found[row["ptid"]].add(row["resource_id"])
    return found
