"""Operating Reserves and Regulation Service, bought together with energy (4.2.3, 4.4.2.1)."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.model.commitment import Commitment, add_rests, held_from_before
from assets.clearing.model.problem import Problem, Product
from assets.clearing.model.program import Array, Program, Term, Variables


@dataclass(frozen=True)
class Reserves:
    spinning: Variables
    online_thirty: Variables
    non_synchronized: Variables
    offline_thirty: Variables
    regulation: Variables

    @property
    def online(self) -> list[Term]:
        """All that needs room above the unit's output."""
        return [(1, self.spinning), (1, self.online_thirty), (1, self.regulation)]

    def of(self, product: Product) -> list[Variables]:
        return {
            Product.SPINNING: [self.spinning],
            Product.NON_SYNCHRONIZED: [self.non_synchronized],
            Product.THIRTY_MINUTE: [self.online_thirty, self.offline_thirty],
            Product.REGULATION: [self.regulation],
        }[product]


def add_reserves(program: Program, problem: Problem, commitment: Commitment, output: Variables) -> Reserves:
    """4.2.1.3.1: a unit holds no more than it can deliver in time, and regulation needs room below it too."""
    units = problem.units

    def offered(mw: Array) -> Array:
        return np.repeat((mw > 0).any(axis=1, keepdims=True), mw.shape[1], axis=1)

    def product(mw: Array, is_able: Array, usd_per_mwh: Array) -> Variables:
        return program.variables(offered(mw), upper=np.where(is_able, mw, 0), cost=usd_per_mwh * problem.hours)

    on, off = commitment.may_run, commitment.may_rest & ~held_from_before(problem)[1]
    reserves = Reserves(
        product(units.online_ten_minute_mw, on, units.spinning_usd_per_mwh),
        product(units.online_thirty_minute_mw, on, units.thirty_minute_usd_per_mwh),
        product(units.offline_ten_minute_mw, off, units.non_synchronized_usd_per_mwh),
        product(units.offline_thirty_minute_mw, off, units.thirty_minute_usd_per_mwh),
        product(units.regulation_mw, on, units.regulation_usd_per_mwh),
    )
    online_mw = np.maximum(units.online_ten_minute_mw, units.online_thirty_minute_mw)
    program.constrain(
        offered(units.online_thirty_minute_mw), (1, reserves.spinning), (1, reserves.online_thirty), upper=online_mw
    )
    offline_mw = np.maximum(units.offline_ten_minute_mw, units.offline_thirty_minute_mw)
    startable_mw = np.clip(units.max_mw, 0, offline_mw)
    rows = program.constrain(
        offered(offline_mw),
        (1, reserves.non_synchronized),
        (1, reserves.offline_thirty),
        (startable_mw, commitment.on),
        upper=startable_mw,
    )
    add_rests(program, problem, commitment, rows, startable_mw)
    program.constrain(offered(units.regulation_mw), (1, reserves.regulation), (-1, output), upper=0)
    return reserves


def add_requirements(
    program: Program, problem: Problem, commitment: Commitment, reserves: Reserves
) -> tuple[Array, Variables]:
    """4.2.3: each requirement is met by any of its products, or falls short along its demand curve.

    Returns the rows, as [requirements, T], and the shortage on each step, as [requirements, T, steps].
    """
    requirements, periods = problem.requirements, len(problem.hours)
    curves = np.zeros((len(requirements), 1, max((len(each.shortage_steps) for each in requirements), default=0), 2))
    for curve, requirement in zip(curves, requirements, strict=True):
        curve[0, : len(requirement.shortage_steps)] = np.reshape(requirement.shortage_steps, (-1, 2))
    widths, prices = np.repeat(curves[..., 0], periods, axis=1), curves[..., 1]
    shortage = program.variables(widths > 0, upper=widths, cost=prices * problem.hours[:, None])
    needed = np.reshape([each.mw for each in requirements], (-1, periods))
    rows = program.constrain(np.ones(needed.shape, bool), lower=needed)
    program.add_terms(rows[..., None], (1, shortage))
    for product in Product:
        if counting := [index for index, each in enumerate(requirements) if product in each.products]:
            counts = np.array([requirements[index].units for index in counting], float)[..., None]
            if product is Product.COMMITTED_CAPACITY:
                program.add_terms(rows[counting, None], (counts * problem.units.max_mw, commitment.on))
            else:
                program.add_terms(rows[counting, None], *((counts, held) for held in reserves.of(product)))
    return rows, shortage
