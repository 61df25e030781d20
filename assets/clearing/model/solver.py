"""HiGHS, kept alive from one program to the next so that each starts from the last one's basis."""

import time
from collections.abc import Sequence

import highspy
import numpy as np
from scipy import sparse

from assets.clearing.model.basis import carried_over
from assets.clearing.model.formulation import Formulation
from assets.clearing.model.network import Limit
from assets.clearing.model.problem import Infeasible, Problem
from assets.clearing.model.program import Array, Memory, Program
from assets.clearing.model.watching import Runner, run

Status = highspy.HighsModelStatus
MOST_NEW_LIMITS = 100
# A value this near a bound is at it, and a dual this small is 0.
AT_BOUND, NOISE = 1e-6, 1e-7
# Beyond this, passing the matrix again is quicker than changing it an entry at a time.
MOST_CHANGED_ENTRIES = 500
# The short cuts for large markets can settle ties another way. With fewer units they would save only seconds.
LARGE_FROM_UNITS = 300
# A smaller program is solved in a second or two, and need not report at every step.
SLOW_FROM_COLUMNS = 60_000


class OutOfTime(Exception):
    """The time limit came before any schedule was found."""


class SolverFailed(Exception):
    """HiGHS ended with no answer. That says nothing of whether there is a schedule."""


# After any of these, a step that only looks for a good schedule leaves it to the next.
NO_SCHEDULE = (Infeasible, OutOfTime, SolverFailed)


def is_large(problem: Problem) -> bool:
    return len(problem.units.location) >= LARGE_FROM_UNITS


def _steps_so_far(event: highspy.HighsCallbackEvent) -> str:
    return f"Solving a linear program: {event.data_out.simplex_iteration_count:,} steps so far"


def gap_so_far(event: highspy.HighsCallbackEvent) -> str:
    gap = event.data_out.mip_gap
    return f"Searching: within {gap:.2%} so far" if np.isfinite(gap) else "Searching: no schedule yet"


def failure_of(highs: highspy.Highs) -> Exception:
    """Why the last run gave no solution. Every cost has a bound, so no program of ours is unbounded."""
    status = highs.getModelStatus()
    is_proved = status in (Status.kInfeasible, Status.kUnboundedOrInfeasible)
    return (Infeasible if is_proved else SolverFailed)(f"HiGHS: {highs.modelStatusToString(status)}")


def new_highs() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    # With one thread, the same input gives the same output.
    highs.setOptionValue("threads", 1)
    return highs


def pass_model(
    highs: highspy.Highs,
    matrix: sparse.csr_array,
    costs: Array,
    column_bounds: tuple[Array, Array],
    row_bounds: tuple[Array, Array],
    fixed_cost: float = 0,
) -> None:
    highs.passModel(
        *(len(costs), matrix.shape[0], matrix.nnz),
        *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), fixed_cost),
        *(costs, *column_bounds, *row_bounds),
        *(matrix.indptr[:-1], matrix.indices, matrix.data, np.zeros(len(costs), np.int32)),
    )


