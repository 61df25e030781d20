"""What a run found. Prices are the duals of the dispatch, with its commitments fixed."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.model.formulation import Formulation
from assets.clearing.model.network import Limit
from assets.clearing.model.problem import SOLD, Problem
from assets.clearing.model.program import Array


@dataclass(frozen=True)
class Prices:
    """In $/MWh, as [locations, T]. Congestion has the tariff's sign, so that the three parts add up."""

    reference: Array  # [T]
    energy: Array
    losses: Array
    congestion: Array
    # How far the cap moved congestion from the sum of the limits' shadow prices times their shift factors.
    capped: Array

    @property
    def lbmp(self) -> Array:
        return self.energy + self.losses + self.congestion


@dataclass(frozen=True)
class Solution:
    cost_usd: float  # with penalties
    bound_usd: float
    ran_out_of_time: bool
    on: Array  # [U, T]
    mw: Array  # [U, T], with minimum generation
    reserves_mw: Array  # [the four products that are sold, U, T]
    level_mwh: Array  # [S, T]
    prices: Prices
    requirement_usd_per_mwh: Array  # [requirements, T]
    shortage_mw: Array  # [requirements, T]
    # The limits that were watched. A shadow price is positive at the highest flow and negative at the lowest.
    limits: tuple[Limit, ...]
    flow_mw: Array  # [limits, T]
    shadow_usd_per_mwh: Array
    overload_mw: Array
    injections_mw: Array  # [locations, T], net of the load that was served
    unserved_mw: Array  # [locations, T]
    # [T]: supply that nobody could take; negative where fixed withdrawals other than load could not be met.
    surplus_mw: Array
    beyond_level_mwh: Array  # [S, T]

    @property
    def gap(self) -> float:
        return max(self.cost_usd - self.bound_usd, 0) / max(abs(self.cost_usd), 1e-9)


def _capped_prices(problem: Problem, reference: Array, congestion: Array) -> Prices:
    """No LBMP is above the penalty for unserved load. The part that takes it there is cut: energy, losses, congestion.

    A dual can be, where there is no load left to shed.
    """
    network, penalty = problem.network, problem.penalties.unserved_usd_per_mwh
    delivered = np.outer(network.net_share - network.lost_share, reference)
    with_losses, lbmp = np.minimum(delivered, penalty), np.minimum(delivered + congestion, penalty)
    reference = np.minimum(reference, penalty)
    energy = np.outer(network.net_share, reference)
    return Prices(reference, energy, with_losses - energy, lbmp - with_losses, lbmp - with_losses - congestion)


def read_solution(model: Formulation, values: Array, duals: Array, cost_usd: float) -> Solution:
    problem, stores = model.problem, model.stores
    network, hours = problem.network, problem.hours
    factors = np.reshape([network.shift_factors(limit) for limit in model.limits], (-1, len(problem.load_mw)))
    lowest, highest = np.reshape([network.bounds(limit) for limit in model.limits], (-1, 2)).T[..., None]
    reference, shadow = duals[model.balance.rows] / hours, -duals[model.limit_rows] / hours
    injections = model.injections_mw(values)
    flow = factors @ injections + np.reshape([network.circulating_mw(limit) for limit in model.limits], (-1, 1))
    lacking, surplus = model.balance.mismatch.values(values)
    no_stores = np.empty((0, len(hours)))
    return Solution(
        cost_usd=cost_usd,
        bound_usd=cost_usd,
        ran_out_of_time=False,
        on=model.commitment.on.values(values) > 0.5,
        mw=model.mw(values),
        reserves_mw=np.array([sum(held.values(values) for held in model.reserves.of(product)) for product in SOLD]),
        level_mwh=stores.level.values(values) if stores else no_stores,
        prices=_capped_prices(problem, reference, -factors.T @ shadow),
        requirement_usd_per_mwh=duals[model.requirement_rows] / hours,
        shortage_mw=model.shortage.values(values).sum(axis=2),
        limits=tuple(model.limits),
        flow_mw=flow,
        shadow_usd_per_mwh=shadow,
        overload_mw=np.maximum(np.maximum(flow - highest, lowest - flow), 0),
        injections_mw=injections,
        unserved_mw=model.unserved_mw(values),
        surplus_mw=surplus - lacking,
        beyond_level_mwh=stores.beyond_limits.values(values).sum(axis=2) if stores else no_stores,
    )
