"""Energy levels of storage (4.2.1.3.4, 4.4.2.1)."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.model.commitment import Commitment
from assets.clearing.model.problem import Course, Problem, Storage
from assets.clearing.model.program import NONE, Array, Program, Variables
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

    def direction(self, values: Array) -> Array:
        """Whether to charge. A relaxation burns energy only to make room, so going both ways equally is charging."""
        charge, discharge = self.charge.values(values), self.discharge.values(values)
        return (charge > IDLE_MW) & (charge > discharge - IDLE_MW)


def add_storage(
    program: Program, problem: Problem, storage: Storage, commitment: Commitment, output: Variables, reserves: Reserves
) -> Stores:
    unit, hours = storage.unit, problem.hours
    min_mw, max_mw = problem.units.min_mw[unit], problem.units.max_mw[unit]
    everywhere = np.ones(min_mw.shape, bool)
    most_in, most_out = np.maximum(-min_mw, 0), np.maximum(max_mw, 0)
    stores = Stores(
        charge=program.variables(everywhere, upper=most_in),
        discharge=program.variables(everywhere, upper=most_out),
        is_charging=program.variables(everywhere, upper=1, integer=True),
        level=program.variables(everywhere, storage.lowest_mwh, storage.highest_mwh),
        beyond_limits=program.variables(np.ones((*min_mw.shape, 2), bool), cost=LEVEL_PENALTY_USD_PER_MWH),
    )
    net = (1, output[unit]), (min_mw, commitment.on[unit]), (1, stores.charge), (-1, stores.discharge)
    program.constrain(everywhere, *net, lower=0, upper=0)
    _one_way_at_a_time(program, stores, most_in.max(axis=1, keepdims=True), most_out.max(axis=1, keepdims=True))

    level_before = stores.level.earlier(storage.initial_mwh)
    moved = (-storage.round_trip[:, None] * hours, stores.charge), (hours, stores.discharge)
    rows = program.constrain(everywhere, (1, stores.level), (-1, level_before), *moved, lower=0, upper=0)
    program.add_terms(rows[..., None], (np.array([1, -1]), stores.beyond_limits))

    # 4.4.2.1: the energy in store can keep up the reserves for an hour, from either end of the period.
    held = (-RESERVE_HOURS, reserves.spinning[unit]), (-RESERVE_HOURS, reserves.online_thirty[unit])
    floor_before = np.column_stack(
        [np.minimum(storage.initial_mwh, storage.lowest_mwh[:, 0]), storage.lowest_mwh[:, :-1]]
    )
    regulated = REGULATION_HOURS, reserves.regulation[unit]
    program.constrain(everywhere, (1, stores.level), *held, (-regulated[0], regulated[1]), lower=storage.lowest_mwh)
    program.constrain(everywhere, (1, level_before), *held, lower=floor_before)
    program.constrain(regulated[1].column != NONE, (1, stores.level), regulated, upper=storage.highest_mwh)
    if storage.course:
        _keep_course(program, stores, storage.course)
    return stores


def _keep_course(program: Program, stores: Stores, course: Course) -> None:
    """A short run cannot see what the energy is for, so the level at its end has a price."""
    costs = np.full((*course.lowest_mwh.shape, 2), OFF_COURSE_USD_PER_MWH)
    costs[:, -1] += course.usd_per_mwh
    off_course = program.variables(np.ones(costs.shape, bool), cost=costs)
    everywhere = np.ones(course.lowest_mwh.shape, bool)
    rows = program.constrain(everywhere, (1, stores.level), lower=course.lowest_mwh, upper=course.highest_mwh)
    program.add_terms(rows[..., None], (np.array([1, -1]), off_course))


def _one_way_at_a_time(program: Program, stores: Stores, most_in: np.ndarray, most_out: np.ndarray) -> None:
    """Else it would burn energy at a negative price, by charging and discharging at once."""
    everywhere = np.ones(stores.level.column.shape, bool)
    program.constrain(everywhere, (1, stores.charge), (-most_in, stores.is_charging), upper=0)
    program.constrain(everywhere, (1, stores.discharge), (most_out, stores.is_charging), upper=most_out)
