"""The choice sees every bid that is paid, takes reserves from those who can give them, and says why a unit is on."""

import pytest

from assets.common.problems import Refusal
from tests.clearing.markets import Market

GAS = {"min_gen_mw": 50, "min_gen_usd_per_hour": 4000}


@pytest.fixture
def market(tmp_path):
    market = Market(tmp_path)
    market.running("BASE", (1000, 40), spinning_usd_per_mwh=12, regulation_usd_per_mwh=12)
    market.load(500)
    return market


def test_regulation_is_chosen_with_its_movement_bid_and_is_not_paid_for_movement_twice(market):
    for name, capacity, movement in (("GREEDY", 5, 500), ("FAIR", 5.01, 0.1)):
        market.running(name, (100, 40), regulation_usd_per_mwh=capacity)
        bid = {"regulation_usd_per_mwh": capacity, "movement_usd_per_mw": movement}
        market.bid(name, (100, 40), table="real_time_bids", bid_mode="self_committed_flexible", **bid)
    market.require("regulation", 20)
    cleared = market.clear(real_time=True)
    # FAIR asks 5.01 + 13 × 0.10 = 6.31, which is less than BASE's 12. The 1.30 is paid as movement.
    assert (cleared.mw("GREEDY", "regulation_mw")[9], cleared.base_point("FAIR", 9, "regulation_mw")) == (20, 20)
    assert cleared.price(9, column="regulation_usd_per_mwh") == 5.01
    assert cleared.spans("events", event="own_limit", resource_id="GREEDY") == [("00:00", "00:00")]


def long_starts(folder, third_day_usd):
    """The third day needs one of two units. STEADY bids $70 for its 50 MW, and SWITCH $60 on the first two days."""
    market = Market(folder, days=3)
    market.running("BASE", (200, 40))
    bid = {"min_gen_mw": 50, "start_up_usd": 1000}
    two_days = {"parameters": {"start_up_minutes": 2880}}
    market.unit("STEADY", (100, 600), min_gen_usd_per_hour=3500, **bid, **two_days)
    market.unit("SWITCH", (100, 600), min_gen_usd_per_hour=3000, end=48, **bid, **two_days)
    market.bid("SWITCH", (100, 600), min_gen_usd_per_hour=50 * third_day_usd, start=48, **bid)
    market.load(150)
    market.during("load_forecasts", 0, 48, zone="A", mw=150)
    market.during("load_forecasts", 48, zone="A", mw=260)
    return market


def test_a_long_start_is_chosen_on_the_bid_of_the_day_on_which_it_runs(tmp_path):
    market = long_starts(tmp_path, 500)
    cleared = market.clear(days=market.days[2:])
    assert (cleared.mw("STEADY")[0], cleared.mw("SWITCH")[0]) == (50, 0)


def test_and_is_held_to_that_bid_if_it_is_raised_once_the_start_is_under_way(tmp_path):
    market = long_starts(tmp_path, 60)
    market.clear(days=market.days[:2])
    cleared = long_starts(tmp_path, 500).clear(days=market.days[2:])
    last_bid = cleared.table("day_ahead_bids", resource_id="SWITCH")[-1]
    assert (cleared.mw("SWITCH")[0], last_bid["min_gen_usd_per_hour"]) == (50, "3000")
    assert "SWITCH is held to the start-up and minimum generation bids" in cleared.warnings


def test_a_unit_that_must_rest_or_has_no_water_holds_no_reserve(market):
    quick = {"non_synchronized_usd_per_mwh": 2, "min_gen_mw": 10, "min_gen_usd_per_hour": 900}
    market.unit("TURBINE", (80, 90), on=-1, parameters={"start_up_minutes": 10, "min_down_hours": 3}, **quick)
    market.during("local_reliability", 10, 11, resource_id="TURBINE")
    market.unit("RIVER", (80, 90), kind="run_of_river", parameters={"start_up_minutes": 10}, **quick)
    market.during("output_forecasts", resource_id="RIVER", mw=15)
    market.require("ten_minute", 200)
    cleared = market.clear()
    # It has rested at 02:00, runs from 10:00 to 11:00, and has rested again at 14:00.
    assert [hour for hour, mw in enumerate(cleared.mw("TURBINE", "non_synchronized_mw")) if not mw] == [
        *(0, 1),
        *(10, 11, 12, 13),
    ]
    assert set(cleared.mw("RIVER", "non_synchronized_mw")) == {15}


