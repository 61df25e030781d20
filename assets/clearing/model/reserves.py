"""Operating Reserves and Regulation Service, bought together with energy (4.2.3, 4.4.2.1)."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.model.commitment import Commitment, add_rests, held_from_before
from assets.clearing.model.problem import Problem, Product
from assets.clearing.model.program import NONE, Array, Program, Term, Variables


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
    """4.2.1.3.1: a unit holds no more than it can deliver in time, and regulation needs room below it too.

    spinning: 0 <= spinning <= what it can add in ten minutes while on
    online_thirty: 0 <= online_thirty <= what it can add in thirty minutes while on
    non_synchronized: 0 <= non_synchronized <= what it can start and give in ten minutes
    offline_thirty: 0 <= offline_thirty <= what it can start and give in thirty minutes
    regulation: 0 <= regulation <= what it offers
    online_reserve: spinning + online_thirty <= what it can add in thirty minutes
    offline_reserve: non_synchronized + offline_thirty
        <= what it can start * (1 - on - sum of stop over the last minimum down time)
    room_to_regulate_down: regulation <= output + room below
    """
    units = problem.units

    def offered(mw: Array) -> Array:
        return np.repeat((mw > 0).any(axis=1, keepdims=True), mw.shape[1], axis=1)

    def product(name: str, mw: Array, is_able: Array, usd_per_mwh: Array) -> Variables:
        return program.variables(name, offered(mw), upper=np.where(is_able, mw, 0), cost=usd_per_mwh * problem.hours)

    on, off = commitment.may_run, commitment.may_rest & ~held_from_before(problem)[1]
    reserves = Reserves(
        product("spinning", units.online_ten_minute_mw, on, units.spinning_usd_per_mwh),
        product("online_thirty", units.online_thirty_minute_mw, on, units.thirty_minute_usd_per_mwh),
        product("non_synchronized", units.offline_ten_minute_mw, off, units.non_synchronized_usd_per_mwh),
        product("offline_thirty", units.offline_thirty_minute_mw, off, units.thirty_minute_usd_per_mwh),
        product("regulation", units.regulation_mw, on, units.regulation_usd_per_mwh),
    )
    online_mw = np.maximum(units.online_ten_minute_mw, units.online_thirty_minute_mw)
    program.constrain(
        "online_reserve",
        offered(units.online_thirty_minute_mw),
        (1, reserves.spinning),
        (1, reserves.online_thirty),
        upper=online_mw,
    )
    offline_mw = np.maximum(units.offline_ten_minute_mw, units.offline_thirty_minute_mw)
    startable_mw = np.clip(units.max_mw, 0, offline_mw)
    rows = program.constrain(
        "offline_reserve",
        offered(offline_mw),
        (1, reserves.non_synchronized),
        (1, reserves.offline_thirty),
        (startable_mw, commitment.on),
        upper=startable_mw,
    )
    add_rests(program, problem, commitment, rows, startable_mw)
    program.constrain(
        "room_to_regulate_down",
        offered(units.regulation_mw),
        (1, reserves.regulation),
        (-1, output),
        upper=units.room_below_mw,
    )
    if problem.quoted_usd_per_mwh is not None:
        _held_while_on(program, problem, commitment, reserves, online_mw)
    return reserves


def _held_while_on(
    program: Program, problem: Problem, commitment: Commitment, reserves: Reserves, online_mw: Array
) -> None:
    """The upper limit implies these, loosely. At a quote, a unit that is partly on would sell all of its reserve.

    spinning_while_on: spinning <= what it can add in ten minutes * on
    reserve_while_on: spinning + online_thirty <= what it can add in thirty minutes * on
    regulation_while_on: regulation <= what it offers * on
    """
    units = problem.units
    for name, held, mw in (
        ("spinning_while_on", [reserves.spinning], units.online_ten_minute_mw),
        ("reserve_while_on", [reserves.online_thirty, reserves.spinning], online_mw),
        ("regulation_while_on", [reserves.regulation], units.regulation_mw),
    ):
        is_offered = commitment.is_open & (held[0].column != NONE)
        program.constrain(name, is_offered, *((1, each) for each in held), (-mw, commitment.on), upper=0)


def add_requirements(
    program: Program, problem: Problem, commitment: Commitment, reserves: Reserves
) -> tuple[Array, Variables]:
    """4.2.3: each requirement is met by any of its products, or falls short along its demand curve.

    Returns the rows, as [requirements, T], and the shortage on each step, as [requirements, T, steps].

        shortage: 0 <= shortage <= the width of its step of the demand curve
        requirement: sum of its products over the region's units + sum of shortage >= the MW required
            For local reliability, the product is upper limit * on.
    """
    requirements, periods = problem.requirements, len(problem.hours)
    curves = np.zeros((len(requirements), 1, max((len(each.shortage_steps) for each in requirements), default=0), 2))
    for curve, requirement in zip(curves, requirements, strict=True):
        curve[0, : len(requirement.shortage_steps)] = np.reshape(requirement.shortage_steps, (-1, 2))
    widths, prices = np.repeat(curves[..., 0], periods, axis=1), curves[..., 1]
    axes = ("requirement", "period")
    shortage = program.variables(
        "shortage", widths > 0, upper=widths, cost=prices * problem.hours[:, None], axes=(*axes, "step")
    )
    needed = np.reshape([each.mw for each in requirements], (-1, periods))
    rows = program.constrain("requirement", np.ones(needed.shape, bool), lower=needed, axes=axes)
    program.add_terms(rows[..., None], (1, shortage))
    for product in Product:
        if counting := [index for index, each in enumerate(requirements) if product in each.products]:
            counts = np.array([requirements[index].units for index in counting], float)[..., None]
            if product is Product.COMMITTED_CAPACITY:
                program.add_terms(rows[counting, None], (counts * problem.units.max_mw, commitment.on))
            else:
                program.add_terms(rows[counting, None], *((counts, held) for held in reserves.of(product)))
    return rows, shortage
