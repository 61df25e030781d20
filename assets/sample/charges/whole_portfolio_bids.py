"""Bids for the whole sample, a unit that the ISO holds back, and an import that it curtails.

Extras are written in the order of their names. This one comes last, so that it sees every resource.
"""

import csv
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from assets.common.clock import EASTERN, HOUR, day_end, day_start, hours_of
from assets.sample.model import Market
from assets.sample.operations import Rows
from assets.sample.portfolio import PEAKER_OFFER_USD_PER_MWH, POWER, RESOURCES, TRADING
from assets.tariff.datasets.model import SUPPLIER_KINDS

Bid = dict[str, object]

HELD_BACK, CURTAILED = "HARBOR_UNIT", "CURTAILED_IMPORT"
SOLD_MW, CUT_MW, SOLD_HOURS, CUT_HOUR = 60, 35, range(12, 20), 16
EMERGENCY_SHARE = Decimal("1.1")
RESERVE_BIDS: Bid = {"spinning_usd_per_mwh": 2, "non_synchronized_usd_per_mwh": 1, "thirty_minute_usd_per_mwh": 1}
REGULATION_BID: Bid = {"regulation_usd_per_mwh": 5}


def steps(*mw_and_price: tuple[object, object]) -> Bid:
    return {
        f"step_{number}_{unit}": value
        for number, pair in enumerate(mw_and_price, 1)
        for unit, value in zip(("mw", "usd_per_mwh"), pair, strict=True)
    }


def committed(min_gen_mw: int, usd_per_mwh: int, start_up_usd: int) -> Bid:
    costs = {"min_gen_mw": min_gen_mw, "min_gen_usd_per_hour": min_gen_mw * usd_per_mwh, "start_up_usd": start_up_usd}
    return {"bid_mode": "iso_committed_flexible", **costs}


# Every other supplier commits itself at a fixed output.
OWN_BIDS: dict[str, Bid] = {
    "COMBINED_CYCLE": committed(140, 24, 9000) | steps(*((160 + 20 * n, 25 + 2.5 * n) for n in range(9))),
    "PEAKER": committed(45, PEAKER_OFFER_USD_PER_MWH, 400) | steps((45, PEAKER_OFFER_USD_PER_MWH)),
    "REGULATING_UNIT": {"bid_mode": "self_committed_flexible", "min_gen_mw": 40} | steps((80, 30), (120, 44)),
    "WIND_FARM": committed(0, 0, 0) | steps((20, -150), (100, -10)),
    HELD_BACK: committed(20, 30, 0) | steps((SOLD_MW, 22)),
}


def write(inbox: Path, market: Market) -> None:
    market.write_csv(
        inbox / "resources_make_whole.csv",
        ("resource_id", "customer_id", "kind", "ptid", "uol_mw", "valid_from"),
        [
            (HELD_BACK, POWER, "generator", 61761, SOLD_MW, market.days[0]),
            (CURTAILED, TRADING, "import", 61845, None, market.days[0]),
        ],
    )
    bidders = {row["resource_id"] for row in _rows(inbox, "*_bids*.csv")}
    resources = {row["resource_id"]: row for row in _rows(inbox, "resources*.csv")}
    rows: Rows = defaultdict(list)
    for day in market.days:
        _cut_back(rows, day)
        _peaker_starts(rows, market, day)
        for resource_id in sorted(resources.keys() - bidders):
            for name, bid in _bids(resources[resource_id]).items():
                rows[name].append({"resource_id": resource_id, "start": day_start(day), "end": day_end(day), **bid})
    for name, records in rows.items():
        market.write_records(inbox / f"{name}_make_whole.csv", records)


def _rows(inbox: Path, pattern: str) -> Iterator[dict[str, str]]:
    for path in sorted(inbox.glob(pattern)):
        yield from csv.DictReader(path.read_text(encoding="utf-8").splitlines())


def _bids(resource: dict[str, str]) -> dict[str, Bid]:
    if resource["kind"] == "import":
        in_real_time: Bid = {"decremental_usd_per_mwh": "-0.01", "energy_profile_mw": 100}
        return {"day_ahead_bids": {"decremental_usd_per_mwh": 25}, "real_time_bids": in_real_time}
    if resource["kind"] == "demand_reduction":
        return {"day_ahead_bids": {"reduction_usd_per_mwh": 85, "initiation_usd": 150}}
    if resource["kind"] not in SUPPLIER_KINDS:
        return {}
    normal_mw = Decimal(resource["uol_mw"])
    limits = {"normal_uol_mw": normal_mw, "emergency_uol_mw": normal_mw * EMERGENCY_SHARE}
    usual = {"bid_mode": "self_committed_fixed"} | steps((limits["emergency_uol_mw"], 15))
    bid = OWN_BIDS.get(resource["resource_id"], usual) | limits | REGULATION_BID | {"lol_mw": resource.get("lol_mw")}
    return {"day_ahead_bids": bid | RESERVE_BIDS, "real_time_bids": bid | {"movement_usd_per_mw": "0.1"}}


def _cut_back(rows: Rows, day: date) -> None:
    for hour in hours_of(day):
        clock_hour = hour.astimezone(EASTERN).hour
        sold_mw = SOLD_MW if clock_hour in SOLD_HOURS else 0
        mw = CUT_MW if clock_hour == CUT_HOUR else sold_mw
        rows["meter"].append({"resource_id": HELD_BACK, "hour_beginning": hour, "mw": mw})
        for resource_id, event in ((HELD_BACK, "out_of_merit"), (CURTAILED, "import_curtailed")):
            rows["day_ahead_schedules"].append({"resource_id": resource_id, "hour_beginning": hour, "mw": sold_mw})
            rows["real_time_schedules"].append({"resource_id": resource_id, "hour_beginning": hour, "mw": mw})
            if mw < sold_mw:
                rows["events"].append({"event": event, "start": hour, "end": hour + HOUR, "resource_id": resource_id})


def _peaker_starts(rows: Rows, market: Market, day: date) -> None:
    """The peaker runs whenever the price is above its offer."""
    ptid = next(resource.ptid for resource in RESOURCES if resource.resource_id == "PEAKER")
    day_ahead = [(hour, market.day_ahead_prices[ptid, hour]) for hour in hours_of(day)]
    real_time = [(each.hour_beginning, market.real_time_prices[ptid, each.end]) for each in market.intervals[day]]
    starts: dict[datetime, dict[str, int]] = defaultdict(lambda: {"day_ahead_starts": 0, "real_time_starts": 0})
    for column, prices in (("day_ahead_starts", day_ahead), ("real_time_starts", real_time)):
        for (_, before), (hour, price) in pairwise(prices):
            if before.lbmp_usd_per_mwh <= PEAKER_OFFER_USD_PER_MWH < price.lbmp_usd_per_mwh:
                starts[hour][column] += 1
    for hour, counts in sorted(starts.items()):
        rows["starts"].append({"resource_id": "PEAKER", "hour_beginning": hour, **counts})
