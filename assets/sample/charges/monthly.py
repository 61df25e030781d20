"""A standby unit on station power, a Storm Watch, and oil burned in place of gas."""

from datetime import date, datetime, time
from pathlib import Path

from assets.common.clock import EASTERN, HOUR, day_end, day_start
from assets.sample.model import Market
from assets.sample.portfolio import POWER, RETAIL

STANDBY = "STANDBY_UNIT"


def write(inbox: Path, market: Market) -> None:
    market.write_csv(
        inbox / "resources_monthly.csv",
        ("resource_id", "customer_id", "kind", "ptid", "uol_mw", "lol_mw", "lse_id", "valid_from"),
        [(STANDBY, POWER, "generator", 61761, 80, 0, RETAIL, market.days[0])],
    )
    for name, mw in (("meter", -0.8), ("real_time_schedules", 0)):
        market.write_csv(
            inbox / f"{name}_standby.csv",
            ("resource_id", "start", "end", "mw"),
            [(STANDBY, day_start(day), day_end(day), mw) for day in market.days],
        )
    _write_months(inbox, market)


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
