"""Supply meets load and losses, within the network's limits (4.2.3, 4.4.2.1)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assets.clearing.model.network import Limit
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array, Axes, Program, Variables


@dataclass(frozen=True)
class Balance:
    rows: Array  # [T]
    on: Variables
    output: Variables
    load_locations: Array
    unserved: Variables  # [load locations, T]
    # [2, T], at the reference bus: what is lacking once all load is shed, and what nobody can take.
    mismatch: Variables


def add_balance(program: Program, problem: Problem, on: Variables, output: Variables) -> Balance:
    """A location's share is what is left of a MW from there, after losses, at the reference bus.

    unserved: 0 <= unserved <= the location's load, at a penalty
    mismatch: mismatch >= 0, at a penalty
    balance: sum of share * (minimum * on + output + unserved) + mismatch(lacking) - mismatch(surplus)
        = sum of share * load
    """
    penalties, hours = problem.penalties, problem.hours
    can_shed = np.isfinite(penalties.unserved_usd_per_mwh)
    locations = np.flatnonzero((problem.load_mw > 0).any(axis=1) & can_shed)
    load_mw = np.maximum(problem.load_mw[locations], 0)
    unserved = program.variables(
        "unserved",
        np.ones(load_mw.shape, bool),
        upper=load_mw,
        cost=penalties.unserved_usd_per_mwh * hours,
        axes=({"location": locations}, "period"),
    )
    costs = np.outer([2 * penalties.unserved_usd_per_mwh, penalties.surplus_usd_per_mwh], hours)
    mismatch = program.variables(
        "mismatch", np.isfinite(costs), cost=costs, axes=({"word": ("lacking", "surplus")}, "period")
    )

    delivered = problem.network.net_share - problem.network.lost_share
    needed = delivered @ problem.load_mw
    rows = program.constrain("balance", np.ones(len(hours), bool), lower=needed, upper=needed, axes=("period",))
    balance = Balance(rows, on, output, locations, unserved, mismatch)
    program.add_terms(rows, (np.array([[1], [-1]]), mismatch))
    _add_injections(program, problem, balance, rows[None], delivered[None])
    return balance


def add_limits(program: Program, problem: Problem, balance: Balance, limits: Sequence[Limit]) -> Array:
    """Returns the rows, as [limits, T]. Adding limits in several lots gives the same program as adding them in one.

    overload: overload >= 0, at a penalty
    flow_limit: lowest flow <= sum of shift factor * (minimum * on + output + unserved - load)
        + flow from phase shifts + overload(below) - overload(above) <= highest flow
    """
    network, hours = problem.network, problem.hours
    factors = np.array([network.shift_factors(limit) for limit in limits])
    lowest, highest = np.array([network.bounds(limit) for limit in limits]).T[..., None]
    fixed_flow = np.array([[network.circulating_mw(limit)] for limit in limits]) - factors @ problem.load_mw
    axes: Axes = ({"limit": tuple(limits)}, "period")
    rows = program.constrain(
        "flow_limit", np.ones(fixed_flow.shape, bool), lower=lowest - fixed_flow, upper=highest - fixed_flow, axes=axes
    )
    _add_injections(program, problem, balance, rows, factors)
    penalty = problem.penalties.overload_usd_per_mwh
    overload = program.variables(
        "overload",
        np.full((*rows.shape, 2), np.isfinite(penalty)),
        cost=penalty * hours[:, None],
        axes=(*axes, {"word": ("below", "above")}),
    )
    program.add_terms(rows[..., None], (np.array([1, -1]), overload))
    return rows


def _add_injections(program: Program, problem: Problem, balance: Balance, rows: Array, factors: Array) -> None:
    """Add to rows [n, T] all that is injected, weighed by `factors` [n, locations]."""
    by_unit = factors[:, problem.units.location, None]
    program.add_terms(
        rows[:, None],
        (by_unit, balance.output),
        (by_unit * problem.units.min_mw, balance.on),
        (factors[:, balance.load_locations, None], balance.unserved),
    )
