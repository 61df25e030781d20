"""Small day-ahead markets, each worked by hand."""

import shutil
from datetime import date

import pytest

from assets.common.clock import DAY
from tests.clearing.markets import PTID, Market
from tests.support import SHARED, needs_shared

GAS = {"min_gen_mw": 50, "min_gen_usd_per_hour": 2500}


@pytest.fixture
def market(tmp_path):
    return Market(tmp_path)


def test_a_start_holds_for_the_minimum_run_time_and_costs_more_when_cold(market):
    market.running("BASE", (100, 20))
    market.unit("GAS", (100, 50), **GAS, start_up_usd=100, on=-1, parameters={"min_run_hours": 3})
    market.add("start_up_costs", resource_id="GAS", hours_off=10, extra_usd=40)
    market.load(80, {10: 170})
    cleared = market.clear()
    # Off for an hour at midnight, so a start at 08:00 comes after 9 hours and is the last that is warm.
    assert cleared.mw("GAS")[7:12] == [0, 50, 50, 70, 0]
    assert cleared.lbmp()[9:12] == [20, 50, 20]
    # BASE: (21 × 80 + 2 × 30 + 100) × 20 = 36,800. GAS: 100 + 3 × 2,500 + 20 × 50 = 8,600.
    assert cleared.reports[0].cost_usd == pytest.approx(45_400)
    assert [(row["hour_beginning"][11:16], row["day_ahead_starts"]) for row in cleared.table("starts")] == [
        ("08:00", "1")
    ]


def test_a_cold_start_is_billed_at_its_own_cost_and_a_short_rest_is_not_taken(market):
    market.running("BASE", (100, 20))
    market.unit("GAS", (100, 50), **GAS, start_up_usd=100, on=-30, parameters={"min_down_hours": 3})
    market.add("start_up_costs", resource_id="GAS", hours_off=10, extra_usd=40)
    market.load(80, {10: 170, 13: 170})
    cleared = market.clear()
    assert cleared.mw("GAS")[9:15] == [0, 70, 50, 50, 70, 0]
    assert [row["start_up_usd"] for row in cleared.table("day_ahead_bids", resource_id="GAS")][9:12] == [
        "100",
        "140",
        "100",
    ]


def test_fractions_of_a_bid_count_and_schedules_are_in_the_tariffs_steps(market):
    market.running("BASE", (60.25, 20.01), min_gen_mw=10.5, min_gen_usd_per_hour=100.25)
    market.unit("GAS", (50, 30.5), min_gen_mw=0.5, min_gen_usd_per_hour=15.25, start_up_usd=0.75)
    market.load(80.4)
    cleared = market.clear()
    # An hour is 100.25 + 49.75 × 20.01 + 20.15 × 30.5 = 1,710.3225. BASE's limit is rounded down, and GAS makes it up.
    assert cleared.reports[0].cost_usd == pytest.approx(24 * 1_710.3225 + 0.75, abs=1e-4)
    assert [cleared.mw(name)[0] for name in ("BASE", "GAS", "LOAD_A")] == [60.2, 20.2, -80.4]


def test_a_response_rate_sets_the_price_of_the_hour_before(market):
    market.running("SLOW", (200, 20), normal_mw_per_minute=1)
    market.running("FAST", (200, 50))
    market.load(100, {5: 190})
    market.add("rulebook_parameters", parameter="least_response_share", value="0.005")
    cleared = market.clear()
    # One more MW at 04:00 costs 20, and lets SLOW replace one of FAST's at 05:00, which saves 30; 06:00 has slack.
    assert (cleared.mw("SLOW")[5], cleared.mw("FAST")[5], cleared.lbmp()[5]) == (160, 30, 50)
    assert cleared.lbmp()[4] + cleared.lbmp()[6] == 20 + 20 - 30