def test_only_the_qualified_spin_or_regulate(market):
    offers = {"spinning_usd_per_mwh": 1, "regulation_usd_per_mwh": 1, "thirty_minute_usd_per_mwh": 0.5}
    members = {
        "DIESELS": ("generator", "demand_side"),
        "CELLS": ("storage", "storage"),
        "FACTORIES": ("demand_side",),
        "MIXED": ("storage", "demand_side"),
        "PANELS": ("solar", "storage"),
        "UNKNOWN": (),
    }
    for name, types in members.items():
        ptid = market.running(name, (10, 40), kind="der_aggregation", **offers)
        for number, member in enumerate(types):
            row = {"member_id": f"{name} {number}", "member_type": member, "ptid": ptid, "injection_mw": 5}
            market.add("aggregation_members", resource_id=name, **row)
    for name, count in (("ONE_UNIT", 1), ("TWO_UNITS", 2)):
        market.running(name, (10, 40), kind="btm_ng", parameters={"generating_units": count}, **offers)
    for hour, product in enumerate(("spinning", "regulation", "thirty_minute")):
        market.require(product, 100, hour, hour + 1)
    cleared = market.clear()
    names = [*members, "ONE_UNIT", "TWO_UNITS"]
    for hour, product in enumerate(("spinning", "regulation")):
        awarded = {name for name in names if cleared.mw(name, f"{product}_mw")[hour]}
        assert awarded == {"CELLS", "FACTORIES", "UNKNOWN", "ONE_UNIT"}
    assert [name for name in names if not cleared.mw(name, "thirty_minute_mw")[2]] == ["PANELS"]
    assert "TWO_UNITS bids spinning reserve or regulation, for which it is not qualified" in cleared.warnings
    assert "UNKNOWN bids spinning reserve or regulation, and is taken to be qualified" in cleared.warnings


def test_hours_held_from_yesterday_are_a_minimum_run_only_if_nobody_wants_the_unit_today(market):
    for name, zone in (("ASKED", "A"), ("ASKED_LATE", "A"), ("ASKED_LATER", "A"), ("IN_ZONE", "K"), ("ALONE", "A")):
        market.unit(name, (100, 80), zone=zone, **GAS, on=2, parameters={"min_run_hours": 4})
    market.during("local_reliability", 0, 1, resource_id="ASKED")
    market.during("local_reliability", 0, 2, resource_id="ASKED_LATE", market="real_time")
    market.during("local_reliability", 18, 22, resource_id="ASKED_LATER")
    market.during("local_reliability", 0, 2, zone="K", mw=100)
    cleared = market.clear()
    assert {name: cleared.mw(name, "commitment")[:2] for name in cleared.postings.schedules["resource_id"]} == {
        "ASKED": ["local_reliability", "iso"],
        "ASKED_LATE": ["local_reliability"] * 2,
        "ASKED_LATER": ["iso"] * 2,
        "IN_ZONE": ["local_reliability"] * 2,
        "ALONE": ["minimum_run"] * 2,
        "BASE": ["self"] * 2,
        "LOAD_A": [None] * 2,
    }


def test_a_self_schedule_of_zero_is_off_and_a_derate_leaves_the_rest(market):
    market.unit("COGEN", (100, 60), bid_mode="self_committed_fixed", **GAS)
    market.during("self_schedules", 0, 8, resource_id="COGEN", mw=0)
    market.during("self_schedules", 8, resource_id="COGEN", mw=100)
    market.during("self_schedules", "10:05", 11, resource_id="COGEN", mw=0, market="real_time")
    market.during("self_schedules", 3, 4, resource_id="COGEN", mw=60, market="real_time")
    market.during("outages", 12, 13, resource_id="COGEN", available_mw=70, is_planned=True)
    cleared = market.clear(real_time=True)
    assert [cleared.mw("COGEN")[hour] for hour in (0, 8, 12)] == [0, 100, 70]
    assert [cleared.base_point("COGEN", time) for time in (2, 3, 10, "10:05", 11, 12)] == [0, 60, 100, 0, 100, 70]


def test_a_self_schedule_between_zero_and_the_minimum_is_refused(market):
    market.unit("COGEN", (100, 60), bid_mode="self_committed_fixed", **GAS)
    market.during("self_schedules", resource_id="COGEN", mw=20)
    with pytest.raises(Refusal, match="COGEN schedules 20 MW, but its bid begins at 50"):
        market.clear()
