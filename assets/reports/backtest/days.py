"""From traded days and their bills to a backtest's figures."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import numpy as np

from assets.clearing.market.spans import HOUR
from assets.clearing.model.program import Array
from assets.clearing.output.frames import rounded
from assets.clearing.price_taker.metered import cost_of_output_usd
from assets.clearing.price_taker.quotes import Quotes
from assets.clearing.price_taker.trading import Traded
from assets.clearing.price_taker.unit import Unit
from assets.clearing.record import Schedule
from assets.clearing.state import standing_of
from assets.reports.backtest.bills import Actual, Bills
from assets.reports.backtest.result import ZERO, Day, Dispatch, Series, Share, at_market_prices, total


@dataclass(frozen=True)
class Unbilled:
    """The little that is kept of a traded day until it is settled."""

    day: date
    dispatch: Dispatch
    bid_cost_usd: float
    price_gap_usd: float
    doubts: tuple[str, ...]

    @classmethod
    def of(cls, traded: Traded, quotes: Quotes) -> "Unbilled":
        sold, made = traded.sold, traded.delivered
        level = None if np.isnan(made.level_mwh).all() else Series(made.ends, made.level_mwh[0])
        dispatch = Dispatch(Series(sold.ends, sold.mw[0]), Series(made.ends, made.actual_mw[0]), level)
        return cls(traded.day, dispatch, traded.bid_cost_usd, _price_gap_usd(sold, quotes), traded.doubts)


def exact(number: float | Array, places: int = 2) -> Decimal:
    """Here the solver's floats end."""
    return Decimal(f"{rounded(np.asarray(number), places):.{places}f}")


def billed(unit: Unit, days: list[Unbilled], name: str, bills: Bills) -> list[Day]:
    """`name` is the one under which the days were settled."""
    found = []
    for each in days:
        costs, dispatch = unit.terms[each.day].registered["running_costs"], each.dispatch
        running_usd = bills.running_cost_usd.get((name, each.day), ZERO) if costs.height else None
        if running_usd is not None and each is days[0] and dispatch.real_time_mw.values[0] > 0 and _was_idle(unit):
            # Settlement cannot tell a start at the first midnight, as it has no day before.
            running_usd += exact(costs["start_usd"].fill_null(0).item())
        revenue, mwh = (
            bills.revenue.get((name, each.day), {}),
            map(_mwh, (dispatch.day_ahead_mw, dispatch.real_time_mw)),
        )
        found.append(Day(each.day, next(mwh), next(mwh), revenue, exact(each.bid_cost_usd), running_usd, dispatch))
    return found


def share_of(days: list[Day], hindsight: list[Day]) -> Share:
    captured_usd, most_usd = (total(day.margin_over_bids_usd for day in each) for each in (days, hindsight))
    return Share(captured_usd, most_usd, len(days))


def without_price_gap(share: Share, days: list[Unbilled], hindsight: list[Unbilled]) -> Share:
    own_usd, best_usd = (exact(sum(day.price_gap_usd for day in each)) for each in (days, hindsight))
    return Share(share.captured_usd - own_usd, share.hindsight_usd - best_usd, share.days)


def actual_share(unit: Unit, actual: Actual, hindsight: list[Day], day_ahead_only: bool) -> Share | None:
    """The real unit's metered hours are costed on the same bids. A start is counted only after a day that is known."""
    days = [each for each in hindsight if each.day in actual.revenue]
    cost_usd, standing, yesterday = 0.0, None, None
    for day in (each.day for each in days if not unit.is_virtual):
        terms, mw = unit.terms[day], actual.mw.get(day, np.empty(0))
        if len(mw) != terms.market.hours:
            return None
        if standing is None or yesterday is None or (day - yesterday).days > 1:
            standing = standing_of(terms.market, {terms.market.ids[0]: [mw[0] > 0, None, None, 0]}, np.zeros(1, bool))
        usd, standing = cost_of_output_usd(terms, mw, standing, day_ahead_only)
        cost_usd, yesterday = cost_usd + usd, day
    if not days or np.isnan(cost_usd):
        return None
    captured_usd = total(at_market_prices(actual.revenue[each.day]) for each in days) - exact(cost_usd)
    return Share(captured_usd, total(each.margin_over_bids_usd for each in days), len(days))


def _was_idle(unit: Unit) -> bool:
    [(is_on, _, mw, _)] = unit.at_first.real_time.values()
    return not is_on or (mw is not None and mw <= 0)


def _mwh(mw: Series) -> Decimal:
    return exact(mw.values @ np.diff(mw.ends, prepend=0) / HOUR, 3)


def _price_gap_usd(sold: Schedule, quotes: Quotes) -> float:
    gap = quotes.day_ahead - quotes.hourly_real_time
    return float((np.vstack([sold.mw, sold.reserves_mw[:, 0]])[: len(gap)] * gap).sum())
