"""The operating day, interval by interval."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import compress
from typing import TypeVar

import numpy as np

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import FIVE_MINUTES, HOUR, QUARTER
from assets.clearing.real_time.advice import Advice
from assets.clearing.real_time.commitment import Committer
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.corrective import PERIODS, RESEQUENCING, Action, called_actions, correct, set_off
from assets.clearing.real_time.dispatch import Dispatcher
from assets.clearing.real_time.operation import Signals, operate
from assets.clearing.real_time.own_limits import Blame, OwnLimits
from assets.clearing.real_time.plan import Plan
from assets.clearing.real_time.supplemental import Evaluator
from assets.clearing.record import Record
from assets.clearing.state import Standing, State, standing_of
from assets.common.progress import log

HOURS_BETWEEN_REPORTS = 6
ByInterval = TypeVar("ByInterval", Signals, Blame)
Timer = Callable[[str], AbstractContextManager[None]]


@dataclass(frozen=True)
class RealTime:
    conditions: Conditions
    standing: Standing
    record: Record
    signals: Signals
    # By interval: the corrective action in force, or None.
    actions: list[Action | None]
    at_midnight: Standing
    blame: Blame
    # The lists of `State` that real time hands on.
    handed_on: dict[str, tuple[str, ...]]
    advice: Advice


def clear_real_time(market: MarketDay, day_ahead: DayAhead, state: State, timed: Timer) -> RealTime:
    return run_day(Conditions(market, day_ahead), day_ahead, state, timed)


def run_day(conditions: Conditions, day_ahead: DayAhead, state: State, timed: Timer) -> RealTime:
    market = conditions.market
    plan = Plan(conditions, day_ahead.commitments.solution.limits)
    committer, dispatcher = Committer(conditions, plan), Dispatcher(conditions, plan)
    evaluator, own_limits = Evaluator(conditions, plan), OwnLimits(conditions, day_ahead, state)
    first = standing = standing_of(market, state.real_time, day_ahead.bids.standing.on)
    called = called_actions(conditions)
    # An interval is cut short by whatever begins or ends in it, and none crosses an hour.
    moments = [*(each["start"] for each in conditions.outages), *(each.start for each in called)]
    cuts = np.unique([*moments, *range(HOUR, market.hours * HOUR + 1, HOUR)])
    records, advice = list[Record](), committer.advice
    signals, blames, actions = [], [], []
    now, action, mw, base_points = 0, None, standing.mw, standing.mw
    while now < market.hours * HOUR:
        if conditions.is_whole_market and now % (HOURS_BETWEEN_REPORTS * HOUR) == 0:
            log.info("%s: real time, hour %d of %d", market.day, now // HOUR + 1, market.hours)
        with timed("rtc"):
            evaluator.catch_up(now, standing)
            if now == 0:
                conditions.finish_runs(np.isin(market.ids, state.supplemental), standing)
            committer.catch_up(now, standing)
        action = _action_at(now, action, called, set_off(conditions, now, mw))
        end = conditions.interval_end(now)
        with timed("rtd"):
            if action:
                run, end = (
                    correct(dispatcher, action, now, standing, base_points),
                    min(now + PERIODS[action.mode][0], action.end),
                )
            else:
                run = dispatcher.regular(now, standing)
                if now % QUARTER == 0 and evaluator.puts_off_stops(now, standing, run):
                    run = dispatcher.regular(now, standing)
                if committer.effort.gives_advice:
                    advice.take_rtd(now, run)
        end = min(end, int(cuts[cuts > now][0]))
        with timed("metering"):
            record, signal = operate(conditions, plan, run, now, end, standing.level_mwh)
            blames.append(own_limits.judge(run, record, signal, standing))
        mw, base_points = record.actual_mw[:, 0], record.mw[:, 0]
        output = np.where(market.is_supplier, mw, np.nan)
        standing = standing.after(record.on, np.array([(end - now) / HOUR]), output, record.level_mwh[:, 0])
        records.append(record)
        signals.append(signal)
        actions.append(action)
        now = end
    lists = {"out": own_limits.is_out, "low": own_limits.is_low, "high": own_limits.is_high}
    lists["supplemental"] = (conditions.is_supplemental | conditions.is_finishing)[:, -1]
    handed_on = {name: tuple(compress(market.ids, each & market.is_supplier)) for name, each in lists.items()}
    record = Record.joined(records)
    return RealTime(conditions, first, record, _joined(signals), actions, standing, _joined(blames), handed_on, advice)


def _joined(intervals: list[ByInterval]) -> ByInterval:
    return type(intervals[0])(*map(np.hstack, zip(*(vars(each).values() for each in intervals), strict=True)))


def _action_at(now: int, last: Action | None, called: list[Action], automatic: Action | None) -> Action | None:
    """4.4.3.1.5: whatever the mode, re-sequencing then leads back to the five-minute grid."""
    going_on = last if last and last.end > now else None
    if action := next((each for each in called if each.start <= now < each.end), None):
        return action
    # A lesser event does not end a pickup.
    if automatic and not (going_on and list(PERIODS).index(going_on.mode) < list(PERIODS).index(automatic.mode)):
        return automatic
    if last and not going_on and last.mode != RESEQUENCING:
        return Action(RESEQUENCING, now, (now // FIVE_MINUTES + 1) * FIVE_MINUTES)
    return going_on
