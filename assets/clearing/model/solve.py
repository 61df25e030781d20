"""Commit, then dispatch and price."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from assets.clearing.model.formulation import Formulation
from assets.clearing.model.network import Limit
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array
from assets.clearing.model.search import Effort, search
from assets.clearing.model.solution import Solution, read_solution
from assets.clearing.model.solver import Solver

IDLE_MW = 1e-6


def solve(
    problem: Problem, effort: Effort | None = None, watched: Sequence[Limit] = (), on: Array | None = None
) -> Solution:
    """Raises `Infeasible` only where a rule has no penalty, and `OutOfTime` if the limit comes before any schedule.

    Given `on`, only the stores' directions are searched for.
    """
    solver, model = Solver(), Formulation(problem, on, watched)
    solver.load(model)
    if not model.program["integer"].any():
        return _priced(solver, None)
    found = search(solver, effort or Effort())
    on, mw = model.commitment.on.values(found.values) > 0.5, model.mw(found.values)
    solver.load(Formulation(problem, on, model.limits))
    solution = _priced(solver, mw)
    return replace(solution, bound_usd=min(found.bound_usd, solution.cost_usd), ran_out_of_time=found.ran_out_of_time)


def dispatch(problem: Problem, on: Array, watched: Sequence[Limit] = (), solver: Solver | None = None) -> Solution:
    """With the commitments given. Pass the same solver each time to start from where the last dispatch ended."""
    memory = None if solver is None else solver.memory
    solver = solver or Solver()
    solver.load(Formulation(problem, on, watched, memory))
    return _priced(solver, None)


def _priced(solver: Solver, committed_mw: Array | None) -> Solution:
    """A store's direction is fixed only where it would go both ways at once, so that elsewhere it can set the price."""
    model = solver.model
    values = solver.relax()
    while (stores := model.stores) and (storage := model.problem.storage):
        charge, discharge = stores.charge.values(values), stores.discharge.values(values)
        goes_both_ways = np.minimum(charge, discharge) > IDLE_MW
        if not goes_both_ways.any():
            break
        is_charging = charge > discharge
        if committed_mw is not None:
            goes_both_ways |= goes_both_ways.any(axis=1, keepdims=True)
            is_charging = committed_mw[storage.unit] < -IDLE_MW
        way = is_charging[goes_both_ways]
        solver.set_bounds(stores.is_charging.column[goes_both_ways], way, way)
        values = solver.relax()
    return read_solution(model, values, np.array(solver.solution.row_dual), solver.highs.getObjectiveValue())
