"""Each set of bids beside its hindsight, once all are settled."""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from assets.clearing.market.spans import HOUR
from assets.clearing.price_taker.unit import Unit
from assets.reports.backtest import doubts
from assets.reports.backtest.bills import Actual, Bills
from assets.reports.backtest.days import Unbilled, actual_share, billed, share_of, without_price_gap
from assets.reports.backtest.prices import REAL_TIME_PRICES, PriceBook
from assets.reports.backtest.question import Question
from assets.reports.backtest.result import Findings, Prices, Series, Tried


@dataclass(frozen=True)
class Way:
    """One set of bids, traded as bid or in hindsight."""

    name: str
    unit: Unit
    is_hindsight: bool
    number: int
    days: list[Unbilled] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        """What is added to the resource's id to settle it."""
        return f" (bids {self.number}{', hindsight' * self.is_hindsight})" * (self.number > 1 or self.is_hindsight)


def findings_of(question: Question, ways: list[Way], book: PriceBook, bills: Bills, actual: Actual) -> Findings:
    """A hindsight follows its bids in `ways`."""
    tried = list[Tried]()
    warnings = [*actual.warnings, *(str(each).removeprefix("warning: ") for each in bills.problems)]
    for index, way in enumerate(ways):
        days, told = billed(way.unit, way.days, question.resource_id + way.suffix, bills), doubts.of_clearing(way.days)
        if way.is_hindsight:
            share, has_output = share_of(tried[-1].as_bid, days), not (question.day_ahead_only or way.unit.is_virtual)
            tried[-1] = replace(
                tried[-1],
                hindsight=days,
                share=share,
                actual_share=actual_share(way.unit, actual, days, question.day_ahead_only),
                real_time_share=without_price_gap(share, ways[index - 1].days, way.days) if has_output else None,
            )
        else:
            tried.append(Tried(way.name, days, [_prices(book, day, way.unit) for day in question.days]))
            told = [*way.unit.warnings, *book.unpriced_reserves(way.unit), *told, *doubts.of_margin(days)]
        warnings += [f"{way.name}: " * (len(question.bids) > 1) + each for each in told]
    return Findings(question.resource_id, question.days, question.day_ahead_only, tried, actual.revenue, warnings)


def _prices(book: PriceBook, day: date, unit: Unit) -> Prices:
    quotes = book.quotes(day, unit.terms[day])
    hours = (np.arange(quotes.day_ahead.shape[1]) + 1) * HOUR
    real_time = Series(quotes.ends, quotes.real_time[0]) if REAL_TIME_PRICES[0] in book.tables else None
    return Prices(Series(hours, quotes.day_ahead[0]), real_time)
