"""A payment is no more than the ISO's part of a loss, once the resource's own limits have had theirs."""

from collections import defaultdict

from tests.clearing.tight.case import DAY_AHEAD, REAL_TIME, RESERVES, STEP_MW, UNLIMITED, hour_of, steps_of
from tests.rules.make_whole.plain_inbox import HOUR
from tests.rules.make_whole.unit_days import cost_of

SLACK_USD = 1


def own_shortfalls_assured(case):
    findings = []
    for (market, name), rows in case.series.items():
        paid = case.paid(name, "DAMAP", "IMPORT_CURTAILMENT")
        if market == DAY_AHEAD or not any(paid.values()):
            continue
        owed, causes = defaultdict(float), defaultdict(set)
        for row, each, limits in zip(rows, case.units[name] or rows, _limits(case, name), strict=True):
            hour = hour_of(row.start)
            sold = case.scheduled[name, hour]
            own_mw = _own_shortfalls_mw(sold, limits)
            causes[hour] |= {cause for cause, mw in own_mw.items() if mw > STEP_MW}
            taken_mw = sum(max(getattr(sold, column) - getattr(row, column), 0) for column in ("mw", *RESERVES))
            ordered_mw = max(taken_mw - max(0, *own_mw.values()), 0)
            owed[hour] += min(ordered_mw + STEP_MW, taken_mw) * _best_margin(case, row, each) * row.hours
        findings += [
            case.finding(
                name, hour, f"is paid ${usd:,.2f}, of which its own {_listed(causes[hour])} leaves ${owed[hour]:,.2f}"
            )
            for hour, usd in paid.items()
            if causes[hour] and usd > owed[hour] + SLACK_USD
        ]
    return findings


def hours_of_own_making(case, name):
    """Those in which something of its own may have moved it. Clearing's word for that is not taken."""
    hours = set()
    for row, limits in zip(case.series[REAL_TIME, name], _limits(case, name), strict=True):
        hour = hour_of(row.start)
        sold = case.scheduled[name, hour]
        if _has_a_deed(case, name, row.start):
            # RTD looks an hour ahead, and the slowest ramp takes under two to undo a deed.
            hours |= {hour + HOUR * step for step in (-1, 0, 1, 2)}
        is_limited = min(limits["outage or water"], limits.get("energy level", UNLIMITED)) <= row.mw + STEP_MW
        if _is_off_its_level(case, row, sold) or is_limited or max(_own_shortfalls_mw(sold, limits).values()) > 0:
            hours |= {hour, hour + HOUR}
    return hours


def _is_off_its_level(case, row, sold):
    """Too full to charge as it was scheduled to, or off the level that the day-ahead market planned."""
    bid = case.bid(row.resource_id, row.start)
    if row.kind == "storage" and row.level_mwh - sold.mw * row.hours > bid.upper_storage_mwh and sold.mw < 0:
        return True
    if sold.level_mwh is None:
        return False
    to_go_mwh = sold.mw * (sold.end - row.end).total_seconds() / 3600
    to_go_mwh *= bid.round_trip_efficiency if sold.mw < 0 else 1
    return abs(row.level_mwh - sold.level_mwh - to_go_mwh) > STEP_MW / 12


def _has_a_deed(case, name, time):
    """It strays, schedules itself anew, changes its bid, or asks more for movement than another does."""
    before, now = case.bid(name, time), case.bid(name, time, REAL_TIME)
    movement_bids = [bid.movement_usd_per_mw for bid in case.given("real_time_bids") if bid.regulation_usd_per_mwh]
    return (
        case.covering("strays", name, time)
        or any(row.market == REAL_TIME for row in case.covering("self_schedules", name, time))
        or any(
            getattr(now, column) != getattr(before, column)
            for column in (now.keys() & before.keys()) - {"start", "end"}
            if now[column]
        )
        or (now.movement_usd_per_mw or 0) > min(movement_bids, default=0)
    )


def _listed(causes):
    return " and ".join(sorted(causes))


def _own_shortfalls_mw(sold, limits):
    reserves_mw = sum(getattr(sold, column) for column in RESERVES)
    asked = {"outage or water": sold.mw + reserves_mw, "stored reserve": sold.spinning_mw + sold.thirty_minute_mw}
    return {cause: asked.get(cause, sold.mw) - mw for cause, mw in limits.items()}


