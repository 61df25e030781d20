"""Which prices are posted where several would support the dispatch. The tariff is silent, so all of it is assumed."""

import numpy as np

from assets.clearing.model.duals import ValidDuals, corner_of, uneven
from assets.clearing.model.formulation import Formulation
from assets.clearing.model.network import Limit
from assets.clearing.model.problem import Problem, Units
from assets.clearing.model.program import NONE, Array
from assets.clearing.model.solver import AT_BOUND, NOISE, Solver

# The weight of a period's load, so large that a small share of it is not lost in the solver's tolerance.
WHOLE_LOAD = 1_000


def chosen_duals(solver: Solver, values: Array) -> Array:
    """By row. Equal periods have equal weights, and so get equal prices."""
    model = solver.model
    problem, network, energy_rows = model.problem, model.problem.network, model.balance.rows[None]
    lbmp_rows = np.vstack([energy_rows, model.limit_rows])
    priced_rows = np.vstack([lbmp_rows, model.requirement_rows])
    corner = corner_of(solver, values)
    if not corner.is_loose[priced_rows].any():
        return np.array(solver.solution.row_dual)
    duals = ValidDuals(solver, corner, priced_rows, _is_penalty(model))
    factors = np.array([network.net_share - network.lost_share, *map(network.shift_factors, model.limits)])

    # The last MW of load, wherever it can be backed off without a penalty. Each period counts the same, so that
    # nothing is gained by raising one period's price to lower its neighbour's.
    mw = model.mw(values)
    drawn = _drawn_mw(problem, mw)
    weights = (drawn.sum(axis=1) * (1 + uneven(len(drawn)) / 1000))[:, None] * (drawn > 0)
    duals.lower(lbmp_rows, factors, WHOLE_LOAD * weights / np.maximum(weights.sum(axis=0), AT_BOUND))

    # The last MW of each requirement. Of two that are met by the same MW, the narrower takes the price.
    breadth = np.array([len(each.products) * (1 + each.units.sum()) for each in problem.requirements])
    duals.draw(model.requirement_rows, 0, (breadth + uneven(len(breadth)) / 10)[:, None])

    # A line, ramp or other limit that is only just reached is worth no more than it must be.
    duals.draw(np.union1d(np.flatnonzero(np.not_equal(*model.program.row_bounds())), model.limit_rows), 0, 1)

    # Then the places that have no load. Of limits that are as good as one, the first takes the price.
    duals.lower(lbmp_rows, factors, np.outer(uneven(len(drawn)) * network.net_share, np.ones(len(problem.hours))))
    in_order = sorted(range(len(model.limits)), key=lambda index: model.limits[index][::-1])
    duals.draw(model.limit_rows[in_order], 0, np.sort(uneven(len(in_order)))[:, None])

    # What is still open has no last MW. It takes the next MW, and failing that a bid.
    duals.lower(energy_rows, -np.ones((1, 1)), np.ones(energy_rows.shape))
    duals.draw(energy_rows, _nearest_bid(problem.units, mw) * problem.hours, 1)

    # A store or a ramp can fix only the sum of several periods' prices. Equal periods share it equally.
    repeats = _repeating_periods(problem, mw)
    duals.even_out(priced_rows[:, repeats], priced_rows[:, repeats - 1])
    return duals.values


def full_between_loads(model: Formulation, values: Array) -> list[Limit]:
    """Limits that were never broken, and so are not in the program, but that bear on some load's last MW."""
    network, has_load = model.problem.network, _drawn_mw(model.problem, model.mw(values)).any(axis=1)
    reached = network.reached_limits(model.injections_mw(values), model.limits) if has_load.sum() > 1 else []
    return [limit for limit in reached if np.ptp(network.shift_factors(limit)[has_load]) > NOISE]


def _drawn_mw(problem: Problem, mw: Array) -> Array:
    """[locations, T]: fixed load and all that buyers take. A wheel draws nothing."""
    drawn = np.maximum(problem.load_mw, 0.0)
    np.add.at(drawn, problem.units.location, np.maximum(-mw, 0))
    return drawn * (drawn > AT_BOUND) * problem.network.net_share[:, None]


def _repeating_periods(problem: Problem, mw: Array) -> Array:
    """Those with the length, loads, requirements and outputs of the period before."""
    facts = np.vstack([problem.hours, problem.load_mw, mw, *(each.mw for each in problem.requirements)])
    return 1 + np.flatnonzero((np.abs(np.diff(facts)) < AT_BOUND).all(axis=0))


def _is_penalty(model: Formulation) -> Array:
    """By column. No bid is without end, so whatever can be bought without end is a penalty."""
    is_penalty = np.isinf(model.program["upper"]) & (model.program["cost"] > 0)
    for short in (model.balance.unserved, model.shortage):
        is_penalty[short.column[short.column != NONE]] = True
    return is_penalty


def _nearest_bid(units: Units, mw: Array) -> Array:
    """[T]: the dearest step that is being made. With no output, the cheapest that is offered, and with no offer 0."""
    step = np.minimum((units.step_mw < mw[..., None] - AT_BOUND).sum(axis=2), units.step_mw.shape[2] - 1)
    usd = np.take_along_axis(units.step_usd_per_mwh, step[..., None], axis=2)[..., 0]
    made = usd.max(axis=0, where=mw > AT_BOUND, initial=-np.inf)
    offered = usd.min(axis=0, where=(units.max_mw > 0) & ~units.must_stop, initial=np.inf)
    return np.select([np.isfinite(made), np.isfinite(offered)], [made, offered], 0)
