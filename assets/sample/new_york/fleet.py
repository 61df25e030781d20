"""The example's suppliers, and their bids."""

import math
from dataclasses import dataclass
from datetime import date
from random import Random
from typing import Any

from assets.common.clock import HOUR, day_end, day_start
from assets.sample.new_york.system import FUEL_FACTORS, ISO, PLANTS, Plant
from assets.sample.new_york.tables import Tables

FIRST_PTID = 900_001
OWNERS = ("Adirondack Power", "Empire Generation", "Harbor Energy", "Lakeshore Electric", "Sound Power")
# One that could hold reserves must bid for them (4.2.1.3.1), if only at a price that nobody will pay.
UNWILLING_USD_PER_MWH = 900
STORAGE_HOURS = 4
ROUND_TRIP = 0.85
# A store that manages its own level must bid what that allows (4.2.1.3.4). From each hour of the day: its prices to
# buy and to sell, and whether it has the energy for reserves.
OWN_PLAN = ((0, 90, 300, False), (5, 5, 300, True), (14, 5, 20, False), (18, 5, 300, False))


@dataclass(frozen=True)
class Unit:
    name: str
    plant: Plant
    zone: str
    ptid: int
    mw: float
    usd_per_mwh: float
    steps: int

    @property
    def burns_fuel(self) -> bool:
        return self.plant.start_up_usd_per_mw > 0

    @property
    def manages_own_level(self) -> bool:
        return self.plant.kind == "storage" and self.zone == "K"

    @property
    def is_slow(self) -> bool:
        return (self.plant.start_up_minutes or 0) > 30


def make_fleet(random: Random, copies: int) -> list[Unit]:
    """More copies split each site into smaller units, so that the system keeps its size."""
    fleet: list[Unit] = []
    for label, plant in PLANTS.items():
        for number, site in enumerate((site for site in plant.sites.split() for _ in range(copies)), 1):
            zone, mw = site[0], max(round(int(site[1:]) / copies), 2)
            factor = FUEL_FACTORS.get(zone, 1) if plant.start_up_usd_per_mw else 1
            price = plant.usd_per_mwh * factor * random.uniform(0.92, 1.08)
            steps = 11 if label == "HYDRO" else random.randint(2, 5) if plant.rise_usd_per_mwh else 1
            fleet.append(Unit(f"{label}_{number}", plant, zone, FIRST_PTID + len(fleet), float(mw), price, steps))
    return fleet


def register(tables: Tables, unit: Unit, first_day: date) -> None:
    plant, named = unit.plant, {"resource_id": unit.name}
    is_storage = plant.kind == "storage"
    owner = OWNERS[unit.ptid % len(OWNERS)]
    limits = {"uol_mw": unit.mw, "lol_mw": -unit.mw * is_storage}
    tables.add("resources", **named, customer_id=owner, kind=plant.kind, ptid=unit.ptid, zone=unit.zone, **limits)
    tables.add("price_points", ptid=unit.ptid, bus=unit.zone, name=unit.name)
    if unit.burns_fuel:
        times = {"min_run_hours": plant.min_run_hours, "min_down_hours": min(plant.min_run_hours or 0, 6)}
        tables.add("unit_parameters", **named, **times, start_up_minutes=plant.start_up_minutes)
        is_on = unit.is_slow and (unit.usd_per_mwh < 33 or (unit.zone in "JK" and unit.usd_per_mwh < 41))
        tables.add("initial_states", **named, day=first_day, is_on=is_on, hours=24 if is_on else 7)
    if unit.is_slow:
        for hours_off, share in ((8, 0.3), (48, 0.7)):
            extra = round(share * plant.start_up_usd_per_mw * unit.mw)
            tables.add("start_up_costs", **named, hours_off=hours_off, extra_usd=extra)
    if is_storage:
        tables.add(
            "initial_states",
            **named,
            day=first_day,
            level_mwh=0 if unit.manages_own_level else STORAGE_HOURS * unit.mw / 2,
        )


