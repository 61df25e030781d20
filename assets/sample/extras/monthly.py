"""A standby unit on station power, a Storm Watch, oil burned in place of gas, and offices that give only their load."""

from datetime import date, datetime, time
from pathlib import Path
from random import Random

from assets.clock import DAY, EASTERN, HOUR, day_end, day_start, days_between, hours_of
from assets.datasets import all_datasets
from assets.sample.model import Market
from assets.sample.portfolio import POWER, RETAIL
from assets.sample.prices import demand_shape

STANDBY, OFFICES = "STANDBY_UNIT", "OFFICE_BLOCKS"
NEW_YORK_CITY = 61761
DISPATCHED_HOURS, DISPATCHED_MW = (15, 16, 17), 2


def write(inbox: Path, market: Market) -> None:
    market.write_csv(
        inbox / "resources_monthly.csv",
        ("resource_id", "customer_id", "kind", "ptid", "uol_mw", "lol_mw", "lse_id", "valid_from"),
        [
            (STANDBY, POWER, "generator", NEW_YORK_CITY, 80, 0, RETAIL, market.days[0]),
            (OFFICES, RETAIL, "der_aggregation", NEW_YORK_CITY, 3, 0, None, market.days[0]),
        ],
    )
    days = [(day_start(day), day_end(day)) for day in market.days]
    market.write_csv(
        inbox / "meter_monthly.csv",
        ("resource_id", "start", "end", "mw", "withdrawal_mw"),
        [(name, *day, 0, mw) for day in days for name, mw in ((STANDBY, 0.8), (OFFICES, 0))],
    )
    market.write_csv(
        inbox / "real_time_schedules_monthly.csv",
        ("resource_id", "hour_beginning", "mw"),
        [
            (name, hour, mw)
            for day in market.days
            for hour in hours_of(day)
            for name, mw in ((STANDBY, 0), (OFFICES, DISPATCHED_MW * _is_dispatched(hour, market)))
        ],
    )
    _write_office_loads(inbox, market)
    _write_months(inbox, market)


def _is_dispatched(hour: datetime, market: Market) -> bool:
    clock = hour.astimezone(EASTERN)
    return clock.date() in market.days and clock.hour in DISPATCHED_HOURS


def _write_office_loads(inbox: Path, market: Market) -> None:
    rows = []
    for day in days_between(market.days[0] - DAY * all_datasets()["der_loads"].lookback_days, market.days[-1]):
        weather = Random(f"offices {day}").uniform(0.95, 1.05)
        for hour in hours_of(day):
            reduced_mw = 0.9 * DISPATCHED_MW * _is_dispatched(hour, market)
            load_mw = weather * (4 + 5 * demand_shape(hour.astimezone(EASTERN).hour))
            rows.append((OFFICES, hour, round(load_mw - reduced_mw, 3), reduced_mw))
    market.write_csv(inbox / "der_loads.csv", ("resource_id", "hour_beginning", "mw", "dispatched_reduction_mw"), rows)


def _write_months(inbox: Path, market: Market) -> None:
    stormy_days = {f"{day:%Y-%m}": day for day in market.days}
    # A tenth of the landfill's 5 MW covers part of the standby unit's 0.8; its LSE supplies the rest.
    owner = {"owner_id": "EXAMPLE_STANDBY_LLC"}
    entitlement = {"resource_id": "LANDFILL", "share": 0.1, "may_call_energy": "true", "is_sale": "false"}
    consumer = {"resource_id": STANDBY, "remote_rate_usd_per_mwh": 4.25, "third_party_rate_usd_per_mwh": 7.5}
    monthly = {
        "station_power": [owner | entitlement, owner | consumer],
        "storm_watch_shares": [{"resource_id": "CITY_LOAD", "share": 0.045}],
        "alternate_fuel_agreements": [{"resource_id": "STEAM_COGEN", "rate_usd": 12500}],
    }
    for name, rows in monthly.items():
        market.write_records(inbox / f"{name}.csv", [{"month": month, **row} for month in stormy_days for row in rows])
    storms = [_afternoon(day) for day in stormy_days.values()]
    market.write_csv(
        inbox / "storm_watch_constraints.csv",
        ("constraint_id", "start", "end", "shadow_price_usd_per_mwh", "day_ahead_flow_mw", "real_time_flow_mw"),
        [("SAMPLE_INTERFACE", start, start + 2 * HOUR, 85, 2400, 2050) for start in storms],
    )
    costs = {"fuel_mmbtu": 110, "fuel_usd_per_mmbtu": 17.4, "gas_usd_per_mmbtu": 3.1, "in_reference_level": "false"}
    market.write_records(
        inbox / "alternate_fuel_burns.csv",
        [{"resource_id": "STEAM_COGEN", "hour_beginning": start, **costs} for start in storms],
    )


def _afternoon(day: date) -> datetime:
    return datetime.combine(day, time(16), EASTERN)
