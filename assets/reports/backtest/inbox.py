"""The user's inbox, of which a backtest reads only some tables, and the one that it writes for settlement."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import UTC, datetime

import polars as pl

from assets.clearing.output.frames import write_csv
from assets.clearing.output.settlement import Tables
from assets.ingest.catalog import Catalog, InputFile
from assets.ingest.inbox import list_inbox, tables_offered
from assets.ingest.inputs import Plan
from assets.ingest.request import Request
from assets.ingest.resolving import LISTS
from assets.pipeline.plan import check_request, plan_of, read_needed_files
from assets.store.home import Home

MOST_ROWS_HELD = 100_000
# Each way of trading is settled as a resource and customer of its own, so that one run bills them all.
NAMES = ("resource_id", "customer_id", "lse_id", "member_id")
OUR_FOLDER = "(backtest)"


class Inbox:
    def __init__(self, scratch: Home, request: Request) -> None:
        check_request(request)
        self.scratch, self.request, self.catalog = scratch, request, Catalog(scratch)
        self.listing = list_inbox(request.inbox, skip=scratch.outermost)
        self.problems = [each for each in self.listing.problems if each.severity == "error"]
        self._folder, self._files = scratch.root / "inbox", 0
        self._held: dict[str, list[pl.DataFrame]] = defaultdict(list)

    @property
    def tables(self) -> set[str]:
        """Those that its files are named for."""
        return {name for entry in self.listing.entries for name in tables_offered(entry.path, entry.layouts)}

    def files(self, tables: Collection[str]) -> list[InputFile]:
        """Those that hold any of these tables, with those tables alone. A fault in a meter file is no matter here."""
        entries = [
            entry
            for entry in self.listing.entries
            if not (offered := tables_offered(entry.path, entry.layouts)) or {*tables, *LISTS} & {*offered}
        ]
        found = read_needed_files(self.scratch, self.request, replace(self.listing, entries=entries), self.catalog)
        return [
            replace(file, tables=[table for table in file.tables if table.dataset in tables])
            for file in found
            if {*tables} & {*tables_offered(file.path, file.layouts), *(table.dataset for table in file.tables)}
        ]

    def add(self, parts: Iterable[Tables], suffix: str) -> None:
        for tables in parts:
            for name, rows in tables.items():
                if rows.height:
                    self._held[name].append(rows.with_columns(pl.col(each) + suffix for each in NAMES if each in rows))
                    if len(self._held[name]) % 100 == 0 and sum(map(len, self._held[name])) > MOST_ROWS_HELD:
                        self._write(name)

    def plan(self, theirs: list[InputFile]) -> Plan:
        """Of these files of the user's, and of all that was added."""
        for name in list(self._held):
            self._write(name)
        entries = list_inbox(self._folder, skip=self.scratch.cache).entries
        files = [*theirs, *self.catalog.read_all([replace(each, path=f"{OUR_FOLDER}/{each.path}") for each in entries])]
        return plan_of(self.scratch, self.request, files, self.problems, datetime.now(UTC))

    def _write(self, name: str) -> None:
        self._files += 1
        write_csv(
            pl.concat(self._held.pop(name), how="diagonal_relaxed"), self._folder / f"{name} part {self._files}.csv"
        )
