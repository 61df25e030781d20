"""Security Constrained Unit Commitment (4.2.3; 4.9 of 2001): bid load, then reliability, then dispatch and prices."""

from dataclasses import dataclass, replace

import numpy as np

from assets.clearing.day_ahead.bids import Bids
from assets.clearing.day_ahead.reasons import reasons
from assets.clearing.market.day import MarketDay
from assets.clearing.market.needs import local_requests
from assets.clearing.market.offers import THIRTY_MINUTES, area, narrowed
from assets.clearing.market.spans import HOUR
from assets.clearing.market.tables import DAY_AHEAD
from assets.clearing.model.commitment import decided_periods
from assets.clearing.model.network import Limit
from assets.clearing.model.problem import Problem, Units
from assets.clearing.model.program import Array
from assets.clearing.model.search import Effort
from assets.clearing.model.solution import Solution
from assets.clearing.model.solve import solve
from assets.clearing.model.solver import is_large
from assets.common.progress import log

# A reliability pass buys capacity, not energy. So much of each price is left, to break ties.
ENERGY_WEIGHT = 0.001


@dataclass(frozen=True)
class Commitments:
    solution: Solution
    # [R, H], in the words of the inbox's `commitments`; empty where a resource is off or is never committed.
    reason: Array
    gap: float
    ran_out_of_time: bool
    # [R, H]: where the forecast pass counted on more of a resource than was scheduled.
    is_counted_on: Array | bool = False


def run_scuc(market: MarketDay, bids: Bids, forecast_mw: Array | None, effort: Effort) -> Commitments:
    problem = bids.problem
    log.info("%s: SCUC commits for bid load", market.day)
    passes = [first := solve(problem, effort, _likely_limits(problem))]
    # Most of a later pass's cost is the first one's, and would hide a needless start.
    closer = replace(effort, gap=effort.gap / 5, is_posted=False)
    if local := _for_local_reliability(market, problem, first.on):
        log.info("%s: SCUC commits for local reliability", market.day)
        passes.append(solve(local, closer, passes[-1].limits))
    on = for_local = passes[-1].on
    if forecast_mw is not None:
        log.info("%s: SCUC commits for the load forecast", market.day)
        passes.append(solve(_for_forecast(market, bids, on, first, forecast_mw), closer, passes[-1].limits))
        # A quick-start unit is counted on, but left for real time to start.
        on = on | (passes[-1].on & _is_slow(market))
    last = first if np.array_equal(on, first.on) else solve(problem, effort, first.limits, on)
    return Commitments(
        last,
        reasons(market, bids, first.on, for_local, on),
        max(each.gap for each in passes),
        any(each.ran_out_of_time for each in passes),
        forecast_mw is not None and passes[-1].mw > last.mw + 1e-4,
    )


def with_light_prices(units: Units) -> Units:
    """What is left to choose by is the start-up and minimum generation cost."""
    prices = {name: array * ENERGY_WEIGHT for name, array in vars(units).items() if name.endswith("usd_per_mwh")}
    return replace(units, **prices)


def _likely_limits(problem: Problem) -> tuple[Limit, ...]:
    """Those of a rough dispatch, in which any part of a unit can run at its mean cost. The search finds any others.

    In a large market, a limit that is found only after the relaxation doubles its time.
    """
    units = problem.units
    if not is_large(problem) or not len(problem.network.from_bus):
        return ()
    is_free, unlimited = ~units.must_run & (units.min_mw > 0), np.full(units.min_mw.shape, np.inf)
    mean_usd = (units.min_gen_usd_per_hour + area(units, units.max_mw)) / np.maximum(units.max_mw, 1e-9)
    rough = replace(
        units,
        min_mw=np.where(is_free, 0, units.min_mw),
        step_usd_per_mwh=np.maximum(units.step_usd_per_mwh, np.where(is_free, mean_usd, -np.inf)[..., None]),
        **dict.fromkeys(("ramp_up_mw_per_hour", "ramp_down_mw_per_hour", "start_up_mw", "shut_down_mw"), unlimited),
    )
    effort = Effort(most_columns_to_branch=0, is_posted=False)
    return solve(replace(problem, units=rough), effort, on=~units.must_stop).limits


def _is_slow(market: MarketDay) -> Array:
    return (market.is_supplier & (market.start_up_minutes > THIRTY_MINUTES))[:, None]


def _adding_capacity(problem: Problem, on: Array, may_add: Array) -> Problem:
    """A later pass keeps `on`, and adds to it."""
    must_stop = problem.units.must_stop | (~on & ~may_add[:, None])
    return replace(problem, units=replace(with_light_prices(problem.units), must_run=on, must_stop=must_stop))


def _for_local_reliability(market: MarketDay, problem: Problem, on: Array) -> Problem | None:
    """None where the first pass already meets every request."""
    starts = np.arange(market.hours) * HOUR
    is_asked, zonal = local_requests(market, DAY_AHEAD, starts, starts + HOUR)
    is_asked &= ~decided_periods(problem)[1]
    if not (is_asked & ~on).any() and all(
        (each.units @ (problem.units.max_mw * on) >= each.mw).all() for each in zonal
    ):
        return None
    may_add = np.any([is_asked.any(axis=1), *(each.units for each in zonal)], axis=0)
    # Statewide reserves are no reason to commit at a zone's cost.
    return replace(_adding_capacity(problem, on | is_asked, may_add), requirements=tuple(zonal))


def _for_forecast(market: MarketDay, bids: Bids, on: Array, first: Solution, forecast_mw: Array) -> Problem:
    """The forecast takes the place of bid load and virtuals. The pass counts only on what real time can call for."""
    problem, mw = bids.problem, first.mw
    is_bid_load = market.is_kind("load", "virtual_supply", "virtual_load")[:, None]
    is_kept = market.is_kind("export", "demand_reduction", "storage")[:, None] & on
    lowest = np.where(is_bid_load, 0, np.where(is_kept, mw, np.nan))
    # A store's level is spoken for, and a fixed unit will keep its schedule (4.4.1.2.1). Imports may rise.
    is_fixed = bids.offers.is_fixed & market.is_supplier[:, None] & (on | _is_slow(market))
    highest = np.where(is_fixed, mw, lowest + first.reserves_mw.sum(axis=0))
    load_mw = np.zeros(problem.load_mw.shape)
    load_mw[: len(forecast_mw)] = forecast_mw
    problem = replace(problem, units=narrowed(problem.units, lowest, highest), load_mw=load_mw)
    return _adding_capacity(problem, on, market.is_supplier)
