"""The mixed-integer search. It takes ever dearer steps, and stops at the first that comes within the gap.

1. The relaxation gives the bound. It leaves only a few units undecided.
2. Rounding those gives a schedule.
3. Branch and bound, over only the units on which the relaxation and that schedule disagree.
4. Branch and bound over everything, which alone can raise the bound.
"""

import time
from contextlib import suppress
from dataclasses import dataclass, replace

import highspy
import numpy as np

from assets.clearing.model.program import NONE, Array
from assets.clearing.model.rounding import WHOLE, is_whole, round_commitments
from assets.clearing.model.solver import NO_SCHEDULE, OutOfTime, Solver, Status, failure_of, gap_so_far

MOST_NEAR_NODES = 200
# The ways in which we ask a search to end. HiGHS calls the limit on nodes a solution limit.
ENDINGS = (Status.kOptimal, Status.kObjectiveTarget, Status.kSolutionLimit, Status.kTimeLimit)


@dataclass(frozen=True)
class Effort:
    gap: float = 0.001
    time_limit_seconds: float = np.inf
    # In a larger program the rounded schedule stands, whatever its gap. Unlike a time limit, this is repeatable.
    most_columns_to_branch: float = np.inf
    # Likewise for each stretch of a long run at quotes, whose best schedule stands after so many nodes.
    most_nodes: int = highspy.kHighsIInf
    # A run whose prices are not posted may take any valid ones, and any of the schedules that tie.
    is_posted: bool = True
    # Its prices are posted as advice, and so are chosen with the same care.
    gives_advice: bool = False


@dataclass(frozen=True)
class Found:
    values: Array
    cost_usd: float
    # No schedule costs less.
    bound_usd: float
    ran_out_of_time: bool = False


def search(solver: Solver, effort: Effort) -> Found:
    """Leaves the solver's bounds as it last needed them, and its columns continuous."""
    deadline = time.monotonic() + effort.time_limit_seconds
    integers = np.flatnonzero(solver.model.program["integer"])
    relaxed = solver.relax(deadline)
    bound = solver.highs.getObjectiveValue()
    if is_whole(relaxed[integers]).all():
        return Found(relaxed, bound, bound)
    good_enough_usd = bound + effort.gap * abs(bound) / (1 + effort.gap * (1 if bound < 0 else -1))

    on = solver.model.commitment.on.column
    on = on[on[:, 0] != NONE]
    is_settled = is_whole(relaxed[on]).all(axis=1)
    best = None
    if (rounded := round_commitments(solver, on, relaxed, good_enough_usd, deadline)) is not None:
        best = Found(rounded, solver.highs.getObjectiveValue(), bound)
        if best.cost_usd <= good_enough_usd or solver.model.program.column_count > effort.most_columns_to_branch:
            return best
        is_settled &= (np.abs(best.values[on] - relaxed[on]) < WHOLE).all(axis=1)

    solver.release(integers)
    solver.fix(on[is_settled], relaxed[on[is_settled]])
    with suppress(*NO_SCHEDULE):
        best = _branch(solver, integers, effort.gap / 4, good_enough_usd, deadline, best, MOST_NEAR_NODES)
    if best and best.cost_usd <= good_enough_usd:
        return Found(best.values, best.cost_usd, bound)

    solver.release(integers)
    try:
        found = _branch(solver, integers, effort.gap, good_enough_usd, deadline, best)
    except OutOfTime:
        if best is None:
            raise
        return Found(best.values, best.cost_usd, bound, ran_out_of_time=True)
    return replace(found, bound_usd=max(bound, found.bound_usd))


def _branch(
    solver: Solver,
    integers: Array,
    gap: float,
    good_enough_usd: float,
    deadline: float,
    best: Found | None,
    most_nodes: int = highspy.kHighsIInf,
) -> Found:
    """The best schedule within the solver's bounds that keeps every limit of the network, with their bound."""
    highs, columns = solver.highs, integers.astype(np.int32)
    for option, value in (("mip_rel_gap", gap), ("objective_target", good_enough_usd), ("mip_max_nodes", most_nodes)):
        highs.setOptionValue(option, value)
    highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))
    try:
        while (seconds := deadline - time.monotonic()) > 0:
            solver.forget_basis()
            if best:
                # A limit added since has columns of its own for an overload, which that schedule does not need.
                start = np.r_[best.values, np.zeros(highs.getNumCol() - len(best.values))]
                highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
            highs.setOptionValue("time_limit", seconds)
            solver.runner.watch(highs.cbMipInterrupt, gap_so_far, solver.model.problem.most_bytes)
            info, is_late = highs.getInfo(), highs.getModelStatus() == Status.kTimeLimit
            has_schedule = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
            if not has_schedule or highs.getModelStatus() not in ENDINGS:
                raise OutOfTime if is_late else failure_of(highs)
            found = Found(solver.values(), info.objective_function_value, info.mip_dual_bound, is_late)
            if not solver.add_broken_limits(found.values):
                return found
        raise OutOfTime
    finally:
        highs.changeColsIntegrality(len(columns), columns, np.zeros(len(columns), np.uint8))
