"""A made-up market that looks like New York, for `nysettle clear`."""

from datetime import date, timedelta
from pathlib import Path
from random import Random

from assets.common.clock import DAY, HOUR, day_end, day_start
from assets.sample.new_york import fleet, system, traders
from assets.sample.new_york.tables import Tables
from assets.sample.new_york.weather import Weather, add_actuals, add_load_forecast

FIRST_DAY = date(2024, 7, 15)
UNITS = 70
SRE_DAYS = 6
RATES = {"SCHEDULE_1_WITHDRAWAL": 0.92, "SCHEDULE_1_INJECTION": 0.36, "SCHEDULE_1_VIRTUAL": 0.12, "NTAC": 1.05}


def write_example_market(
    folder: Path, seed: int = 0, day: date | None = None, units: int = UNITS, days: int = 3
) -> list[date]:
    """`units` is rounded to a multiple of 70 suppliers. Returns the days that can be cleared."""
    tables, weather = Tables(), Weather(seed)
    written = [(day or FIRST_DAY) + DAY * index for index in range(days)]
    suppliers = fleet.make_fleet(Random(f"{seed} fleet"), max(round(units / UNITS), 1))
    _add_network(tables)
    _add_rules(tables, written)
    for unit in suppliers:
        fleet.register(tables, unit, written[0])
    traders.register(tables, suppliers[0])
    for each in written:
        gas = 1 + 0.12 * weather.wave("gas", day_start(each), 170, 410)
        for unit in suppliers:
            fleet.bid(tables, unit, each, gas)
        traders.bid(tables, weather, each, gas, suppliers[0])
        add_actuals(tables, weather, each, suppliers, traders.LOADS)
    for index in range(days + SRE_DAYS):
        add_load_forecast(tables, weather, written[0] + DAY * index)
    # A heat wave is foreseen for the third day, and called off a day later.
    add_load_forecast(tables, weather, written[0] + 2 * DAY, days_ahead=3, scale=1.15)
    _add_events(tables, Random(f"{seed} events"), suppliers, written)
    tables.write(folder)
    return written


def _add_network(tables: Tables) -> None:
    for zone, (_, loss_factor) in system.ZONES.items():
        tables.add("buses", bus=zone, zone=zone, loss_factor=str(loss_factor), is_reference=zone == system.REFERENCE)
    for name, start, end, reactance, rating, emergency in system.BRANCHES:
        ratings = {"rating_mw": rating, "emergency_mw": emergency}
        tables.add("branches", branch=name, from_bus=start, to_bus=end, reactance=str(reactance), **ratings)
    for bus, (zone, rating) in system.NEIGHBOURS.items():
        tables.add("buses", bus=bus, loss_factor=str(system.ZONES[zone][1]))
        tables.add("branches", branch=f"{bus} TIE", from_bus=bus, to_bus=zone, reactance=0.02, rating_mw=rating)
    for name, (branches, limit) in system.INTERFACES.items():
        for branch in branches:
            tables.add("interfaces", interface=name, branch=branch, limit_mw=limit)
    for branch in system.CONTINGENCIES:
        tables.add("contingencies", contingency=branch, branch=branch)


def _add_rules(tables: Tables, days: list[date]) -> None:
    for product, region, mw, curve in system.REQUIREMENTS:
        named = {"product": product, "region": region}
        tables.add("reserve_requirements", **named, start=day_start(days[0]), end=day_end(days[-1]), mw=mw)
        for from_mw, price in curve:
            tables.add("demand_curves", **named, from_mw=from_mw, usd_per_mwh=price)
    for month in dict.fromkeys(f"{day:%Y-%m}" for day in days):
        tables.add("net_benefit_thresholds", month=month, threshold_usd_per_mwh=28.5)
    for code, usd in RATES.items():
        tables.add("load_rates", charge_code=code, usd_per_mwh=usd)


def _add_events(tables: Tables, random: Random, suppliers: list[fleet.Unit], days: list[date]) -> None:
    """Every day has a local request and a unit that lags. A unit trips on the first, and a line on the second."""

    def last(label: str, zone: str) -> str:
        return [unit.name for unit in suppliers if unit.name.startswith(label) and unit.zone == zone][-1]

    for index, day in enumerate(days):
        start = day_start(day)
        tables.add("local_reliability", resource_id=last("STEAM", "K"), start=start + 8 * HOUR, end=start + 20 * HOUR)
        lagging = next(unit for unit in suppliers if unit.name == last("CC", "J"))
        tables.add(
            "strays", resource_id=lagging.name, start=start + 9 * HOUR, end=start + 10 * HOUR, mw=-0.05 * lagging.mw
        )
        moment = start + 13 * HOUR + timedelta(seconds=random.randrange(3 * 3600))
        what = [{"resource_id": last("CC", "F")}, {"branch": "A-B"}, None][index % 3]
        if what:
            tables.add("outages", **what, start=moment, end=moment + 3 * HOUR)
