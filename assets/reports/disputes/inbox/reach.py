"""Which days, customers and resources a statement is about. One that shares none with another need not wait for it."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from assets.common.clock import days_between
from assets.common.problems import Refusal
from assets.ingest.inbox import Entry
from assets.reading.files import naming_surprises
from assets.reading.results import Unreadable
from assets.reports.disputes.inbox.folder import Folder, since_of
from assets.reports.reconcile.declared import layouts_of
from assets.reports.reconcile.files import open_sheets
from assets.reports.reconcile.layouts import read_statement
from assets.reports.reconcile.mapping import read_mapping
from assets.reports.reconcile.scope import days_of
from assets.store.home import Home

DATES = {"%Y-%m-%d": r"20[0-9]{2}-[0-9]{2}-[0-9]{2}", "%m/%d/%Y": r"[0-9]{1,2}/[0-9]{1,2}/20[0-9]{2}"}


@dataclass(frozen=True)
class Reach:
    # From its first to its last, and those of them on which it has rows.
    days: frozenset[date] = frozenset()
    billed_days: frozenset[date] = frozenset()
    # Empty where it may be about any.
    customers: frozenset[str] = frozenset()
    resources: frozenset[str] = frozenset()

    @property
    def is_readable(self) -> bool:
        return bool(self.billed_days)

    def meets(self, other: "Reach") -> bool:
        """One customer's statements are held against all its lines, whichever resources they name."""
        own, theirs = self.customers, other.customers
        if not (own or theirs):
            own, theirs = self.resources, other.resources
        return bool(self.days & other.days) and not (own and theirs and own.isdisjoint(theirs))


def reach_of(home: Home, folder: Folder, entry: Entry) -> Reach:
    if entry.member or not entry.location.is_file():
        return Reach()
    try:
        layouts, mapping = layouts_of(entry.location, None, folder.inbox), read_mapping(folder.mapping, home)
        statement = read_statement(entry.location, mapping, None, layouts, of_changes=since_of(entry) is not None)
        days = frozenset(days_of(statement))
    except (Refusal, Unreadable, OSError):
        return Reach(_dates_in(entry.location))
    periods = statement.rows.select("operating_day", "last_day").unique().rows()
    billed = frozenset(day for period in periods for day in days_between(*period))
    return Reach(days, billed, _names(statement.rows["customer_id"]), _names(statement.rows["resource_id"]))


def _names(cells: pl.Series) -> frozenset[str]:
    names = cells.unique().to_list()
    return frozenset(name.casefold() for name in names) if all(names) else frozenset()


def _dates_in(path: Path) -> frozenset[date]:
    """One bad cell refuses a whole file, but its other cells still tell which statements must wait for it."""
    days: set[date] = set()
    with suppress(Unreadable, OSError), naming_surprises():
        for batch in (batch for sheet in open_sheets(path, lambda cells: 0) for batch in sheet.batches):
            for cells in batch.select(pl.col(pl.String)):
                for form, pattern in DATES.items():
                    days.update(cells.unique().str.extract(pattern, 0).str.to_date(form, strict=False).drop_nulls())
    return frozenset(days)
