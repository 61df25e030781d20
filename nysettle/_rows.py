"""Rows that have not been read yet, so that a file of any size can be written without holding it in memory."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from assets.common.clock import MARKET_TIME_ZONE
from assets.common.sql import Connection
from assets.reports.tabular import WRITERS, Notes, write_as
from assets.store.home import Home
from nysettle._arguments import Location, as_path, one_of
from nysettle._home import refusing

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True)
class Rows:
    home: Home = field(repr=False)
    connection: Connection = field(repr=False)
    query: str = field(repr=False)
    # Days that were asked for and have no such version.
    missing_days: list[date] = field(default_factory=list)
    notes: Notes = field(default=(), repr=False)

    @refusing
    def frame(self) -> "pl.DataFrame":
        """Money is Decimal, and times are in America/New_York."""
        import polars.selectors as cs

        rows = self.connection.sql(self.query).pl()
        return rows.with_columns(cs.datetime(time_zone="*").dt.convert_time_zone(MARKET_TIME_ZONE))

    @refusing
    def write(self, output: Location, format: str | None = None) -> Path:
        """As csv, parquet or xlsx: by default as the name ends, else as CSV."""
        path = as_path(output)
        write_as(one_of(format or format_of(path), WRITERS, "format"), self.connection, self.query, path, self.notes)
        return path


def format_of(output: Path | None) -> str:
    ending = output.suffix.lower().lstrip(".") if output else ""
    return ending if ending in WRITERS else "csv"
