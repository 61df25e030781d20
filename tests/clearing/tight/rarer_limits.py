"""Each of the rarer rules sets a limit, which no schedule may pass."""

from collections import defaultdict

from tests.clearing.tight.case import DAY_AHEAD, REAL_TIME, RESERVES, STEP_MW, UNLIMITED, hour_of

THRESHOLD_USD_PER_MWH = 25


def rarer_limits_passed(case):
    found = defaultdict(list)
    for (market, name), rows in case.series.items():
        for row in rows:
            for why in (why for why, holds in _objections(case, row).items() if holds):
                found[market, name, why].append(row)
    return [
        case.finding(name, rows[0].start, f"{market}, in {len(rows)} periods: {why}, at {rows[0].mw} MW")
        for (market, name, why), rows in found.items()
    ]


def _objections(case, row):
    name, is_real_time = row.resource_id, row.market == REAL_TIME
    bid, members = case.bid(name, row.start, row.market), case.of("aggregation_members", name)
    used_mw = row.mw + sum(getattr(row, column) for column in RESERVES)
    limit_mw = case.parameters(name).injection_limit_mw or UNLIMITED
    notices = case.covering("transaction_notices", name, row.start) if is_real_time else []
    sold = case.scheduled[name, hour_of(row.start)]
    asked = [each.mw for each in case.covering("reduction_requests", name, row.start) if is_real_time]
    is_let_off = asked and sold.mw + sum(getattr(sold, column) for column in RESERVES) > asked[0] + STEP_MW
    return {
        "it passes its Injection Limit": max(used_mw, row.actual_mw or 0) > limit_mw + STEP_MW,
        "it reduces at a price that does not pay": members
        and row.mw > sum(each.injection_mw for each in members) + STEP_MW
        and row.lbmp_usd_per_mwh < THRESHOLD_USD_PER_MWH,
        "it has both energy and reserves day-ahead": row.kind == "demand_reduction"
        and row.market == DAY_AHEAD
        and 0 < row.mw < used_mw,
        "it is beyond its energy level": members
        and row.level_mwh is not None
        and not -STEP_MW <= row.level_mwh <= bid.upper_storage_mwh + STEP_MW,
        "it passes its quarter hour's bid": name == "QUARTERS" and row.mw > (bid.energy_profile_mw or 0),
        "it flows despite loading relief": any("relief" in each.notice and row.mw > each.mw for each in notices),
        "it is cut despite a call": any(
            each.notice == "capacity_call" and -row.mw < min(each.mw, case.available_mw("BASE", row.start, REAL_TIME))
            for each in notices
        ),
        "it is taken back beyond its schedule": is_let_off and row.mw > max(sold.mw, asked[0]) + STEP_MW,
        "it is under the output asked for": row.market == DAY_AHEAD
        and row.is_on
        and any(
            row.mw < min(each.output_mw or 0, case.available_mw(name, row.start, DAY_AHEAD)) - STEP_MW
            for each in case.covering("local_reliability", name, row.start)
            if each.market != REAL_TIME
        ),
    }
