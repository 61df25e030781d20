"""Which day-ahead bids count: those that stand from earlier days, and not those that lack a reserve bid."""

from datetime import date

import pytest

from assets.common.clock import DAY
from assets.common.problems import Refusal
from tests.clearing.markets import Market


def long_market(folder, day, days, **parameters):
    """OLD bids only on the first day: $10, but $15 from 01:00 and $18 from 02:00 by the clock, for an hour each."""
    market = Market(folder, day, days)
    market.running("DEAR", (100, 50))
    market.running("OLD", (100, 10), end=1, parameters=parameters)
    first = Market(folder, day).hours
    hours = [(1, 2, 15), (2, first, 10)] if first == 23 else [(1, 2, 15), (2, 3, 18), (3, first, 10)]
    for start, end, usd in hours:
        market.bid("OLD", (100, usd), bid_mode="self_committed_flexible", start=start, end=end)
    market.load(60)
    return market


def prices_on(market, index):
    day = market.day + DAY * index
    market.add("initial_states", resource_id="DEAR", day=day, is_on=True)
    return market.clear(days=[day]).lbmp()


@pytest.mark.parametrize(
    ("parameters", "days_later", "usd"),
    [
        ({"bids_stand": False}, 1, 50),
        ({"bids_stand": True}, 9, 10),
        ({"bids_stand": True}, 10, 50),
        ({"bids_stand": True, "nyca_capacity_mw": 100}, 10, 10),
    ],
)
def test_a_bid_stands_for_nine_days_and_is_then_renewed_only_for_a_capacity_supplier(
    tmp_path, parameters, days_later, usd
):
    assert prices_on(long_market(tmp_path, date(2024, 7, 25), 11, **parameters), days_later)[12] == usd


@pytest.mark.parametrize(
    ("first", "days_later", "prices"),
    [
        (date(2024, 11, 2), 1, [10, 15, 15, 18, 10]),
        (date(2024, 3, 9), 1, [10, 15, 10, 10, 10]),
        (date(2024, 3, 10), 1, [10, 15, 15, 10, 10]),
    ],
    ids=["into a long day", "into a short day", "from a short day"],
)
def test_a_standing_bid_keeps_its_clock_times(tmp_path, first, days_later, prices):
    market = long_market(tmp_path, first, 2, bids_stand=True)
    assert prices_on(market, days_later)[:5] == prices


def test_a_later_bid_replaces_it_and_a_limit_of_zero_withdraws_it(tmp_path):
    market = long_market(tmp_path, date(2024, 7, 15), 5, bids_stand=True)
    market.bid("OLD", (100, 30), start=24, end=48)
    market.bid("OLD", (100, 30), start=72, end=96, normal_uol_mw=0, emergency_uol_mw=0)
    cleared = market.clear(days=market.days[2:3])
    assert cleared.lbmp()[12] == 30
    assert len(cleared.table("day_ahead_bids", resource_id="OLD")) == 24
    assert prices_on(market, 4)[12] == 50


def test_a_day_with_only_standing_bids_begins_where_the_day_before_ended(tmp_path):
    market = Market(tmp_path, days=2)
    market.running("BASE", (100, 20), end=24, parameters={"bids_stand": True})
    slow = {"bids_stand": True, "min_run_hours": 6}
    market.unit("PEAK", (50, 60), end=24, min_gen_mw=10, min_gen_usd_per_hour=600, parameters=slow)
    market.load(80, {22: 120, 23: 120})
    # Started at 22:00 for two hours' need, it owes four more. Or it began at 18:00, which costs the first day more.
    assert market.clear(days=market.days[1:]).mw("PEAK")[:5] == [10, 10, 10, 10, 0]


def test_a_standing_bid_with_a_bad_row_is_refused_and_not_passed_over(tmp_path):
    market = long_market(tmp_path, date(2024, 7, 15), 4, bids_stand=True)
    market.rows["day_ahead_bids"][-1]["step_1_mw"] = "many"
    with pytest.raises(Refusal, match=r"day_ahead_bids\.csv, line 6"):
        prices_on(market, 3)


