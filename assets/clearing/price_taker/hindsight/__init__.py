"""The most that a resource could have earned: its whole range as one program, with every price known."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from assets.clearing.market.spans import HOUR
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.problem import Units
from assets.clearing.model.search import Effort
from assets.clearing.model.solve import solve
from assets.clearing.output.frames import rounded
from assets.clearing.output.starts import bid_cost_usd, starts_in
from assets.clearing.price_taker.day_ahead import EXACT, idle_on_a_tie
from assets.clearing.price_taker.hindsight.parts import Part, always_hot, output, position, running_units
from assets.clearing.price_taker.quotes import Quotes, at_prices
from assets.clearing.price_taker.terms import Terms
from assets.clearing.price_taker.trading import QuotesOf, Traded
from assets.clearing.price_taker.unit import Unit
from assets.clearing.record import Schedule
from assets.clearing.state import Standing, standing_of

# A short program is solved to the cent, and a longer one to a thousandth of a percent. A store that would gain by
# going both ways at once has so many schedules of nearly one worth that no search could end but for the limit.
MOST_EXACT_PERIODS = 200
LONG = Effort(gap=1e-5, most_nodes=1, is_posted=False)
SHORT = replace(EXACT, most_nodes=1_000)
# A search that ends further from its bound says so.
TOLD_GAP = 1e-4
METER_PLACES = 4


def in_hindsight(unit: Unit, quotes_of: QuotesOf, day_ahead_only: bool) -> Iterator[Traded]:
    """With two markets, a day-ahead position is only financial, and earns the gap between their prices."""
    days = [(terms, quotes_of(day, terms)) for day, terms in unit.terms.items()]
    if unit.is_virtual:
        for (day, terms), sold in zip(unit.terms.items(), _positions(days), strict=True):
            yield Traded.on_paper(day, terms, sold)
        return
    name = DAY_AHEAD if day_ahead_only else REAL_TIME
    standing = standing_of(days[0][0].market, unit.at_first.real_time, np.zeros(1, bool))
    units_of = cache(lambda terms: running_units(terms, name, unit.at_first))
    outputs, gap = _best([output(terms, quotes, units_of(terms), name) for terms, quotes in days], standing)
    doubts = (f"Hindsight's search was ended, and may be up to {gap:.2%} short of the best",) * (gap > TOLD_GAP)
    positions = outputs if day_ahead_only else _positions(days)
    for (day, terms), sold, made in zip(unit.terms.items(), positions, outputs, strict=True):
        units = terms.as_costs[name][1].units
        units = units if day_ahead_only else always_hot(units)
        cost_usd = bid_cost_usd(made, units, starts_in(made, standing, units), made.mw).sum()
        yield Traded(day, terms, sold, made, cost_usd, doubts=doubts)
        standing = standing.after(made.on, (made.ends - made.starts) / HOUR, made.mw[:, -1], made.level_mwh[:, -1])


def _positions(days: list[tuple[Terms, Quotes]]) -> list[Schedule]:
    return _best([position(terms, quotes) for terms, quotes in days], None)[0]


def _best(parts: list[Part], standing: Standing | None) -> tuple[list[Schedule], float]:
    """A schedule for each part, and the gap. To round its MW to the tariff's steps would put it under the bound."""
    problems, rows = [at_prices(problem, prices) for problem, prices, _ in parts], max(len(part[1]) for part in parts)
    prices = np.hstack([np.pad(each, ((0, rows - len(each)), (0, 0))) for _, each, _ in parts])
    units = replace(Units.joined([each.units for each in problems]), location=np.zeros(1, int))
    storage, hours = problems[0].storage, np.concatenate([each.hours for each in problems])
    if standing:
        units = replace(units, **standing.as_initial())
    if standing and storage:
        lowest, highest = (
            np.hstack([getattr(each.storage, name) for each in problems]) for name in ("lowest_mwh", "highest_mwh")
        )
        storage = replace(storage, initial_mwh=standing.level_mwh, lowest_mwh=lowest, highest_mwh=highest)
    whole = replace(problems[0], hours=hours, units=idle_on_a_tie(units), load_mw=0 * hours[None], storage=storage)
    best = solve(at_prices(whole, prices), SHORT if len(hours) <= MOST_EXACT_PERIODS else LONG)
    mw, level_mwh = rounded(best.mw, METER_PLACES), best.level_mwh if storage else np.full(best.mw.shape, np.nan)
    cuts = np.cumsum([len(ends) for *_, ends in parts])[:-1]
    arrays = (best.on, mw, mw, rounded(best.reserves_mw, METER_PLACES), level_mwh)
    return [
        Schedule(np.r_[0, ends[:-1]], ends, np.full(len(ends), "hindsight"), *own)
        for (*_, ends), *own in zip(parts, *(np.split(each, cuts, axis=-1) for each in arrays), strict=True)
    ], float(best.gap)
