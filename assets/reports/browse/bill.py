"""The lines of a selection, and their totals by customer, resource, charge and day."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from assets.common.clock import days_text
from assets.common.sql import Connection, records
from assets.reports.as_of import Then
from assets.reports.browse.digests import DAYS_OF_LINES, LINES
from assets.reports.browse.listing import Listing, Row
from assets.reports.browse.selection import ASSUMED, PARTS, PARTS_OF, Selection, gaps_for, then_of, versions_for
from assets.reports.browse.shelf import Reading, each_of
from assets.reports.margin.gaps import Gaps
from assets.reports.statement.figures import MARKS, MAY_BE_COSTLY
from assets.store.ledger.versions import ISO, OWN, Version

SUMS = f"""
    {", ".join(f"coalesce(sum(amount_usd) filter (part = '{part}'), 0) as {part}_usd" for part in PARTS)},
    {", ".join(f"coalesce(sum(amount_usd) filter (book = '{book}'), 0) as {book}_usd" for book in (ISO, OWN))},
    coalesce(sum(amount_usd), 0) as amount_usd, {MARKS}
"""
# A book that is not asked for is not known to be zero.
UNREAD = {ISO: (*PARTS_OF[OWN], OWN), OWN: (*PARTS_OF[ISO], ISO)}
LINE_ORDER = "hour_beginning, customer_id, resource_id, charge_code, book, counterparty"
LINE_COLUMNS = (
    f"operating_day, {LINE_ORDER}, quantity_mwh, amount_usd, assumed_usd, is_assumption, is_estimate, version"
)


@dataclass(frozen=True)
class Bill:
    reading: Reading
    chosen: Selection

    @property
    def connection(self) -> Connection:
        return self.reading.connection

    @cached_property
    def then(self) -> Then | None:
        return then_of(self.reading, self.chosen.as_of)

    @cached_property
    def versions(self) -> list[Version]:
        return versions_for(self.reading, self.chosen)

    @cached_property
    def _kept(self) -> dict[str, str]:
        return self.reading.kept(LINES, each_of(self.versions))

    @property
    def _lines(self) -> str:
        return f"(from {self._kept['lines']} where {self.chosen.condition()} and {self.chosen.span.condition})"

    @property
    def _days(self) -> str:
        if self.chosen.span.is_whole_days and self.chosen.part != ASSUMED:
            return f"(from {self._kept['days']} where {self.chosen.condition()} and is_shown)"
        return f"(with lines as (from {self._lines} where is_shown) {DAYS_OF_LINES})"

    @cached_property
    def total(self) -> Row | None:
        """None where no day is published, which is not a total of zero."""
        query = f"select {SUMS}, count(*) > 0 as has_lines from {self._days}"
        return records(self.connection, query)[0] if self.versions else None

    @cached_property
    def gaps(self) -> Gaps:
        gaps = gaps_for(self.reading, self.chosen, self.versions)
        if self.chosen.book == OWN:
            return replace(gaps, not_computed=[])
        if self.chosen.is_everyone:
            return gaps
        whose = self.chosen.condition(("customer_id", "resource_id"))
        query = f"select distinct customer_id, resource_id from {self._kept['days']} where {whose} and book = '{ISO}'"
        # A trader whose schedules stopped has no line by which it would be known.
        named = [
            (each.customer_id, resource)
            for each in gaps.not_computed
            for resource in each.resources
            if self.chosen.customer in (None, each.customer_id) and self.chosen.resource in (None, resource)
        ]
        return gaps.concerning([*self.connection.execute(query).fetchall(), *named])

    @property
    def is_incomplete(self) -> bool:
        return bool(self.gaps.unpublished or self.gaps.not_computed)

    def by(self, *key: str) -> Listing:
        names = ", ".join(key)
        query = f"select {names}, {SUMS} from {self._days} group by all"
        if unread := UNREAD.get(self.chosen.book):
            query = f"select * exclude ({', '.join(f'{name}_usd' for name in unread)}) from ({query})"
        return Listing(self.connection, query, names)

    def by_charge(self) -> Listing:
        words = ", ".join(f"arg_max({name}, operating_day) as {name}" for name in ("description", "family", "section"))
        query = f"""
            from (select charge_code, book, {words} from {self._kept["codes"]} group by all)
            right join (
                select charge_code, book, sum(quantity_mwh) as quantity_mwh, sum(amount_usd) as amount_usd, {MARKS}
                from {self._days} group by all
            ) using (charge_code, book)
        """
        return Listing(self.connection, query, "book, family <> 'energy', family, charge_code")

    def lines(self, with_zeros: bool = False) -> Listing:
        return Listing(
            self.connection, f"select {LINE_COLUMNS} from {self._lines} where is_shown or {with_zeros}", LINE_ORDER
        )

    def costliest_hours(self) -> Listing:
        """As the statement ranks them: by the ISO's hourly charges, but for day-ahead purchases."""
        largest = f"arg_min(charge_code, (amount_usd, charge_code)) filter ({MAY_BE_COSTLY})"
        query = f"""
            select
                hour_beginning, {largest} as charge_code,
                sum(least(amount_usd, 0)) filter ({MAY_BE_COSTLY}) as charged_usd, sum(amount_usd) as net_usd,
                bool_or(is_estimate) as is_estimate
            from {self._lines} where book = '{ISO}' group by hour_beginning having charged_usd < 0
        """
        return Listing(self.connection, query, "charged_usd, hour_beginning")

    def stages(self) -> list[str]:
        """Which version of each day these figures are from."""
        query = f"select version, stage, rulebook, list(operating_day) from {self._kept['days_read']} group by all"
        found: list[tuple[int, str, str, list[date]]] = self.connection.execute(f"{query} order by all").fetchall()
        return [
            f"Version {number} ({stage}), rulebook {rulebook}: {days_text(days)}."
            for number, stage, rulebook, days in found
        ]
