"""Bid steps, operating limits and response rates (4.2.1.3), tightened as in Knueven, Ostrowski and Watson (2020).

Output is counted from the unit's minimum, so that it is 0 both at the minimum and when off.
"""

from dataclasses import dataclass

import numpy as np

from assets.clearing.model.commitment import Commitment
from assets.clearing.model.lags import lagged
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array, Program, Term, Variables, earlier, later


@dataclass(frozen=True)
class Room:
    """How far above its minimum a unit can be, in MW, as [U, T]."""

    span: Array
    span_before: Array
    initial: Array  # [U]
    # Change from the period before, for a unit that is on in both.
    rise: Array
    fall: Array
    on_starting: Array
    # In the period before one in which it stops: with its reserves, and alone.
    before_stopping: Array
    output_before_stopping: Array
    # Whether a start here rules out a stop in the next period.
    outlasts_period: Array


def room_of(problem: Problem, commitment: Commitment) -> Room:
    units = problem.units
    is_known = units.initial_on & ~np.isnan(units.initial_mw)
    initial_mw = np.where(is_known, units.initial_mw, units.min_mw[:, 0])
    min_before = earlier(units.min_mw, np.minimum(initial_mw, units.min_mw[:, 0]))
    span, span_before = units.max_mw - units.min_mw, earlier(units.max_mw, initial_mw) - min_before
    up, down = units.ramp_up_mw_per_hour * problem.hours, units.ramp_down_mw_per_hour * problem.hours
    lift = units.min_mw - min_before
    rise = np.maximum(up, units.min_mw - earlier(units.min_mw, initial_mw)) - lift
    fall = np.maximum(down, min_before + span_before - units.max_mw) + lift
    rise[~is_known, 0] = fall[~is_known, 0] = np.inf

    start_limit = units.start_up_mw - units.min_mw
    if problem.starts_use_ramp:
        start_limit = np.where(np.isinf(start_limit), np.inf, np.minimum(start_limit, up))
    shut_down_mw = np.where(units.must_stop, np.inf, earlier(units.shut_down_mw, units.shut_down_mw[:, 0]))
    before_stopping = np.clip(shut_down_mw - min_before, 0, span_before)
    # A decided unit's starts are known, and so are its runs of one period.
    outlasts_period = ~commitment.is_open & (
        earlier(commitment.may_run, units.initial_on) | later(commitment.may_run, True)
    )
    outlasts_period[commitment.is_open[:, 0], :-1] = commitment.keeps_on[:, 1:, 1]
    return Room(
        span=span,
        span_before=span_before,
        initial=span_before[:, 0],
        rise=np.minimum(rise, span),
        fall=np.minimum(fall, span_before),
        on_starting=np.clip(start_limit, 0, span),
        before_stopping=before_stopping,
        output_before_stopping=np.where(np.isinf(shut_down_mw), before_stopping, np.minimum(before_stopping, down)),
        outlasts_period=outlasts_period,
    )


def add_bid_steps(program: Program, problem: Problem, commitment: Commitment, room: Room) -> Variables:
    """4.2.1.3.2: output above the minimum is bought in steps of rising price. Returns that output.

    output: 0 <= output <= span, which is the upper limit less the minimum
    step: 0 <= step <= its width
    output_in_steps: sum of step = output
    step_while_on: step <= width * on - what a start cuts off * start - what a stop cuts off * stop[t+1]
    """
    units = problem.units
    is_step = np.ones(units.step_mw.shape, bool)
    is_step[..., 1:] = (units.step_mw[..., 1:] > units.step_mw[..., :-1]).any(axis=1, keepdims=True)
    has_steps = is_step.sum(axis=2) > 1
    costs = units.step_usd_per_mwh * problem.hours[:, None]
    most = room.span * commitment.may_run
    output = program.variables(
        "output", np.ones(most.shape, bool), upper=most, cost=np.where(has_steps, 0, costs[..., 0])
    )

    ends = np.minimum(np.maximum(units.step_mw - units.min_mw[..., None], 0), room.span[..., None])
    widths = ends.copy()
    widths[..., 1:] -= ends[..., :-1]
    is_step &= has_steps[..., None] & ~(commitment.is_open[..., None] & (widths == 0))
    by_step = ("unit", "period", "step")
    steps = program.variables("step", is_step, upper=widths, cost=costs, axes=by_step)
    rows = program.constrain("output_in_steps", has_steps, (-1, output), lower=0, upper=0)
    program.add_terms(rows[..., None], (1, steps))
    if commitment.is_open.any():
        cut_by_start = np.clip(ends - room.on_starting[..., None], 0, widths)
        cut_by_stop = np.clip(ends - later(room.before_stopping, np.inf)[..., None], 0, widths)
        cut_by_stop = np.where(room.outlasts_period[..., None], cut_by_stop, np.maximum(cut_by_stop - cut_by_start, 0))
        program.constrain(
            "step_while_on",
            is_step & commitment.is_open[..., None],
            (1, steps),
            (-widths, commitment.on[..., None]),
            (cut_by_start, commitment.start[..., None]),
            (cut_by_stop, commitment.stop.later()[..., None]),
            upper=0,
            axes=by_step,
        )
    return output