def test_reserves_are_priced_by_lost_opportunity_substitution_and_shortage(market):
    market.running("CHEAP", (100, 20), zone="F", spinning_usd_per_mwh=2, normal_mw_per_minute=3)
    market.running("DEAR", (100, 35))
    market.unit(
        "IDLE",
        (10, 900),
        min_gen_mw=5,
        min_gen_usd_per_hour=4500,
        thirty_minute_usd_per_mwh=6,
        parameters={"start_up_minutes": 30},
    )
    market.load(50, {0: 150})
    market.require("spinning", 20, 0, 1, "east")
    market.require("thirty_minute", 20, 1, 2)
    market.require("thirty_minute", 35, 2, 3)
    market.require("thirty_minute", 70, 3, 4)
    for from_mw, usd in ((0, 40), (25, 300)):
        market.add("demand_curves", product="thirty_minute", region="nyca", from_mw=from_mw, usd_per_mwh=usd)
    cleared = market.clear()
    # 00:00: CHEAP gives up 20 MW of energy, on which it would have made 35 − 20, and asks 2. Only the East pays that.
    assert (cleared.mw("CHEAP")[0], cleared.lbmp()[0]) == (80, 35)
    assert [cleared.lbmp(zone, "spinning_usd_per_mwh")[0] for zone in "AK"] == [0, 17]
    # 01:00: spinning at 2 stands in for 30-minute reserve at 6. 02:00: it runs out at 10 minutes × 3 MW.
    assert cleared.mw("CHEAP", "spinning_mw")[1:4] == [20, 30, 30]
    assert cleared.mw("IDLE", "thirty_minute_mw")[1:4] == [0, 5, 10]
    # 03:00: 70 − 30 − 10 is 30 short, which is on the demand curve's second step.
    assert (
        cleared.lbmp("A", "thirty_minute_usd_per_mwh")[1:4]
        == cleared.lbmp("A", "spinning_usd_per_mwh")[1:4]
        == [2, 6, 300]
    )
    assert "thirty_minute in nyca is short, by up to 30.00 MW, in the hour from 03:00" in cleared.warnings


def test_regulation_needs_room_below_as_well_as_above(market):
    market.running("CHEAP", (200, 20))
    market.running("DEAR", (100, 35), regulation_usd_per_mwh=4)
    market.load(100)
    market.require("regulation", 10)
    cleared = market.clear()
    # DEAR must make 10 MW that are worth 20, to be able to come down: 4 + 15.
    assert (cleared.mw("DEAR")[0], cleared.lbmp("A", "regulation_usd_per_mwh")[0]) == (10, 19)


def test_a_congested_line_and_losses_part_the_prices(market):
    market.network(("AB", "A", "B", 1), ("BC", "B", "C", 1), ("AC", "A", "C", 1, 80), loss_factors={"C": -0.05})
    market.running("WEST", (300, 20))
    market.running("MIDDLE", (300, 32), zone="B")
    market.load(150, {1: 60}, zone="C")
    cleared = market.clear()
    # Two thirds of C's 150 MW would take AC, and each MW from B takes a third off it: 100 − 60 / 3 = 80.
    assert (cleared.mw("MIDDLE")[0], cleared.mw("WEST")[0]) == (60, 97.5)
    # That costs 12 for a third of a MW, so the shadow price is 36, and C's congestion is two thirds of it.
    assert cleared.hourly("constraints", "shadow_usd_per_mwh")[0] == 36
    assert [cleared.lbmp(zone)[:2] for zone in "ABC"] == [[20, 20], [32, 20], [20 + 1 + 24, 21]]
    posted = cleared.table("20240715damlbmp_zone", Name="CENTRL")[0]
    assert list(posted.values()) == ["07/15/2024 00:00", "CENTRL", "61754", "45.00", "1.00", "-24.00"]


def test_a_contingency_and_an_interface_bind_before_any_line_is_full(market):
    market.network(("AB 1", "A", "B", 1, 100, 120), ("AB 2", "A", "B", 1, 100, 120), ("CA", "C", "A", 1))
    market.add("contingencies", contingency="first", branch="AB 1")
    market.add("interfaces", interface="NORTH", branch="CA", is_reversed=True, limit_mw=30)
    market.running("WEST", (300, 20))
    market.running("EAST", (300, 45), zone="B")
    market.running("NORTH", (300, 26), zone="C")
    market.load(160, zone="B")
    market.load(50, zone="C")
    cleared = market.clear()
    assert [cleared.mw(name)[0] for name in ("WEST", "EAST", "NORTH")] == [150, 40, 20]
    bound = cleared.postings.constraints["constraint", "contingency", "limit_mw", "shadow_usd_per_mwh"].unique()
    assert set(bound.rows()) == {("AB 2", "first", 120, 25), ("NORTH", None, 30, 6)}