@pytest.mark.parametrize(
    ("rejects", "rulebook", "usd", "told"),
    [
        (False, None, 10, "The ISO would reject such a bid"),
        (True, None, 50, "CHEAP. Their bids for the day were rejected"),
        (True, "scd-2001", 10, None),
    ],
)
def test_a_bid_with_no_reserve_bid_is_told_of_or_rejected(tmp_path, rejects, rulebook, usd, told):
    market = Market(tmp_path)
    market.running("CHEAP", (100, 10))
    market.running("DEAR", (100, 50), spinning_usd_per_mwh=1)
    market.unit("FIXED", (5, 5), bid_mode="iso_committed_fixed")
    market.unit("WIND", (5, 0), kind="wind")
    market.load(60)
    market.require("spinning", 10)
    market.add("market_settings", rejects_bids_without_reserves=rejects)
    cleared = market.clear(rulebook=rulebook)
    assert cleared.lbmp()[0] == usd
    assert told in cleared.warnings if told else cleared.warnings == ""
    assert bool(cleared.table("day_ahead_bids", resource_id="CHEAP")) == (usd == 10)


@pytest.mark.parametrize(("min_run_hours", "mw"), [(1, [20, 20, 0, 0]), (4, [0] * 4)])
def test_a_bilaterals_minimum_run_time_keeps_it_from_taking_only_its_good_hours(tmp_path, min_run_hours, mw):
    market = Market(tmp_path)
    market.running("BASE", (200, 20), zone="J")
    market.load(100, zone="J")
    market.trader("HYDRO", "import", 24063)
    market.resource("TIE", "transmission", market.rows["resources"][1]["ptid"], source_ptid=24063)
    market.add("unit_parameters", resource_id="TIE", min_run_hours=min_run_hours)
    market.during("bilateral_requests", 8, 12, resource_id="TIE", source_id="HYDRO", sink_id="LOAD_J", mw=20)
    # Two hours save $10 a MWh, and two lose $11.
    for start, usd in ((8, 10), (10, 31)):
        bid = {"normal_uol_mw": 20, "decremental_usd_per_mwh": usd}
        market.during("day_ahead_bids", start, start + 2, resource_id="HYDRO", **bid)
    cleared = market.clear()
    assert [float(row["mw"]) for row in cleared.table("bilateral_schedules", resource_id="HYDRO")] == mw
    # What is not delivered, the load buys from the market.
    bought = cleared.table("day_ahead_schedules", resource_id="LOAD_J")[8:12]
    assert [float(row["mw"]) for row in bought] == [120 - each for each in mw]


@pytest.mark.parametrize(("rulebook", "usd"), [("der-2024", 25), ("der-draft", 25.01)])
def test_a_reduction_at_the_margin_sets_the_least_price_that_its_text_pays(tmp_path, rulebook, usd):
    market = Market(tmp_path)
    market.running("BASE", (200, 20), (400, 100), zone="J")
    market.aggregation("SHOPS", (6, 10), members=[("demand_side", 0, 6)])
    market.load(203, zone="J")
    market.add("net_benefit_thresholds", month="2024-07", threshold_usd_per_mwh=25)
    assert market.clear(rulebook=rulebook).lbmp()[0] == usd


def test_the_demand_side_needs_75_dollars_to_offer_in_real_time_with_no_award(tmp_path):
    market = Market(tmp_path)
    market.running("BASE", (200, 100), zone="J")
    market.load(150, zone="J")
    market.add("net_benefit_thresholds", month="2024-07", threshold_usd_per_mwh=25)
    market.standby()
    for start, usd in ((1, 74.99), (2, 75)):
        market.bid("MILL", (10, usd), table="real_time_bids", start=start, end=start + 1, normal_mw_per_minute=10)
    cleared = market.clear(real_time=True)
    assert [cleared.base_point("MILL", time) for time in ("1:30", "2:30")] == [0, 10]
    assert "MILL's real-time bid is rejected where it has no award" in cleared.warnings
