"""Real time, worked by hand. Each market is cleared once, and has a rule to show in each of several hours."""

from datetime import date

import numpy as np
import pytest

from assets.clearing.real_time.horizon import rtd_edges
from tests.clearing.markets import Market

VARIABLE_BUS, HOURLY_BUS = 24065, 24063


def turbine(market, name, mw, usd, minutes, **parameters):
    """It runs at all its MW or not at all, and costs 10 to start."""
    block = {"min_gen_mw": mw, "min_gen_usd_per_hour": mw * usd, "start_up_usd": 10}
    market.unit(name, (mw, usd), **block, parameters={"start_up_minutes": minutes, **parameters})


def offer_import(market, name, start, end, mw, usd):
    market.during("real_time_bids", start, end, resource_id=name, energy_profile_mw=mw, decremental_usd_per_mwh=usd)


@pytest.fixture(scope="module")
def rtc(tmp_path_factory):
    """Load is 100 MW. BASE has 110 at 20, and any more at 200."""
    market = Market(tmp_path_factory.mktemp("rtc"))
    market.running("BASE", (110, 20), (400, 200))
    turbine(market, "TEN", 20, 60, 10)
    turbine(market, "THIRTY", 20, 50, 30)
    market.unit(
        "STEAM", (50, 30), min_gen_mw=50, min_gen_usd_per_hour=1500, end=1, parameters={"start_up_minutes": 600}
    )
    market.bid("STEAM", (50, 30), min_gen_mw=50, min_gen_usd_per_hour=1500, start=4, end=24)
    for name, hours, parameters in (
        ("LONG", (7, 10), {"min_run_hours": 4}),
        ("QUALIFIED", (10, 13), {"is_min_run_qualified": True}),
    ):
        turbine(market, name, 60, 21, 10, **parameters)
        market.rows["day_ahead_bids"][-1] |= {
            "start": market.at(hours[0]).isoformat(),
            "end": market.at(hours[1]).isoformat(),
        }
    for name, ptid in (("BY_QUARTER", VARIABLE_BUS), ("BY_HOUR", HOURLY_BUS)):
        market.resource(name, "import", ptid)
        market.add("unit_parameters", resource_id=name, is_variably_scheduled=True)
    offer_import(market, "BY_QUARTER", 14, 15, 15, 25)
    offer_import(market, "BY_HOUR", 16, 17, 15, 25)
    market.unit(
        "FIXED", (30, 25), bid_mode="iso_committed_fixed", start=18, end=19, parameters={"start_up_minutes": 10}
    )
    market.during("outages", "2:05", 4, resource_id="BASE", available_mw=60)
    market.running("SPARE", (100, 300))
    market.during("local_reliability", 21, 22, resource_id="STEAM", market="real_time")
    actual = {
        0: 100,
        "7:30": 170,
        "7:45": 100,
        10: 170,
        "10:15": 100,
        "14:15": 120,
        "14:30": 100,
        "16:15": 120,
        "16:30": 100,
    }
    market.load(100, {0: 160}, actual=actual | {18: 120, "18:05": 117, "18:10": 114, "18:15": 100})
    return market.clear(real_time=True)


def test_rtc_keeps_scucs_commitment_though_the_load_does_not_come(rtc):
    assert (rtc.mw("STEAM")[0], rtc.base_point("STEAM", "0:30"), rtc.base_point("BASE", "0:30")) == (50, 50, 50)


def test_rtc_starts_ten_and_thirty_minute_units_each_with_its_lead(rtc):
    # BASE is derated at 02:05. The next run begins at 02:15 and posts at 02:30, and starts follow 15 and 30 minutes on.
    assert rtc.spans("commitments", resource_id="TEN", market="real_time") == [("02:45", "04:00")]
    assert rtc.spans("commitments", resource_id="THIRTY", market="real_time") == [("03:00", "04:00")]
    assert [
        (row["hour_beginning"][11:16], row["real_time_starts"]) for row in rtc.table("starts", resource_id="TEN")
    ] == [("02:00", "1")]


