"""All the duals that prove one dispatch to be the cheapest. Away from a corner there is only one set."""

from dataclasses import dataclass
from functools import lru_cache

import highspy
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from assets.clearing.model.program import NONE, Array, Program
from assets.clearing.model.solver import AT_BOUND, NOISE, Solver, SolverFailed, Status, new_highs, pass_model
from assets.clearing.model.watching import run

# A price that has no penalty to stop it is stopped this far off, as if by one.
FARTHEST_USD = 1e6
# To see which prices rest on a penalty, it is raised by this share.
NUDGE = 1e-3


@dataclass(frozen=True)
class Corner:
    """Which bounds the dispatch is at. Each is [2, count], for the lower and the upper."""

    columns: Array
    rows: Array
    # The rows whose dual may have another value.
    is_loose: Array


def corner_of(solver: Solver, values: Array) -> Corner:
    """A dual is loose only if it moves with the cost of a basic variable that sits at a bound."""
    program, highs = solver.model.program, solver.highs
    columns = np.abs(values - solver.column_bounds()) < AT_BOUND
    rows = np.abs(np.array(solver.solution.row_value) - program.row_bounds()) < AT_BOUND
    is_loose = rows.any(axis=0)
    status, basic = highs.getBasicVariables()  # type: ignore[attr-defined]
    if status == highspy.HighsStatus.kOk:
        # HiGHS numbers rows backwards from -1. With uneven costs, no two moves cancel.
        is_at_bound = np.r_[columns.any(axis=0), is_loose[::-1]][basic]
        status, moves = highs.getBasisTransposeSolve(is_at_bound * uneven(len(basic)))  # type: ignore[attr-defined]
        is_loose &= (np.abs(moves) > 1e-9) | (status != highspy.HighsStatus.kOk)
    return Corner(columns, rows, is_loose)


@lru_cache(64)
def uneven(count: int) -> Array:
    """Weights from 1 to 2 that leave no ties, and are the same every time."""
    weights = 1 + np.random.default_rng(0).random(count)
    weights.flags.writeable = False
    return weights


def _bearing_on_prices(program: Program, corner: Corner, priced_rows: Array) -> tuple[Array, Array, Array]:
    """The entries that tie loose duals to a price: rows, columns and coefficients. Most are only a unit's own."""
    entries = np.flatnonzero(corner.is_loose[program["row"]] & ~np.logical_and(*corner.columns)[program["column"]])
    row, column, size = program["row"][entries], program["column"][entries], program.row_count + program.column_count
    ties = sparse.csr_array((np.ones(len(row)), (row, program.row_count + column)), shape=(size, size))
    count, part = connected_components(ties, connection="weak")
    is_priced = np.zeros(count, bool)
    is_priced[part[priced_rows]] = True
    bears = is_priced[part[row]]
    return row[bears], column[bears], program["coefficient"][entries[bears]]


