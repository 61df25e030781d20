"""What clearing tells settlement of a resource's own limits, and of its starts. The price is $40 throughout."""

import pytest

from assets.common.clock import DAY
from tests.clearing.markets import Market

SLOW = {"min_gen_mw": 100, "normal_mw_per_minute": 4, "on": 24}
TURBINE = {"min_gen_mw": 20, "min_gen_usd_per_hour": 400, "start_up_usd": 500, "parameters": {"start_up_minutes": 10}}


@pytest.fixture(scope="module")
def cleared(tmp_path_factory):
    market = Market(tmp_path_factory.mktemp("whose"), days=2)
    market.running("BASE", (5000, 40))
    for name in ("TRIPS", "LAGS", "WITHHOLDS", "DERATED"):
        market.unit(name, (200, 20), min_gen_usd_per_hour=2000, **SLOW)
    market.during("outages", 2, 3, resource_id="TRIPS")
    market.during("outages", 23, "23:55", resource_id="TRIPS")
    market.during("strays", 2, "2:15", resource_id="LAGS", mw=-30)
    lowered = {"normal_uol_mw": 120, "min_gen_mw": 100, "min_gen_usd_per_hour": 2000, "normal_mw_per_minute": 4}
    market.bid("WITHHOLDS", (200, 20), table="real_time_bids", start=2, end=3, **lowered)
    market.during("outages", 2, 3, resource_id="DERATED", available_mw=250)
    market.unit("STRAYS", (300, 80), min_gen_usd_per_hour=2000, **SLOW)
    market.during("strays", 2, "2:15", resource_id="STRAYS", mw=30)
    market.store("EMPTY", 10, 40, 15, buys_at=0, sells_at=10, managed_by="self", end=2)
    market.running("RIVER", (50, 5), kind="run_of_river")
    for start, end, mw in ((0, 2, 50), (2, 3, 30), (3, None, 50)):
        market.during("actuals", start, end, resource_id="RIVER", mw=mw)
    market.unit("WIND", (50, -5), kind="wind")
    market.during("actuals", resource_id="WIND", mw=40, forecast_mw=10)
    market.during("outages", 2, 3, resource_id="WIND", available_mw=25)
    for name, kind, ptid in (("IMPORT", "import", 7001), ("IN", "import", 7002), ("OUT", "export", 7003)):
        market.resource(name, kind, ptid)
    market.during("day_ahead_bids", resource_id="IMPORT", normal_uol_mw=30, decremental_usd_per_mwh=20)
    market.add("wheels", resource_id="OUT", import_id="IN")
    market.during("block_bids", resource_id="OUT", mw=30, usd_per_mwh=5)
    for name in ("IMPORT", "IN"):
        market.during("outages", 2, 3, resource_id=name)
    # These bid only in real time, from 06:00 to 12:00, and are worth starting.
    for name in ("BESIDE_DERATE", "WAS_IDLE", "RESTARTS", "RESTS"):
        market.unit(name, (50, 20), table="real_time_bids", start=6, end=12, **TURBINE)
    market.rows["unit_parameters"][-1]["min_down_hours"] = 2
    market.during("outages", 4, 8, resource_id="BESIDE_DERATE", available_mw=40)
    market.during("outages", 4, 6, resource_id="WAS_IDLE")
    market.during("outages", "6:20", "6:30", resource_id="RESTARTS")
    market.during("outages", 8, 9, resource_id="RESTS")
    market.add("market_settings", small_pickup_mw=1000, large_pickup_mw=1000)
    market.load(3000)
    return market.clear(real_time=True)


def own(cleared, name):
    return cleared.spans("events", event="own_limit", resource_id=name)


