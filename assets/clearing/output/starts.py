"""Who started, why they ran, and what their bids came to, in each market."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.needs import is_for_storm_watch
from assets.clearing.market.offers import area
from assets.clearing.market.spans import HOUR, QUARTER
from assets.clearing.market.tables import REAL_TIME
from assets.clearing.model.problem import Units
from assets.clearing.model.program import Array, earlier
from assets.clearing.real_time.day import RealTime
from assets.clearing.record import Schedule
from assets.clearing.state import Standing


@dataclass(frozen=True)
class Starts:
    """[R, N]"""

    is_start: Array
    # The bid's cost of that start, after so long off.
    usd: Array


def starts_in(record: Schedule, standing: Standing, units: Units) -> Starts:
    """`units` are the market's hourly bids."""
    last_on = np.maximum.accumulate(np.where(record.on, record.ends, -np.inf), axis=1)
    off_since = np.where(standing.on, 0, -standing.hours * HOUR)
    hours_off = (record.starts - np.maximum(earlier(last_on, -np.inf), off_since[:, None])) / HOUR
    is_start = record.on & ~earlier(record.on, standing.on)
    unit, period = np.nonzero(is_start)
    kind = (hours_off[unit, period, None] + 1e-6 >= units.start_after_hours[unit]).sum(axis=1) - 1
    usd = np.zeros(is_start.shape)
    usd[unit, period] = units.start_up_usd[unit, record.starts[period] // HOUR, kind]
    return Starts(is_start, usd)


def real_time_starts(real_time: RealTime, scheduled: Starts) -> Starts:
    """Coming back from an outage is the owner's affair, and costs nothing unless a scheduled start is still owed."""
    record, is_return = real_time.record, real_time.blame.is_return
    hour, made = record.starts // HOUR, starts_in(record, real_time.standing, real_time.conditions.offers.units)
    is_paid, due = made.is_start.copy(), np.cumsum(scheduled.is_start, axis=1)[:, hour]
    for unit, period in np.argwhere(is_paid & is_return):
        is_paid[unit, period] = is_paid[unit, :period].sum() < due[unit, period]
    # An hour has one start-up bid, so a return is not listed in an hour whose bid pays for another start.
    has_other = scheduled.is_start.copy()
    np.logical_or.at(has_other.T, hour, is_paid.T)
    return Starts(is_paid | (made.is_start & ~has_other[:, hour]), made.usd * is_paid)


def real_time_reasons(day_ahead: DayAhead, real_time: RealTime) -> Array:
    """[R, N]: why each unit ran where the day-ahead market had not committed it, or not for that output."""
    conditions, record = real_time.conditions, real_time.record
    hour, quarter = record.starts // HOUR, record.starts // QUARTER
    is_wanted_today = (conditions.committed & ~conditions.is_finishing).any(axis=1, keepdims=True)
    is_new = record.on & conditions.is_committable[:, None] & ~day_ahead.record.on[:, hour]
    is_self = conditions.offers.is_self_committed[:, hour]
    # Output that was asked for is the Transmission Owner's doing, whoever committed the unit.
    is_local = record.on & conditions.is_asked_for_more(REAL_TIME, record.starts)
    is_local |= is_new & ~is_self & conditions.is_asked_for[:, quarter]
    cases = {
        "storm_watch": is_local & is_for_storm_watch(conditions.market, record.starts, record.ends),
        "local_reliability": is_local,
        "": ~is_new,
        "self": is_self,
        "minimum_run": conditions.is_finishing[:, quarter] & ~is_wanted_today,
        "reliability": (conditions.is_supplemental | conditions.is_finishing)[:, quarter],
    }
    return np.select(list(cases.values()), list(cases), "iso").astype(object)


def bid_cost_usd(record: Schedule, units: Units, starts: Starts, mw: Array) -> Array:
    """[R, N]: what the output, the reserves and any start cost as bid. A buyer's is minus its value.

    `units` are by the hour, or by the quarter hour.
    """
    units = units.during(record.starts * units.min_mw.shape[1] // record.ends[-1])
    offers = (units.spinning_usd_per_mwh, units.non_synchronized_usd_per_mwh, units.thirty_minute_usd_per_mwh)
    reserves = (record.reserves_mw * np.round([*offers, units.regulation_usd_per_mwh], 3)).sum(axis=0)
    reached = np.clip(mw / np.where(units.min_mw > 0, units.min_mw, np.inf), 0, 1) + (units.min_mw <= 0)
    energy = (units.min_gen_usd_per_hour * reached + area(units, mw)) * record.on
    return (energy + reserves) * (record.ends - record.starts) / HOUR + starts.usd
