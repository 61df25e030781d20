"""A small market with every kind of bid, different for each seed."""

from random import Random

from assets.common.clock import hours_of
from tests.clearing.markets import PTID, Market

ZONES = "AFJ"


def random_market(folder, seed, day, days=1, has_losses=True):
    random, market = Random(seed), Market(folder, day, days)
    branches = [(a + b, a, b, random.randint(1, 3), random.randint(60, 110), 150) for a, b in ("AF", "FJ", "AJ")]
    market.network(*branches, loss_factors={"F": -0.02, "J": -0.04} if has_losses else None)
    market.add("contingencies", contingency="AJ", branch="AJ")

    def curve(first_mw, usd):
        ends = sorted(random.sample(range(first_mw + 10, first_mw + 120, 5), 3))
        return [(mw, round(usd + 4 * step + random.random(), 2)) for step, mw in enumerate(ends)]

    offers = {"spinning_usd_per_mwh": 2, "thirty_minute_usd_per_mwh": 1, "regulation_usd_per_mwh": 5}
    source = market.running("HYDRO", *curve(100, 8), normal_mw_per_minute=8, **offers)
    for number, zone in enumerate("AFJJ"):
        usd, least = random.randint(15, 25) + 8 * number, random.randint(20, 50)
        costs = {
            "min_gen_mw": least,
            "min_gen_usd_per_hour": least * (usd + 5),
            "start_up_usd": random.randint(1, 9) * 100,
        }
        times = {"min_run_hours": random.randint(1, 6), "min_down_hours": random.randint(1, 4), "start_up_minutes": 120}
        market.unit(
            f"STEAM_{number}",
            *curve(least, usd),
            zone=zone,
            **costs,
            normal_mw_per_minute=4,
            parameters=times,
            **offers,
        )
    costs = {"min_gen_mw": 20, "min_gen_usd_per_hour": 1500, "start_up_usd": 200, "non_synchronized_usd_per_mwh": 1.5}
    market.unit("TURBINE", (60, 70), zone="J", **costs, parameters={"start_up_minutes": 10})
    market.running("FLEXIBLE", *curve(40, 30), zone="J", spinning_usd_per_mwh=3)
    market.unit("WIND", (60, -5), kind="wind")
    market.running("CAMPUS", (8, 33), kind="btm_ng", zone="J")
    market.running("DER", (0, 18), (6, 38), kind="der_aggregation", zone="F", lol_mw=-3)
    market.store("BATTERY", 15, 40, 20, buys_at=24, sells_at=36, round_trip=0.9, zone="F")

    for name, kind, ptid, bus in (("IMPORT", "import", 24065, "A"), ("EXPORT", "export", 55858, "F")):
        market.resource(name, kind, ptid)
        market.add("price_points", ptid=ptid, bus=bus)
    market.during(
        "day_ahead_bids", resource_id="IMPORT", normal_uol_mw=40, decremental_usd_per_mwh=random.randint(18, 30)
    )
    market.during("block_bids", resource_id="EXPORT", mw=25, usd_per_mwh=random.randint(25, 35))
    for kind, zone in (("virtual_supply", "J"), ("virtual_load", "A")):
        market.resource(kind.upper(), kind, PTID[zone])
        market.during("block_bids", resource_id=kind.upper(), mw=15, usd_per_mwh=random.randint(22, 38))
    market.resource("MILL", "demand_reduction", PTID["J"], zone="J", lse_id="LOAD_J Co")
    market.during("day_ahead_bids", resource_id="MILL", normal_uol_mw=5, reduction_usd_per_mwh=34, initiation_usd=20)
    market.add("demand_reduction_shares", resource_id="MILL", zone="J", customer_id="LOAD_J Co", share=1)
    for month in {f"{each:%Y-%m}" for each in market.days}:
        market.add("net_benefit_thresholds", month=month, threshold_usd_per_mwh=25)
    market.resource("PATH", "transmission", PTID["J"], source_ptid=source)
    market.during("bilateral_requests", resource_id="PATH", source_id="HYDRO", sink_id="LOAD_J", mw=10)

    shape = [
        0.6 + 0.4 * (7 <= hour <= 20) + 0.1 * random.random()
        for each in market.days
        for hour in range(len(hours_of(each)))
    ]
    for zone, peak in zip(ZONES, (80, 110, 260), strict=True):
        bid = {hour: round(peak * share) for hour, share in enumerate(shape)}
        actual = {hour: (mw * random.uniform(1.02, 1.05), mw * 1.04) for hour, mw in bid.items()}
        market.load(0, bid, zone, actual)
        for hour, mw in bid.items():
            market.during("load_forecasts", hour, hour + 1, zone=zone, mw=round(mw * 1.05))
    for hour in range(market.hours):
        mw = random.randint(5, 55)
        market.during("output_forecasts", hour, hour + 1, resource_id="WIND", mw=mw)
        market.during("actuals", hour, hour + 1, resource_id="WIND", mw=mw + random.randint(-4, 4), forecast_mw=mw)
    for product, mw, region in (("regulation", 10, "nyca"), ("spinning", 20, "nyca"), ("ten_minute", 30, "east")):
        market.require(product, mw, region=region)
    market.add("market_settings", small_pickup_mw=20, large_pickup_mw=60)
    for start in range(0, market.hours - 22, 24):
        market.during("outages", f"{start + 14}:{random.randint(0, 59)}:17", start + 17, resource_id="STEAM_1")
        market.during("local_reliability", start + 2, start + 4, resource_id="STEAM_3")
        market.during("strays", start + 10, start + 11, resource_id="FLEXIBLE", mw=4)
    return market
