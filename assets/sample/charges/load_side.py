"""The ISO's totals and rates, with which the sample's loads get their whole bill; a path, a contract, sub-accounts."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from assets.common.clock import EASTERN, day_end, day_start, hours_of
from assets.sample.model import Market
from assets.sample.portfolio import RETAIL, TRADING
from assets.sample.prices import demand_shape

WEST, CITY = 61752, 61761
EXPORTS_MW = 400
# Each pool's usual cost for a MWh, and whether exports share it.
HOURLY_POOLS = {
    "LOAD_RESERVES": (0.62, True),
    "LOAD_REGULATION": (0.14, False),
    "UPLIFT_MARGIN_ASSURANCE": (0.04, True),
    "UPLIFT_DEMAND_RESPONSE": (0.03, False),
    "PENALTY_CREDIT": (-0.002, True),
    "RESIDUAL": (-0.55, True),
}
RATES = [
    ("SCHEDULE_1_WITHDRAWAL", 0.92, None),
    ("SCHEDULE_1_INJECTION", 0.36, None),
    ("SCHEDULE_1_VIRTUAL", 0.11, None),
    ("LOAD_VOLTAGE_SUPPORT", 0.41, None),
    ("NTAC", 1.25, None),
    ("TSC", 4.10, None),
    ("TSC", 7.35, "J"),
]


def write(inbox: Path, market: Market) -> None:
    header = ("hour_beginning", "charge_code", "cost_usd", "withdrawals_mwh", "zone")
    market.write_csv(inbox / "market_totals.csv", header, [row for day in market.days for row in _totals(day)])
    market.write_csv(inbox / "load_rates.csv", ("charge_code", "usd_per_mwh", "zone"), RATES)
    market.write_csv(
        inbox / "allocations.csv",
        ("resource_id", "account_id", "share"),
        [("CITY_LOAD", "HOMES", 0.55), ("CITY_LOAD", "SHOPS", 0.45)],
    )
    paths = [("WEST_TO_CITY", RETAIL, "transmission", 10), ("CONGESTION_HEDGE", TRADING, "tcc", 25)]
    market.write_csv(
        inbox / "resources_paths.csv",
        ("resource_id", "customer_id", "kind", "ptid", "source_ptid", "valid_from"),
        [(*path[:3], CITY, WEST, market.days[0]) for path in paths],
    )
    market.write_csv(
        inbox / "day_ahead_schedules_paths.csv",
        ("resource_id", "start", "end", "mw"),
        [(name, day_start(day), day_end(day), mw) for name, *_, mw in paths for day in market.days],
    )


def _totals(day: date) -> Iterator[tuple[object, ...]]:
    loads_mwh = {hour: round(15_000 + 9_000 * demand_shape(hour.astimezone(EASTERN).hour)) for hour in hours_of(day)}
    for hour, load_mwh in loads_mwh.items():
        for pool, (usd_per_mwh, has_exports) in HOURLY_POOLS.items():
            yield hour, pool, f"{usd_per_mwh * load_mwh**2 / 20_000:.2f}", load_mwh + EXPORTS_MW * has_exports, None
    day_mwh = sum(loads_mwh.values())
    yield day_start(day), "LOAD_BLACK_START", 1_450, day_mwh, None
    yield day_start(day), "UPLIFT_GUARANTEES", 61_000, day_mwh + EXPORTS_MW * len(loads_mwh), None
    yield day_start(day), "UPLIFT_LOCAL_RELIABILITY", 48_000, day_mwh // 3, "J"
