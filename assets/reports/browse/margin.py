"""`pnl`'s margin for a selection's days, from what the shelf keeps."""

from dataclasses import dataclass, replace
from functools import cached_property

from assets.common.sql import Connection, literal
from assets.reports.browse.digests import MARGIN, MWH, USD
from assets.reports.browse.listing import Listing, listing_of
from assets.reports.browse.selection import Selection, gaps_for, versions_for
from assets.reports.browse.shelf import Reading, each_of
from assets.reports.margin import KEYS, Margin, MarginRow, margin_in
from assets.reports.margin.columns import FIGURES
from assets.reports.margin.gaps import gaps_in
from assets.reports.margin.words import CAUSE_NAMES, netting_of
from assets.store.ledger.versions import Version

FLAGS = "is_estimate boolean, is_incomplete boolean"
WHOSE = ("customer_id", "resource_id")


@dataclass(frozen=True)
class Margins:
    """At least one of the selection's days must be published."""

    reading: Reading
    chosen: Selection

    @cached_property
    def versions(self) -> list[Version]:
        return versions_for(self.reading, self.chosen)

    @cached_property
    def _ledger(self) -> Connection:
        """With the tables that `margin_in` reads, as views."""
        for name, rows in self.reading.kept(MARGIN, each_of(self.versions)).items():
            whose = "true" if name == "numbers" else self.chosen.condition(WHOSE)
            self.reading.connection.execute(f"create or replace temp view {name} as from {rows} where {whose}")
        return self.reading.connection

    def by(self, key: str) -> Margin:
        """What was avoidable is in the margin by resource alone."""
        reading, chosen = self.reading, self.chosen

        def work_out() -> Margin:
            gaps = gaps_in(self._ledger, gaps_for(reading, chosen, self.versions), chosen.is_everyone)
            found = margin_in(self._ledger, chosen.span.period, key, gaps, with_avoidable=key == "resource")
            return replace(found, records=[row for row in found.records if row.holdings])

        whose = chosen.as_of, chosen.version, chosen.customer, chosen.resource
        return reading.remembered(("margin", key, chosen.span.period, *whose), work_out)

    def listing(self, key: str) -> Listing:
        margin = self.by(key)
        figures = ", ".join(f"{name} {MWH if name == 'mwh' else USD}" for name in FIGURES)
        columns = f"{' varchar, '.join(KEYS[key])} varchar, {figures}, {FLAGS}"
        rows = (dict(zip(KEYS[key], row.key, strict=True)) | cells(margin, row) for row in margin.records)
        return listing_of(self.reading.connection, f"margin_by_{key}", columns, rows)

    def months(self) -> list[str]:
        return [str(row.key[0]) for row in self.by("month").records]

    def by_resource_and_month(self) -> Listing:
        """A column for each of `months`, as `usd_2024_07`. It is empty where the resource had no line."""
        by_month = {month_column(str(row.key[0])): row.holdings for row in self.by("month").records}
        figures = "".join(f"{name} {USD}, " for name in by_month)
        columns = f"customer_id varchar, resource_id varchar, {figures} margin_usd {USD}, {FLAGS}"
        margin = self.by("resource")
        rows = (
            dict(zip(WHOSE, row.key, strict=True))
            | cells(margin, row)
            | {name: held[key].margin_usd for name, held in by_month.items() for key in row.holdings if key in held}
            for row in margin.records
        )
        return listing_of(self.reading.connection, "margin_by_both", columns, rows)

    def avoidable(self) -> Listing:
        columns = f"cause varchar, name varchar, hours integer, cost_usd {USD}, note varchar"
        rows = [
            vars(each) | {"name": CAUSE_NAMES[each.cause], "note": netting_of(each)}
            for each in self.by("resource").avoidable or []
        ]
        return listing_of(self.reading.connection, "avoidable_causes", columns, rows)

    def avoidable_hours(self, cause: str | None) -> Listing:
        query = f"""
            select hour_beginning, customer_id, resource_id, cause, mwh, cost_usd
            from avoidable_hours where {f"cause = {literal(cause)}" if cause else "true"}
        """
        return Listing(self._ledger, query, "cost_usd desc, hour_beginning, resource_id, customer_id, cause")


def month_column(month: str) -> str:
    return f"usd_{month.replace('-', '_')}"


def cells(margin: Margin, row: MarginRow) -> dict[str, object]:
    figures = row.figures
    return {name: getattr(figures, name) for name in FIGURES} | {
        "usd_per_mwh": None if figures.flows_both_ways else figures.usd_per_mwh,
        "is_estimate": figures.is_estimate,
        "is_incomplete": margin.gaps.leave_incomplete(row.period, row.holdings),
    }
