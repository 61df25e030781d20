"""RTD's Corrective Action Mode (4.4.3): what sets it off, and how each mode dispatches."""

from dataclasses import dataclass, replace

import numpy as np

from assets.clearing.market.spans import FIVE_MINUTES, HOUR
from assets.clearing.market.tables import REGIONS
from assets.clearing.model.problem import Problem, Product
from assets.clearing.model.program import Array
from assets.clearing.model.solve import dispatch, solve
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.dispatch import NOTHING_MW, Dispatched, Dispatcher
from assets.clearing.real_time.horizon import Horizon
from assets.clearing.real_time.plan import EFFORT
from assets.clearing.state import Standing

TEN_MINUTES = 2 * FIVE_MINUTES
LARGE, SMALL, MAX_GEN = PICKUPS = ("large_reserve_pickup", "small_reserve_pickup", "max_gen_pickup")
ASAP, ASAP_COMMIT, RESEQUENCING = "base_points_asap", "base_points_asap_commit", "resequencing"
# The seconds of each period. The first is the base point's.
PERIODS = {
    LARGE: (TEN_MINUTES,),
    SMALL: (TEN_MINUTES,),
    MAX_GEN: (FIVE_MINUTES,),
    ASAP: (FIVE_MINUTES,),
    ASAP_COMMIT: (FIVE_MINUTES, FIVE_MINUTES),
    RESEQUENCING: (FIVE_MINUTES, FIVE_MINUTES),
}


@dataclass(frozen=True)
class Action:
    mode: str
    start: int
    end: int
    region: str = "nyca"


def called_actions(conditions: Conditions) -> list[Action]:
    rows = conditions.market.tables["corrective_actions"].sort("start")["mode", "start", "end", "region"].rows()
    return [Action(mode, start, end, region or "nyca") for mode, start, end, region in rows]


def set_off(conditions: Conditions, now: int, mw: Array) -> Action | None:
    """Assumed: lost output brings a reserve pickup, by its size, and a lost branch new base points at once."""
    begun = [each for each in conditions.outages if each["start"] == now and not each["is_planned"]]
    lost_mw = sum(
        max(np.nan_to_num(mw[each["unit"]]) - each["available_mw"], 0) for each in begun if each["unit"] is not None
    )
    for mode, setting in ((LARGE, "large_pickup_mw"), (SMALL, "small_pickup_mw")):
        if lost_mw > 0 and lost_mw >= conditions.market.settings[setting]:
            return Action(mode, now, now + TEN_MINUTES)
    return Action(ASAP, now, now + FIVE_MINUTES) if any(each["number"] is not None for each in begun) else None


def correct(
    dispatcher: Dispatcher, action: Action, now: int, standing: Standing, last_base_points: Array
) -> Dispatched:
    conditions, plan, mode = dispatcher.conditions, dispatcher.plan, action.mode
    horizon = Horizon(now + np.cumsum([0, *PERIODS[mode]]), now)
    is_targeted = conditions.market.is_supplier & conditions.market.is_in(REGIONS[action.region]) & (mode == MAX_GEN)
    problem = conditions.problem(horizon, standing, plan.scheduled_mw(horizon), mode in (LARGE, MAX_GEN), is_targeted)
    if mode in PICKUPS:
        problem = _without_regulation(problem)
    if mode == SMALL:
        rate = conditions.offers.emergency_mw_per_hour[:, conditions.slots(horizon.starts, HOUR)]
        problem = replace(problem, units=replace(problem.units, ramp_up_mw_per_hour=rate, ramp_down_mw_per_hour=rate))

    if mode == MAX_GEN:
        plan.start(np.flatnonzero(is_targeted & dispatcher.can_start(problem, plan.running(horizon))), now)
        return _apart(dispatcher, mode, _maximising(problem, is_targeted), problem, horizon)
    if mode == LARGE:
        directed = _never_lower(
            problem, np.where(conditions.market.is_supplier & standing.on, last_base_points, np.nan)
        )
        _commit(dispatcher, directed, horizon, may_stop=False)
        return _apart(dispatcher, mode, directed, problem, horizon)
    if mode in (SMALL, ASAP_COMMIT):
        _commit(dispatcher, problem, horizon, may_stop=mode == SMALL)
    if mode == ASAP:
        solution = dispatch(problem, dispatcher.running(problem, horizon), plan.watched)
        return Dispatched(mode, problem, solution, solution)
    return dispatcher.run(mode, problem, horizon)


def _without_regulation(problem: Problem) -> Problem:
    """4.4.3.1.1 and 4.4.3.1.2. The requirement is set aside too, so that regulation's price is zero."""
    requirements = tuple(
        replace(each, mw=0 * each.mw) if Product.REGULATION in each.products else each for each in problem.requirements
    )
    return replace(
        problem, units=replace(problem.units, regulation_mw=0 * problem.units.regulation_mw), requirements=requirements
    )


def _never_lower(problem: Problem, base_points: Array) -> Problem:
    """4.4.3.1.1: in a large event no base point is reduced."""
    units = problem.units
    return replace(
        problem, units=replace(units, min_mw=np.minimum(np.fmax(units.min_mw, base_points[:, None]), units.max_mw))
    )


def _maximising(problem: Problem, is_targeted: Array) -> Problem:
    """4.4.3.1.2: the targeted units' output is worth more than anything but keeping within the network's limits."""
    units, penalties = problem.units, problem.penalties
    worth = penalties.unserved_usd_per_mwh + penalties.surplus_usd_per_mwh
    prices = units.step_usd_per_mwh - worth * is_targeted[:, None, None]
    return replace(
        problem,
        units=replace(units, step_usd_per_mwh=prices),
        penalties=replace(penalties, overload_usd_per_mwh=20 * worth),
    )


def _apart(dispatcher: Dispatcher, mode: str, directed: Problem, economic: Problem, horizon: Horizon) -> Dispatched:
    """4.4.3.2: base points follow the direction given, and prices come from the bids without it."""
    on = dispatcher.running(directed, horizon)
    physical = dispatch(directed, on, dispatcher.plan.watched)
    return Dispatched(mode, directed, physical, dispatch(economic, on, physical.limits))


def _commit(dispatcher: Dispatcher, problem: Problem, horizon: Horizon, may_stop: bool) -> None:
    """4.4.3.1.1 and 4.4.3.1.4: start ten-minute units that are worth it, and stop one only if nothing else will do."""
    conditions, plan, now = dispatcher.conditions, dispatcher.plan, horizon.edges[0]
    on = dispatcher.running(problem, horizon)
    is_up_in_time = horizon.ends - now >= 60 * conditions.market.start_up_minutes[:, None]
    can_start = dispatcher.can_start(problem, on)[:, None] & is_up_in_time & ~problem.units.must_stop

    def chosen(must_run: Array) -> tuple[Array, bool]:
        units = replace(
            problem.units, must_run=must_run, must_stop=~on & ~can_start, min_run_hours=0 * plan.min_run_hours
        )
        solution = solve(replace(problem, units=units), EFFORT, plan.watched)
        return solution.on, solution.surplus_mw[0] + solution.overload_mw[:, 0].sum() > NOTHING_MW

    best, is_too_much = chosen(on)
    if may_stop and is_too_much:
        best, _ = chosen(on & (problem.units.must_run | ~conditions.is_ten_minute[:, None]))
        plan.stop(np.flatnonzero(on[:, 0] & ~best[:, 0]), now)
    plan.start(np.flatnonzero((best & ~on).any(axis=1)), now)
