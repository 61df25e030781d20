"""The in-day Supplemental Resource Evaluation (4.2.3.1; 4.13 of 2001): it starts units too slow for RTC."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from assets.clearing.day_ahead.scuc import ENERGY_WEIGHT, with_light_prices
from assets.clearing.market.spans import FIVE_MINUTES, HOUR, QUARTER
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array, earlier
from assets.clearing.model.search import Effort
from assets.clearing.model.solution import Solution
from assets.clearing.model.solve import solve
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.dispatch import Dispatched
from assets.clearing.real_time.horizon import Horizon
from assets.clearing.real_time.plan import EFFORT, Plan
from assets.clearing.state import Standing

CHOOSING = Effort(gap=0.0001, most_columns_to_branch=5_000, is_posted=False)
SHORT_MW = 0.05
# An hour on for nothing is never free.
LEAST_USD_PER_HOUR = 0.01


class Evaluator:
    """Assumed: it runs as the day begins, at each forced outage, and hourly while RTC foresees a shortfall."""

    def __init__(self, conditions: Conditions, plan: Plan) -> None:
        self.conditions, self.plan, self.last_run = conditions, plan, 0
        self.events = {0, *(each["start"] for each in conditions.outages if not each["is_planned"])}

    def catch_up(self, now: int, standing: Standing) -> None:
        if now in self.events or (self.plan.falls_short and now >= self.last_run + HOUR):
            self.last_run = now
            self._evaluate(now, standing)

    def puts_off_stops(self, now: int, standing: Standing, run: Dispatched) -> bool:
        """SCUC stops units on the hour, all at once. Where RTD then falls short, those it needs stay a quarter hour."""
        conditions, quarter, on = self.conditions, now // QUARTER, run.physical.on
        is_stopping = standing.on & self._may_add()[:, quarter] & ~run.problem.units.must_stop[:, 0]
        if not is_stopping.any() or _short_mw(run.physical)[0] <= SHORT_MW:
            return False
        # It must still have time to rest before its next run.
        later = np.arange(conditions.committed.shape[1]) - quarter
        is_too_soon = (later > 1) & (later <= 4 * conditions.offers.units.min_down_hours[:, None])
        is_stopping &= ~(conditions.begins & is_too_soon).any(axis=1)
        may_stay = is_stopping[:, None] & (conditions.dispatch_edges(now)[: on.shape[1]] // QUARTER == quarter)
        units = replace(run.problem.units, must_run=on, must_stop=~on & ~may_stay, min_run_hours=0 * standing.hours)
        best = solve(replace(run.problem, units=units), CHOOSING, self.plan.watched)
        stays = best.on[:, 0] & is_stopping & (_short_mw(best)[0] < _short_mw(run.physical)[0] - SHORT_MW)
        conditions.commit(stays[:, None] & (later == 0))
        return bool(stays.any())

    def _may_add(self) -> Array:
        """[R, quarters]: slow units that are offered to the ISO, and not yet committed."""
        conditions = self.conditions
        is_offered = (conditions.offers.has_bid & ~conditions.offers.is_self_committed).repeat(4, axis=1)
        return conditions.is_slow[:, None] & is_offered & ~conditions.committed

    def _evaluate(self, now: int, standing: Standing) -> None:
        """A run has one network, so the day is taken a stretch at a time where a branch goes out or comes back."""
        known = [each for each in self.conditions.outages if each["is_planned"] or each["start"] <= now]
        end = self.conditions.market.hours * HOUR
        cuts = np.unique(np.clip([now, end, *_edges([each for each in known if each["number"] is not None])], now, end))
        for since, until in pairwise(cuts.tolist()):
            self._relieve(
                now, standing, since, np.unique(np.clip([*range(0, end + 1, HOUR), *_edges(known)], now, until))
            )

    def _relieve(self, now: int, standing: Standing, since: int, edges: Array) -> None:
        """Commit for the shortfalls from `since` to the last of the `edges`."""
        conditions, quarters = self.conditions, np.arange(self.conditions.market.hours * 4) * QUARTER
        ready = np.where(standing.on, now // QUARTER * QUARTER, now + 60 * conditions.market.start_up_minutes)
        is_free = self._may_add() & (quarters >= ready[:, None])
        if not is_free[:, quarters < edges[-1]].any():
            return
        states = np.vstack([is_free, conditions.committed])
        changes = quarters[(states != earlier(states, states[:, 0])).any(axis=0)]
        horizon = Horizon(np.union1d(edges, np.clip(changes, now, edges[-1])), now)
        network = conditions.network(Horizon(np.array([since, edges[-1]]), now))
        problem = replace(self._problem(horizon, standing), network=network)
        short_mw = _short_mw(solve(_at_any_cost(self._allowing(problem, False)), EFFORT, self.plan.watched))
        short_mw *= horizon.starts >= since
        if not (short_mw > SHORT_MW).any():
            return
        may_add = is_free[:, horizon.starts // QUARTER]
        best = solve(self._allowing(problem, may_add), CHOOSING, self.plan.watched)
        # Only for reliability: a run that relieves no shortfall is not ordered, however much it would save.
        runs = _runs_through(best.on & may_add, _short_mw(best) < short_mw - SHORT_MW)
        added = np.zeros(is_free.shape, bool)
        for unit, period in np.argwhere(runs):
            start, end = horizon.edges[period : period + 2]
            if not earlier(best.on, standing.on)[unit, period]:
                end = max(end, start + problem.units.min_run_hours[unit] * HOUR)
            added[unit] |= (quarters + QUARTER > start) & (quarters < end)
        conditions.commit(added & is_free)

    def _problem(self, horizon: Horizon, standing: Standing) -> Problem:
        """Each period has its peak load, and no store gives more than it holds."""
        conditions = self.conditions
        unscheduled = np.full((len(standing.on), len(horizon.starts)), np.nan)
        # It is asked what to add, and a unit that is on owes it no more hours.
        standing = replace(standing, hours=np.where(standing.on, np.inf, standing.hours))
        problem = conditions.problem(horizon, standing, unscheduled, keeps_every_level=True)
        slots = Horizon(np.arange(0, horizon.edges[-1] + 1, FIVE_MINUTES), horizon.known_at)
        load_mw = conditions.load_mw(slots)
        is_within = (slots.ends > horizon.starts[:, None]) & (slots.starts < horizon.ends[:, None])
        peak = np.where(is_within, load_mw.sum(axis=0), -np.inf).argmax(axis=1)
        units = replace(
            problem.units,
            min_run_hours=np.where(conditions.is_quick, 0, problem.units.min_run_hours),
            min_gen_usd_per_hour=problem.units.min_gen_usd_per_hour + LEAST_USD_PER_HOUR,
        )
        storage = problem.storage and replace(problem.storage, course=None)
        return replace(problem, units=units, load_mw=load_mw[:, peak], storage=storage)

    def _allowing(self, problem: Problem, may_add: Array | bool) -> Problem:
        """Quick units are counted on, and left for RTC to start."""
        units = problem.units
        may_run = units.must_run | self.conditions.is_quick[:, None] | may_add
        return replace(problem, units=replace(units, must_stop=units.must_stop | ~may_run))


def _edges(outages: list[dict[str, Any]]) -> list[int]:
    """Widened to quarter hours."""
    return [edge * QUARTER for each in outages for edge in (each["start"] // QUARTER, -(-each["end"] // QUARTER))]


def _at_any_cost(problem: Problem) -> Problem:
    units = with_light_prices(problem.units)
    costs = {name: getattr(units, name) * ENERGY_WEIGHT for name in ("min_gen_usd_per_hour", "start_up_usd")}
    return replace(problem, units=replace(units, **costs))


def _short_mw(solution: Solution) -> Array:
    """[T]: load, reserves and the network's limits, taken together."""
    return sum(each.sum(axis=0) for each in (solution.unserved_mw, solution.shortage_mw, solution.overload_mw))


def _runs_through(on: Array, periods: Array) -> Array:
    """[R, T]: the unbroken runs that take in any of those periods."""
    run = np.cumsum(on & ~earlier(on, False)).reshape(on.shape)
    return on & np.isin(run, run[on & periods])
