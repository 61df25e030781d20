"""What a margin lacks, or rests on that may change. Missing data is never zero."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from assets.common.sql import Connection, column
from assets.reports.as_of import Then
from assets.reports.margin.figures import Holding
from assets.reports.margin.periods import Period
from assets.reports.not_computed import NotComputed, not_computed
from assets.store.home import Home
from assets.store.ledger.stale import stale_marks
from assets.store.ledger.versions import Version
from assets.store.refusals import noted_days, standing_refusal


@dataclass(frozen=True)
class Gaps:
    """Of the days asked for, and of those that they are compared with."""

    unpublished: list[date]
    # Published, but a later run found changed inputs for them, or refused them.
    stale: list[date]
    # Their version lacks a file, table or resource that the one before had.
    lost_inputs: list[date]
    estimated: list[date]
    # A day-ahead position of theirs has no stored real-time price.
    unpriced: list[date]
    not_computed: list[NotComputed]

    def leave_incomplete(self, period: Period, holdings: Collection[Holding]) -> bool:
        lacking = [self.unpublished, *(each.days for each in self.not_computed if _concerns(each, holdings))]
        return any(period.first <= day <= period.last for days in lacking for day in days)

    def concerning(self, holdings: Collection[Holding]) -> "Gaps":
        return replace(self, not_computed=[each for each in self.not_computed if _concerns(each, holdings)])


def _concerns(gap: NotComputed, holdings: Collection[Holding]) -> bool:
    return any(
        customer == gap.customer_id and (not gap.resources or resource in gap.resources)
        for customer, resource in holdings
    )


def gaps_of_days(
    home: Home, ledger: Connection, lines: str, days: list[date], versions: list[Version], then: Then | None
) -> Gaps:
    """Those that hold whoever is asked for. `lines` are everyone's, of the ISO's book."""
    published = {version.day for version in versions}
    return Gaps(
        unpublished=sorted(set(days) - published),
        stale=[] if then else _stale(home, published),
        lost_inputs=[version.day for version in versions if version.manifest.get("lost")],
        estimated=[],
        unpriced=[],
        not_computed=not_computed(home, ledger, versions, lines, then.moment if then else None),
    )


def gaps_in(ledger: Connection, of_days: Gaps, is_everyone: bool) -> Gaps:
    """Where `is_everyone` is asked for, so is a trader who has no line because its schedules stopped."""
    held = ledger.execute("select distinct customer_id, resource_id from resource_days").fetchall()

    def days_with(flag: str) -> list[date]:
        return column(ledger, f"select distinct operating_day from resource_days where {flag} order by 1")

    gaps = replace(of_days, estimated=days_with("is_estimate"), unpriced=days_with("is_unpriced"))
    return gaps if is_everyone else gaps.concerning(held)


def _stale(home: Home, published: set[date]) -> list[date]:
    refused = {day for day in published.intersection(noted_days(home)) if standing_refusal(home, day)}
    return sorted(refused | published.intersection(mark.day for mark in stale_marks(home)))
