"""Reading what is published."""

from datetime import date
from typing import TYPE_CHECKING

from assets.common.clock import days_between
from assets.reports.export import MARTS, chosen_versions, export_query
from assets.store.ledger.views import open_ledger
from nysettle._arguments import Day, Location, as_bounds, one_of
from nysettle._home import OfHome, refusing
from nysettle._rows import Rows

if TYPE_CHECKING:
    import polars as pl


class Lines(OfHome):
    def lines(
        self,
        first: Day | None = None,
        last: Day | None = None,
        *,
        level: str = "hour",
        version: int | None = None,
        zeros: bool = False,
    ) -> "pl.DataFrame":
        """The latest lines of each published day, by interval, hour or day. By default of every day."""
        return self.line_rows(first, last, level=level, version=version, zeros=zeros).frame()

    def export(
        self,
        first: Day | None = None,
        last: Day | None = None,
        *,
        level: str = "hour",
        version: int | None = None,
        zeros: bool = False,
        output: Location | None = None,
        format: str | None = None,
    ) -> "pl.DataFrame":
        """The same as `lines`, and also written to `output` if that is given."""
        rows = self.line_rows(first, last, level=level, version=version, zeros=zeros)
        if output is not None:
            rows.write(output, format)
        return rows.frame()

    @refusing
    def line_rows(
        self,
        first: Day | None = None,
        last: Day | None = None,
        *,
        level: str = "hour",
        version: int | None = None,
        zeros: bool = False,
    ) -> Rows:
        """The same as `lines`, not yet read, and with the days that are missing from them."""
        mart = MARTS[one_of(level, MARTS, "level")]
        return self._rows(mart, export_query(level, zeros), *as_bounds(first, last), version)

    def mart(self, name: str, first: Day | None = None, last: Day | None = None) -> "pl.DataFrame":
        """A published mart, from each day's latest version."""
        return self.mart_rows(name, first, last).frame()

    @refusing
    def mart_rows(self, name: str, first: Day | None = None, last: Day | None = None) -> Rows:
        """The same as `mart`, not yet read."""
        from assets.reports.marts import known_mart

        mart = known_mart(name)
        return self._rows(mart, f"from {mart} order by all", *as_bounds(first, last), None)

    def marts(self) -> dict[str, str]:
        """What each mart holds, by name."""
        from assets.reports.marts import mart_descriptions

        return mart_descriptions()

    def _rows(self, mart: str, query: str, first: date | None, last: date | None, number: int | None) -> Rows:
        versions = chosen_versions(self.home, first, last, number)
        ledger = open_ledger(versions, mart)
        asked = days_between(first or versions[0].day, last or versions[-1].day) if first or number else []
        return Rows(self.home, ledger, query, sorted(set(asked) - {version.day for version in versions}))
