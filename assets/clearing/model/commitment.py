"""On, start and stop (4.2.3), after Rajan and Takriti (2005) and Morales-España, Latorre and Ramos (2013)."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.model.lags import elapsed_hours, lagged
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import NONE, Array, Program, Variables, earlier

INSTANT_HOURS = 1e-6


@dataclass(frozen=True)
class Commitment:
    """[U, T]. A unit with nothing to decide has constants here, and so costs the program no rows."""

    on: Variables
    start: Variables
    stop: Variables
    is_open: Array
    may_run: Array
    may_rest: Array
    # [open units, T, lags]: whether a start so many periods before keeps the unit on.
    keeps_on: Array


def decided_periods(problem: Problem) -> tuple[Array, Array]:
    """Where each unit must run and must rest, counting what is left of the minimum time that it began before."""
    units = problem.units
    held_on, held_off = held_from_before(problem)
    return (units.must_run & ~units.must_stop) | held_on, units.must_stop | held_off


def held_from_before(problem: Problem) -> tuple[Array, Array]:
    """Where what is left of a minimum time keeps each unit on, and where off."""
    units = problem.units
    begins = np.cumsum(problem.hours) - problem.hours
    was_on = units.initial_on[:, None]
    least_hours = np.where(units.initial_on, units.min_run_hours, units.min_down_hours)
    is_held = begins < (least_hours - units.initial_hours)[:, None] - INSTANT_HOURS
    return (
        was_on & is_held & ~np.logical_or.accumulate(units.must_stop, axis=1),
        ~was_on & is_held & ~np.logical_or.accumulate(units.must_run & ~units.must_stop, axis=1),
    )


def add_commitment(program: Program, problem: Problem, fixed_on: Array | None) -> Commitment:
    """4.2.3: a unit that starts or stops stays so for its minimum time.

    on: must run <= on <= may run, and whole
    start: 0 <= start <= 1
    stop: 0 <= stop <= 1
    start_or_stop: on - on[t-1] = start - stop
    minimum_run_time: sum of start over the last minimum run time <= on
    minimum_down_time: sum of stop over the last minimum down time <= 1 - on
    """
    units = problem.units
    must_run, must_rest = decided_periods(problem) if fixed_on is None else (fixed_on, ~fixed_on)
    is_open = np.repeat((~must_run & ~must_rest).any(axis=1, keepdims=True), len(problem.hours), axis=1)
    ran_before = earlier(must_run, units.initial_on)
    running_cost = units.min_gen_usd_per_hour * problem.hours
    on = program.variables("on", is_open, must_run, ~must_rest, running_cost, integer=True, otherwise=must_run)
    # Whole values of `on` make these two whole.
    start = program.variables(
        "start", is_open, upper=1, cost=units.start_up_usd[..., -1], otherwise=must_run & ~ran_before
    )
    stop = program.variables("stop", is_open, upper=1, otherwise=~must_run & ran_before)

    keeps_on = np.empty((0, len(problem.hours), 2), bool)
    if len(open_units := np.flatnonzero(is_open[:, 0])):
        program.constrain(
            "start_or_stop",
            is_open,
            (1, on),
            (-1, on.earlier(units.initial_on)),
            (-1, start),
            (1, stop),
            lower=0,
            upper=0,
        )
        runs, rests = must_run[open_units], must_rest[open_units]
        keeps_on = _holds(problem.hours, units.min_run_hours[open_units], runs | problem.may_start_in_vain, rests)
        keeps_off = _holds(problem.hours, units.min_down_hours[open_units], rests, runs)
        rows = program.constrain("minimum_run_time", is_open, (-1, on), upper=0)
        _minimum_time(program, rows, open_units, keeps_on, start)
        rows = program.constrain("minimum_down_time", is_open, (1, on), upper=1)
        _minimum_time(program, rows, open_units, keeps_off, stop)
    commitment = Commitment(on, start, stop, is_open, ~must_rest, ~must_run, keeps_on)
    _warm_starts_cost_less(program, problem, commitment, is_open | (must_run & ~ran_before))
    return commitment


def add_rests(program: Program, problem: Problem, commitment: Commitment, rows: Array, weight: Array) -> None:
    """Add `weight` to the rows [U, T] of each unit that stopped too lately to be started again."""
    units, chosen = problem.units, np.flatnonzero((rows != NONE).any(axis=1) & (problem.units.min_down_hours > 0))
    if not len(chosen):
        return
    must_rest, must_run = ~commitment.may_run[chosen], ~commitment.may_rest[chosen]
    index, period, lag = np.nonzero(_holds(problem.hours, units.min_down_hours[chosen], must_rest, must_run))
    place = chosen[index], period
    program.add_terms(rows[place], (weight[place], commitment.stop[chosen[index], period - lag]))


def _holds(hours: Array, least_hours: Array, is_forced: Array, is_forced_back: Array) -> Array:
    """Whether an earlier change still holds, as [units, T, lags]. A forced change yields to a forced return."""
    elapsed = elapsed_hours(hours, least_hours.max())
    within = elapsed < np.maximum(least_hours - INSTANT_HOURS, INSTANT_HOURS)[:, None, None]
    returns, lags = np.cumsum(is_forced_back, axis=1), np.arange(elapsed.shape[1])
    return within & ~(lagged(is_forced, lags) & (returns[..., None] > lagged(returns, lags)))


def _minimum_time(program: Program, rows: Array, open_units: Array, holds: Array, change: Variables) -> None:
    index, period, lag = np.nonzero(holds)
    program.add_terms(rows[open_units[index], period], (1, change[open_units[index], period - lag]))


def _warm_starts_cost_less(program: Program, problem: Problem, commitment: Commitment, may_start: Array) -> None:
    """Every start pays the cold cost, and gets a saving back if it is paired with a stop of not long before.

    That a stop can be paired only once keeps the relaxation tight (Knueven, Ostrowski and Watson, 2018).

        warm_start: 0 <= warm_start <= 1, for a start and an earlier stop
        one_stop_per_start: sum of warm_start over the stops <= start
        one_start_per_stop: sum of warm_start over the starts <= stop, which is 1 for a stop before the run
    """
    units, hours = problem.units, problem.hours
    savings = units.start_up_usd[..., -1:] - units.start_up_usd
    unit, period = np.nonzero((savings > 0).any(axis=2) & may_start)
    if not len(unit):
        return
    colder_after = units.start_after_hours[unit, 1:]
    elapsed = elapsed_hours(hours, colder_after[savings[unit, period, :-1] > 0].max())
    # [starts, stops]: the recent stops in their order, and then the one before the run, as if of a period after it.
    lags = np.arange(1, elapsed.shape[1])[::-1]
    stops = np.c_[np.maximum(period[:, None] - lags, 0), np.full(len(unit), len(hours))]
    at_first = np.where(units.initial_on, np.inf, units.initial_hours)[unit] + (np.cumsum(hours) - hours)[period]
    hours_off = np.c_[elapsed[period[:, None], lags], at_first] + INSTANT_HOURS
    kind = (hours_off[..., None] >= colder_after[:, None]).sum(axis=2)
    saving = np.take_along_axis(savings[unit, period], kind, axis=1)
    may_stop = np.c_[commitment.may_rest & earlier(commitment.may_run, units.initial_on), ~units.initial_on]
    has_rested = (hours_off >= units.min_down_hours[unit, None]) | ~commitment.may_rest[unit, period, None]
    can_pair = (saving > 0) & may_stop[unit[:, None], stops] & has_rested
    start = np.nonzero(can_pair)[0]
    paired = {"unit": unit[start], "period": period[start], "stop": stops[can_pair]}
    pairs = program.variables("warm_start", can_pair[can_pair], upper=1, cost=-saving[can_pair], axes=(paired,))
    by_start = program.constrain(
        "one_stop_per_start",
        can_pair.any(axis=1),
        (-1, commitment.start[unit, period]),
        upper=0,
        axes=({"unit": unit, "period": period},),
    )
    program.add_terms(by_start[start], (1, pairs))
    is_paired = np.zeros(may_stop.shape, bool)
    is_paired[paired["unit"], paired["stop"]] = True
    by_stop = program.constrain(
        "one_start_per_stop", is_paired, upper=np.arange(len(hours) + 1) == len(hours), axes=("unit", "stop")
    )
    program.add_terms(by_stop[:, :-1], (-1, commitment.stop))
    program.add_terms(by_stop[paired["unit"], paired["stop"]], (1, pairs))
