"""Whoever holds a reserve may sell it, and could give it in time."""

from collections import defaultdict

from tests.clearing.tight.case import REAL_TIME, RESERVES, STEP_MW, UNLIMITED, Row
from tests.rules.make_whole.plain_inbox import midnight


def undeliverable_reserves(case):
    found = defaultdict(list)
    for (market, name), rows in case.series.items():
        first = (case.of("initial_states", name) or [Row()])[0]
        rested, level = 0 if first.is_on else float(first.get("hours") or UNLIMITED), None
        for row in rows:
            level = row.level_mwh if row.start == midnight(case.day_of(row.start)) else level
            if any(getattr(row, column) for column in RESERVES):
                for why in _objections(case, row, rested, level):
                    found[market, name, why, case.day_of(row.start)].append(row)
            rested, level = 0 if row.is_on else rested + row.hours, row.level_mwh
    return [
        case.finding(name, rows[0].start, f"{market}, in {len(rows)} periods: {why}: {_held(rows[0])}")
        for (market, name, why, _), rows in found.items()
    ]


def _held(row):
    return ", ".join(f"{column} {row[column]}" for column in ("mw", *RESERVES, "level_mwh") if getattr(row, column))


def _objections(case, row, rested_hours, level_before):
    name = row.resource_id
    bid, unit = case.bid(name, row.start, row.market), case.parameters(name)
    rate, total = bid.emergency_mw_per_minute or UNLIMITED, sum(getattr(row, column) for column in RESERVES)
    available = case.available_mw(name, row.start, row.market)
    has_generators = any(member.member_type == "generator" for member in case.of("aggregation_members", name))
    objections = {
        "4.2.1.3.1 bars an aggregation of generators": has_generators and (row.spinning_mw or row.regulation_mw),
        "it has no flexible bid": "flexible" not in (bid.bid_mode or ""),
        "it has no room": row.mw + total > min(bid.emergency_uol_mw or 0, available) + 2 * STEP_MW,
    }
    if row.is_on or row.kind == "demand_reduction":
        objections["it is too slow"] = (
            row.spinning_mw > 10 * rate + STEP_MW
            or row.spinning_mw + row.thirty_minute_mw > 30 * rate + STEP_MW
            or row.mw + row.regulation_mw > case.climbed_mw(name, bid, row.mw, 5) + 2 * STEP_MW
        )
        # The demand side regulates down by drawing more.
        floor = -bid.normal_uol_mw if row.kind == "demand_reduction" else bid.lol_mw or bid.min_gen_mw or 0
        objections["it has no room below"] = row.regulation_mw and row.mw - row.regulation_mw < floor - 2 * STEP_MW
    else:
        minutes = 10 if row.non_synchronized_mw else 30
        objections["it is off"] = row.spinning_mw or row.regulation_mw
        objections["it is out"] = available < bid.min_gen_mw
        objections["it starts too slowly"] = (unit.start_up_minutes or 60) > minutes
        objections["it must still rest"] = rested_hours + minutes / 60 < (unit.min_down_hours or 0) - 1e-6
    # The day-ahead market does not follow a level that the owner manages (4.2.1.3.4).
    if bid.energy_level_mode and (row.market == REAL_TIME or bid.energy_level_mode == "iso_managed"):
        stored = max(level_before, row.level_mwh) - bid.lower_storage_mwh
        objections["it could not last an hour"] = row.spinning_mw + row.thirty_minute_mw > stored + 2 * STEP_MW
    return [why for why, holds in objections.items() if holds]
