"""The rarer rules, laid on a tight market. Each is drawn apart from the others."""

from random import Random

from assets.common.clock import hours_of
from tests.clearing.markets import PTID
from tests.clearing.tight.generator import THERMAL

SHARE = 0.7


def add_rarer_rules(market, is_eventful):
    for add in (
        _btm,
        _reductions,
        _standby,
        _stores_together,
        _line,
        _bilateral,
        _export,
        _output_asked,
        _limited,
        _rates,
    ):
        random = Random(f"{add.__name__} {market.seed}")
        if random.random() < SHARE:
            add(market, random, is_eventful)
    if is_eventful:
        _quarter_hours(market, Random(f"quarters {market.seed}"))
    return market


def _span(market, random):
    start = random.randint(6, 20)
    return start, min(start + random.choice([1, 2, 6]), market.hours)


def _parameters(market, name, **more):
    row = market.row_of("unit_parameters", name) or {"resource_id": name}
    market.drop("unit_parameters", name)
    market.add("unit_parameters", **row | more)


def _btm(market, random, is_eventful):
    """It bids on the first day alone, and that bid stands."""
    parameters = {"injection_limit_mw": random.choice([10, 20]), "bids_stand": True, "generating_units": 1}
    bid = {"kind": "btm_ng", "zone": "J", "parameters": parameters, **market.offers(thirty_minute=1)}
    market.running("CAMPUS", (20, 5), (30, random.choice([30, 50])), **bid, end=len(hours_of(market.day)))
    market.rows["resources"][-1]["lse_id"] = "LOAD_J Co"
    market.during("host_loads", resource_id="CAMPUS", mw=10)
    if is_eventful:
        market.during("strays", *_span(market, random), resource_id="CAMPUS", mw=5)


def _reductions(market, random, is_eventful):
    members = [("demand_side", 0, 10), *random.choice([[], [("generator", 10, 0)]])]
    market.aggregation("SHOPS", (10 * len(members), random.choice([10, 25, 40])), members=members)


def _standby(market, random, is_eventful):
    if market.has_reserves:
        market.standby("SMELTER", usd=random.choice([25, 75, 200]), spinning_usd_per_mwh=random.choice([1, 3]))
        market.rebid("SMELTER", movement_usd_per_mw=0.1)


def _stores_together(market, random, is_eventful):
    levels = {"lower_storage_mwh": 0, "upper_storage_mwh": 20, "round_trip_efficiency": 1, "lol_mw": -10}
    levels |= {"energy_level_mode": "iso_managed", **market.offers(spinning=1)}
    market.aggregation("CELLS", (0, 25), (10, 35), members=[("storage", 5, 0)] * 2, **levels)
    market.add("initial_states", resource_id="CELLS", day=market.day, level_mwh=random.choice([0, 10, 20]))


def _line(market, random, is_eventful):
    if market.zones != "J":
        market.trader("CABLE", "controllable_line", 5000)
        market.add("controllable_lines", resource_id="CABLE", withdrawal_ptid=1001, loss_share=random.choice([0, 0.02]))
        market.during("block_bids", resource_id="CABLE", mw=20, usd_per_mwh=random.choice([0, 10]))
        if is_eventful:
            market.during("outages", *_span(market, random), resource_id="CABLE")


def _bilateral(market, random, is_eventful):
    """It is all new in real time, so that the load's own bids are still what it draws."""
    source = random.choice(market.named("BASE", "IMPORT"))
    market.resource("PATH", "transmission", PTID["J"], source_ptid=market.row_of("resources", source)["ptid"])
    ends = {"resource_id": "PATH", "source_id": source, "sink_id": "LOAD_J"}
    market.during("bilateral_requests", *_span(market, random), **ends, mw=random.choice([10, 50]), market="real_time")


def _export(market, random, is_eventful):
    market.trader("OUT", "export", 55859, market.zones[0])
    market.during("block_bids", resource_id="OUT", mw=20, usd_per_mwh=random.choice([50, 200]))
    offer = random.choice([None, 1200])
    market.add("export_sources", resource_id="OUT", source_id="BASE", emergency_usd_per_mwh=offer)
    _parameters(market, "BASE", nyca_capacity_mw=random.choice([0, 180, 200]), external_capacity_mw=20)
    if is_eventful:
        market.during("transaction_notices", *_span(market, random), resource_id="OUT", notice="capacity_call", mw=20)
        for name in market.named("IMPORT"):
            notice = random.choice(["iso_loading_relief", "external_loading_relief"])
            market.during("transaction_notices", *_span(market, random), resource_id=name, notice=notice, mw=10)


def _output_asked(market, random, is_eventful):
    for request in market.rows["local_reliability"]:
        bid = market.row_of("day_ahead_bids", request["resource_id"])
        request |= {"output_mw": bid["min_gen_mw"] + random.choice([0, 10])}
        request |= {"is_storm_watch": random.choice(["true", "false"])}


def _limited(market, random, is_eventful):
    for name in market.named("CITY", *THERMAL) if is_eventful else []:
        _parameters(market, name, limited_by=random.choice(["capacity", "energy"]))
        market.during("reduction_requests", resource_id=name, mw=market.row_of("day_ahead_bids", name)["normal_uol_mw"])


def _rates(market, random, is_eventful):
    for name in market.named("BASE", "CITY", "COGEN", *THERMAL) if not market.is_nimble else []:
        bid = market.row_of("day_ahead_bids", name)
        for tenths in random.sample([5, 6, 8, 9], random.choice([1, 2])):
            rate = random.choice([bid["normal_uol_mw"] / 100, bid["emergency_mw_per_minute"]])
            market.add(
                "response_rates", resource_id=name, from_mw=bid["normal_uol_mw"] * tenths // 10, mw_per_minute=rate
            )


def _quarter_hours(market, random):
    market.trader("QUARTERS", "import", 323601, is_variably_scheduled=True)
    start, end = _span(market, random)
    for quarter in range(4 * start, 4 * end):
        bid = {"energy_profile_mw": random.choice([0, 10, 20]), "decremental_usd_per_mwh": random.choice([20, 50, 90])}
        market.during("real_time_bids", quarter / 4, (quarter + 1) / 4, resource_id="QUARTERS", **bid)
