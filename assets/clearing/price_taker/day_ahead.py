"""The day-ahead market for a price-taker: SCUC's first pass, at that day's prices."""

from dataclasses import replace

import numpy as np

from assets.clearing.day_ahead.bids import Bids, with_past
from assets.clearing.day_ahead.day import record_of
from assets.clearing.market.offers import NOISE, NUDGE_USD_PER_MWH, leaning_to
from assets.clearing.model.problem import Product, Units
from assets.clearing.model.program import Array
from assets.clearing.model.search import Effort
from assets.clearing.model.solution import Solution
from assets.clearing.model.solve import solve
from assets.clearing.model.storage import REGULATION_HOURS, RESERVE_HOURS
from assets.clearing.price_taker.quotes import at_prices
from assets.clearing.price_taker.terms import Terms
from assets.clearing.record import Record
from assets.clearing.state import State

# One resource's day is small enough to be solved to the cent.
EXACT = Effort(gap=1e-8, is_posted=False)
ROUNDING_MW = 0.101


def idle_on_a_tie(units: Units) -> Units:
    """Assumed: a bid that only equals the price is not taken, as some other bid set that price."""
    units = leaning_to(units, np.zeros(units.min_mw.shape))
    return replace(units, min_gen_usd_per_hour=units.min_gen_usd_per_hour + NUDGE_USD_PER_MWH * ~units.must_run)


def clear(terms: Terms, usd_per_mwh: Array, state: State, must_deliver: bool) -> tuple[Bids, Solution, Record]:
    """With `must_deliver`, even a store that manages its own level sells no more than it holds."""
    bids = with_past(terms.market, terms.offered, state)
    bids = replace(bids, problem=at_prices(bids.problem, usd_per_mwh))
    solution = solve(replace(bids.problem, units=idle_on_a_tie(bids.problem.units)), EXACT)
    record = record_of(terms.market, bids, solution)
    if terms.market.stores.height and (must_deliver or bids.problem.storage):
        record = _within_levels(terms, bids, record)
    return bids, solution, record


def cuts(solution: Solution, sold: Record) -> tuple[str, ...]:
    """Why less was sold than the bids were awarded, where that is more than rounding."""
    lost_mw = np.vstack([np.abs(solution.mw) - np.abs(sold.mw), (solution.reserves_mw - sold.reserves_mw)[:, 0]])
    is_lost = lost_mw > ROUNDING_MW
    if np.isnan(sold.level_mwh).all():
        is_dropped = (is_lost[0] & (sold.mw[0] == 0)).any()
        return ("Day-ahead awards under the tariff's least schedule (4.1.4) were dropped",) * bool(is_dropped)
    # Where the market keeps the level, only a self-schedule can pass it.
    is_cut = (solution.beyond_level_mwh > NOISE if len(solution.level_mwh) else is_lost).any()
    return ("The store's day-ahead awards were cut to what its energy level allows",) * bool(is_cut)


def _within_levels(terms: Terms, bids: Bids, record: Record) -> Record:
    """Each hour is cut to what the level allows, so that not even rounding can sell energy that was never stored."""
    market, units = terms.market, bids.problem.units
    lowest, highest, round_trip = market.stores["lower_storage_mwh", "upper_storage_mwh", "round_trip_efficiency"].row(
        0
    )
    step = float(str(market.rules["schedule_increment_mw"])) or 1e-4

    def whole_steps(mw: float) -> float:
        return round(max(mw + NOISE, 0) // step * step, 4)

    mw, reserves_mw, level_mwh = record.mw.copy(), record.reserves_mw.copy(), record.level_mwh.copy()
    level = float(bids.standing.level_mwh[0])
    for hour, (wanted, held) in enumerate(zip(record.mw[0].tolist(), reserves_mw[:, 0].T, strict=True)):
        mw[0, hour] = given = min(
            max(wanted, -whole_steps((highest - level) / round_trip)), whole_steps(level - lowest)
        )
        before, level = level, level - (given if given > 0 else given * round_trip)
        level_mwh[0, hour] = level
        if held.any():
            room = units.max_mw[0, hour] - given
            for product in (Product.SPINNING, Product.THIRTY_MINUTE):
                lasting = (min(before, level) - lowest) / RESERVE_HOURS - held[:product].sum()
                held[product] = min(held[product], whole_steps(min(lasting, room - held[:product].sum())))
            reserves = held[: Product.REGULATION].sum()
            either_way_mwh = min(level - lowest - reserves * RESERVE_HOURS, highest - level)
            most = min(either_way_mwh / REGULATION_HOURS, room - reserves, given - units.min_mw[0, hour])
            held[Product.REGULATION] = min(held[Product.REGULATION], whole_steps(most))
    return replace(record, mw=mw + 0.0, reserves_mw=reserves_mw, level_mwh=level_mwh)
