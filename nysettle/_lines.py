"""Reading what is published."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from assets.common.clock import days_between
from assets.common.problems import Refusal
from assets.common.sql import Connection
from assets.reports.accounts import accounts_query, open_accounts
from assets.reports.as_of import When, read_when, some_versions_then
from assets.reports.export import MARTS, chosen_versions, export_query
from assets.store.ledger.versions import ISO, Version, in_book
from assets.store.ledger.views import NEWER_MARTS, open_ledger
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
        by_account: bool = False,
        account: str | None = None,
        as_of: When | None = None,
        book: str = ISO,
    ) -> "pl.DataFrame":
        """The latest lines of each published day, by interval, hour or day. By default of every day.

        `as_of` takes the versions that were the latest at a time, at a date's end, or for an invoice. `book` is
        iso, own or all; the last two add the columns `book` and `counterparty`.
        """
        return self.line_rows(
            first,
            last,
            level=level,
            version=version,
            zeros=zeros,
            by_account=by_account,
            account=account,
            as_of=as_of,
            book=book,
        ).frame()

    def export(
        self,
        first: Day | None = None,
        last: Day | None = None,
        *,
        level: str = "hour",
        version: int | None = None,
        zeros: bool = False,
        by_account: bool = False,
        account: str | None = None,
        output: Location | None = None,
        format: str | None = None,
        as_of: When | None = None,
        book: str = ISO,
    ) -> "pl.DataFrame":
        """The same as `lines`, and also written to `output` if that is given."""
        rows = self.line_rows(
            first,
            last,
            level=level,
            version=version,
            zeros=zeros,
            by_account=by_account,
            account=account,
            as_of=as_of,
            book=book,
        )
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
        by_account: bool = False,
        account: str | None = None,
        as_of: When | None = None,
        book: str = ISO,
    ) -> Rows:
        """The same as `lines`, not yet read, and with the days that are missing from them."""
        mart = MARTS[one_of(level, MARTS, "level")]
        if by_account or account is not None:
            opened = partial(open_accounts, account=account)
            return self._rows(opened, accounts_query(level, zeros), *as_bounds(first, last), version, as_of, book)
        query = export_query(level, zeros, book)
        return self._rows(lambda days: open_ledger(days, mart), query, *as_bounds(first, last), version, as_of, book)

    def mart(
        self, name: str, first: Day | None = None, last: Day | None = None, *, as_of: When | None = None
    ) -> "pl.DataFrame":
        """A published mart, from each day's latest version, now or `as_of` a time."""
        return self.mart_rows(name, first, last, as_of=as_of).frame()

    @refusing
    def mart_rows(
        self, name: str, first: Day | None = None, last: Day | None = None, *, as_of: When | None = None
    ) -> Rows:
        """The same as `mart`, not yet read."""
        from assets.reports.marts import known_mart

        mart = known_mart(name)
        query, bounds = f"from {mart} order by all", as_bounds(first, last)
        return self._rows(lambda days: open_ledger(days, mart), query, *bounds, None, as_of, mart=mart)

    def marts(self) -> dict[str, str]:
        """What each mart holds, by name."""
        from assets.reports.marts import mart_descriptions

        return mart_descriptions()

    def _rows(
        self,
        opened: Callable[[list[Version]], Connection],
        query: str,
        first: date | None,
        last: date | None,
        number: int | None,
        as_of: When | None,
        book: str = ISO,
        mart: str = "",
    ) -> Rows:
        if as_of is None:
            versions = chosen_versions(self.home, first, last, number)
        elif number is None:
            versions = some_versions_then(self.home, first, last, read_when(self.home, as_of))
        else:
            raise Refusal("--as-of and --version both say which version to take. Give one of the two.")
        ledger = opened(in_book(versions, book))
        asked = days_between(first or versions[0].day, last or versions[-1].day) if first or number else []
        too_old = {version.day for version in versions if mart in NEWER_MARTS and not version.has(mart)}
        return Rows(self.home, ledger, query, sorted(set(asked) - {version.day for version in versions} | too_old))
