"""Day after day as the resource bids, with its state carried over each midnight."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.day_ahead.reasons import reasons
from assets.clearing.day_ahead.reductions import granted_reductions
from assets.clearing.day_ahead.scuc import Commitments
from assets.clearing.day_ahead.sre import Evaluation
from assets.clearing.model.program import Array
from assets.clearing.output.day import cleared_tables
from assets.clearing.output.settlement import Tables
from assets.clearing.output.starts import Starts, bid_cost_usd, starts_in
from assets.clearing.price_taker import day_ahead
from assets.clearing.price_taker.quotes import Quotes
from assets.clearing.price_taker.real_time import QuotedConditions
from assets.clearing.price_taker.terms import Terms
from assets.clearing.price_taker.unit import Unit
from assets.clearing.real_time.day import run_day
from assets.clearing.record import Schedule
from assets.clearing.state import State

QuotesOf = Callable[[date, Terms], Quotes]


@dataclass(frozen=True)
class Traded:
    """One day of one resource."""

    day: date
    terms: Terms
    sold: Schedule
    delivered: Schedule
    bid_cost_usd: float
    # For the day-ahead guarantee of a schedule that is simply delivered: why it ran in each hour, and its starts.
    commitments: tuple[Array, Starts] | None = None
    # All that settlement is told of a day that went through real time.
    tables: Tables = field(default_factory=dict)
    # Warnings about the day, each of which can go on with "on" and a date.
    doubts: tuple[str, ...] = ()

    @classmethod
    def on_paper(cls, day: date, terms: Terms, sold: Schedule, doubts: tuple[str, ...] = ()) -> "Traded":
        """A virtual delivers nothing, and its bid is no cost."""
        return cls(day, terms, sold, replace(sold, mw=0 * sold.mw, actual_mw=0 * sold.mw), 0, doubts=doubts)


def as_bid(unit: Unit, quotes_of: QuotesOf, day_ahead_only: bool) -> Iterator[Traded]:
    """Each market goes on from its own last state. So day-ahead, which closes the morning before, knows of no later
    real-time price, not even through a store's level at midnight.
    """
    state = unit.at_first
    for day, terms in unit.terms.items():
        market, quotes = terms.market, quotes_of(day, terms)
        terms.refuse_level_beyond_limits(state, day)
        bids, solution, sold = day_ahead.clear(terms, quotes.day_ahead, state, must_deliver=day_ahead_only)
        level_mwh = np.where(np.isnan(sold.level_mwh[:, -1]), bids.standing.level_mwh, sold.level_mwh[:, -1])
        at_midnight = bids.standing.after(sold.on, bids.problem.hours, solution.mw[:, -1], level_mwh)
        why, starts = (
            reasons(market, bids, sold.on, sold.on, sold.on),
            starts_in(sold, bids.standing, bids.offers.units),
        )
        cuts = day_ahead.cuts(solution, sold)
        if terms.is_virtual:
            yield Traded.on_paper(day, terms, sold, cuts)
        elif day_ahead_only:
            cost_usd = bid_cost_usd(sold, bids.offers.units, starts, sold.mw).sum()
            yield Traded(day, terms, sold, replace(sold, actual_mw=sold.mw), cost_usd, (why, starts), doubts=cuts)
        else:
            market = replace(market, day=day)
            commitments, reductions = (
                Commitments(solution, why, 0, False),
                granted_reductions(market, bids.offers, sold),
            )
            cleared = DayAhead(bids, None, commitments, sold, at_midnight, Evaluation(), reductions, [])
            real = run_day(QuotedConditions(market, cleared, quotes), cleared, state, lambda _: nullcontext())
            record = real.record
            made = starts_in(record, real.standing, real.conditions.offers.units)
            cost_usd = bid_cost_usd(record, real.conditions.as_bid, made, record.actual_mw).sum()
            yield Traded(day, terms, sold, record, cost_usd, tables=cleared_tables(market, cleared, real), doubts=cuts)
            state = State({}, real.at_midnight.by_id(market.ids), (), **real.handed_on)
        scheduled = at_midnight.by_id(market.ids)
        state = State(scheduled, scheduled) if day_ahead_only else replace(state, day_ahead=scheduled)
