"""Energy levels of storage (4.2.1.3.4, 4.4.2.1)."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.model.commitment import Commitment
from assets.clearing.model.problem import Course, Problem, Storage
from assets.clearing.model.program import NONE, Array, Axes, Program, Variables
from assets.clearing.model.reserves import Reserves

IDLE_MW = 1e-6
RESERVE_HOURS = 1
# Assumed: regulation is drawn on for one dispatch interval.
REGULATION_HOURS = 1 / 12
# Far below a cent: where nothing else decides, a store keeps its course in every period.
OFF_COURSE_USD_PER_MWH = 5e-4
# Far above any other penalty: only a schedule that the owner fixed can make a level leave its limits.
LEVEL_PENALTY_USD_PER_MWH = 100_000


@dataclass(frozen=True)
class Stores:
    """[S, T]"""

    charge: Variables
    discharge: Variables
    is_charging: Variables
    level: Variables
    beyond_limits: Variables  # [S, T, 2]

    def go_both_ways(self, values: Array) -> Array:
        return np.minimum(self.charge.values(values), self.discharge.values(values)) > IDLE_MW

    def direction(self, values: Array) -> Array:
        """Whether to charge. A relaxation burns energy only to make room, so going both ways equally is charging."""
        charge, discharge = self.charge.values(values), self.discharge.values(values)
        return (charge > IDLE_MW) & (charge > discharge - IDLE_MW)


def add_storage(
    program: Program, problem: Problem, storage: Storage, commitment: Commitment, output: Variables, reserves: Reserves
) -> Stores:
    """4.2.1.3.4: the level follows the schedule, and stays within the storage limits.

    charge: 0 <= charge <= the most that it withdraws
    discharge: 0 <= discharge <= its upper limit
    is_charging: 0 <= is_charging <= 1, and whole unless it may turn within a period
    level: Lower Storage Limit <= level <= Upper Storage Limit, in MWh at the period's end
    beyond_limits: beyond_limits >= 0, in MWh at a penalty
    net_output: minimum * on + output = discharge - charge
    energy_level: level = level[t-1] + hours * (round trip * charge - discharge)
        - beyond_limits(above) + beyond_limits(below)
    reserve_energy_at_end: level - 1 hour * (spinning + online_thirty) - 5 minutes * regulation
        >= Lower Storage Limit
    reserve_energy_at_start: level[t-1] - 1 hour * (spinning + online_thirty) >= Lower Storage Limit
    room_to_store_regulation: level + 5 minutes * regulation <= Upper Storage Limit
    """
    unit, hours = storage.unit, problem.hours
    axes: Axes = ({"unit": unit}, "period")
    min_mw, max_mw = problem.units.min_mw[unit], problem.units.max_mw[unit]
    everywhere = np.ones(min_mw.shape, bool)
    most_in, most_out = np.maximum(-min_mw, 0), np.maximum(max_mw, 0)
    stores = Stores(
        charge=program.variables("charge", everywhere, upper=most_in, axes=axes),
        discharge=program.variables("discharge", everywhere, upper=most_out, axes=axes),
        is_charging=program.variables("is_charging", everywhere, upper=1, integer=not storage.may_turn, axes=axes),
        level=program.variables("level", everywhere, storage.lowest_mwh, storage.highest_mwh, axes=axes),
        beyond_limits=program.variables(
            "beyond_limits",
            np.ones((*min_mw.shape, 2), bool),
            cost=LEVEL_PENALTY_USD_PER_MWH,
            axes=(*axes, {"word": ("above", "below")}),
        ),
    )
    net = (1, output[unit]), (min_mw, commitment.on[unit]), (1, stores.charge), (-1, stores.discharge)
    program.constrain("net_output", everywhere, *net, lower=0, upper=0, axes=axes)
    _one_way_at_a_time(program, stores, most_in.max(axis=1, keepdims=True), most_out.max(axis=1, keepdims=True), axes)

    level_before = stores.level.earlier(storage.initial_mwh)
    moved = (-storage.round_trip[:, None] * hours, stores.charge), (hours, stores.discharge)
    rows = program.constrain(
        "energy_level", everywhere, (1, stores.level), (-1, level_before), *moved, lower=0, upper=0, axes=axes
    )
    program.add_terms(rows[..., None], (np.array([1, -1]), stores.beyond_limits))

    # 4.4.2.1: the energy in store can keep up the reserves for an hour, from either end of the period.
    held = (-RESERVE_HOURS, reserves.spinning[unit]), (-RESERVE_HOURS, reserves.online_thirty[unit])
    floor_before = np.column_stack(
        [np.minimum(storage.initial_mwh, storage.lowest_mwh[:, 0]), storage.lowest_mwh[:, :-1]]
    )
    regulated = REGULATION_HOURS, reserves.regulation[unit]
    left = (1, stores.level), *held, (-regulated[0], regulated[1])
    program.constrain("reserve_energy_at_end", everywhere, *left, lower=storage.lowest_mwh, axes=axes)
    program.constrain("reserve_energy_at_start", everywhere, (1, level_before), *held, lower=floor_before, axes=axes)
    regulates = regulated[1].column != NONE
    program.constrain(
        "room_to_store_regulation", regulates, (1, stores.level), regulated, upper=storage.highest_mwh, axes=axes
    )
    if storage.course:
        _keep_course(program, stores, storage.course, axes)
    return stores


def _keep_course(program: Program, stores: Stores, course: Course, axes: Axes) -> None:
    """A short run cannot see what the energy is for, so the level at its end has a price.

    off_course: off_course >= 0, in MWh
    course: least level <= level + off_course(below) - off_course(above) <= highest level
    """
    costs = np.full((*course.lowest_mwh.shape, 2), OFF_COURSE_USD_PER_MWH)
    costs[:, -1] += course.usd_per_mwh
    off_course = program.variables(
        "off_course", np.ones(costs.shape, bool), cost=costs, axes=(*axes, {"word": ("below", "above")})
    )
    everywhere = np.ones(course.lowest_mwh.shape, bool)
    rows = program.constrain(
        "course", everywhere, (1, stores.level), lower=course.lowest_mwh, upper=course.highest_mwh, axes=axes
    )
    program.add_terms(rows[..., None], (np.array([1, -1]), off_course))


def _one_way_at_a_time(program: Program, stores: Stores, most_in: Array, most_out: Array, axes: Axes) -> None:
    """Else it would burn energy at a negative price, by charging and discharging at once.

    charge_one_way: charge <= the most that it withdraws * is_charging
    discharge_one_way: discharge <= its upper limit * (1 - is_charging)
    """
    everywhere = np.ones(stores.level.column.shape, bool)
    program.constrain(
        "charge_one_way", everywhere, (1, stores.charge), (-most_in, stores.is_charging), upper=0, axes=axes
    )
    program.constrain(
        "discharge_one_way",
        everywhere,
        (1, stores.discharge),
        (most_out, stores.is_charging),
        upper=most_out,
        axes=axes,
    )