def add_upper_limits(program: Program, problem: Problem, commitment: Commitment, room: Room, used: list[Term]) -> None:
    """4.2.1.3.3: output and all that is held above it fit under the upper limit, or a start's or stop's lower one.

    upper_limit: output + spinning + online_thirty + regulation
        <= room above + span * on - a start's cut * start - a stop's cut * stop[t+1]
        Where a run may last one period, the stop's cut is only what it adds to the start's.
    upper_limit_of_short_run: output + spinning + online_thirty + regulation
        <= span * on - what a start's cut adds to a stop's * start - a stop's cut * stop[t+1]
    """
    cut_by_start = room.span - room.on_starting
    cut_by_stop = np.maximum(room.span - later(room.before_stopping, np.inf), 0)
    capacity, stop = (-room.span, commitment.on), commitment.stop.later()
    # A run of one period is both a start and a stop, and must be cut only once.
    further_cut = np.where(room.outlasts_period, cut_by_stop, np.maximum(cut_by_stop - cut_by_start, 0))
    everywhere = np.ones(room.span.shape, bool)
    rows = program.constrain(
        "upper_limit",
        everywhere,
        *used,
        capacity,
        (cut_by_start, commitment.start),
        (further_cut, stop),
        upper=problem.units.room_above_mw,
    )
    program.constrain(
        "upper_limit_of_short_run",
        commitment.is_open & ~room.outlasts_period & (cut_by_start > 0) & (cut_by_stop > 0),
        *used,
        capacity,
        (np.maximum(cut_by_start - cut_by_stop, 0), commitment.start),
        (cut_by_stop, stop),
        upper=0,
    )
    if problem.reserves_use_ramp:
        _cut_while_climbing(program, rows, commitment, room)


def _cut_while_climbing(program: Program, rows: Array, commitment: Commitment, room: Room) -> None:
    """An earlier start cuts the limit too, until the unit has had time to climb. The ramps imply it, but loosely."""
    open_units = np.flatnonzero(commitment.is_open[:, 0])
    lags = np.arange(commitment.keeps_on.shape[2])
    still_on_next = _keeps_on_for(commitment.keeps_on, np.arange(1, rows.shape[1] + 1) < rows.shape[1])
    cuts = _cuts_by_starts(room, open_units, lags) * still_on_next * (lags > 0)
    _add_cuts(program, rows, open_units, cuts, commitment.start, lags)


def _keeps_on_for(keeps_on: Array, more_periods: Array) -> Array:
    """[units, T, lags]: whether that earlier start keeps the unit on for so many periods more, given by period."""
    unit, period, lag = np.ix_(*map(np.arange, keeps_on.shape))
    more, last = more_periods[..., None], keeps_on.shape[2] - 1
    return keeps_on[unit, period + more, np.minimum(lag + more, last)] & (lag + more <= last)


