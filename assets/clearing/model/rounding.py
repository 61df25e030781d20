"""From the relaxation to a schedule, with linear programs alone.

It rounds up, which seldom makes a schedule impossible: a unit that is on need not run above its minimum.
"""

import numpy as np

from assets.clearing.model.problem import Infeasible
from assets.clearing.model.program import Array
from assets.clearing.model.solver import NO_SCHEDULE, Solver, SolverFailed

WHOLE = 1e-6
# In a larger program each round of a dive takes seconds, and any one unit matters little.
MOST_COLUMNS_TO_DIVE = 80_000
# Rounding down only moves the doubt to another unit, so it could go on for long.
MOST_TRIES_DOWN = 12


def is_whole(values: Array) -> Array:
    return np.abs(values - np.round(values)) < WHOLE


def round_commitments(
    solver: Solver, on: Array, values: Array, good_enough_usd: float, deadline: float
) -> Array | None:
    """`on` has the columns of the open units. The solver is left at the schedule that is returned."""
    try:
        if solver.model.program.column_count > MOST_COLUMNS_TO_DIVE:
            values = _all_at_once(solver, on, values, deadline)
        else:
            values = _dive(solver, on, values, good_enough_usd, deadline)
        if stores := solver.model.stores:
            solver.fix(on, values[on])
            solver.fix(stores.is_charging.column, stores.direction(values))
            values = solver.relax(deadline, doubt_failure=False)
    except NO_SCHEDULE:
        return None
    return values


def _all_at_once(solver: Solver, on: Array, values: Array, deadline: float) -> Array:
    """Rounding up keeps every minimum run time. A rest that it leaves too short is filled in."""
    problem, is_open = solver.model.problem, solver.model.commitment.is_open[:, 0]
    runs, ends = values[on] > WHOLE, np.cumsum(problem.hours)
    begins = ends - problem.hours
    ran_until = np.maximum.accumulate(np.where(runs, ends, -np.inf), axis=1)
    ran_until = np.maximum(ran_until, np.where(problem.units.initial_on[is_open], 0, -np.inf)[:, None])
    runs_from = np.minimum.accumulate(np.where(runs, begins, np.inf)[:, ::-1], axis=1)[:, ::-1]
    is_too_short = runs_from - ran_until < problem.units.min_down_hours[is_open, None] - WHOLE
    solver.fix(on, runs | (is_too_short & solver.model.commitment.may_run[is_open]))
    solver.forget_basis()  # Without a basis it presolves, and little is left.
    return solver.relax(deadline, doubt_failure=False)


def _dive(solver: Solver, on: Array, values: Array, good_enough_usd: float, deadline: float) -> Array:
    """A unit at a time, the largest doubt first, while small units can still make up for it."""
    size_mw = 1 + np.abs(solver.model.problem.units.min_mw[solver.model.commitment.is_open[:, 0]])
    tries_down = MOST_TRIES_DOWN

    def tried(columns: Array, value: int) -> tuple[float, Array]:
        solver.fix(columns, value)
        try:
            found = solver.relax(deadline, doubt_failure=False)
        except (Infeasible, SolverFailed):
            return np.inf, values
        return solver.highs.getObjectiveValue(), found

    cost_usd = solver.highs.getObjectiveValue()
    # Units that stay off throughout are left free, as small ones may fill in for a large one more cheaply.
    settled = on[is_whole(values[on]).all(axis=1) & (values[on].max(axis=1) > WHOLE)]
    solver.fix(settled, values[settled])
    while (is_open := ~is_whole(values[on])).any():
        unit = (np.minimum(values[on], 1 - values[on]) * size_mw * is_open).sum(axis=1).argmax()
        columns = on[unit, is_open[unit]]
        shares = values[columns]
        surest, least_sure = columns[shares >= shares.max() - WHOLE], columns[shares <= shares.min() + WHOLE]
        up_usd, up = tried(surest, 1)
        uses_much_room = cost_usd < good_enough_usd < up_usd + (up_usd - cost_usd)
        if up_usd == np.inf or (uses_much_room and tries_down):
            tries_down = max(tries_down - 1, 0)
            solver.release(surest)
            down_usd, down = tried(least_sure, 0)
            if down_usd < up_usd:
                cost_usd, values = down_usd, down
                continue
            solver.release(least_sure)
            up_usd, up = tried(surest, 1)
        if up_usd == np.inf:
            raise Infeasible("Neither way of rounding keeps every rule.")
        cost_usd, values = up_usd, up
    return values