def test_storage_fills_at_a_negative_price_but_never_burns_energy(market):
    market.unit("WIND", (200, -30), kind="wind")
    market.running("GAS", (200, 40))
    market.during("output_forecasts", 0, 1, resource_id="WIND", mw=200)
    market.during("output_forecasts", 1, resource_id="WIND", mw=0)
    market.store("BATTERY", 50, 16, 9, buys_at=0, sells_at=0, round_trip=0.8, beginning_energy_mwh=0)
    market.load(100)
    cleared = market.clear()
    # 16 MWh of room take 20 MW. Charging and discharging at once would have taken more.
    assert (cleared.mw("BATTERY")[0], cleared.mw("BATTERY", "level_mwh")[0], cleared.lbmp()[0]) == (-20, 16, -30)
    assert sum(cleared.mw("BATTERY")[1:]) == pytest.approx(16)


def test_self_managed_storage_and_fixed_units_get_what_they_bid(market):
    market.running("GAS", (300, 40), spinning_usd_per_mwh=3)
    market.store("BATTERY", 10, 5, 0, buys_at=5, sells_at=10, managed_by="self")
    market.unit("NUCLEAR", (90, 99), bid_mode="self_committed_fixed", min_gen_mw=60)
    market.during("self_schedules", 1, 2, resource_id="NUCLEAR", mw=75)
    market.unit("COGEN", (50, 45), bid_mode="iso_committed_fixed", spinning_usd_per_mwh=0)
    market.running("HYDRO", (80, 70))
    market.during("self_schedules", 1, 2, resource_id="HYDRO", mw=30)
    market.require("spinning", 10)
    market.load(200)
    cleared = market.clear()
    assert [cleared.mw(name)[:2] for name in ("BATTERY", "NUCLEAR", "HYDRO")] == [[10, 10], [60, 75], [0, 30]]
    assert cleared.lbmp("A", "spinning_usd_per_mwh")[0] == 3


def test_virtuals_capped_load_and_reductions_clear_against_the_stack(market):
    market.running("GAS", (100, 20), (200, 60))
    market.load(90, {1: 130, 2: 130, 3: 105})
    market.resource("LONG", "virtual_load", PTID["A"])
    market.resource("SHORT", "virtual_supply", PTID["A"])
    market.during("block_bids", 0, 1, resource_id="LONG", mw=25, usd_per_mwh=33)
    market.during("block_bids", 1, 2, resource_id="SHORT", mw=50, usd_per_mwh=41)
    market.during("block_bids", 4, 5, resource_id="LOAD_A", mw=30, usd_per_mwh=27, block="capped")
    market.resource("MILL", "demand_reduction", PTID["A"])
    market.add("net_benefit_thresholds", month="2024-07", threshold_usd_per_mwh=30)
    for start, end, mw in ((2, 3, 20), (6, 7, 20)):
        market.during(
            "day_ahead_bids",
            start,
            end,
            resource_id="MILL",
            normal_uol_mw=mw,
            reduction_usd_per_mwh=45,
            initiation_usd=299,
        )
    cleared = market.clear()
    assert (cleared.mw("LONG")[0], cleared.mw("SHORT")[1], cleared.mw("LOAD_A")[4]) == (-10, 30, -100)
    assert cleared.lbmp()[:5] == [33, 41, 60, 60, 27]
    # 20 × (60 − 45) = 300 just pays for the initiation.
    assert (cleared.mw("MILL")[2], cleared.mw("MILL")[6]) == (20, 0)
    assert [row["mw"] for row in cleared.table("day_ahead_schedules", resource_id="LONG")] == ["10"]