def bid(tables: Tables, unit: Unit, day: date, gas: float) -> None:
    """`gas` is the day's price of fuel, over its usual one."""
    plant, mw = unit.plant, unit.mw
    price = unit.usd_per_mwh * (gas if unit.burns_fuel else 1)
    least = -mw if plant.kind == "storage" else float(round(mw * plant.min_share))
    most = float(math.ceil(mw * 1.03)) if unit.burns_fuel else mw
    rate = math.ceil(mw * plant.share_per_minute * 100) / 100
    row: dict[str, Any] = {
        "resource_id": unit.name,
        "start": day_start(day),
        "end": day_end(day),
        "bid_mode": plant.bid_mode,
        "normal_uol_mw": mw,
        "emergency_uol_mw": most,
        "lol_mw": least if least < 0 else None,
        "min_gen_mw": max(least, 0),
        # Running at all burns more than the first step's rate.
        "min_gen_usd_per_hour": max(least, 0) * price * 1.15,
        "start_up_usd": mw * plant.start_up_usd_per_mw,
        "normal_mw_per_minute": rate,
        "emergency_mw_per_minute": rate * 1.25,
    }
    if plant.kind == "storage":
        row["energy_level_mode"] = "self_managed" if unit.manages_own_level else "iso_managed"
        row |= {"lower_storage_mwh": 0, "upper_storage_mwh": STORAGE_HOURS * mw, "round_trip_efficiency": ROUND_TRIP}
    # A store's first step buys and its second sells.
    steps = 2 if least < 0 else unit.steps
    for step in range(1, steps + 1):
        row[f"step_{step}_mw"] = round(least + (most - least) * step / steps, 1)
        rise = plant.rise_usd_per_mwh * (step - 1) / max(steps - 1, 1)
        row[f"step_{step}_usd_per_mwh"] = (price + rise) * (FUEL_FACTORS.get(unit.zone, 1) if least < 0 else 1)
    spread = 1 + unit.ptid % 7 / 10
    if plant.kind in ("generator", "storage") and plant.bid_mode.endswith("flexible"):
        row |= {"spinning_usd_per_mwh": 2.5 * spread, "thirty_minute_usd_per_mwh": 1.0 * spread}
        if plant.bid_mode == ISO and plant.start_up_minutes == 10:
            row["non_synchronized_usd_per_mwh"] = 1.6 * spread
        if unit.name.startswith(("HYDRO", "CC")):
            row["regulation_usd_per_mwh"] = 6 * spread
    elif plant.kind not in ("wind", "solar") and plant.bid_mode.endswith("flexible"):
        row["thirty_minute_usd_per_mwh"] = UNWILLING_USD_PER_MWH
    for each in _by_own_plan(row, mw, day) if unit.manages_own_level else [row]:
        tables.add("day_ahead_bids", **each)
    # The others' day-ahead bids stand in real time.
    if unit.name.startswith("HYDRO"):
        energy = {name: value for name, value in row.items() if not name.startswith(("spinning", "thirty"))}
        tables.add("real_time_bids", **energy, movement_usd_per_mw=0.1 * spread)


def _by_own_plan(row: dict[str, Any], mw: float, day: date) -> list[dict[str, Any]]:
    """Five hours of buying fill it for four of selling."""
    starts = [day_start(day) + HOUR * hour for hour, *_ in OWN_PLAN]
    row = row | {"lol_mw": -math.ceil(10 * mw * STORAGE_HOURS / ROUND_TRIP / OWN_PLAN[1][0]) / 10}
    no_reserves = {"spinning_usd_per_mwh": None, "thirty_minute_usd_per_mwh": UNWILLING_USD_PER_MWH}
    return [
        row
        | {"start": start, "end": end, "step_1_usd_per_mwh": buys_at, "step_2_usd_per_mwh": sells_at}
        | ({} if has_energy else no_reserves)
        for start, end, (_, buys_at, sells_at, has_energy) in zip(
            starts, [*starts[1:], day_end(day)], OWN_PLAN, strict=True
        )
    ]