class ValidDuals:
    """A linear program in how far each loose dual moves. Each choice narrows what is left for the next.

    A column's reduced cost must keep the sign that its bound allows, and so must a row's dual.
    """

    def __init__(self, solver: Solver, corner: Corner, priced_rows: Array, is_penalty: Array) -> None:
        program, self._first = solver.model.program, np.array(solver.solution.row_dual)
        row, column, coefficient = _bearing_on_prices(program, corner, priced_rows)
        self.rows = np.union1d(row, priced_rows[corner.is_loose[priced_rows]])
        # By row of the program: its place among `rows`, or NONE.
        self._places = np.full(program.row_count, NONE)
        self._places[self.rows] = np.arange(len(self.rows))
        columns, column = np.unique(column, return_inverse=True)
        prices = np.unique(self._places[priced_rows[corner.is_loose[priced_rows]]])

        (at_lower, at_upper), reduced = corner.columns[:, columns], np.array(solver.solution.col_dual)[columns]
        far = np.full(2 * len(prices), FARTHEST_USD)
        lower = np.r_[np.where(at_lower, -np.inf, np.minimum(reduced, 0) * at_upper), -np.inf * far]
        upper = np.r_[np.where(at_upper, np.inf, np.maximum(reduced, 0) * at_lower), far]
        # The constraints that stand for a penalty which nobody pays, until a choice makes one an equation.
        nudges = NUDGE * np.r_[program["cost"][columns] * (is_penalty[columns] & at_lower), far]
        self._unpaid = np.flatnonzero(nudges).astype(np.int32)
        self._ceilings, self._nudges = upper[self._unpaid], nudges[self._unpaid]

        (at_lower, at_upper), first = corner.rows[:, self.rows], self._first[self.rows]
        moves = np.where(at_upper, -np.inf, -np.maximum(first, 0)), np.where(at_lower, np.inf, -np.minimum(first, 0))
        self._highs = new_highs()
        self._highs.setOptionValue("presolve", "off")
        self._moves = np.zeros(len(self.rows))
        # A constraint for each column, and then each price's ceiling and floor.
        places = (
            np.append(column, len(columns) + np.arange(len(far))),
            np.concatenate([self._places[row], prices, prices]),
        )
        entries = np.append(coefficient, np.repeat([1, -1], len(prices)))
        constraints = sparse.csr_array((entries, places), shape=(len(upper), len(self.rows)))
        pass_model(self._highs, constraints, self._moves, moves, (lower, upper))
        self._prices, self._entries = prices, [*places, entries]
        # Which columns and rows are held where they are, and whether that leaves no price any room.
        self._is_held, self._are_settled = [np.equal(*moves), lower == upper], False

    @property
    def values(self) -> Array:
        return self._first + self._by_row(self._moves)

    def lower(self, rows: Array, factors: Array, weights: Array) -> None:
        """Lower the weighted sum of the prices `factors.T @ duals[rows]`, but for any that only a penalty would stop.

        `rows` are [n, T], `factors` [n, prices] and `weights` [prices, T].
        """
        if self._are_settled:
            return
        while True:
            costs = np.zeros(len(self._first))
            costs[rows] = factors @ weights
            if not costs[self.rows].any():
                return
            found = self._least(costs[self.rows])
            if not (np.abs(np.array(found.row_dual)[self._unpaid]) > NOISE).any():
                break
            self._set_ceilings(self._ceilings + self._nudges)
            further = np.subtract(self._least(costs[self.rows]).col_value, found.col_value)
            self._set_ceilings(self._ceilings)
            follows_penalty = (factors.T @ self._by_row(further)[rows] < -NOISE) & (weights > 0)
            if not follows_penalty.any():
                break
            weights = weights * ~follows_penalty
        self._keep(found)

    def draw(self, rows: Array, targets: Array | float, weights: Array | float) -> None:
        """Bring the rows' duals as near to their targets as they can come. The three broadcast together."""
        targets, weights = (np.broadcast_to(each, rows.shape).ravel() for each in (targets, weights))
        self._approach(rows.reshape(-1, 1), np.ones(1), targets, weights)

    def even_out(self, rows: Array, others: Array) -> None:
        """Bring each row's dual as near to the other's as it can come."""
        pairs, signs = np.c_[rows.ravel(), others.ravel()], np.array([1.0, -1.0])
        if (np.abs(self.values[pairs] @ signs) > NOISE).any():
            self._approach(pairs, signs, np.zeros(len(pairs)), np.ones(len(pairs)))

    def _approach(self, rows: Array, signs: Array, targets: Array, weights: Array) -> None:
        """Bring each of the sums `duals[rows] @ signs` near to its target."""
        is_loose = self._places[rows] != NONE
        can_move = is_loose.any(axis=1)
        rows, targets, weights, is_loose = (each[can_move] for each in (rows, targets, weights, is_loose))
        if self._are_settled or not (count := len(rows)):
            return
        # Two new columns for each: how far it is above its target, and how far below.
        first, move = self._highs.getNumCol(), targets - self._first[rows] @ signs
        self._highs.addVars(2 * count, np.zeros(2 * count), np.full(2 * count, np.inf))
        columns = np.c_[self._places[rows], first + np.arange(2 * count).reshape(2, -1).T]
        row, term = np.nonzero(np.c_[is_loose, np.ones((count, 2), bool)])
        starts = np.searchsorted(row, np.arange(count))
        entries = self._highs.getNumRow() + row, columns[row, term], np.append(signs, [-1, 1])[term]
        self._highs.addRows(count, move, move, len(row), starts, *entries[1:])
        self._entries = list(map(np.append, self._entries, entries))
        self._is_held = list(map(np.append, self._is_held, (np.zeros(2 * count, bool), np.ones(count, bool))))
        self._keep(self._least(np.r_[np.zeros(first), weights, weights]))

    def _by_row(self, moves: Array) -> Array:
        spread = np.zeros(len(self._first))
        spread[self.rows] = moves[: len(self.rows)]
        return spread

    def _set_ceilings(self, ceilings: Array) -> None:
        floors = np.full(len(ceilings), -np.inf)
        self._highs.changeRowsBounds(len(ceilings), self._unpaid, floors, ceilings)  # type: ignore[attr-defined]

    def _least(self, costs: Array) -> highspy.HighsSolution:
        highs, count = self._highs, self._highs.getNumCol()
        highs.changeColsCost(count, np.arange(count, dtype=np.int32), np.r_[costs, np.zeros(count - len(costs))])
        run(highs)
        if highs.getModelStatus() != Status.kOptimal:
            highs.clearSolver()  # A stale basis can mislead it.
            run(highs)
        if (status := highs.getModelStatus()) != Status.kOptimal:
            raise SolverFailed(f"HiGHS, in choosing among equally valid prices: {highs.modelStatusToString(status)}")
        return highs.getSolution()

    def _keep(self, found: highspy.HighsSolution) -> None:
        """Whatever holds the last choice back stays where it is, so that no later choice can undo it."""
        self._moves = np.array(found.col_value)
        row_duals = np.array(found.row_dual)
        columns, rows = (np.flatnonzero(np.abs(each) > NOISE) for each in (found.col_dual, row_duals))
        self._is_held[0][columns] = self._is_held[1][rows] = True
        self._are_settled = not self._can_a_price_move()
        self._highs.changeColsBounds(len(columns), columns, self._moves[columns], self._moves[columns])
        levels = np.array(found.row_value)[rows]
        self._highs.changeRowsBounds(len(rows), rows, levels, levels)  # type: ignore[attr-defined]
        is_free = np.abs(row_duals[self._unpaid]) <= NOISE
        self._unpaid, self._ceilings, self._nudges = (x[is_free] for x in (self._unpaid, self._ceilings, self._nudges))

    def _can_a_price_move(self) -> bool:
        """Only with something that is neither basic nor held. With uneven weights, no two prices' moves cancel."""
        status, basic = self._highs.getBasicVariables()  # type: ignore[attr-defined]
        if status != highspy.HighsStatus.kOk:
            return True
        (row, column, coefficient), (held_columns, held_rows) = self._entries, self._is_held
        weights = np.zeros(len(held_columns))
        weights[self._prices] = uneven(len(self._prices))
        status, by_row = self._highs.getBasisTransposeSolve(weights[basic.clip(0)] * (basic >= 0))  # type: ignore[attr-defined]
        by_column = weights - np.bincount(column, coefficient * by_row[row], len(weights))
        moves = np.append(by_column[~held_columns], by_row[~held_rows])
        return status != highspy.HighsStatus.kOk or bool((np.abs(moves) > 1e-9).any())