def test_rtc_takes_a_minimum_run_time_as_an_hour_at_most_or_two_if_qualified(rtc):
    minutes = {
        name: sum(rtc.base_point(name, f"{hour}:{minute}") > 0 for hour in range(7, 13) for minute in (0, 15, 30, 45))
        * 15
        for name in ("LONG", "QUALIFIED")
    }
    assert minutes == {"LONG": 60, "QUALIFIED": 120}


def test_rtc_schedules_an_import_by_the_quarter_only_at_a_bus_that_allows_it(rtc):
    # 10 MW for a quarter hour save (200 − 25) / 4 each, and the other three quarters cost (25 − 20) × 3 / 4.
    assert [rtc.base_point("BY_QUARTER", f"14:{minute}") for minute in (0, 15, 30, 45)] == [0, 10, 0, 0]
    assert [rtc.base_point("BY_HOUR", f"16:{minute}") for minute in (0, 15, 30, 45)] == [10, 10, 10, 10]


def test_rtc_schedules_an_iso_committed_fixed_unit_and_rtd_leaves_it_there(rtc):
    # The quarter's mean load is 117.
    assert [rtc.base_point("FIXED", f"18:{minute}") for minute in (0, 5, 10)] == [7, 7, 7]
    assert [rtc.base_point("BASE", f"18:{minute}") for minute in (0, 5, 10)] == [113, 110, 107]


def test_a_unit_asked_for_after_the_day_ahead_market_runs_for_local_reliability(rtc):
    assert rtc.spans("commitments", commitment="local_reliability", market="real_time") == [("21:00", "22:00")]


