"""The search for a resource that sells everything at quotes, in time that is in proportion to the run's length.

What it does in one week has little bearing on the next, so the run is cut into stretches.

1. The relaxation of the periods around each cut puts a price on the rows that cross it.
2. Each stretch is solved with those prices in the place of those rows. Whatever the prices, the sum is a bound.
3. The periods around each cut are solved again, to join the stretches into one schedule.
4. If that schedule is not within the gap, the cuts that cost too much are given up, and it goes back to step 2.
"""

import time
from dataclasses import replace
from itertools import pairwise

import numpy as np

from assets.clearing.model.formulation import Formulation
from assets.clearing.model.problem import Infeasible, Problem
from assets.clearing.model.program import Array
from assets.clearing.model.quotes import quotes_of
from assets.clearing.model.search import Effort
from assets.clearing.model.solution import Solution, read_solution
from assets.clearing.model.stretches import Stretch, Stretches

# The periods on each side of a cut, unless a row reaches far. Short stretches branch quickly, but more cuts are lost.
LEAST_MARGIN = 144
MARGINS_PER_STRETCH = 4
# A gap below this is the solver's noise.
LEAST_GAP_USD = 1e-5


def is_price_taker(problem: Problem) -> bool:
    return problem.network.bus_count == 1 and all(each is not None for each in quotes_of(problem))


def solve_price_taker(problem: Problem, effort: Effort, on: Array | None) -> Solution:
    """There is no schedule until the end, so the time limit always raises `OutOfTime`."""
    deadline, model = time.monotonic() + effort.time_limit_seconds, Formulation(problem, on)
    values, bound_usd = _search(Stretches(model, deadline, effort.most_nodes), effort.gap)
    cost_usd = float(model.program["cost"] @ values) + model.program.fixed_cost
    duals = np.zeros(model.program.row_count)
    for rows, usd_per_mwh in zip((model.balance.rows, *model.requirement_rows), quotes_of(problem), strict=True):
        duals[rows] = usd_per_mwh * problem.hours
    solution = read_solution(model, values, duals, cost_usd)
    return replace(solution, bound_usd=bound_usd) if cost_usd - bound_usd > LEAST_GAP_USD else solution


def _search(stretches: Stretches, gap: float) -> tuple[Array, float]:
    """The values and their bound. Up to half of the gap is for the stretches, and the rest for the cuts."""
    program, periods = stretches.model.program, len(stretches.model.problem.hours)
    margin = max(LEAST_MARGIN, 2 * int((stretches.last - stretches.first).max()))
    length = MARGINS_PER_STRETCH * margin
    cuts = {at: _Cut(stretches, at, margin) for at in range(length, periods - margin, length)}
    solved: dict[tuple[int, int], Stretch] = {}
    while True:
        costs, fixed_usd = program["cost"].copy(), program.fixed_cost
        for cut in cuts.values():
            costs -= cut.prices @ cut.matrix
            fixed_usd += cut.prices @ cut.sides
        solved = {span: solved.get(span) or stretches.solve(*span, costs) for span in pairwise([0, *cuts, periods])}
        bound_usd = fixed_usd + sum(each.bound_usd for each in solved.values())
        half_usd = max(gap / (1 + gap) * abs(bound_usd), LEAST_GAP_USD) / 2
        doubts = {span: each.doubt_usd for span, each in solved.items() if each.doubt_usd > 0}
        if sum(doubts.values()) > half_usd:
            # A little less than its share, as the bound will move.
            share_usd = 0.9 * half_usd / len(doubts)
            solved |= {span: stretches.solve(*span, costs, share_usd) for span in doubts if doubts[span] > share_usd}
            continue
        values = np.empty(program.column_count)
        for each in solved.values():
            values[each.columns] = each.values
        left_usd = 2 * half_usd - sum(doubts.values())
        for cut, neighbours in zip(cuts.values(), pairwise(solved.values()), strict=True):
            cut.join(values, neighbours, left_usd / len(cuts))
        cheapest_first = sorted(cuts, key=lambda at: cuts[at].loss_usd)
        lost_usd = np.cumsum([cuts[at].loss_usd for at in cheapest_first])
        if not cuts or lost_usd[-1] <= left_usd:
            return values, bound_usd
        # Enough go to leave some room, as the next round may lose a little more.
        cuts = {at: cuts[at] for at in sorted(cheapest_first[: np.count_nonzero(lost_usd <= 0.8 * left_usd)])}


class _Cut:
    """The rows that tie the periods before `at` to the rest, with their prices and the sides that those hold to."""

    def __init__(self, stretches: Stretches, at: int, margin: int) -> None:
        self.stretches, self.span = stretches, (at - margin, at + margin)
        around = stretches.solve(*self.span, stretches.model.program["cost"])
        crosses = (stretches.first[around.rows] < at) & (stretches.last[around.rows] >= at)
        rows, duals = around.rows[crosses], around.duals[crosses]
        sides = np.where(duals > 0, *stretches.row_bounds[:, rows])
        is_priced = np.isfinite(sides)
        self.matrix, self.prices, self.sides = stretches.matrix[rows[is_priced]], duals[is_priced], sides[is_priced]
        # How far joining its two stretches takes their cost from the bound.
        self.loss_usd = np.inf
        self._joined: dict[tuple[Stretch, Stretch], Stretch] = {}

    def join(self, values: Array, neighbours: tuple[Stretch, Stretch], gap_usd: float) -> None:
        """Mend `values` in place. The work is kept for as long as the stretches on both sides are."""
        costs = self.stretches.model.program["cost"]
        try:
            around = self._joined.get(neighbours) or self.stretches.solve(*self.span, costs, gap_usd, outside=values)
        except Infeasible:
            self.loss_usd = np.inf
            return
        self._joined = {neighbours: around}
        self.loss_usd = self.prices @ (self.matrix @ values - self.sides)
        self.loss_usd += costs[around.columns] @ (around.values - values[around.columns])
        values[around.columns] = around.values