def test_a_wheel_pays_for_the_difference_and_a_bilateral_is_on_top(market):
    market.network(("AB", "A", "B", 1, 100))
    source = market.running("WEST", (300, 20))
    market.running("EAST", (300, 45), zone="B")
    market.load(120, zone="B")
    for name, kind, ptid, bus in (("IN", "import", 7001, "A"), ("OUT", "export", 7002, "B")):
        market.resource(name, kind, ptid)
        market.add("price_points", ptid=ptid, bus=bus)
    market.add("wheels", resource_id="OUT", import_id="IN")
    market.during("block_bids", 0, 1, resource_id="OUT", mw=30, usd_per_mwh=26)
    market.during("block_bids", 1, 2, resource_id="OUT", mw=30, usd_per_mwh=24)
    market.resource("PATH", "transmission", PTID["B"], source_ptid=source)
    market.during("bilateral_requests", 1, 2, resource_id="PATH", source_id="WEST", sink_id="LOAD_B", mw=40)
    cleared = market.clear()
    # The path is worth 45 − 20.
    assert (cleared.mw("IN")[:2], cleared.mw("OUT")[:2], cleared.mw("EAST")[:2]) == ([30, 0], [-30, 0], [50, 60])
    at_one = cleared.table("day_ahead_schedules", hour_beginning="2024-07-15T01:00:00-04:00")
    assert {row["resource_id"]: row["mw"] for row in at_one} == {
        "EAST": "60",
        "LOAD_B": "120",
        "PATH": "40",
        "WEST": "60",
    }
    assert [(row["resource_id"], float(row["mw"])) for row in cleared.table("bilateral_schedules")] == [
        ("WEST", 40),
        ("LOAD_B", 40),
    ]


def test_an_import_with_a_minimum_run_time_is_taken_whole(market):
    market.running("GAS", (100, 20), (200, 60))
    market.resource("IMPORT", "import", 7001)
    market.add("unit_parameters", resource_id="IMPORT", min_run_hours=2)
    market.during("day_ahead_bids", resource_id="IMPORT", normal_uol_mw=30, decremental_usd_per_mwh=30)
    market.load(80, {5: 125, 6: 105, 15: 110})
    cleared = market.clear()
    # Two hours cost 2 × 30 × (30 − 20) = 600 more. They save 30 × 40 = 1,200 at 05:00, but only 400 at 15:00.
    assert [hour for hour, mw in enumerate(cleared.mw("IMPORT")) if mw] == [5, 6]
    assert set(cleared.mw("IMPORT")) == {0, 30}


def test_later_passes_commit_for_the_forecast_and_for_local_reliability(market):
    market.running("BASE", (200, 20))
    market.unit("LOW_MINIMUM", (100, 90), min_gen_mw=10, min_gen_usd_per_hour=900, start_up_usd=100)
    market.unit("LOW_PRICE", (100, 25), min_gen_mw=50, min_gen_usd_per_hour=1300, start_up_usd=100)
    market.unit("TURBINE", (20, 80), min_gen_mw=5, min_gen_usd_per_hour=400, parameters={"start_up_minutes": 10})
    market.unit("CITY", (60, 70), zone="J", min_gen_mw=20, min_gen_usd_per_hour=1500)
    market.unit("ISLAND", (60, 70), zone="K", min_gen_mw=20, min_gen_usd_per_hour=1500)
    market.load(150)
    for start, end, mw in ((0, 12, 150), (12, 13, 215), (13, 17, 150), (17, 18, 260), (18, 24, 150)):
        market.during("load_forecasts", start, end, zone="A", mw=mw)
    market.during("local_reliability", 3, 5, resource_id="CITY")
    market.during("local_reliability", 7, 8, zone="K", mw=40)
    cleared = market.clear()
    # At 12:00 the turbine will do, and real time can start it. At 17:00 the cheapest to have on is taken.
    assert cleared.spans("commitments", commitment="reliability") == [("17:00", "18:00")]
    assert (cleared.mw("LOW_MINIMUM")[17], cleared.mw("BASE")[17], cleared.lbmp()[17]) == (10, 140, 20)
    assert not any(cleared.mw("TURBINE")) and not any(cleared.mw("LOW_PRICE"))
    assert cleared.spans("commitments", commitment="local_reliability") == [("03:00", "05:00"), ("07:00", "08:00")]


