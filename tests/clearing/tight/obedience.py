"""A unit that does as it is told is made whole, once. That rests on clearing telling settlement the truth."""

from collections import defaultdict
from itertools import pairwise

from tests.clearing.tight.case import DAY_AHEAD, REAL_TIME, grouped, hour_of
from tests.clearing.tight.own_limits import SLACK_USD, hours_of_own_making
from tests.rules.make_whole.plain_inbox import EASTERN
from tests.rules.make_whole.properties import check


def obedient_units_not_whole(case):
    names = {row.resource_id for row in case.given("resources")}
    lines = [line for line in case.lines if line.resource_id in names]
    faults = check(case.folder / "inbox", lines).faults if lines else []
    excused = []
    for name in {fault.split()[0] for fault in faults}:
        for hour in hours_of_own_making(case, name):
            excused += [f"{name} at {hour} keeps", f"{name} on {hour.astimezone(EASTERN).date()} ends no lower"]
    return [f"{case.name}: {fault}" for fault in faults if not fault.startswith(tuple(excused))]


def blame_without_cause(case):
    """To call the ISO's order the unit's own limit would hide a missing payment from whatever trusts that event."""
    findings = []
    for name in sorted({row.resource_id for row in case.written("events") if row.event == "own_limit"}):
        own, lost = hours_of_own_making(case, name), defaultdict(float)
        for each in case.units[name]:
            if "own_limit" in each.events and each.hour not in own:
                lost[each.hour] += sum(cost - revenue for _, revenue, cost in each.changes)
        findings += [
            case.finding(name, hour, f"loses ${usd:,.2f} under own_limit, with no cause of its own")
            for hour, usd in lost.items()
            if usd > SLACK_USD
        ]
    return findings


def requested_hours_mislabelled(case):
    """Either label would deny a guarantee for hours that a Transmission Owner asked for."""
    findings = []
    for request in case.given("local_reliability"):
        rows = case.series.get((request.market or DAY_AHEAD, request.resource_id), [])
        if wrong := [
            row
            for row in rows
            if request.start <= row.start < request.end and row.commitment in ("self", "minimum_run")
        ]:
            text = f"was asked for, and is marked {wrong[0].commitment} in {len(wrong)} periods"
            findings.append(case.finding(request.resource_id, wrong[0].start, text))
    return findings


def starts_not_at_their_bids(case):
    """A start is free only if the unit's own outage stopped it. A derate that leaves it running does not."""
    findings = []
    for market in (DAY_AHEAD, REAL_TIME):
        bids = grouped(case.written(f"{market}_bids"), "resource_id", "hour_beginning")
        for name in (row.resource_id for row in case.given("unit_parameters") if row.start_up_minutes):
            was_out = False
            for before, row in pairwise(case.series.get((market, name), [])):
                bid = case.bid(name, row.start, market)
                was_out = not before.is_on and (
                    was_out or case.available_mw(name, before.start, REAL_TIME) < bid.min_gen_mw
                )
                if row.is_on and not before.is_on and not was_out:
                    usd = bids[name, hour_of(row.start)][0].start_up_usd
                    if usd != bid.start_up_usd:
                        text = f"bid ${bid.start_up_usd} for a {market} start, and settlement is told ${usd}"
                        findings.append(case.finding(name, row.start, text))
    return findings
