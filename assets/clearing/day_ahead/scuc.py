"""Security Constrained Unit Commitment (4.2.3; 4.9 of 2001): bid load, then reliability, then dispatch and prices."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from assets.clearing.day_ahead.bids import Bids
from assets.clearing.market import needs
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import THIRTY_MINUTES, narrowed
from assets.clearing.market.spans import HOUR
from assets.clearing.market.tables import DAY_AHEAD
from assets.clearing.model.commitment import decided_periods
from assets.clearing.model.problem import Problem, Product, Requirement
from assets.clearing.model.program import Array, earlier
from assets.clearing.model.search import Effort
from assets.clearing.model.solution import Solution
from assets.clearing.model.solve import solve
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


def run_scuc(market: MarketDay, bids: Bids, forecast_mw: Array | None, effort: Effort) -> Commitments:
    problem = bids.problem
    log.info("%s: SCUC commits for bid load", market.day)
    passes = [first := solve(problem, effort)]
    reason = _first_reasons(market, bids, first.on)
    # Most of a later pass's cost is the first one's, and would hide a needless start.
    on, closer = first.on, replace(effort, gap=effort.gap / 5, is_posted=False)
    if local := _for_local_reliability(market, problem, on):
        log.info("%s: SCUC commits for local reliability", market.day)
        passes.append(solve(local, closer, passes[-1].limits))
        reason[passes[-1].on & ~on], on = "local_reliability", passes[-1].on
    if forecast_mw is not None:
        log.info("%s: SCUC commits for the load forecast", market.day)
        passes.append(solve(_for_forecast(market, problem, on, first.mw, forecast_mw), closer, passes[-1].limits))
        # A quick-start unit is counted on, but left for real time to start.
        added = passes[-1].on & ~on & (market.is_supplier & (market.start_up_minutes > THIRTY_MINUTES))[:, None]
        reason[added], on = "reliability", on | added
    last = first if np.array_equal(on, first.on) else solve(problem, effort, first.limits, on)
    return Commitments(last, reason, max(each.gap for each in passes), any(each.ran_out_of_time for each in passes))


def _first_reasons(market: MarketDay, bids: Bids, on: Array) -> Array:
    units, offers = bids.problem.units, bids.offers
    is_committed = on & market.is_supplier[:, None] & (offers.is_self_committed | ~offers.units.must_run)
    reason = np.where(is_committed, np.where(offers.is_self_committed, "self", "iso"), "").astype(object)
    reason[is_committed & units.must_run & ~offers.units.must_run] = "reliability"
    # 4.6.6.1: yesterday's unit that stops as soon as its minimum run time lets it was not committed today.
    is_held = decided_periods(bids.problem)[0] & ~units.must_run
    stays_on = (on & ~is_held & earlier(is_held, False)).any(axis=1, keepdims=True)
    reason[is_committed & is_held & ~stays_on] = "minimum_run"
    return reason


def _adding_capacity(problem: Problem, on: Array, may_add: Array) -> Problem:
    """A later pass keeps `on`, and adds to it at the least start-up and minimum generation cost."""
    units = problem.units
    prices = {name: array * ENERGY_WEIGHT for name, array in vars(units).items() if name.endswith("usd_per_mwh")}
    must_stop = units.must_stop | (~on & ~may_add[:, None])
    return replace(problem, units=replace(units, must_run=on, must_stop=must_stop, **prices))


def local_requests(market: MarketDay, name: str, starts: Array, ends: Array) -> tuple[Array, list[Requirement]]:
    """4.2.3.1: where each unit was asked for, and the capacity asked for in zones."""
    rows = market.tables["local_reliability"].filter(pl.col("market").fill_null(DAY_AHEAD) == name)
    is_asked, zonal = np.zeros((len(market.ids), len(starts)), bool), []
    for row, periods in zip(rows.iter_rows(named=True), needs.touched(rows, starts, ends), strict=True):
        if row["zone"] is None:
            is_asked[row["unit"]] |= periods
        else:
            counted = market.is_in(row["zone"]) & market.is_kind("generator")
            shortage = ((np.inf, market.settings["unserved_usd_per_mwh"]),)
            zonal.append(
                Requirement(row["zone"], (Product.COMMITTED_CAPACITY,), counted, row["mw"] * periods, shortage)
            )
    return is_asked, zonal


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


def _for_forecast(market: MarketDay, problem: Problem, on: Array, mw: Array, forecast_mw: Array) -> Problem:
    """The forecast takes the place of bid load and virtuals. Exports stay as scheduled, and imports may rise."""
    is_bid_load = market.is_kind("load", "virtual_supply", "virtual_load")[:, None]
    held = np.where(is_bid_load, 0, np.where(market.is_kind("export", "demand_reduction")[:, None] & on, mw, np.nan))
    load_mw = np.zeros(problem.load_mw.shape)
    load_mw[: len(forecast_mw)] = forecast_mw
    problem = replace(problem, units=narrowed(problem.units, held, held), load_mw=load_mw)
    return _adding_capacity(problem, on, market.is_supplier)
