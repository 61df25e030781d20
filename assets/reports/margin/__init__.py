"""The margin: both books' lines by resource, customer, day or month. Only `words` has sentences."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date

from assets.common.clock import days_between
from assets.common.problems import Refusal
from assets.common.sql import Connection, column
from assets.reports.as_of import Then, some_versions_then, versions_then
from assets.reports.margin.avoidable import AVOIDABLE_HOURS, Avoidable, avoidable_costs
from assets.reports.margin.change import Change, change_between
from assets.reports.margin.figures import Figures, Holding, added_up, figures_by_holding
from assets.reports.margin.gaps import Gaps, gaps_in, gaps_of_days
from assets.reports.margin.periods import Period
from assets.reports.margin.tables import open_margin
from assets.store.home import Home
from assets.store.ledger.versions import refuse_lost_latest

# The columns that tell the rows apart.
KEYS = {
    "resource": ("customer_id", "resource_id"),
    "customer": ("customer_id",),
    "day": ("operating_day",),
    "month": ("month",),
}
BY_TIME = ("day", "month")
Holdings = Mapping[Holding, Figures]


@dataclass(frozen=True)
class MarginRow:
    # A value for each of its `KEYS`.
    key: tuple[str | date, ...]
    period: Period
    figures: Figures
    # What the figures are the sum of.
    holdings: Holdings
    # None unless it is compared, and the previous period has a published day.
    change: Change | None


@dataclass(frozen=True)
class Margin:
    by: str
    records: list[MarginRow]
    # By day or month it has no change, since each row has its own previous period.
    total: MarginRow
    # The days before the period that were read for a comparison.
    previous: Period | None
    avoidable: list[Avoidable] | None
    gaps: Gaps


def margin_of(
    home: Home,
    period: Period,
    by: str = "resource",
    *,
    compare: bool = False,
    customer: str | None = None,
    resource: str | None = None,
    then: Then | None = None,
    with_avoidable: bool = True,
) -> Margin:
    first = min(each.first for each in (period, *(part.previous() for part in _parts(period, by) if compare)))
    previous = Period(first, _parts(period, by)[0].previous().last) if compare else None
    days = days_between(first, period.last)
    if then is None:
        refuse_lost_latest(home, days)
    versions = some_versions_then(home, *period, then)
    versions = [*(versions_then(home, *previous, then) if previous else ()), *versions]
    is_everyone = customer is None and resource is None
    with open_margin(versions, customer, resource) as ledger:
        if not is_everyone and not column(ledger, "select 1 from resource_days limit 1"):
            raise Refusal(_no_such(customer, resource))
        if with_avoidable:
            ledger.execute(f"create table avoidable_hours as {AVOIDABLE_HOURS}")
        gaps = gaps_in(ledger, gaps_of_days(home, ledger, "everyones_lines", days, versions, then), is_everyone)
        return margin_in(ledger, period, by, gaps, previous, with_avoidable)


def margin_in(
    ledger: Connection, period: Period, by: str, gaps: Gaps, previous: Period | None = None, with_avoidable: bool = True
) -> Margin:
    """From `numbers`, `resource_days` and `avoidable_hours`, however they were filled."""
    parts = _parts(period, by)
    earlier = {part: part.previous() for part in parts if previous}
    found = figures_by_holding(ledger, [period, *parts, *earlier.values()])
    avoidable = avoidable_costs(ledger, period) if with_avoidable else None
    before = {part: found.get(each) for part, each in earlier.items()}
    if by in BY_TIME:
        keys = {part: part.first if by == "day" else f"{part.first:%Y-%m}" for part in parts if part in found}
        records = [_row((key,), part, found[part], before.get(part)) for part, key in keys.items()]
        return Margin(by, records, _row((), period, found[period], None), previous, avoidable, gaps)
    new, old = found[period], before.get(period)
    new_groups, old_groups = (_grouped(each, lambda holding: holding[: len(KEYS[by])]) for each in (new, old or {}))
    records = [
        _row(key, period, new_groups[key], None if old is None else old_groups[key])
        for key in sorted({*new_groups, *old_groups})
    ]
    return Margin(by, records, _row((), period, new, old), previous, avoidable, gaps)


def _parts(period: Period, by: str) -> list[Period]:
    return {"day": [Period(day, day) for day in period.days], "month": period.months()}.get(by, [period])


def _row(key: tuple[str | date, ...], period: Period, new: Holdings, old: Holdings | None) -> MarginRow:
    return MarginRow(key, period, added_up(new.values()), new, None if old is None else change_between(old, new))


def _grouped(holdings: Holdings, key_of: Callable[[Holding], tuple[str, ...]]) -> Mapping[tuple[str, ...], Holdings]:
    groups: dict[tuple[str, ...], dict[Holding, Figures]] = defaultdict(dict)
    for holding, figures in holdings.items():
        groups[key_of(holding)][holding] = figures
    return groups


def _no_such(customer: str | None, resource: str | None) -> str:
    asked = {"the resource": resource, "the customer": customer}
    whose = " of ".join(f"{what} {name!r}" for what, name in asked.items() if name is not None)
    return f"These days have no line for {whose}. `nysettle pnl` with no --customer or --resource shows who has any."