def _cuts_by_starts(room: Room, units: Array, lags: Array) -> Array:
    """[units, T, lags]: how far below its limit a unit still is, so many periods after a start."""
    climbed = np.cumsum(room.rise[units], axis=1)
    reach = lagged(room.on_starting[units] - climbed, lags) + climbed[..., None]
    return np.maximum(room.span[units, :, None] - reach, 0)


def _add_cuts(program: Program, rows: Array, units: Array, cuts: Array, change: Variables, lags: Array) -> None:
    index, period, place = np.nonzero(cuts > 1e-9)
    changed = change[units[index], period - lags[place]]
    program.add_terms(rows[units[index], period], (cuts[index, period, place], changed))


def _cut_while_descending(
    program: Program, problem: Problem, commitment: Commitment, room: Room, output: Variables
) -> None:
    """A slow unit is already on its way down some periods before it stops. The ramps imply this too, loosely.

    descent_to_stop: output <= span * on - sum of cut * stop over later periods - sum of cut * start up to this one
        A cut is the part of the span that is out of reach, so near to that stop or start.
    """
    is_slow = ((room.fall < room.span_before)[:, 1:].sum(axis=1) > 0) & (problem.units.must_stop.sum(axis=1) == 0)
    units = np.flatnonzero(commitment.is_open[:, 0] & is_slow)
    if not len(units):
        return
    keeps_on = commitment.keeps_on[is_slow[commitment.is_open[:, 0]]]
    periods, lags = np.arange(len(problem.hours)), np.arange(keeps_on.shape[2])
    fallen = np.cumsum(room.fall[units], axis=1)
    reach = lagged(room.output_before_stopping[units] + earlier(fallen, 0), -lags) - fallen[..., None]
    # The minimum run time must rule out that any two of a row's starts and stops both happen.
    ahead = lagged(periods, -lags)
    keeps_on_ahead = keeps_on[:, ahead, lags] & (lags > 0) & (ahead == periods[:, None] + lags)
    by_stops = np.maximum(room.span[units, :, None] - reach, 0) * keeps_on_ahead
    to_last_stop = ((by_stops > 0) * lags).max(axis=2)
    by_starts = _cuts_by_starts(room, units, lags) * _keeps_on_for(keeps_on, to_last_stop)
    is_tighter = np.zeros(room.span.shape, bool)
    is_tighter[units] = to_last_stop > 1
    rows = program.constrain("descent_to_stop", is_tighter, (1, output), (-room.span, commitment.on), upper=0)
    _add_cuts(program, rows, units, by_stops, commitment.stop, -lags)
    _add_cuts(program, rows, units, by_starts, commitment.start, lags)


def add_response_rates(
    program: Program, problem: Problem, commitment: Commitment, room: Room, output: Variables, held: list[Term]
) -> None:
    """4.2.1.3.3: output moves no faster than the response rate. `held` is reserve that takes from the same ramp.

    ramp_up: output - output[t-1] <= rise * (on - start) + most on starting * start
        In a PGLib-UC case, the reserve that is held counts as output.
    ramp_down: output[t-1] - output <= fall * (on[t-1] - stop) + most before stopping * stop
    """
    units, on, start, stop = problem.units, commitment.on, commitment.start, commitment.stop
    before = output.earlier(room.initial)
    # A decided unit keeps even its idle rows, so that one dispatch has the shape of the last.
    keeps_rows = ~commitment.is_open & np.isfinite(units.ramp_up_mw_per_hour + units.ramp_down_mw_per_hour)
    program.constrain(
        "ramp_up",
        keeps_rows | (room.rise < room.span),
        (1, output),
        *held,
        (-1, before),
        (-room.rise, on),
        (room.rise - room.on_starting, start),
        upper=0,
    )
    stop_binds = room.output_before_stopping < room.before_stopping
    stop_binds[:, 0] = room.output_before_stopping[:, 0] < room.initial
    program.constrain(
        "ramp_down",
        keeps_rows | (room.fall < room.span_before) | stop_binds,
        (1, before),
        (-1, output),
        (-room.fall, on.earlier(units.initial_on)),
        (room.fall - room.output_before_stopping, stop),
        upper=0,
    )
    _cut_while_descending(program, problem, commitment, room, output)
