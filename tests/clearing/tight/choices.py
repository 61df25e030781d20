"""No bid is paid that was left out of the choice: a plainly cheaper offer is never passed over."""

from collections import Counter

from tests.clearing.tight.case import DAY_AHEAD, REAL_TIME, STEP_MW, grouped
from tests.rules.make_whole.plain_inbox import midnight

# However much movement the market expects, so great a difference outweighs so small a one.
FAR_DEARER_USD_PER_MW, AS_CHEAP_USD_PER_MWH = 10, 1
DAY_MINUTES = 24 * 60


def movement_bids_passed_over(case):
    intervals = Counter()
    for (market, start), rows in case.periods.items():
        bids = {row.resource_id: case.bid(row.resource_id, start, market) for row in rows if market == REAL_TIME}
        for chosen in (row for row in rows if row.regulation_mw and bids):
            for other in rows:
                dear, cheap = bids[chosen.resource_id], bids[other.resource_id]
                if (
                    _spare_regulation_mw(case, other, cheap) >= 1
                    and (dear.movement_usd_per_mw or 0) >= (cheap.movement_usd_per_mw or 0) + FAR_DEARER_USD_PER_MW
                    and cheap.regulation_usd_per_mwh <= dear.regulation_usd_per_mwh + AS_CHEAP_USD_PER_MWH
                ):
                    intervals[chosen.resource_id, dear.movement_usd_per_mw, other.resource_id, case.day_of(start)] += 1
    return [
        case.finding(name, day, f"regulates at ${usd} a MW moved in {count} intervals in which {other} had room")
        for (name, usd, other, day), count in intervals.items()
    ]


def _spare_regulation_mw(case, row, bid):
    """What it could add with no change to its energy or reserves."""
    if not (row.kind == "generator" and row.is_on and bid.regulation_usd_per_mwh and "flexible" in bid.bid_mode):
        return 0
    top = min(bid.normal_uol_mw, case.available_mw(row.resource_id, row.start, REAL_TIME))
    above, below = top - row.mw - row.spinning_mw - row.thirty_minute_mw, row.mw - bid.min_gen_mw
    return min(above, below, 5 * case.slowest(row.resource_id, bid)) - row.regulation_mw - STEP_MW


def long_starts_passed_over(case):
    """4.2.4: a day at minimum generation and a start, at the bids that settlement is handed for that day."""
    names = [row.resource_id for row in case.given("unit_parameters") if (row.start_up_minutes or 0) > DAY_MINUTES]
    bids, findings = grouped(case.written("day_ahead_bids"), "resource_id"), []
    for day in case.days:
        costs = {}
        for name in names:
            own = [bid for bid in bids[name] if case.day_of(bid.hour_beginning) == day]
            costs[name] = own[0].start_up_usd + sum(bid.min_gen_usd_per_hour for bid in own)
        running = [name for name in names if case.scheduled[name, midnight(day)].is_on]
        findings += [
            case.finding(name, day, f"was started at ${costs[name]:,.0f}, and {other} asks ${costs[other]:,.0f}")
            for name in running
            for other in names
            if other not in running and costs[other] < costs[name]
        ]
    if names and not any(row.is_on for name in names for row in case.series[DAY_AHEAD, name]):
        findings.append(case.finding("SRE", case.days[-1], "started no unit for a day that needs one"))
    return findings
