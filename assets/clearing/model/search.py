"""The mixed-integer search: the relaxation, then the units that it left undecided, then everything if need be."""

import time
from dataclasses import dataclass

import highspy
import numpy as np

from assets.clearing.model.problem import Infeasible
from assets.clearing.model.program import NONE, Array
from assets.clearing.model.solver import OutOfTime, Solver, Status
from assets.common.progress import log

WHOLE = 1e-6
PROGRESS_SECONDS = 10


@dataclass(frozen=True)
class Effort:
    gap: float = 0.001
    time_limit_seconds: float = np.inf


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
    program = solver.model.program
    relaxed = solver.relax(deadline)
    bound = solver.highs.getObjectiveValue()
    integers = np.flatnonzero(program["integer"])
    if _is_whole(relaxed[integers]).all():
        return Found(relaxed, bound, bound)

    on = solver.model.commitment.on.column
    on = on[on[:, 0] != NONE]
    settled = on[_is_whole(relaxed[on]).all(axis=1)].ravel()
    solver.set_bounds(settled, np.round(relaxed[settled]), np.round(relaxed[settled]))
    near = _branch(solver, integers, effort.gap / 2, bound + effort.gap * abs(bound), deadline, None)
    if near and (near.ran_out_of_time or near.cost_usd - bound <= effort.gap * abs(near.cost_usd)):
        return Found(near.values, near.cost_usd, bound, near.ran_out_of_time)

    solver.set_bounds(settled, program["lower"][settled], program["upper"][settled])
    if found := _branch(solver, integers, effort.gap, -np.inf, deadline, near):
        return Found(found.values, found.cost_usd, max(bound, found.bound_usd), found.ran_out_of_time)
    if near:
        return Found(near.values, near.cost_usd, bound, ran_out_of_time=True)
    raise OutOfTime if time.monotonic() >= deadline else Infeasible("No commitment keeps every rule.")


def _is_whole(values: Array) -> Array:
    return np.abs(values - np.round(values)) < WHOLE


def _branch(
    solver: Solver, integers: Array, gap: float, good_enough_usd: float, deadline: float, start: Found | None
) -> Found | None:
    highs = solver.highs
    highs.setOptionValue("mip_rel_gap", gap)
    highs.setOptionValue("objective_target", good_enough_usd)
    highs.changeColsIntegrality(len(integers), integers.astype(np.int32), np.ones(len(integers), np.uint8))
    highs.cbMipInterrupt.subscribe(_Progress())
    try:
        while True:
            highs.clearSolver()
            if start:
                whole = np.round(start.values[integers])
                highs.setSolution(len(integers), integers.astype(np.int32), whole)
            highs.setOptionValue("time_limit", max(deadline - time.monotonic(), 0))
            highs.run()
            info, is_late = highs.getInfo(), highs.getModelStatus() == Status.kTimeLimit
            if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
                return None
            start = Found(solver.values(), info.objective_function_value, info.mip_dual_bound, is_late)
            if is_late or not solver.add_broken_limits(start.values):
                return start
    finally:
        highs.cbMipInterrupt.clear()
        highs.changeColsIntegrality(len(integers), integers.astype(np.int32), np.zeros(len(integers), np.uint8))


class _Progress:
    """Being called from inside HiGHS is also what lets Ctrl-C through."""

    def __init__(self) -> None:
        self.last = time.monotonic()

    def __call__(self, event: highspy.HighsCallbackEvent) -> None:
        if time.monotonic() - self.last >= PROGRESS_SECONDS:
            self.last, gap = time.monotonic(), event.data_out.mip_gap
            log.info("Searching: %s", f"within {gap:.2%} so far" if np.isfinite(gap) else "no schedule yet")
