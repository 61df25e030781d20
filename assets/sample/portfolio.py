"""Three made-up customers, and how each of their resources behaves."""

import math
from dataclasses import dataclass
from decimal import Decimal

from assets.sample.prices import demand_shape

POWER, RETAIL, TRADING = "EXAMPLE_POWER", "SAMPLE_RETAIL", "PRETEND_TRADING"
THRESHOLD_USD_PER_MWH = Decimal("48.50")
PEAKER_OFFER_USD_PER_MWH = 78


@dataclass(frozen=True)
class Resource:
    resource_id: str
    customer_id: str
    kind: str
    ptid: int
    zone: str | None = None
    uol_mw: int | None = None
    lol_mw: int | None = None
    exemption: str | None = None
    lse_id: str | None = None


RESOURCES = (
    Resource("COMBINED_CYCLE", POWER, "generator", 990001, "F", 320, 140),
    Resource("PEAKER", POWER, "generator", 990002, "J", 45, 0),
    Resource("REGULATING_UNIT", POWER, "generator", 61754, "C", 120, 40),
    Resource("STEAM_COGEN", POWER, "generator", 61761, "J", 60, 20, exemption="steam"),
    Resource("WIND_FARM", POWER, "wind", 990003, "D", 100, 0),
    Resource("SOLAR_FARM", POWER, "solar", 61757, "F", 40, 0),
    Resource("RIVER_HYDRO", POWER, "run_of_river", 61756, "E", 18, 0),
    Resource("LANDFILL", POWER, "landfill_gas", 61753, "B", 6, 0),
    Resource("BATTERY", POWER, "storage", 990004, "K", 20, -20),
    Resource("CAMPUS_PLANT", RETAIL, "btm_ng", 61758, "G", 10, 0),
    Resource("DER_FLEET", RETAIL, "der_aggregation", 61761, "J", 8, -3),
    Resource("CITY_LOAD", RETAIL, "load", 61761, "J"),
    Resource("UPSTATE_LOAD", RETAIL, "load", 61752, "A"),
    Resource("COLD_STORE_DR", TRADING, "demand_reduction", 61761, "J", lse_id=RETAIL),
    Resource("NEW_ENGLAND_IMPORT", TRADING, "import", 61845),
    Resource("ONTARIO_EXPORT", TRADING, "export", 61846),
    Resource("VIRTUAL_SALE", TRADING, "virtual_supply", 61755, "D"),
    Resource("VIRTUAL_PURCHASE", TRADING, "virtual_load", 61762, "K"),
    Resource("HUB_SALE", TRADING, "hub_poi", 61758, "G"),
    Resource("HUB_PURCHASE", TRADING, "hub_pow", 61752, "A"),
)


def planned_mw(resource_id: str, clock_hours: float, lbmp_usd_per_mwh: float) -> float:
    """Where a resource wants to be at a time of day and a price, in either market."""
    demand = demand_shape(clock_hours)

    def between(first: int, last: int, mw: float) -> float:
        return mw if first <= clock_hours < last else 0

    return {
        "COMBINED_CYCLE": min(max(140 + (lbmp_usd_per_mwh - 24) * 8, 140), 320),
        "PEAKER": 45 if lbmp_usd_per_mwh > PEAKER_OFFER_USD_PER_MWH else 0,
        "REGULATING_UNIT": 65 + 30 * demand,
        "STEAM_COGEN": 38 + 10 * demand,
        "WIND_FARM": 20 if lbmp_usd_per_mwh < -10 else 72 - 50 * demand,
        "SOLAR_FARM": between(6, 20, 34 * math.sin((clock_hours - 6) * math.pi / 14) ** 2),
        "RIVER_HYDRO": 12,
        "LANDFILL": 5,
        # It buys 72 MWh at night and sells 60 at the peak; the rest is lost in the round trip.
        "BATTERY": between(2, 6, -18) + between(15, 18, 20),
        "CAMPUS_PLANT": 7 - 5 * demand,
        "DER_FLEET": between(3, 5, -2) + between(9, 20, 6),
        "CITY_LOAD": 260 + 190 * demand,
        "UPSTATE_LOAD": 80 + 35 * demand,
        "COLD_STORE_DR": between(15, 19, 4),
        "NEW_ENGLAND_IMPORT": between(7, 23, 75),
        "ONTARIO_EXPORT": between(0, 7, 50),
        "VIRTUAL_SALE": between(1, 5, 25),
        "VIRTUAL_PURCHASE": between(15, 19, 20),
        "HUB_SALE": between(7, 23, 30),
        "HUB_PURCHASE": between(7, 23, 30),
    }[resource_id]