def test_what_cannot_be_kept_is_priced_at_its_penalty_and_told(market):
    market.network(("AB", "A", "B", 1, 90))
    market.running("WEST", (100, 20), min_gen_mw=40)
    market.load(50, {1: 95, 2: 120, 3: 30}, zone="B")
    market.during("outages", 4, 5, resource_id="WEST", available_mw=45, is_planned=True)
    cleared = market.clear()
    assert cleared.lbmp("B")[:5] == [20, 4_020, 10_000, -2_000, 10_000]
    assert cleared.mw("LOAD_B")[:5] == [-50, -95, -100, -30, -45]
    for told in (
        "load is not served, by up to 20.00 MW, in the hours from 02:00, 04:00",
        "AB is overloaded, by up to 10.00 MW, in the hours from 01:00, 02:00",
        "more output than can be taken, by up to 10.00 MW, in the hour from 03:00",
    ):
        assert told in cleared.warnings


def test_emergency_limits_are_used_only_where_load_would_go_unserved(market):
    market.running("GAS", (100, 20), (110, 30), normal_uol_mw=100)
    market.running("OIL", (50, 90))
    market.load(120, {1: 155})
    cleared = market.clear()
    assert (cleared.mw("GAS")[:2], cleared.mw("OIL")[:2], cleared.warnings) == ([100, 110], [20, 45], "")


def test_a_minimum_run_time_goes_on_over_midnight(tmp_path):
    market = Market(tmp_path, days=2)
    market.running("BASE", (100, 20))
    market.unit("GAS", (100, 50), **GAS, parameters={"min_run_hours": 3})
    market.load(80, {23: 170})
    cleared = market.clear(days=market.days[1:])
    assert cleared.mw("GAS")[:3] == [50, 50, 0]
    assert cleared.spans("commitments", resource_id="GAS", commitment="minimum_run") == [("00:00", "02:00")]


@pytest.mark.parametrize("is_called_off", [False, True])
def test_sre_starts_the_cheaper_long_unit_and_aborts_it_if_the_need_passes(tmp_path, is_called_off):
    market = Market(tmp_path, days=3)
    market.running("BASE", (200, 20))
    for name, usd in (("OIL", 9000), ("COAL", 30_000)):
        # Cheaper to run than BASE, which is no reason to start them.
        market.unit(
            name,
            (100, 5),
            min_gen_mw=10,
            min_gen_usd_per_hour=50,
            start_up_usd=usd,
            parameters={"start_up_minutes": 2880},
        )
    market.load(150)
    market.during("load_forecasts", zone="A", mw=150)
    for days_ahead in (3,) if is_called_off else (3, 2):
        market.during("load_forecasts", 48 + 16, 48 + 17, zone="A", mw=260, days_ahead=days_ahead)
    cleared = market.clear()
    aborted, third = cleared.table("aborted_starts", market.day + DAY), market.day + 2 * DAY
    committed = [(row["resource_id"], row["commitment"]) for row in cleared.table("commitments", third)]
    assert not any(cleared.mw("OIL"))
    if is_called_off:
        assert [list(row.values()) for row in aborted] == [["OIL", "2024-07-16", "9000", "48", "24", "true"]]
        assert committed == [("BASE", "self")]
    else:
        assert (aborted, committed) == ([], [("BASE", "self"), ("OIL", "reliability")])


@needs_shared
def test_with_no_forecast_given_it_is_made_from_nyisos_files(tmp_path):
    market = Market(tmp_path, date(2019, 12, 10))
    (tmp_path / "market").mkdir()
    for name in ("palIntegrated", "lfweather"):
        for path in (SHARED / "nyiso").rglob(f"2019*{name}*"):
            shutil.copy(path, tmp_path / "market")
    market.running("BASE", (1000, 20), zone="J")
    market.unit("STEAM", (9000, 50), zone="J", **GAS)
    market.load(900, zone="J")
    cleared = market.clear()
    # New York City draws between 4 and 7.5 GW on a December day, far more than was bid.
    assert all(4000 < mw < 7500 for mw in cleared.lbmp("J", "forecast_mw"))
    assert (cleared.spans("commitments", commitment="reliability"), cleared.warnings) == ([("00:00", "00:00")], "")
