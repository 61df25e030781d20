"""With no surprise, real time can do what the day-ahead market planned, and nobody needs making whole.

The main excuse is that load steps at the hour, while a unit may need more than five minutes to follow.
"""

from itertools import pairwise

from tests.clearing.tight.case import DAY_AHEAD, REAL_TIME, STEP_MW, hour_of
from tests.rules.make_whole.plain_inbox import HOUR


def load_shed(case):
    if not case.is_calm:
        return []
    planned = {row.start: row.unserved_mw for row in case.posted("totals", DAY_AHEAD)}
    steady, shed = set(_equal_hours(case)) - _ramping_hours(case), {}
    to_come = {start: mw for start, mw in _still_climbing_mw(case).items() if hour_of(start) not in steady}
    for row in case.posted("totals", REAL_TIME):
        if row.unserved_mw > planned[hour_of(row.start)] + to_come.get(row.start, 0) + STEP_MW:
            shed.setdefault(hour_of(row.start), []).append(row)
    return [
        case.finding(
            "load", rows[0].start, f"up to {max(row.unserved_mw for row in rows)} MW shed in {len(rows)} intervals"
        )
        for rows in shed.values()
    ]


def _still_climbing_mw(case):
    """By interval: how far the units that rise as fast as they can, or have just started, are from their limits."""
    to_come = {}
    for (market, name), rows in case.series.items():
        for before, row in pairwise(rows if market == REAL_TIME else []):
            bid = case.bid(name, row.start, market)
            if row.is_on and row.mw >= case.climbed_mw(name, bid, before.mw, 60 * row.hours) - STEP_MW:
                to_come[row.start] = to_come.get(row.start, 0) + max(bid.emergency_uol_mw - row.mw, 0)
    return to_come


def storage_off_its_levels(case):
    """It may be off by an hour at its limit, if any unit could not follow a step of its schedule."""
    findings, hours = [], _equal_hours(case)
    for name in (row.resource_id for row in case.given("resources") if row.kind == "storage" and hours):
        levels = {row.end: row.level_mwh for row in case.series[REAL_TIME, name]}
        bid = case.bid(name, hours[0])
        allowed_mwh = 1 + (bid.normal_uol_mw if _ramping_hours(case) else 0)
        planned = [case.scheduled[name, hour] for hour in hours if bid.energy_level_mode == "iso_managed"]
        if off := [row for row in planned if abs(levels[row.end] - row.level_mwh) > allowed_mwh]:
            worst = max(off, key=lambda row: abs(levels[row.end] - row.level_mwh))
            text = f"has {levels[worst.end]} MWh for {worst.level_mwh} day-ahead, and is off in {len(off)} hours"
            findings.append(case.finding(name, worst.end, text))
    return findings


def margin_assured(case):
    findings, ramping = [], _ramping_hours(case) | _hours_after_a_start_to_ramp(case)
    prices = case.real_time_prices
    excused = ramping | _hours_of_converted_reserves(case)
    hours = [hour for hour in _equal_hours(case) if hour not in excused]
    for name in (row.resource_id for row in case.given("resources")):
        paid = case.paid(name, "DAMAP", "IMPORT_CURTAILMENT")
        for hour in hours:
            # Rounding may hold a unit a step under its schedule.
            if paid[hour] > 1 + STEP_MW * min(max(abs(row.lbmp_usd_per_mwh) for row in prices[hour]), 100):
                findings.append(case.finding(name, hour, f"is assured ${paid[hour]:,.2f} with nothing changed"))
    return findings


def _hours_of_converted_reserves(case):
    """Real time may take energy from the demand side's reserves, which the day-ahead market may not (4.2.3)."""
    rows = [row for row in case.posted("schedules", REAL_TIME) if row.kind == "demand_reduction" and row.mw]
    return {hour_of(row.start) for row in rows if not case.scheduled[row.resource_id, hour_of(row.start)].mw}


def _equal_hours(case):
    """Those before the first day on which the load bids less than it draws."""
    hours = []
    for bid, drawn in zip(case.of("block_bids", "LOAD_J"), case.of("actuals", "LOAD_J"), strict=True):
        if not case.is_calm or bid.mw != drawn.mw:
            return [hour for hour in hours if case.day_of(hour) < case.day_of(bid.start)]
        hours.append(bid.start)
    return hours


def _ramping_hours(case):
    """Those on either side of a step in some unit's schedule that is more than five minutes' response."""
    hours = set()
    for (market, name), rows in case.series.items():
        for before, row in pairwise(rows if market == DAY_AHEAD else []):
            if abs(row.mw - before.mw) > 5 * case.slowest(name, case.bid(name, row.start)):
                hours |= {row.start - HOUR, row.start}
    return hours


def _hours_after_a_start_to_ramp(case):
    """A unit that real time starts to follow such a step displaces others while it runs, and then has to rest."""
    hours, ramping = set(), _ramping_hours(case)
    for unit in case.given("unit_parameters"):
        is_extra = False
        for before, row in pairwise(case.series.get((REAL_TIME, unit.resource_id), [])):
            hour = hour_of(row.start)
            is_extra = row.is_on and (is_extra or (not before.is_on and hour in ramping))
            if is_extra and not case.scheduled[unit.resource_id, hour].is_on:
                hours |= {hour + HOUR * step for step in range(int(unit.min_down_hours or 0) + 2)}
    return hours
