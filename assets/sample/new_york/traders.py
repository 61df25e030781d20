"""The example's loads, virtuals, imports, exports and contracts."""

from datetime import date
from random import Random

from assets.clearing.market.zones import ZONE_PTIDS
from assets.common.clock import EASTERN, HOUR, day_end, day_start, hours_of
from assets.sample.new_york.fleet import Unit
from assets.sample.new_york.system import EXPORTS, IMPORTS, LOAD_SHAPE, WHEEL_SOURCE, ZONES
from assets.sample.new_york.tables import Tables
from assets.sample.new_york.weather import Weather

PTID = dict(zip(ZONES, ZONE_PTIDS, strict=True))
UTILITIES = dict.fromkeys("ABCDE", "Upstate Utility") | dict.fromkeys("FGHI", "Hudson Utility")
UTILITIES |= {"J": "City Utility", "K": "Island Utility"}
# Each load's zone, and its share of the zone.
LOADS = {f"LOAD_{zone}": (zone, 0.8 if zone == "J" else 1.0) for zone in ZONES} | {"RETAIL_J": ("J", 0.2)}
VIRTUALS = (
    ("virtual_supply", "A", 23),
    ("virtual_supply", "J", 44),
    ("virtual_load", "F", 33),
    ("virtual_load", "K", 42),
)
TRADER = "Battery Park Trading"
BILATERAL_MW, TCC_MW, WHEEL_MW = 200, 150, 100


def register(tables: Tables, seller: Unit) -> None:
    def add(name: str, customer: str, kind: str, ptid: int | None, **more: object) -> None:
        tables.add("resources", resource_id=name, customer_id=customer, kind=kind, ptid=ptid, **more)

    for name, (zone, _) in LOADS.items():
        add(name, "Metro Retail" if name.startswith("RETAIL") else UTILITIES[zone], "load", PTID[zone], zone=zone)
    for kind, zone, _ in VIRTUALS:
        add(f"{kind.upper()}_{zone}", TRADER, kind, PTID[zone], zone=zone)
    for kind, trades in (("import", IMPORTS), ("export", EXPORTS)):
        for name, ptid, bus, *_ in trades:
            add(f"{kind.upper()}_{name}", "Border Marketing", kind, ptid)
            tables.add("price_points", ptid=ptid, bus=bus, name=f"{name}_{kind.upper()}")
            tables.add(
                "unit_parameters", resource_id=f"{kind.upper()}_{name}", is_variably_scheduled=name in ("HQ", "PJM")
            )
    add("WHEEL_IN", TRADER, "import", WHEEL_SOURCE[0])
    add("WHEEL_OUT", TRADER, "export", EXPORTS[0][1])
    tables.add("price_points", ptid=WHEEL_SOURCE[0], bus=WHEEL_SOURCE[1], name="HQ_WHEEL")
    tables.add("wheels", resource_id="WHEEL_OUT", import_id="WHEEL_IN")
    add("REDUCTION_J", "Flex Demand", "demand_reduction", PTID["J"], zone="J", lse_id=UTILITIES["J"])
    tables.add("unit_parameters", resource_id="REDUCTION_J", min_run_hours=2)
    tables.add("demand_reduction_shares", resource_id="REDUCTION_J", zone="J", customer_id=UTILITIES["J"], share=1)
    add("PATH_TO_J", "Metro Retail", "transmission", PTID["J"], source_ptid=seller.ptid)
    add("TCC_WEST_TO_J", TRADER, "tcc", PTID["J"], source_ptid=PTID["A"])
    add("GRID_NORTH", "Upstate Utility", "transmission_owner", None, rent_share=0.6)
    add("GRID_SOUTH", "City Utility", "transmission_owner", None, rent_share=0.4)
    add("ISO", "ISO", "iso", None)


def bid(tables: Tables, weather: Weather, day: date, gas: float, seller: Unit) -> None:
    random, all_day = Random(f"{weather.seed} {day} trade"), {"start": day_start(day), "end": day_end(day)}
    contract_mw = min(BILATERAL_MW, int(seller.mw))
    tables.add(
        "bilateral_requests",
        resource_id="PATH_TO_J",
        source_id=seller.name,
        sink_id="RETAIL_J",
        **all_day,
        mw=contract_mw,
    )
    reduction = {"normal_uol_mw": 20, "reduction_usd_per_mwh": 42 * gas, "initiation_usd": 50}
    tables.add("day_ahead_bids", resource_id="REDUCTION_J", **all_day, bid_mode="iso_committed_flexible", **reduction)

    def block(name: str, mw: float, usd: float | None = None, **more: object) -> None:
        tables.add("block_bids", resource_id=name, hour_beginning=hour, mw=mw, usd_per_mwh=usd, **more)

    for hour in hours_of(day):
        span = {"start": hour, "end": hour + HOUR}
        # The neighbours' prices follow their load.
        level = gas * (0.35 + 0.8 * LOAD_SHAPE[hour.astimezone(EASTERN).hour])
        for name, (zone, share) in LOADS.items():
            # Loads bid a little under the forecast, and put a price on the last of it.
            mw = share * weather.forecast_load_mw(zone, hour + HOUR / 2)
            block(name, round(0.95 * mw) - contract_mw * (name == "RETAIL_J"), block="fixed")
            block(name, round(0.03 * mw), 55 * level, block="capped")
        for kind, zone, usd in VIRTUALS:
            for number, spread in enumerate((0.95, 1.1), 1):
                block(f"{kind.upper()}_{zone}", 60, usd * level * spread * random.uniform(0.9, 1.1), block=number)
        for name, _, _, mw, usd in IMPORTS:
            named = {"resource_id": f"IMPORT_{name}", **span}
            tables.add("day_ahead_bids", **named, normal_uol_mw=mw, decremental_usd_per_mwh=usd * level)
            if name in ("HQ", "PJM", "LINDEN"):
                price = usd * level * random.uniform(0.9, 1.1)
                tables.add("real_time_bids", **named, energy_profile_mw=mw, decremental_usd_per_mwh=price)
        for name, _, _, mw, usd in EXPORTS:
            for number, spread in enumerate((0.9, 1.0, 1.15), 1):
                block(f"EXPORT_{name}", mw // 3, usd * level * spread, block=number)
        block("WHEEL_OUT", WHEEL_MW, 9)
        block("TCC_WEST_TO_J", TCC_MW)
