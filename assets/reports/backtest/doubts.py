"""Warnings for a figure that is worked out rightly, and would still mislead."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from assets.common.clock import days_text
from assets.reports.backtest.days import Unbilled
from assets.reports.backtest.result import GUARANTEES, ZERO, Day, total

# Of revenue. Bids at cost are seldom owed more.
USUAL_GUARANTEES = Decimal("0.05")
MOST_DAYS_NAMED = 3
# They would give a real resource lines, but hang on its month, its meter or its owner's other resources.
NOT_BILLED = ("black_start", "charges", "contracts", "market_totals", "voltage_support")


def of_inbox(tables: set[str]) -> list[str]:
    left_out = [name for name in NOT_BILLED if name in tables]
    return [f"Revenue leaves out what comes of the inbox's {', '.join(left_out)}."] * bool(left_out)


def of_clearing(traded: list[Unbilled]) -> list[str]:
    days = defaultdict[str, list[date]](list)
    for each in traded:
        for doubt in each.doubts:
            days[doubt].append(each.day)
    return [f"{doubt} on {_some(own)}." for doubt, own in days.items()]


def of_margin(days: list[Day]) -> list[str]:
    told = []
    if gains := [day.day for day in days if day.cost_usd < 0 and day.running_cost_usd is None]:
        told.append(
            f"The cost as bid is negative on {_some(gains)}, so the margin holds money that nobody pays. That comes of "
            "a bid under $0, or of a store's bid to charge. Give running_costs, even of 0, for its true margin."
        )
    guarantees_usd = total(day.revenue.get(GUARANTEES, ZERO) for day in days)
    if guarantees_usd > USUAL_GUARANTEES * abs(total(day.revenue_usd for day in days)):
        told.append(
            f"Guarantees are ${guarantees_usd:,}, and without them the margin is "
            f"{total(day.margin_usd for day in days) - guarantees_usd:,} USD. They are paid here on the bids as given, "
            "but NYISO cuts back bids that are far above a unit's costs."
        )
    return told


def _some(days: list[date]) -> str:
    return days_text(days) if len(days) <= MOST_DAYS_NAMED else f"{len(days)} days, from {days[0]}"
