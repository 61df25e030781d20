"""Entries for the general ledger."""

import shutil
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path

from assets.common.files import sha256_of, writing_output
from assets.common.problems import Problem
from assets.common.sql import parquet_rows
from assets.reports.journal.closes import Close, closed_months
from assets.reports.journal.months import ENTRIES, close_month, draw_up, notes_of, warnings_of
from assets.reports.tabular import WRITERS
from assets.store.ledger.views import connect
from nysettle._arguments import Day, Location, as_month, as_path, one_of
from nysettle._home import OfHome, refusing
from nysettle._rows import Rows, format_of


@dataclass(frozen=True)
class Journal:
    # Its first day.
    month: date
    # None while it is open.
    closed_at: datetime | None
    # Whether this call closed it.
    is_new: bool
    entries: Rows
    # For a closed month, those that it had then.
    warnings: list[Problem]


@dataclass(frozen=True)
class FrozenRows(Rows):
    close: Close = field(kw_only=True, repr=False)

    @refusing
    def write(self, output: Location, format: str | None = None) -> Path:
        """The very bytes that the close stored."""
        path = as_path(output)
        stored = self.close.file(f"journal.{one_of(format or format_of(path), WRITERS, 'format')}")
        with writing_output(path) as draft:
            shutil.copyfile(stored, draft)
        return path


class Journals(OfHome):
    @refusing
    def journal(self, month: Day, *, accounts: Location | None = None, close: bool = False) -> Journal:
        """A month's balanced entries, of both books. `close` freezes them, and a closed month is given as it was."""
        first, path = as_month(month), None if accounts is None else as_path(accounts)
        closes = closed_months(self.home)
        if first not in closes and not close:
            connection, record = draw_up(self.home, first, path, closes)
            rows = Rows(self.home, connection, ENTRIES, notes=notes_of(record))
            return Journal(first, None, False, rows, warnings_of(record))
        found, is_new = close_month(self.home, first, path)
        warnings, used = warnings_of(found.record), found.record["accounts"]
        if path and not (path.is_file() and sha256_of(path) == used["sha256"]):
            chart = f"{used['name']} as it then was" if used["name"] else "the built-in accounts"
            message = f"It is not used, since {first:%Y-%m} was closed with {chart}."
            warnings.append(Problem(message, path.name, severity="warning"))
        query = f"from {parquet_rows([found.file('journal.parquet')])}"
        rows = FrozenRows(self.home, connect(), query, close=found)
        return Journal(first, datetime.fromisoformat(found.record["closed_at"]), is_new, rows, warnings)