@pytest.mark.parametrize(
    ("minute", "steps"), [(0, [5, 10, 15, 15, 15]), (5, [5, 5, 15, 15, 15]), (10, [5, 5, 10, 15, 15])]
)
def test_rtd_looks_60_55_or_50_minutes_ahead(minute, steps):
    assert (np.diff(rtd_edges(3600 + 60 * minute)) // 60).tolist() == steps


@pytest.fixture(scope="module")
def rtd(tmp_path_factory):
    """Load is 100 MW. SLOW has 200 at 20 and moves 10 in five minutes; FAST has 60 at 50."""
    market = Market(tmp_path_factory.mktemp("rtd"))
    market.running("SLOW", (200, 20), normal_mw_per_minute=2)
    market.running("FAST", (60, 50))
    market.unit("WIND", (150, -10), kind="wind", start=6, end=8)
    market.during("actuals", 0, 7, resource_id="WIND", mw=9, forecast_mw=5)
    market.during("actuals", 7, resource_id="WIND", mw=140)
    market.store("SELF", 12, 10, 2.5, buys_at=0, sells_at=1, managed_by="self", start=9, end=10)
    market.store("MANAGED", 12, 10, 1, buys_at=-99, sells_at=1, start=11, end=12)
    market.during("outages", "11:30", 12, resource_id="SLOW", available_mw=60, is_planned=True)
    market.store("RESERVE", 12, 10, 4, buys_at=-99, sells_at=999, start=13, end=14)
    market.require("spinning", 200, 13, 14)
    regulation = {"regulation_usd_per_mwh": 3, "movement_usd_per_mw": 0.25}
    market.resource("AGC", "generator", 2001, zone="A")
    market.bid(
        "AGC", (40, 30), table="real_time_bids", bid_mode="self_committed_flexible", start=15, end=17, **regulation
    )
    market.require("regulation", 8, 15, 17)
    market.during("strays", "15:30", "15:35", resource_id="SLOW", mw=-3)
    turbine(market, "TEN", 40, 80, 10)
    market.rows["day_ahead_bids"][-1] |= {"start": market.at(19).isoformat(), "start_up_usd": 400}
    market.during("outages", "20:05", "20:10", resource_id="SLOW", available_mw=25)
    actual = {2: 125, "2:05": 100, "15:15": (105, 100), "15:20": 100, 16: (111, 100), "16:05": 100}
    market.load(100, actual=actual)
    return market.clear(real_time=True)


def test_rtd_moves_a_unit_from_its_last_output_at_its_response_rate(rtd):
    assert [rtd.base_point("SLOW", time) for time in ("1:55", "2:00", "2:05")] == [100, 110, 100]
    assert (rtd.base_point("FAST", 2), rtd.price(2)) == (15, 50)


def test_wind_gives_what_there_is_unless_it_is_dispatched_down(rtd):
    assert [rtd.base_point("WIND", "6:30", column) for column in ("mw", "actual_mw")] == [5, 9]
    # It could give 140, but takes SLOW's place only as fast as that comes down.
    before = rtd.base_point("SLOW", "7:05")
    assert [rtd.base_point("WIND", "7:10", column) for column in ("mw", "actual_mw")] == [100 - (before - 10)] * 2
    assert rtd.spans("events", event="output_limit") == [("07:00", "08:00")]


def test_rtd_cuts_a_self_managed_stores_limit_to_its_level(rtd):
    # 2.5 MWh are two intervals at 12 MW and one at 6. SLOW can give way by only 10 at first.
    assert [rtd.base_point("SELF", f"9:{minute}") for minute in (0, 5, 10, 15)] == [10, 12, 8, 0]


def test_rtd_saves_a_managed_stores_energy_for_the_dear_half_hour_that_it_sees_ahead(rtd):
    given = [rtd.base_point("MANAGED", f"11:{minute}") for minute in range(0, 60, 5)]
    # Its 1 MWh is 12 MW for one interval. The price is 20 until SLOW's planned derate at 11:30, and then 50.
    assert (sum(given[:6]), sum(given[6:])) == (0, pytest.approx(12))


def test_a_store_holds_only_the_reserve_that_it_could_keep_up_for_an_hour(rtd):
    assert rtd.base_point("RESERVE", 13, "spinning_mw") == 4


def test_regulation_takes_up_forecast_error_and_straying_as_far_as_it_reaches(rtd):
    assert [rtd.base_point("AGC", time, "actual_mw") for time in ("15:10", "15:15", "15:30", 16)] == [8, 13, 11, 16]
    assert rtd.real_time("totals", 16)["control_error_mw"] == -3
    moved = {row["start"][11:16]: row["movement_mw"] for row in rtd.table("regulation_performance")}
    assert [moved[time] for time in ("15:10", "15:15", "15:20")] == ["0", "5", "5"]
    assert rtd.spans("events", event="regulating") == [("15:00", "17:00")]


def test_an_idle_ten_minute_unit_sets_the_price_when_load_cannot_be_met_and_is_then_started(rtd):
    # 25 + 60 MW leave 15 unserved. TEN offers them at (400 + 40 × 80) / 40 = 90. It cannot come down in the 50
    # minutes that follow, ten times as long, in which it displaces others.
    assert (rtd.real_time("totals", "20:05")["unserved_mw"], rtd.base_point("TEN", "20:05")) == (15, 0)
    assert 90 + 10 * (90 - 50) <= rtd.price("20:05") <= 90 + 10 * (90 - 20)
    assert rtd.base_point("TEN", "20:10") == 40


@pytest.fixture(scope="module")
def cam(tmp_path_factory):
    """Load of 300 MW in B is met by BIG's 120 at 10 and WEST's 150 at 20 from A, and by NUCLEAR's 30."""
    market = Market(tmp_path_factory.mktemp("cam"))
    market.network(("AB 1", "A", "B", 1, 230), ("AB 2", "A", "B", 1, 230), ("BK", "B", "K", 1))
    market.add("market_settings", small_pickup_mw=50, large_pickup_mw=100)
    market.running("BIG", (120, 10))
    rates = {"normal_mw_per_minute": 4, "emergency_mw_per_minute": 6, "regulation_usd_per_mwh": 1}
    market.running("WEST", (300, 20), **rates)
    market.running("EAST", (60, 40), (70, 45), zone="B", normal_uol_mw=60)
    fixed = {"bid_mode": "self_committed_fixed", "min_gen_mw": 30, "normal_uol_mw": 30, "normal_mw_per_minute": 1}
    market.unit("NUCLEAR", (38, 70), zone="K", **fixed)
    turbine(market, "TEN", 40, 60, 10)
    market.rows["price_points"][-1]["bus"] = market.rows["resources"][-1]["zone"] = "B"
    market.require("regulation", 5)
    market.during("outages", "2:02:30", "2:12:30", resource_id="BIG")
    market.during("outages", "5:01", "5:11", resource_id="BIG", available_mw=65)
    market.during("outages", "8:07", 9, branch="AB 2")
    market.during("corrective_actions", 11, "11:15", mode="max_gen_pickup", region="long_island")
    market.during("outages", 14, "14:20", resource_id="BIG")
    market.during("corrective_actions", 14, "14:05", mode="base_points_asap_commit")
    market.during("outages", 17, "17:05", resource_id="BIG")
    market.during("corrective_actions", 17, "17:05", mode="base_points_asap")
    market.during("corrective_actions", 20, "20:10", mode="large_reserve_pickup")
    market.during("corrective_actions", 22, "22:10", mode="small_reserve_pickup")
    for name in ("BIG", "EAST"):
        market.during("outages", 23, resource_id=name)
    market.during("corrective_actions", "23:20", "23:30", mode="small_reserve_pickup")
    market.load(300, zone="B", actual={20: 290, "20:10": 300, 22: 290, "22:10": 300, "23:20": 100})
    return market.clear(real_time=True)


def intervals(cleared, hour, count):
    rows = cleared.postings.totals.filter(market="real_time").rows(named=True)
    start = cleared.market.at(hour)
    return [((row["end"] - start).total_seconds(), row["run"]) for row in rows if row["start"] >= start][:count]


def test_a_trip_sets_off_a_ten_minute_pickup_and_resequencing_leads_back_to_the_grid(cam):
    assert intervals(cam, 2, 4) == [(150, "rtd"), (750, "large_reserve_pickup"), (900, "resequencing"), (1200, "rtd")]
    assert cam.spans("events", event="large_reserve_pickup")[0] == ("02:02:30", "02:12:30")
    assert cam.spans("events", event="uol_reduced")[0] == ("02:02:30", "02:12:30")


def test_a_reserve_pickup_uses_emergency_rates_and_schedules_no_regulation(cam):
    # WEST adds 6 × 10 MW, and EAST the other 60. NUCLEAR stays.
    assert [cam.base_point(name, "2:05") for name in ("BIG", "WEST", "EAST", "NUCLEAR")] == [0, 210, 60, 30]
    assert [cam.base_point("WEST", time, "regulation_mw") for time in (2, "2:05", "2:13")] == [5, 0, 5]
    # A loss of 55 MW is a small event.
    assert (intervals(cam, 5, 2)[1], cam.base_point("WEST", "5:05")) == ((660, "small_reserve_pickup"), 205)


def test_a_pickup_starts_a_ten_minute_unit_and_stops_it_only_if_there_is_too_much(cam):
    # With EAST out too, WEST's 210 and NUCLEAR's 30 are not enough. Then load falls to 100, faster than WEST can.
    assert [cam.base_point("TEN", time) for time in ("22:55", 23, "23:15", "23:20")] == [0, 40, 40, 0]


def test_only_a_small_pickup_may_lower_a_base_point(cam):
    assert (cam.base_point("WEST", 20), cam.base_point("WEST", 22)) == (150, 140)
    assert cam.price(20) == 20


def test_a_lost_line_brings_new_base_points_at_once(cam):
    # 270 MW must fall to 230, and WEST can shed only 20 of it in five minutes.
    assert intervals(cam, 8, 4) == [(300, "rtd"), (420, "rtd"), (720, "base_points_asap"), (900, "resequencing")]
    assert [cam.base_point(name, "8:08") for name in ("BIG", "WEST", "EAST")] == [100, 130, 40]
    assert (cam.price("8:08", "A"), cam.price("8:08", "B")) == (10, 40)


def test_a_maximum_generation_pickup_drives_even_a_fixed_unit_to_its_emergency_limit(cam):
    assert [cam.base_point("NUCLEAR", f"11:{minute}") for minute in (0, 5, 10, 15, 20)] == [35, 38, 38, 33, 30]
    assert (cam.base_point("EAST", 11), cam.price(11)) == (0, 20)
    assert cam.spans("events", event="max_gen_pickup", zone="K") == [("11:00", "11:15")]


def test_base_points_asap_commits_only_in_the_mode_that_may(cam):
    # WEST's 170, EAST's 60 and NUCLEAR's 30 leave 40 MW unserved. TEN is up within ten minutes.
    assert [cam.base_point("TEN", time) for time in (14, "14:05")] == [0, 40]
    assert [cam.base_point("TEN", time) for time in (17, "17:05")] == [0, 0]
    assert cam.price(17, "B") == 10_000


@pytest.fixture(scope="module")
def scd(tmp_path_factory):
    market = Market(tmp_path_factory.mktemp("scd"), date(2001, 7, 16))
    market.running("BASE", (110, 20), (400, 200), zone="F", spinning_usd_per_mwh=2)
    market.require("spinning", 280, 9, 10, "east")
    market.running("SPARE", (100, 300))
    turbine(market, "TEN", 20, 60, 10)
    turbine(market, "LONG", 20, 50, 10, min_run_hours=3)
    market.rows["day_ahead_bids"][-1]["start"] = market.at(14).isoformat()
    market.during("outages", "2:05", 6, resource_id="BASE", available_mw=80)
    market.resource("IMPORT", "import", VARIABLE_BUS)
    market.add("unit_parameters", resource_id="IMPORT", is_variably_scheduled=True)
    offer_import(market, "IMPORT", 9, 10, 15, 25)
    market.load(100, actual={9: 110, "9:15": 130, "9:30": 110, 10: 100, 15: 150, 16: 100})
    return market.clear(real_time=True)


def test_bme_commits_by_the_hour_ninety_minutes_ahead(scd):
    # The evaluation for 03:00 ran at 01:30, before the derate; the one for 04:00 ran at 02:30.
    assert scd.spans("commitments", resource_id="TEN", market="real_time")[0] == ("04:00", "06:00")


def test_bme_keeps_the_bids_minimum_run_time_and_schedules_imports_hourly(scd):
    assert sum(scd.base_point("LONG", hour) > 0 for hour in range(14, 20)) == 3
    # The hour's mean load is 115.
    assert [scd.base_point("IMPORT", f"9:{minute}") for minute in (0, 15, 30, 45)] == [5, 5, 5, 5]


def test_scd_dispatches_energy_alone_and_reserves_keep_the_day_ahead_price(scd):
    assert scd.real_time("totals", "9:15")["run"] == "scd"
    # 130 MW less the import's 5. BASE keeps 280 of its 400 in reserve, and so loses 300 − 200 on each.
    assert (scd.base_point("BASE", "9:15"), scd.base_point("SPARE", "9:15"), scd.price("9:15")) == (120, 5, 300)
    assert {(row["reduction_mw"], row["cost_usd_per_mwh"]) for row in scd.table("lost_opportunity")} == {("280", "100")}
    assert scd.price("9:15", "F", "spinning_usd_per_mwh") == scd.lbmp("F", "spinning_usd_per_mwh")[9] == 2
