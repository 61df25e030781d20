"""Commit, then dispatch and price."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from assets.clearing.model.duals import uneven
from assets.clearing.model.long_runs import is_price_taker, solve_price_taker
from assets.clearing.model.network import Limit
from assets.clearing.model.pricing import chosen_duals, full_between_loads
from assets.clearing.model.problem import SOLD, Problem
from assets.clearing.model.program import NONE, Array
from assets.clearing.model.search import Effort, search
from assets.clearing.model.solution import Solution, read_solution
from assets.clearing.model.solver import Solver, is_large
from assets.clearing.model.storage import IDLE_MW

TIE_USD_PER_MW = 5e-5


def solve(
    problem: Problem,
    effort: Effort | None = None,
    watched: Sequence[Limit] = (),
    on: Array | None = None,
    solver: Solver | None = None,
) -> Solution:
    """Raises `Infeasible` only where a rule has no penalty, and `OutOfTime` if the limit comes before any schedule.

    Given `on`, only the stores' directions are searched for. `solver` is as for `dispatch`.
    """
    effort = effort or Effort()
    if is_price_taker(problem) and not effort.is_posted:
        return solve_price_taker(problem, effort, on)
    solver = solver or Solver()
    model = solver.formulate(problem, on, watched)
    relax = _with_ties_broken if effort.is_posted else Solver.relax
    is_priced = effort.is_posted or effort.gives_advice
    if not model.program["integer"].any():
        return _priced(solver, relax, relax(solver), None, is_priced)
    found = search(solver, effort)
    on, mw = model.commitment.on.values(found.values) > 0.5, model.mw(found.values)
    if effort.is_posted or not is_large(problem):
        solver.formulate(problem, on, model.limits)
        values = relax(solver)
    else:
        values = _fix_commitments(solver, found.values)
    solution = _priced(solver, relax, values, mw, is_priced)
    return replace(solution, bound_usd=min(found.bound_usd, solution.cost_usd), ran_out_of_time=found.ran_out_of_time)


def _fix_commitments(solver: Solver, found: Array) -> Array:
    """Turn the search's own program into the dispatch, which is quicker than to write that anew."""
    model = solver.model
    commitment, reserves, on = model.commitment, model.reserves, model.commitment.on.values(found) > 0.5
    columns = np.array([each.column[commitment.is_open] for each in (commitment.on, commitment.start, commitment.stop)])
    solver.fix(columns, found[columns])
    # Were these held at 0 by rows alone, an idle unit's bid would have a say in the choice of prices.
    idle = [each.column[~on] for _, each in ((1, model.output), *reserves.online)]
    idle += [each.column[on] for each in (reserves.non_synchronized, reserves.offline_thirty)]
    solver.fix(np.concatenate([each[each != NONE] for each in idle]), 0)
    if model.stores:
        solver.release(model.stores.is_charging.column)
    return solver.relax()


def dispatch(problem: Problem, on: Array, watched: Sequence[Limit] = (), solver: Solver | None = None) -> Solution:
    """With the commitments given. Pass the same solver each time to start from where the last dispatch ended."""
    solver = solver or Solver()
    solver.formulate(problem, on, watched)
    return _priced(solver, Solver.relax, solver.relax(), None, is_priced=True)


def _with_ties_broken(solver: Solver) -> Array:
    """Of equal bids, the earlier unit's is taken first, so that equal periods get equal schedules.

    A nudge to the costs finds that schedule. Without the nudge the solver then stays there, unless another is cheaper.
    """
    model = solver.model
    sold = np.array([model.output.column, *(each.column for product in SOLD for each in model.reserves.of(product))])
    (kinds, units, _), (kind, unit, _), columns = sold.shape, np.nonzero(sold != NONE), sold[sold != NONE]
    nudges = TIE_USD_PER_MW * uneven(kinds)[kind] * (unit + uneven(units)[unit] / 2) / units
    for costs in (model.program["cost"][columns] + nudges, model.program["cost"][columns]):
        solver.highs.changeColsCost(len(columns), columns, costs)
        values = solver.relax()
    return values


def _priced(
    solver: Solver, relax: Callable[[Solver], Array], values: Array, committed_mw: Array | None, is_priced: bool
) -> Solution:
    """A store's direction is fixed only where it would go both ways at once, so that elsewhere it can set the price."""
    model = solver.model
    while (stores := model.stores) and (storage := model.problem.storage):
        goes_both_ways = stores.go_both_ways(values)
        if not goes_both_ways.any():
            break
        is_charging = stores.direction(values)
        if committed_mw is not None:
            goes_both_ways |= goes_both_ways.any(axis=1, keepdims=True)
            is_charging = committed_mw[storage.unit] < -IDLE_MW
        way = is_charging[goes_both_ways]
        solver.set_bounds(stores.is_charging.column[goes_both_ways], way, way)
        values = relax(solver)
    cost_usd = solver.highs.getObjectiveValue()
    if not is_priced or is_price_taker(model.problem):  # A quote leaves no choice of price.
        return read_solution(model, values, np.array(solver.solution.row_dual), cost_usd)
    if solver.add_limits(full_between_loads(model, values)):
        return _priced(solver, relax, relax(solver), committed_mw, is_priced)
    return read_solution(model, values, chosen_duals(solver, values), cost_usd)
