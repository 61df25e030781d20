"""A MATPOWER case as one hour of the market's model, with every generator on."""

import time
from dataclasses import replace

import numpy as np

from assets.clearing.cases.case_file import most_bytes
from assets.clearing.cases.matpower import Generator, PowerCase
from assets.clearing.model.network import Network
from assets.clearing.model.problem import Infeasible, Penalties, Problem, Units
from assets.clearing.model.program import Array
from assets.clearing.model.solution import Solution
from assets.clearing.model.solve import dispatch
from assets.clearing.model.solver import SolverFailed

# A bent cost becomes steps, which are then cut finer around the output that was found.
STEPS, MOST_ROUNDS = 8, 12
EXACT_ENOUGH, EXACT_ENOUGH_USD_PER_MWH = 1e-8, 1e-3


class Unbounded(Exception):
    """The cost falls for as long as a generator with no limit goes on."""


def branch_names(case: PowerCase) -> list[str]:
    branches, buses = case.branches, case.bus_numbers
    return [
        f"branch {row} ({buses[start]} to {buses[end]})"
        for row, start, end in zip(branches.table.rows, branches.from_bus, branches.to_bus, strict=True)
    ]


def flow_problem(case: PowerCase, network: Network, points_mw: list[Array] | None = None) -> Problem:
    """`points_mw` are, for each generator, the outputs between which its cost is taken as straight."""
    generators = case.generators
    points_mw = points_mw or [_first_points(each) for each in generators]
    width = max(2, *map(len, points_mw)) - 1
    ends, prices = np.zeros((2, len(generators), 1, width))
    for index, (generator, mw) in enumerate(zip(generators, points_mw, strict=True)):
        ends[index], ends[index, 0, : len(mw) - 1] = mw[-1], mw[1:]
        if len(mw) > 1:
            slopes = np.diff(generator.cost.at(mw)) / np.diff(mw)
            prices[index], prices[index, 0, : len(slopes)] = slopes[-1], slopes
    units = Units.of(
        len(generators),
        1,
        location=[each.bus for each in generators],
        min_mw=[[each.lowest_mw] for each in generators],
        max_mw=[[each.highest_mw] for each in generators],
        min_gen_usd_per_hour=[[each.cost.usd[0]] for each in generators],
        step_mw=ends,
        step_usd_per_mwh=prices,
        must_run=True,
        initial_on=True,
    )
    unbreakable = Penalties(np.inf, np.inf, np.inf)
    return Problem(np.ones(1), units, case.load_mw[:, None], network, penalties=unbreakable, most_bytes=most_bytes())


def solve_flow(case: PowerCase, network: Network, time_limit_seconds: float = np.inf) -> Solution:
    """The cost is on the true curves, and so is the bound. The time limit ends only the cutting of finer steps."""
    generators, deadline = case.generators, time.monotonic() + time_limit_seconds
    points_mw, on = [_first_points(each) for each in generators], np.ones((len(generators), 1), bool)
    first = flow_problem(case, network, points_mw)
    solution = dispatch(first, on)
    for _ in range(MOST_ROUNDS):
        mw, prices = solution.mw[:, 0], solution.prices.lbmp[first.units.location, 0]
        cost = bound = solution.cost_usd
        worst_usd_per_mwh = 0.0
        for index, generator in enumerate(generators):
            if curve := generator.cost.polynomial:
                points, best_mw = points_mw[index], _best_output(generator, prices[index])
                on_steps = np.interp(mw[index], points, generator.cost.at(points))
                cost += generator.cost.at(mw[index]) - on_steps
                # By duality, no dispatch saves more than each generator could gain alone at these prices.
                bound += generator.cost.at(best_mw) - on_steps - prices[index] * (best_mw - mw[index])
                slopes = np.polyval(np.polyder(curve), [best_mw, mw[index]])
                worst_usd_per_mwh = max(worst_usd_per_mwh, abs(slopes[1] - slopes[0]))
                if abs(slopes[1] - slopes[0]) > EXACT_ENOUGH_USD_PER_MWH / 4:
                    points_mw[index] = _finer(points, mw[index], best_mw)
        exact = replace(solution, cost_usd=float(cost), bound_usd=float(min(bound, cost)))
        if exact.gap <= EXACT_ENOUGH and worst_usd_per_mwh <= EXACT_ENOUGH_USD_PER_MWH:
            break
        if time.monotonic() > deadline:
            exact = replace(exact, ran_out_of_time=True)
            break
        try:
            solution = dispatch(flow_problem(case, network, points_mw), on, solution.limits)
        except (Infeasible, SolverFailed):
            break  # The last dispatch is still possible, so the steps have become too fine for the solver.
    _refuse_made_up_limits(generators, exact)
    return exact


def _refuse_made_up_limits(generators: list[Generator], solution: Solution) -> None:
    """A limit that stands in for none may be reached in a tie, but must hold no generator back."""
    for generator, (mw,) in zip(generators, solution.mw, strict=True):
        for limit in generator.made_up_limits_mw:
            step = np.sign(limit)
            last_mw_usd = generator.cost.at(limit) - generator.cost.at(limit - step)
            gain_usd = solution.prices.lbmp[generator.bus, 0] * step - last_mw_usd
            if abs(mw - limit) < 1 and gain_usd > EXACT_ENOUGH_USD_PER_MWH:
                raise Unbounded(f"it still falls as row {generator.row} of mpc.gen passes {limit:,.0f} MW")


def _first_points(generator: Generator) -> Array:
    cost = generator.cost
    return np.linspace(cost.mw[0], cost.mw[-1], STEPS + 1) if cost.polynomial else cost.mw


def _best_output(generator: Generator, price: float) -> float:
    """Where the marginal cost meets the price, within the limits."""
    slope = np.polyder(generator.cost.polynomial)
    roots = np.clip(np.roots(np.polysub(slope, [price])).real, generator.lowest_mw, generator.highest_mw)
    return float(min([*generator.cost.mw, *roots], key=lambda mw: generator.cost.at(mw) - price * mw))


def _finer(points: Array, mw: float, best_mw: float) -> Array:
    """More points around the best output, as far out as the dispatch was from it."""
    more = np.clip(best_mw + (mw - best_mw) * np.array([-1, -0.25, 0, 0.25, 0.5]), points[0], points[-1])
    for point in more:
        if np.abs(points - point).min() > 1e-3:  # Or the step's price would be lost in rounding.
            points = np.sort(np.append(points, point))
    return points
