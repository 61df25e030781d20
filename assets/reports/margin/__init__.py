"""The margin: both books' lines by resource, customer, day or month. Only `words` has sentences."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date

from assets.common.clock import days_between
from assets.common.problems import Refusal
from assets.reports.as_of import Then, some_versions_then, versions_then
from assets.reports.margin.avoidable import Avoidable, avoidable_costs
from assets.reports.margin.change import Change, change_between
from assets.reports.margin.figures import Figures, Holding, added_up, figures_by_holding
from assets.reports.margin.gaps import Gaps, gaps_in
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
    parts = {"day": [Period(day, day) for day in period.days], "month": period.months()}.get(by, [period])
    earlier = {part: part.previous() for part in parts if compare}
    first = min(each.first for each in (period, *earlier.values()))
    previous = Period(first, earlier[parts[0]].last) if compare else None
    days = days_between(first, period.last)
    if then is None:
        refuse_lost_latest(home, days)
    versions = some_versions_then(home, *period, then)
    versions = [*(versions_then(home, *previous, then) if previous else ()), *versions]
    is_everyone = customer is None and resource is None
    with open_margin(versions, customer, resource) as ledger:
        found = figures_by_holding(ledger, [period, *parts, *earlier.values()])
        if not is_everyone and not any(found.values()):
            raise Refusal(_no_such(customer, resource))
        avoidable = avoidable_costs(ledger, period) if with_avoidable else None
        gaps = gaps_in(home, ledger, days, versions, then, is_everyone)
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
