"""A backtest's tables and sentences, the same in the terminal and on its page."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from assets.common.clock import month_end, span_text
from assets.reports.backtest.result import PRODUCTS, ZERO, Day, Findings, Share, Tried, total
from assets.reports.wording import counted

PRICE_TAKER = (
    "The resource is a price-taker, and a price-taker moves no price. A large one would have earned less than this."
)
# A label, and a figure or None under each other heading.
Row = tuple[str | Decimal | None, ...]


@dataclass(frozen=True)
class Table:
    title: str
    headings: tuple[str, ...]
    rows: list[Row]


def title_of(found: Findings) -> str:
    markets = "day-ahead only" if found.day_ahead_only else "in both markets"
    return f"Backtest of {found.resource_id}: {span_text(found.days[0], found.days[-1])}, {markets}"


def ways_of(found: Findings) -> dict[str, list[Day]]:
    """Each set of bids, and beside it its hindsight, by its heading."""
    ways = {}
    for tried in found.tried:
        ways[tried.name] = tried.as_bid
        if tried.hindsight:
            ways[f"{tried.name}, in hindsight" if len(found.tried) > 1 else "In hindsight"] = tried.hindsight
    return ways


def by_product(found: Findings) -> Table:
    """The real unit has a column if the ledger has any of the days."""
    ways, actual = ways_of(found), [list(found.actual.values())] * bool(found.actual)
    revenues = [*([day.revenue for day in days] for days in ways.values()), *actual]

    def of_days(label: str, figure: str) -> Row:
        own: list[Decimal | None] = [total(getattr(day, figure) for day in days) for days in ways.values()]
        return (label, *own, None) if actual else (label, *own)

    products: list[Row] = [
        (f"{product}, $", *(total(day.get(product, ZERO) for day in days) for days in revenues)) for product in PRODUCTS
    ]
    rows: list[Row] = [
        of_days("Day-ahead schedule, MWh", "day_ahead_mwh"),
        of_days("Delivered, MWh", "real_time_mwh"),
        *(row for row in products if any(row[1:])),
        ("Revenue, $", *(total(usd for day in days for usd in day.values()) for days in revenues)),
        of_days("Less cost, $", "cost_usd"),
        of_days("Margin, $", "margin_usd"),
    ]
    real = f"The real unit{_on_some_days(len(found.actual), found)}"
    return Table("By product", ("", *ways, *[real] * len(actual)), rows)


def by_month(found: Findings) -> Table:
    """A month that the range does not hold whole is named by its days."""
    ways, rows, first = ways_of(found), list[Row](), 0
    for month, own in groupby(found.days, key=lambda day: f"{day:%Y-%m}"):
        days = list(own)
        label = month if days[0].day == 1 and days[-1] == month_end(days[0]) else span_text(days[0], days[-1])
        rows.append(
            (label, *(total(day.margin_usd for day in way[first : first + len(days)]) for way in ways.values()))
        )
        first += len(days)
    return Table("Margin by month, $", ("Month", *ways), rows)


def shares(found: Findings) -> list[str]:
    """What the bids and the real unit each captured of hindsight."""
    return [sentence for tried in found.tried for sentence in _shares_of(tried, found)]


def notes(found: Findings) -> list[str]:
    days = [day for tried in found.tried for day in tried.as_bid]
    as_bid = sum(day.running_cost_usd is None for day in days)
    if not as_bid:
        cost = "Cost is from running_costs."
    elif as_bid < len(days):
        cost = "Cost is from running_costs where that has a row, and on other days as bid."
    else:
        cost = "Cost is as bid."
    if as_bid and len(found.tried) > 1 and any(day.cost_usd for day in days):
        cost += " So a lower bid looks cheaper to run. Give running_costs to compare the margins on one cost."
    if as_bid < len(days) and found.tried[0].hindsight:
        cost += " Hindsight and the shares go by the bids' costs instead, so its margin here need not be the highest."
    return [PRICE_TAKER, f"{cost} Positive MWh are injected. Nothing was published."]


def _shares_of(tried: Tried, found: Findings) -> list[str]:
    if (share := tried.share) is None:
        return []
    if share.percent is None:
        return [f"At the costs that {tried.name} bids, even hindsight earns nothing."]
    told = [
        f"At the market's prices and the costs that {tried.name} bids, hindsight earns ${share.hindsight_usd:,}. "
        f"The bids captured {_captured(share)}."
    ]
    if share.percent > 100:
        told.append("They can pass it only by breaking a limit that hindsight keeps, as a self-schedule may.")
    if real := tried.actual_share:
        told.append(f"The real unit captured {_captured(real)}{_on_some_days(real.days, found)}.")
    elif found.actual:
        told.append("The real unit ran where these bids give no cost, so its share is not known.")
    if (alone := tried.real_time_share) and (gap_usd := share.hindsight_usd - alone.hindsight_usd):
        told.append(
            f"Hindsight has ${gap_usd:,} of that from the gap between the two markets' prices. At real-time prices "
            f"alone, what the bids delivered captured {_captured(alone)} of the rest."
        )
    return [" ".join(told)]


def _captured(share: Share) -> str:
    usd = f"{'-' * (share.captured_usd < 0)}${abs(share.captured_usd):,}"
    return f"{usd} where hindsight earns nothing" if share.percent is None else f"{share.percent}% ({usd})"


def _on_some_days(count: int, found: Findings) -> str:
    return f", on {counted(count, 'day')}" * (count < len(found.days))