def test_the_climb_back_is_its_own_even_over_midnight(cleared):
    # From 100 MW it adds 20 an interval, and has its 200 again in the fifth.
    assert [cleared.base_point("TRIPS", f"3:{minute}") for minute in (0, 15, 20)] == [120, 180, 200]
    assert own(cleared, "TRIPS") == [("03:00", "03:20"), ("23:55", "00:00")]
    [row] = cleared.table("events", cleared.market.day + DAY, event="own_limit", resource_id="TRIPS")
    assert (row["start"][11:16], row["end"][11:16]) == ("00:00", "00:15")
    # From the 120 MW that it bid: 140, 160, 180.
    assert own(cleared, "WITHHOLDS") == [("02:00", "03:15")]


def test_base_points_that_follow_straying_are_its_own(cleared):
    # It strays by 30 MW and can come back by 20, so three intervals move the base point by 10 each.
    assert [cleared.base_point("STRAYS", f"2:{minute}") for minute in (0, 5, 10, 15, 20)] == [100, 110, 120, 130, 110]
    assert own(cleared, "STRAYS") == own(cleared, "LAGS") == [("02:05", "02:25")]


def test_its_energy_and_its_water_are_its_own(cleared):
    # 15 MWh last for an hour and a half of the two that it sold.
    assert (own(cleared, "EMPTY"), own(cleared, "RIVER")) == ([("01:30", "02:00")], [("02:00", "03:00")])


def test_a_derate_that_is_in_nobodys_way_costs_no_margin_assurance(cleared):
    assert cleared.table("events", resource_id="DERATED") == []


def test_an_outage_stops_every_kind_and_is_no_curtailment(cleared):
    assert [cleared.base_point(name, "2:30", "actual_mw") for name in ("IMPORT", "IN", "OUT", "WIND")] == [0, 0, 0, 25]
    assert (cleared.base_point("IN", "1:30"), cleared.table("events", event="import_curtailed")) == (30, [])


@pytest.mark.parametrize("name", ["BESIDE_DERATE", "WAS_IDLE", "RESTARTS", "RESTS"])
def test_the_isos_start_is_paid_once_and_the_way_back_from_an_outage_never(cleared, name):
    bids = {
        row["hour_beginning"]: float(row["start_up_usd"]) for row in cleared.table("real_time_bids", resource_id=name)
    }
    starts = cleared.table("starts", resource_id=name)
    assert cleared.base_point(name, 11) == 50
    assert sum(bids[row["hour_beginning"]] * int(row["real_time_starts"]) for row in starts) == 500


def test_a_start_is_no_climb_back_from_a_derate_that_only_limited_its_reserves(tmp_path):
    """Derated to 40 MW, it sells them all as reserve. From 06:00 it is asked for, and runs at its minimum."""
    market = Market(tmp_path)
    market.unit("WIND", (200, 40), kind="wind")
    market.during("actuals", resource_id="WIND", mw=200)
    market.during("output_forecasts", resource_id="WIND", mw=200)
    dear = TURBINE | {"min_gen_usd_per_hour": 1600}
    market.unit("GT", (50, 80), non_synchronized_usd_per_mwh=2, normal_mw_per_minute=1, **dear)
    market.during("outages", resource_id="GT", available_mw=40, is_planned="true")
    market.require("ten_minute", 40)
    market.during("local_reliability", 6, 8, resource_id="GT", market="real_time")
    market.load(90)
    cleared = market.clear(real_time=True)
    assert (cleared.base_point("GT", "5:30"), cleared.base_point("GT", "6:30"), own(cleared, "GT")) == (0, 20, [])


def test_a_store_that_holds_enough_for_its_schedule_is_not_blamed_when_the_iso_takes_less(tmp_path):
    """It sells 12 MW until 01:00, and at 00:57 has the 0.6 MWh for that. A pickup spreads them over ten minutes."""
    market = Market(tmp_path)
    market.running("BASE", (5000, 40))
    market.store("STORE", 12, 40, 12, buys_at=0, sells_at=10, managed_by="self", end=1)
    market.during("corrective_actions", "0:57", "1:07", mode="small_reserve_pickup")
    market.load(100)
    cleared = market.clear(real_time=True)
    # 0.6 MWh over a sixth of an hour.
    assert (cleared.base_point("STORE", "0:57"), own(cleared, "STORE")) == (3.6, [])
