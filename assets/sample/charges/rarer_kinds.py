"""Bilaterals, a capacity limit, host load, a controllable line and two called reductions."""

from collections import defaultdict
from datetime import date, datetime, time
from pathlib import Path

from assets.common.clock import EASTERN, hours_of
from assets.sample.model import Market
from assets.sample.portfolio import POWER, RETAIL, TRADING

ZONE_E, ZONE_G, ZONE_J = 61756, 61758, 61761
RESOURCES = (
    ("CONTRACT_PLANT", POWER, "generator", ZONE_G, 50, None),
    ("CONTRACT_LOAD", RETAIL, "load", ZONE_G, None, None),
    ("HOSPITAL_PLANT", POWER, "btm_ng", ZONE_G, 5, RETAIL),
    ("VALLEY_CABLE", TRADING, "controllable_line", ZONE_J, None, None),
    ("MILL_RESPONSE", TRADING, "special_case", ZONE_G, None, None),
    ("MALL_RESPONSE", TRADING, "special_case", ZONE_J, None, None),
)
MEMBERS = (("ROOFTOPS", "solar", 4, None), ("GARAGE_BATTERY", "storage", 3, None), ("CHILLERS", "demand_side", 0, 3))
BILATERAL_MW, LIMITED_HOUR, CALLED_HOUR, OUTAGE_HOUR = 30, 17, 17, 13

Rows = dict[str, list[dict[str, object]]]


def write(inbox: Path, market: Market) -> None:
    first = market.days[0]
    market.write_csv(
        inbox / "resources_market.csv",
        ("resource_id", "customer_id", "kind", "ptid", "uol_mw", "lse_id", "valid_from"),
        [(*resource, first) for resource in RESOURCES],
    )
    market.write_csv(
        inbox / "controllable_lines.csv",
        ("resource_id", "withdrawal_ptid", "loss_share"),
        [("VALLEY_CABLE", ZONE_E, "0.02")],
    )
    market.write_csv(
        inbox / "aggregation_members.csv",
        ("resource_id", "member_id", "member_type", "injection_mw", "reduction_mw", "ptid"),
        [("DER_FLEET", *member, ZONE_J) for member in MEMBERS],
    )
    rows: Rows = defaultdict(list)
    for day in market.days:
        for hour in hours_of(day):
            _hour(rows, hour)
        _call(rows, day)
    for name, records in rows.items():
        market.write_records(inbox / f"{name}_market.csv", records)


def _hour(rows: Rows, hour: datetime) -> None:
    clock_hour = hour.astimezone(EASTERN).hour

    def add(file: str, resource_id: str, **values: object) -> None:
        rows[file].append({"resource_id": resource_id, "hour_beginning": hour, **values})

    # The plant sells 30 MW to the load and the rest to the market. At the peak it is sold above its limit.
    is_limited = clock_hour == LIMITED_HOUR
    plant_mw = 50 if is_limited else 45
    for party in ("CONTRACT_PLANT", "CONTRACT_LOAD"):
        add("bilateral_schedules", party, market="day_ahead", mw=BILATERAL_MW)
    add("day_ahead_schedules", "CONTRACT_PLANT", mw=25 if is_limited else 15)
    add("real_time_schedules", "CONTRACT_PLANT", mw=plant_mw)
    add("meter", "CONTRACT_PLANT", mw=plant_mw - 0.25)
    add("meter", "CONTRACT_LOAD", mw=BILATERAL_MW + clock_hour % 3 - 1)
    if is_limited:
        add("capacity_limits", "CONTRACT_PLANT", bid_uol_mw=50, reduced_uol_mw=50, energy_mw=50)

    add("real_time_schedules", "HOSPITAL_PLANT", mw=0 if clock_hour == OUTAGE_HOUR else 2)
    add("meter", "HOSPITAL_PLANT", mw=-1.5 if clock_hour == OUTAGE_HOUR else 2)

    is_flowing = 12 <= clock_hour < 20
    add("meter", "VALLEY_CABLE", mw=58.5 if is_flowing else 0)
    if is_flowing:
        add("day_ahead_schedules", "VALLEY_CABLE", mw=60)

    # The mill sells one hour day-ahead, and is called for the next.
    if clock_hour == CALLED_HOUR - 1:
        add("day_ahead_schedules", "MILL_RESPONSE", mw=2)
        add("meter", "MILL_RESPONSE", mw=1.6)
    if clock_hour == CALLED_HOUR:
        add("meter", "MILL_RESPONSE", mw=3.2)
        add("real_time_bids", "MILL_RESPONSE", nomination_usd_per_mwh=250)
        add("meter", "MALL_RESPONSE", mw=1.1)


def _call(rows: Rows, day: date) -> None:
    start, end = (datetime.combine(day, time(hour), EASTERN) for hour in (CALLED_HOUR, CALLED_HOUR + 1))
    for event, resource_id in (
        ("special_case_request", "MILL_RESPONSE"),
        ("emergency_demand_response", "MALL_RESPONSE"),
    ):
        rows["events"].append({"event": event, "start": start, "end": end, "resource_id": resource_id})
