"""Solving a stretch of a program's periods by itself."""

import time
from dataclasses import dataclass

import highspy
import numpy as np

from assets.clearing.model.formulation import Formulation
from assets.clearing.model.program import NONE, Array, Family
from assets.clearing.model.rounding import is_whole
from assets.clearing.model.solver import OutOfTime, Status, failure_of, gap_so_far, new_highs, pass_model
from assets.clearing.model.watching import PROGRESS_SECONDS, Runner, run
from assets.common.progress import Throttled


@dataclass(frozen=True, eq=False)
class Stretch:
    columns: Array
    rows: Array
    values: Array
    # Of the relaxation only.
    duals: Array
    bound_usd: float
    # How far above the bound the values cost. It is inf where they are no schedule.
    doubt_usd: float


class Stretches:
    """Each is the periods from `begin` up to, but not including, `end`."""

    def __init__(self, model: Formulation, deadline: float, most_nodes: int) -> None:
        self.model, self.deadline, self.most_nodes, program = model, deadline, most_nodes, model.program
        self.progress = Throttled(PROGRESS_SECONDS)
        self.matrix, self.row_bounds = program.matrix(), np.array(program.row_bounds())
        self.period = np.concatenate([_periods(family) for family in program.column_families], dtype=np.int32)
        # Each row's first and last period. One that has no column counts as of the run's first.
        self.first, self.last = np.zeros((2, program.row_count), np.int32)
        rows = np.flatnonzero(np.diff(self.matrix.indptr))
        by_entry, starts = self.period[self.matrix.indices], self.matrix.indptr[rows]
        self.first[rows], self.last[rows] = np.minimum.reduceat(by_entry, starts), np.maximum.reduceat(by_entry, starts)

    def solve(
        self, begin: int, end: int, costs: Array, gap_usd: float | None = None, outside: Array | None = None
    ) -> Stretch:
        """With no `gap_usd`, only the relaxation. Rows that reach beyond it hold only given the values `outside`."""
        program, columns = self.model.program, np.flatnonzero((self.period >= begin) & (self.period < end))
        self.progress.info("Searching: at period %d of %d", begin + 1, len(self.model.problem.hours))
        if outside is None:
            rows = np.flatnonzero((self.first >= begin) & (self.last < end))
        else:
            rows = np.flatnonzero((self.last >= begin) & (self.first < end))
        whole_rows = self.matrix[rows]
        matrix, highs = whole_rows[:, columns], new_highs()
        taken = 0 if outside is None else whole_rows @ outside - matrix @ outside[columns]
        lower, upper = self.row_bounds[:, rows] - taken
        pass_model(
            highs, matrix, costs[columns], (program["lower"][columns], program["upper"][columns]), (lower, upper)
        )

        solution = self._solution(highs, is_relaxed=True)
        values, duals, bound_usd = np.array(solution.col_value), np.array(solution.row_dual), highs.getObjectiveValue()
        if self._is_schedule(columns, values):
            return Stretch(columns, rows, values, duals, bound_usd, 0)
        if gap_usd is None:
            return Stretch(columns, rows, values, duals, bound_usd, np.inf)
        integers = np.flatnonzero(program["integer"][columns]).astype(np.int32)
        highs.clearSolver()
        highs.changeColsIntegrality(len(integers), integers, np.ones(len(integers), np.uint8))
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", gap_usd)
        highs.setOptionValue("mip_max_nodes", self.most_nodes)
        values, bound_usd = np.array(self._solution(highs, is_relaxed=False).col_value), highs.getInfo().mip_dual_bound
        return Stretch(columns, rows, values, duals, bound_usd, min(highs.getObjectiveValue() - bound_usd, gap_usd))

    def _solution(self, highs: highspy.Highs, is_relaxed: bool) -> highspy.HighsSolution:
        highs.setOptionValue("time_limit", max(self.deadline - time.monotonic(), 0))
        if is_relaxed:
            run(highs)
        else:
            Runner(highs).watch(highs.cbMipInterrupt, gap_so_far, self.model.problem.most_bytes)
        has_schedule = highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        if not (has_schedule and highs.getModelStatus() in (Status.kOptimal, Status.kSolutionLimit)):
            raise OutOfTime if highs.getModelStatus() == Status.kTimeLimit else failure_of(highs)
        return highs.getSolution()

    def _is_schedule(self, columns: Array, values: Array) -> bool:
        """A store that goes only one way needs no whole `is_charging` to say so."""
        model, everywhere = self.model, np.zeros(self.model.program.column_count)
        everywhere[columns] = values
        may_turn = model.problem.storage and model.problem.storage.may_turn
        goes_both_ways = model.stores and not may_turn and model.stores.go_both_ways(everywhere).any()
        return not goes_both_ways and bool(is_whole(model.commitment.on.values(everywhere)).all())


def _periods(family: Family) -> Array:
    """The period of each of its columns."""
    for axis, places in zip(family.axes, np.nonzero(family.numbers != NONE), strict=True):
        if axis == "period":
            return places
        if isinstance(axis, dict) and "period" in axis:
            return np.asarray(axis["period"])[places]
    raise ValueError(f"{family.name} has no periods")