def _best_margin(case, row, each):
    """The most that losing one MW of anything could have cost it."""
    bid = case.bid(row.resource_id, row.start)
    if row.kind == "import":
        return max(row.lbmp_usd_per_mwh - bid.decremental_usd_per_mwh, 0)
    costs = [usd for _, usd in steps_of(bid)] + ([bid.min_gen_usd_per_hour / bid.min_gen_mw] if bid.min_gen_mw else [])
    # One that the plain reader leaves out has no services here, so the dearest reserve of the interval stands in.
    posted = case.real_time_prices[row.start] if each is row else []
    prices = [max(own.spinning_usd_per_mwh, own.regulation_usd_per_mwh) for own in posted]
    prices += [float(price) for *_, price in (each.services or {}).values()]
    return max(row.lbmp_usd_per_mwh - min(costs), 0, *prices)


def _limits(case, name):
    """For each interval, the most that it could have done by each cause, had the ISO always wanted all of it."""
    rows, reached, is_down = case.series[REAL_TIME, name], UNLIMITED, False
    level = rows[0].level_mwh and (case.of("initial_states", name)[0].level_mwh or 0)
    for row, stray_mw in zip(rows, _strays_mw(case, name), strict=True):
        bid, available = case.bid(name, row.start, REAL_TIME), case.available_mw(name, row.start, REAL_TIME)
        is_out = available <= 0 or available < (bid.min_gen_mw or 0)
        is_down = is_out or (is_down and row.kind == "generator" and not row.is_on)
        limits = {"outage or water": 0 if is_down else available}
        limits["climb back"] = max(case.climbed_mw(name, bid, reached, 60 * row.hours), row.mw)
        if level is not None:
            limits["stored reserve"] = level - bid.lower_storage_mwh
            limits["energy level"] = limits["stored reserve"] / row.hours
        yield limits
        reached, level = min(mw for cause, mw in limits.items() if cause != "stored reserve"), row.level_mwh
        if stray_mw < 0:
            reached = min(reached, max(case.scheduled[name, hour_of(row.start)].mw, row.mw)) + stray_mw


def _strays_mw(case, name):
    rows = case.series[REAL_TIME, name]
    if not case.of("strays", name):
        return [0] * len(rows)
    return [float(each.actual - each.agc) for each in case.units[name]] or [row.actual_mw - row.mw for row in rows]


def own_excess_guaranteed(case):
    """A unit that runs above its base point by more than it can come down in an interval drags the next one up."""
    findings = []
    for name in [
        name for name in case.units if case.units[name] and any(row.mw > 0 for row in case.of("strays", name))
    ]:
        losses, dragged_mw, was_on = defaultdict(float), 0, False
        for row, each, stray_mw in zip(
            case.series[REAL_TIME, name], case.units[name], _strays_mw(case, name), strict=True
        ):
            bid, day = case.bid(name, row.start, REAL_TIME), case.day_of(row.start)
            dragged_mw = max(dragged_mw - case.slowest(name, bid) * 60 * row.hours, 0) * row.is_on
            ordered = max(row.mw - dragged_mw + STEP_MW * bool(dragged_mw), min(bid.min_gen_mw, row.mw), each.das)
            cost = cost_of(each.rt_bid, ordered) - cost_of(each.rt_bid, each.das)
            losses[day] += max(cost - (ordered - each.das) * each.rt_price, 0) * row.hours
            losses[day] += sum(max(cost - revenue, 0) for more, revenue, cost in each.changes[1:] if more)
            losses[day] += bid.start_up_usd * (row.is_on and not was_on)
            dragged_mw, was_on = min(dragged_mw, row.mw) + max(stray_mw, 0), row.is_on
        paid = defaultdict(float)
        for hour, usd in case.paid(name, "RT_BPCG", "RT_BPCG_SUPPLEMENTAL").items():
            paid[case.day_of(hour)] += usd
        findings += [
            case.finding(
                name, day, f"strays and is guaranteed ${usd:,.2f}, but lost ${losses[day]:,.2f} on the ISO's orders"
            )
            for day, usd in paid.items()
            if usd > losses[day] + SLACK_USD
        ]
    return findings