class Solver:
    """Holds a formulation with every column continuous. The search makes whole those that must be."""

    model: Formulation

    def __init__(self, is_reused: bool = False) -> None:
        self.highs, self._is_reused = new_highs(), is_reused
        if is_reused:
            # Devex weights. The default's exact ones take longer to set up than a warm solve does.
            self.highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        self.runner = Runner(self.highs)
        self._memory: Memory | None = [] if is_reused else None
        self._loaded: Program | None = None
        # Columns with bounds other than the program's, in the order in which they were set.
        self._other_bounds: list[tuple[Array, Array, Array]] = []

    def formulate(self, problem: Problem, on: Array | None, watched: Sequence[Limit]) -> Formulation:
        """Of runs that follow each other, small ones are quickest if they keep one shape, and large ones if pruned."""
        is_pruned = self._is_reused and is_large(problem)
        model = Formulation(problem, on, watched, None if is_pruned else self._memory, is_pruned)
        self._memory = model.program.memory
        self.load(model)
        return model

    def load(self, model: Formulation) -> None:
        self.model, program, last = model, model.program, self._loaded
        self._loaded, moved, self._other_bounds = program, bool(self._other_bounds), []
        if last is None:
            self._pass(program)
            return
        self._set_warm(is_warm := self._is_reused and is_large(model.problem))
        has_size = (last.column_count, last.row_count) == (program.column_count, program.row_count)
        if not (has_size and self._update(last, program, moved)):
            if is_warm:
                basis = carried_over(self.highs, last, self._values, program)
            else:
                basis = self.highs.getBasis() if has_size else highspy.HighsBasis()
            self._pass(program)
            if not basis.valid or self.highs.setBasis(basis) != highspy.HighsStatus.kOk:
                self.forget_basis()

    def forget_basis(self) -> None:
        self.highs.clearSolver()
        self._set_warm(False)

    def _set_warm(self, is_warm: bool) -> None:
        """HiGHS's random changes to the costs would undo how the basis settled every tie, at a step for each.

        They also keep it from going round in circles. A limit on its steps takes their place. Scaling saves fewer
        steps than it costs.
        """
        self.highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 0.0 if is_warm else 1.0)
        self.highs.setOptionValue("simplex_scale_strategy", 0 if is_warm else 2)
        most_steps = self.model.program.row_count if is_warm else highspy.kHighsIInf
        self.highs.setOptionValue("simplex_iteration_limit", most_steps)

    def set_bounds(self, columns: Array, lower: Array, upper: Array) -> None:
        self._other_bounds.append((columns, lower, upper))
        self.highs.changeColsBounds(len(columns), columns.astype(np.int32), lower.astype(float), upper.astype(float))

    def column_bounds(self) -> Array:
        """[2, columns], as they stand."""
        bounds = np.array([self.model.program["lower"], self.model.program["upper"]])
        for columns, lower, upper in self._other_bounds:
            bounds[:, columns] = lower, upper
        return bounds

    def fix(self, columns: Array, values: Array | float) -> None:
        whole = np.round(np.broadcast_to(values, columns.shape)).ravel()
        self.set_bounds(columns.ravel(), whole, whole)

    def release(self, columns: Array) -> None:
        program, flat = self.model.program, columns.ravel()
        self.set_bounds(flat, program["lower"][flat], program["upper"][flat])

    def relax(self, deadline: float = np.inf, doubt_failure: bool = True) -> Array:
        """Solve as a linear program, with every limit that turns out to matter. `deadline` is by `time.monotonic`."""
        while True:
            # HiGHS counts its limit for a linear program over all the runs that it has made.
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(deadline - time.monotonic(), 0))
            self._run()
            if doubt_failure and self.highs.getModelStatus() not in (Status.kOptimal, Status.kTimeLimit):
                # A stale basis can mislead it, and undoing the presolve can lose accuracy.
                is_inexact = self.highs.getModelStatus() == Status.kUnknown
                self.forget_basis()
                self.highs.setOptionValue("presolve", "off" if is_inexact else "choose")
                self._run()
                self.highs.setOptionValue("presolve", "choose")
            status = self.highs.getModelStatus()
            if status == Status.kTimeLimit:
                raise OutOfTime
            if status != Status.kOptimal:
                raise failure_of(self.highs)
            values = self.values()
            if not self.add_broken_limits(values):
                return values

    def _run(self) -> None:
        if self.model.program.column_count > SLOW_FROM_COLUMNS:
            self.runner.watch(self.highs.cbSimplexInterrupt, _steps_so_far, self.model.problem.most_bytes)
        else:
            run(self.highs)

    def values(self) -> Array:
        self.solution = self.highs.getSolution()
        self._values = np.array(self.solution.col_value)
        return self._values

    def add_broken_limits(self, values: Array) -> bool:
        model = self.model
        broken = model.problem.network.broken_limits(model.injections_mw(values), model.limits)
        return self.add_limits(broken[:MOST_NEW_LIMITS])

    def add_limits(self, limits: list[Limit]) -> bool:
        if not limits:
            return False
        model, program = self.model, self.model.program
        columns, rows = program.column_count, program.row_count
        model.watch(limits)
        costs, none = program["cost"][columns:], np.empty(0, np.int32)
        bounds = program["lower"][columns:], program["upper"][columns:]
        self.highs.addCols(len(costs), costs, *bounds, 0, none, none, np.empty(0))
        lower, upper = program.row_bounds()
        matrix = program.matrix()[rows:]
        self.highs.addRows(
            len(lower) - rows, lower[rows:], upper[rows:], matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
        )
        return True

    def _pass(self, program: Program) -> None:
        bounds = program["lower"], program["upper"]
        pass_model(self.highs, program.matrix(), program["cost"], bounds, program.row_bounds(), program.fixed_cost)

    def _update(self, last: Program, program: Program, moved: bool) -> bool:
        """Turn the last program into this one where they have one pattern, and say whether they had."""
        if not (np.array_equal(last["row"], program["row"]) and np.array_equal(last["column"], program["column"])):
            return False
        changed = np.flatnonzero(last["coefficient"] != program["coefficient"])
        if len(changed) > MOST_CHANGED_ENTRIES:
            return False
        for entry in zip(*(program[part][changed].tolist() for part in ("row", "column", "coefficient")), strict=True):
            self.highs.changeCoeff(*entry)
        repriced = np.flatnonzero(last["cost"] != program["cost"]).astype(np.int32)
        self.highs.changeColsCost(len(repriced), repriced, program["cost"][repriced])
        columns = np.flatnonzero((last["lower"] != program["lower"]) | (last["upper"] != program["upper"]) | moved)
        self.highs.changeColsBounds(len(columns), columns, program["lower"][columns], program["upper"][columns])
        bounds = np.array(program.row_bounds())
        rows = np.flatnonzero((bounds != last.row_bounds()).any(axis=0)).astype(np.int32)
        self.highs.changeRowsBounds(len(rows), rows, *bounds[:, rows])  # type: ignore[attr-defined]
        self.highs.changeObjectiveOffset(program.fixed_cost)
        return True
