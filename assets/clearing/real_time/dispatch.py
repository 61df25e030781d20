"""Real-Time Dispatch (4.4.2), and the Security Constrained Dispatch that came before it (4.15 of 2001)."""

from dataclasses import dataclass, replace

import numpy as np

from assets.clearing.market.offers import area, step_price
from assets.clearing.market.spans import QUARTER
from assets.clearing.model.problem import Problem, Product
from assets.clearing.model.program import Array
from assets.clearing.model.solution import Solution
from assets.clearing.model.solve import dispatch
from assets.clearing.model.solver import Solver, is_large
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.horizon import Horizon
from assets.clearing.real_time.plan import Plan
from assets.clearing.record import HALF_A_CENT
from assets.clearing.state import Standing

NOTHING_MW = 1e-4
RESERVE_OFFERS = (
    "online_ten_minute_mw",
    "online_thirty_minute_mw",
    "offline_ten_minute_mw",
    "offline_thirty_minute_mw",
)


@dataclass(frozen=True)
class Dispatched:
    """Only the first period binds."""

    run: str
    problem: Problem
    physical: Solution
    pricing: Solution


class Dispatcher:
    def __init__(self, conditions: Conditions, plan: Plan) -> None:
        self.conditions, self.plan = conditions, plan
        self.solver = Solver(is_reused=True)

    def regular(self, now: int, standing: Standing) -> Dispatched:
        is_scd = self.conditions.market.runs_scd
        horizon = Horizon(self.conditions.dispatch_edges(now)[: 2 if is_scd else None], now)
        problem = self.conditions.problem(horizon, standing, self.plan.scheduled_mw(horizon))
        return self.run("scd" if is_scd else "rtd", problem, horizon, self.solver)

    def run(self, name: str, problem: Problem, horizon: Horizon, solver: Solver | None = None) -> Dispatched:
        """Dispatch the units that the plan has on."""
        on = self.running(problem, horizon)
        solved, physical = self._dispatch(problem, horizon, on, solver)
        unserved_mw = physical.unserved_mw[:, 0].sum()
        if unserved_mw > NOTHING_MW and (stretched := self._stretched(problem, horizon)):
            relief = self._dispatch(stretched, horizon, on, solver)
            if relief[1].unserved_mw[:, 0].sum() < unserved_mw - NOTHING_MW:
                problem, (solved, physical) = stretched, relief
        self.plan.watched = physical.limits
        if falls_short(physical):
            return Dispatched(name, problem, physical, self._with_ten_minute_units(solved, horizon, physical))
        pricing = physical
        if _foresees_a_penalty(physical):
            # Assumed: a shortfall that is only foreseen moves base points now, but not prices.
            solved = solved.first_period()
            pricing = dispatch(solved, on[:, :1], physical.limits)
        return Dispatched(name, problem, physical, self._with_imports(solved, pricing))

    def running(self, problem: Problem, horizon: Horizon) -> Array:
        return self.plan.running(horizon) & ~problem.units.must_stop

    def can_start(self, problem: Problem, on: Array) -> Array:
        """[R]: ten-minute units that are off and free to start."""
        units = problem.units
        has_rested = ~units.initial_on & (units.initial_hours >= units.min_down_hours - 1e-6)
        return (
            self.conditions.is_ten_minute & has_rested & ~on[:, 0] & ~units.must_stop[:, 0] & (units.max_mw[:, 0] > 0)
        )

    def _dispatch(
        self, problem: Problem, horizon: Horizon, on: Array, solver: Solver | None
    ) -> tuple[Problem, Solution]:
        """What was solved, and its solution."""
        solved = self._energy_only(problem, horizon, True) if self.conditions.market.runs_scd else problem
        physical = dispatch(solved, on, self.plan.watched, solver)
        if self.conditions.market.runs_scd and falls_short(physical):
            solved = self._energy_only(problem, horizon, False)
            physical = dispatch(solved, on, physical.limits, solver)
        return solved, physical

    def _stretched(self, problem: Problem, horizon: Horizon) -> Problem | None:
        """With emergency limits in the binding period alone, so that the others climb to take their place."""
        max_mw = problem.units.max_mw.copy()
        max_mw[:, 0] = self.conditions.utmost_mw(horizon, max_mw[:, 0])
        is_higher = (max_mw > problem.units.max_mw).any()
        return replace(problem, units=replace(problem.units, max_mw=max_mw)) if is_higher else None

    def _energy_only(self, problem: Problem, horizon: Horizon, holds_reserves: bool) -> Problem:
        """SCD buys only energy. It leaves room for BME's regulation, and for its reserves unless load needs them."""
        units, awards = problem.units, self.plan.reserves_mw[..., horizon.starts // QUARTER]
        span = units.max_mw - units.min_mw
        room = np.minimum(np.minimum(awards[Product.REGULATION], units.regulation_mw), span / 2)
        held = (awards[Product.SPINNING] + awards[Product.THIRTY_MINUTE]) * self.plan.on[:, horizon.starts // QUARTER]
        max_mw = units.max_mw - room - np.minimum(held, span - 2 * room) * holds_reserves
        offers = dict.fromkeys((*RESERVE_OFFERS, "regulation_mw"), np.zeros(span.shape))
        units = replace(units, min_mw=units.min_mw + room, max_mw=np.maximum(max_mw, units.min_mw + room), **offers)
        return replace(problem, units=units, requirements=())

    def _with_imports(self, problem: Problem, physical: Solution) -> Solution:
        """Where an import serves the last MW and no unit could take its place as cheaply, its bid is the price."""
        units, mw = problem.units, physical.mw
        lbmp = physical.prices.lbmp[units.location]
        is_dearer = self.conditions.is_import & ((mw > 0) & (units.step_usd_per_mwh[..., 0] > lbmp + HALF_A_CENT))[:, 0]
        has_room = physical.on & (mw + physical.reserves_mw.sum(axis=0) < units.max_mw - NOTHING_MW)
        is_marginal = has_room & (np.abs(step_price(units, mw + NOTHING_MW) - lbmp) < HALF_A_CENT)
        if not is_dearer.any() or is_marginal[:, 0].any():
            return physical
        min_mw = units.min_mw.copy()
        min_mw[is_dearer, 0] = 0
        solver = self.solver if is_large(problem) else None
        pricing = dispatch(replace(problem, units=replace(units, min_mw=min_mw)), physical.on, physical.limits, solver)
        return pricing if np.allclose(pricing.mw[is_dearer, 0], mw[is_dearer, 0], atol=NOTHING_MW) else physical

    def _with_ten_minute_units(self, problem: Problem, horizon: Horizon, physical: Solution) -> Solution:
        """4.4.2.4: where load cannot be met, idle ten-minute units are dispatched for the price, and then started.

        Assumed: each offers any part of its capacity at the mean cost of a start and an hour at its upper limit.
        """
        units = problem.units
        is_idle = self.can_start(problem, physical.on)
        if not is_idle.any():
            return physical
        idle = is_idle[:, None]
        kind = (units.initial_hours[:, None] >= units.start_after_hours).sum(axis=1) - 1
        start_up_usd = units.start_up_usd[np.arange(len(kind)), 0, kind, None]
        price = (start_up_usd + units.min_gen_usd_per_hour + area(units, units.max_mw)) / np.maximum(units.max_mw, 1e-9)
        units = replace(
            units,
            min_mw=np.where(idle, 0, units.min_mw),
            max_mw=np.where(idle, units.max_mw[:, :1], units.max_mw),
            step_mw=np.where(idle[..., None], units.max_mw[:, :1, None], units.step_mw),
            step_usd_per_mwh=np.where(idle[..., None], price[:, :1, None], units.step_usd_per_mwh),
            ramp_up_mw_per_hour=np.where(idle, np.inf, units.ramp_up_mw_per_hour),
            ramp_down_mw_per_hour=np.where(idle, 0, units.ramp_down_mw_per_hour),
            online_ten_minute_mw=np.where(idle, units.offline_ten_minute_mw, units.online_ten_minute_mw),
            regulation_mw=np.where(idle, 0, units.regulation_mw),
        )
        pricing = dispatch(replace(problem, units=units), physical.on | idle, physical.limits)
        self.plan.start(np.flatnonzero(is_idle & (pricing.mw[:, 0] > NOTHING_MW)), horizon.edges[0])
        return pricing


def falls_short(solution: Solution) -> bool:
    """Whether load is unserved, or served only by overloading the network, in the binding period."""
    return bool(solution.unserved_mw[:, 0].sum() + solution.overload_mw[:, 0].sum() > NOTHING_MW)


def _foresees_a_penalty(solution: Solution) -> bool:
    """Whether an advisory period is short of something, or over, where the binding one is not."""
    kinds = (solution.unserved_mw.sum(axis=0), solution.surplus_mw, solution.overload_mw, solution.shortage_mw)
    pays = np.abs(np.vstack(kinds)) > NOTHING_MW
    return bool((pays.any(axis=1) & ~pays[:, 0]).any())
