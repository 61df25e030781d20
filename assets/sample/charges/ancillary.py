"""The sample's ancillary prices, and reserves, regulation, voltage support and black start for its plants."""

from collections import defaultdict
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from random import Random

from assets.common.clock import EASTERN, hours_of
from assets.sample.model import Interval, Market
from assets.sample.nyiso_files import PriceRow, write_price_file
from assets.sample.operations import REGULATING_HOURS, Rows
from assets.sample.portfolio import POWER
from assets.sample.prices import demand_shape
from assets.tariff.datasets.ancillary import PRODUCTS

WEST_PTIDS, EAST_PTIDS = range(61752, 61757), range(61757, 61763)
FLYWHEEL, OLD_BOILER = "FLYWHEEL", "OLD_BOILER"
# Resource: product, MW, and the clock hours from and to which it is awarded.
AWARDS = {
    "REGULATING_UNIT": ("regulation_mw", 10, REGULATING_HOURS),
    FLYWHEEL: ("regulation_mw", 20, (8, 14)),
    "COMBINED_CYCLE": ("spinning_mw", 25, (0, 7)),
    "PEAKER": ("non_synchronized_mw", 45, (5, 11)),
    OLD_BOILER: ("thirty_minute_mw", 15, (6, 14)),
}
# The boiler loses a mill for an hour, and stays under its base point.
BOILER_MW, BOILER_FAULT_MW, BOILER_FAULT_HOUR = 50, 38, 15


def write(inbox: Path, market: Market) -> None:
    first_day = market.days[0]
    market.write_csv(
        inbox / "resources_ancillary.csv",
        ("resource_id", "customer_id", "kind", "ptid", "uol_mw", "lol_mw", "valid_from"),
        [
            (FLYWHEEL, POWER, "storage", 61757, 20, -20, first_day),
            (OLD_BOILER, POWER, "generator", 61752, 80, 30, first_day),
        ],
    )
    market.write_csv(inbox / "limited_storage.csv", ("resource_id",), [(FLYWHEEL,)])
    market.write_csv(inbox / "black_start.csv", ("resource_id", "annual_usd"), [("RIVER_HYDRO", 120_000)])
    market.write_csv(
        inbox / "voltage_support.csv",
        ("resource_id", "tested_mvar", "rate_usd_per_mvar_year"),
        [("COMBINED_CYCLE", 150, "3100.00")],
    )
    for day in market.days:
        random = Random(f"ancillary {day}")
        _write_prices(inbox / "nyiso", market, day, random)
        for name, rows in (_schedules(market, day, random) | _energy(market, day, random)).items():
            market.write_records(inbox / f"{name}_{day}.csv", rows)


def _write_prices(folder: Path, market: Market, day: date, random: Random) -> None:
    def by_zone(stamp: datetime, reserve: float, *system_wide: float) -> list[PriceRow]:
        """Ten-minute reserve costs more in the east; regulation has one price everywhere."""
        return [
            (stamp, market.location_names[ptid], ptid, [Decimal(f"{price:.2f}") for price in prices])
            for ptids, premium in ((WEST_PTIDS, 1.0), (EAST_PTIDS, 1.3))
            for prices in [(1.2 * premium * reserve, premium * reserve, 0.8 * reserve, *system_wide)]
            for ptid in ptids
        ]

    day_ahead, real_time = [], []
    for hour in hours_of(day):
        demand = demand_shape(hour.astimezone(EASTERN).hour)
        day_ahead += by_zone(hour, 3 + 4 * demand, random.uniform(6, 9) + 6 * demand)
    for interval in market.intervals[day]:
        reserve = random.choice((0, 0, random.uniform(1, 9)))
        regulation = random.uniform(3, 10) + 6 * demand_shape(interval.clock_hours)
        real_time += by_zone(interval.end, reserve, regulation, random.uniform(0.1, 0.3))
    write_price_file(folder, day, "damasp", day_ahead)
    write_price_file(folder, day, "rtasp", real_time)


def _schedules(market: Market, day: date, random: Random) -> Rows:
    rows: Rows = defaultdict(list)
    nothing = {product.name: 0 for product in PRODUCTS}
    for resource_id, (product, mw, (first, last)) in AWARDS.items():
        who = {"resource_id": resource_id}
        for hour in hours_of(day):
            if first <= hour.astimezone(EASTERN).hour < last:
                when = who | {"hour_beginning": hour}
                moved_mw = random.choice((0, 0, 0, 2, 5))
                rows["day_ahead_ancillary_schedules"].append({**when, **nothing, product: mw})
                rows["real_time_ancillary_schedules"].append({**when, **nothing, product: mw - moved_mw})
        for interval in market.intervals[day]:
            if product == "regulation_mw" and _is_awarded(resource_id, interval):
                movement_mw = mw * random.uniform(0.5, 1.5) * interval.seconds / 300
                followed = {"movement_mw": f"{movement_mw:.1f}", "performance_index": f"{random.uniform(0.9, 1):.3f}"}
                rows["regulation_performance"].append({**who, "start": interval.start, "end": interval.end, **followed})
    return rows


def _energy(market: Market, day: date, random: Random) -> Rows:
    rows: Rows = defaultdict(list)
    start, end = (datetime.combine(day, time(hour), EASTERN) for hour in AWARDS[FLYWHEEL][2])
    rows["events_ancillary"].append({"event": "regulating", "start": start, "end": end, "resource_id": FLYWHEEL})
    for interval in market.intervals[day]:
        agc_mw = round(random.uniform(-8, 7), 1) if _is_awarded(FLYWHEEL, interval) else None
        boiler_mw = BOILER_FAULT_MW if int(interval.clock_hours) == BOILER_FAULT_HOUR else BOILER_MW
        for resource_id, schedule, actual_mw in (
            (FLYWHEEL, {"mw": 0, "agc_mw": agc_mw}, agc_mw or 0),
            (OLD_BOILER, {"mw": BOILER_MW}, boiler_mw),
        ):
            when = {"resource_id": resource_id, "interval_end": interval.end}
            rows["real_time_schedules_ancillary"].append(when | schedule)
            rows["meter_ancillary"].append(when | {"mw": f"{actual_mw * random.gauss(1, 0.005):z.3f}"})
    return rows


def _is_awarded(resource_id: str, interval: Interval) -> bool:
    first, last = AWARDS[resource_id][2]
    return first <= interval.clock_hours < last
