"""What the day-ahead market counts on, real time can use, and what goes missing is made up by the in-day SRE."""

import pytest

from assets.common.clock import DAY
from tests.clearing.markets import Market

STEAM = {"min_gen_mw": 20, "min_gen_usd_per_hour": 1200, "start_up_usd": 100}


@pytest.fixture(scope="module")
def counted(tmp_path_factory):
    """BASE has 120 MW at $40, and 10 more in an emergency. The load bids 100 unless said otherwise."""
    market = Market(tmp_path_factory.mktemp("counted"))
    market.running("BASE", (130, 40), normal_uol_mw=120)
    market.resource("IMPORT", "import", 7001)
    market.during("day_ahead_bids", 1, 4, resource_id="IMPORT", normal_uol_mw=100, decremental_usd_per_mwh=50)
    market.unit("FIXED", (100, 45), bid_mode="iso_committed_fixed", start=6, end=11, **STEAM)
    market.unit("STEAM", (100, 60), start=6, end=8, **STEAM)
    market.unit("SLOW", (100, 60), start=18, end=22, normal_mw_per_minute=2, **STEAM)
    bid = dict.fromkeys(range(6, 11), 150) | {13: 125, 19: 200, 20: 200}
    forecast = bid | {2: 200, 7: 200}
    for hour in range(24):
        market.during("load_forecasts", hour, hour + 1, zone="A", mw=forecast.get(hour, 100))
    market.load(100, bid, actual={hour: (forecast | {9: 190, 15: 127}).get(hour, 100) for hour in range(24)})
    return market.clear(real_time=True)


def test_no_load_is_shed(counted):
    assert counted.warnings == ""


def test_an_import_that_the_forecast_needs_stays_on_offer_and_sets_the_price(counted):
    # 200 − 120 MW.
    assert (counted.mw("IMPORT")[2], counted.base_point("IMPORT", "2:30"), counted.price("2:30")) == (0, 80, 50)
    profiles = [row["energy_profile_mw"] for row in counted.table("real_time_bids", resource_id="IMPORT")]
    assert profiles == ["0", "100", "0"]


def test_a_fixed_unit_is_counted_on_only_for_its_schedule(counted):
    # The first pass has FIXED at 150 − 120 = 30 MW, so the forecast of 200 needs STEAM. With STEAM's 20 MW in the
    # schedule FIXED keeps only its minimum, and real time takes 200 − 120 − 20 from STEAM.
    assert counted.spans("commitments", resource_id="STEAM", commitment="reliability") == [("07:00", "08:00")]
    assert [counted.base_point(name, "7:30") for name in ("BASE", "FIXED", "STEAM")] == [120, 20, 60]


def test_emergency_limits_and_an_iso_committed_fixed_range_are_used_before_load_is_shed(counted):
    assert (counted.mw("BASE")[13], counted.base_point("BASE", "13:30"), counted.price("13:30")) == (125, 125, 40)
    assert (counted.mw("BASE")[15], counted.base_point("BASE", "15:30"), counted.price("15:30")) == (100, 127, 40)
    assert [counted.base_point(name, "9:30") for name in ("BASE", "FIXED")] == [130, 60]


def test_a_slow_unit_starts_and_stops_at_what_it_sold(counted):
    # 20 MW and half an hour at 2 MW a minute.
    assert counted.mw("SLOW")[18:22] == [0, 80, 80, 0]
    assert [counted.base_point("SLOW", time) for time in ("18:55", 19, "20:55", 21)] == [0, 80, 80, 0]


def test_a_managed_store_keeps_its_day_ahead_levels_and_the_next_day_begins_from_the_real_one(tmp_path):
    """$20, and $100 from 16:00 to 20:00. The store is out from 18:00 on the first day."""
    market = Market(tmp_path, days=2)
    market.running("BASE", (600, 20), (1000, 100))
    market.store("BATTERY", 100, 400, 0, buys_at=0, sells_at=5)
    market.during("outages", 18, 24, resource_id="BATTERY")
    market.load(400, {hour + midnight: 800 for hour in range(16, 20) for midnight in (0, 24)})
    first = market.clear(real_time=True, days=market.days[:1])
    assert [first.base_point("BATTERY", f"{hour}:55", "level_mwh") for hour in range(18)] == first.mw(
        "BATTERY", "level_mwh"
    )[:18]
    assert (first.base_point("BATTERY", "15:55", "level_mwh"), first.table("events", event="own_limit")) == (400, [])
    # It sold only two hours of four, and so has 200 MWh left, and 200 to buy.
    second = market.clear(real_time=True, days=market.days[1:])
    assert sum(mw for mw in second.mw("BATTERY") if mw < 0) == -200


@pytest.fixture(scope="module")
def tripped(tmp_path_factory):
    """Load is 450 MW. BASE has 400 at $40, and TRIPS 100 at $30."""
    market = Market(tmp_path_factory.mktemp("tripped"), days=2)
    market.running("BASE", (400, 40))
    market.running("TRIPS", (100, 30))
    market.unit("STEAM", (200, 60), **STEAM, parameters={"start_up_minutes": 60, "min_run_hours": 3})
    # Its minimum is cheaper than STEAM's, but 50 MW cost 800 + 40 × 500 an hour, against 1,200 + 30 × 60.
    market.unit("DEAR", (200, 500), min_gen_mw=10, min_gen_usd_per_hour=800, parameters={"start_up_minutes": 60})
    market.during("outages", "6:10", 12, resource_id="TRIPS")
    market.during("outages", 14, 16, resource_id="TRIPS", available_mw=50)
    market.during("outages", 22, 24, resource_id="TRIPS")
    market.load(450)
    return market.clear(real_time=True)


def test_sre_starts_the_cheapest_slow_unit_as_soon_as_it_can_and_only_for_a_shortfall(tripped):
    runs = tripped.spans("commitments", resource_id="STEAM", market="real_time", commitment="reliability")
    assert (runs, tripped.table("commitments", resource_id="DEAR")) == ([("07:15", "12:00"), ("23:00", "00:00")], [])
    assert [tripped.price(time) for time in ("7:10", "7:15", 12)] == [10_000, 60, 40]


def test_the_rest_of_its_minimum_run_time_is_kept_after_midnight(tripped):
    rows = tripped.table("commitments", tripped.market.day + DAY, resource_id="STEAM")
    assert [(row["start"][11:16], row["end"][11:16], row["commitment"]) for row in rows] == [
        ("00:00", "02:00", "minimum_run")
    ]


def test_sre_commits_for_a_lost_line_only_until_it_is_back(tmp_path):
    market = Market(tmp_path)
    market.network(("AB 1", "A", "B", 1, 100), ("AB 2", "A", "B", 1, 100))
    market.running("WEST", (300, 20))
    market.unit("STEAM", (100, 60), zone="B", **STEAM, parameters={"min_run_hours": 2})
    market.during("outages", 6, 10, branch="AB 2")
    market.during("outages", 14, "15:30", branch="AB 2")
    market.load(150, zone="B")
    cleared = market.clear(real_time=True)
    # The second run is its minimum run time.
    assert cleared.spans("commitments", resource_id="STEAM") == [("07:00", "10:00"), ("15:00", "17:00")]
    assert cleared.base_point("STEAM", 8) == 150 - 100


def test_a_stop_is_put_off_where_the_others_cannot_climb_in_time(tmp_path):
    market = Market(tmp_path)
    market.running("BASE", (200, 40), normal_mw_per_minute=4)
    market.unit("STEAM", (100, 30), min_gen_mw=20, min_gen_usd_per_hour=600, end=22)
    market.bid("STEAM", (100, 90), min_gen_mw=20, min_gen_usd_per_hour=1800, start=22)
    market.load(150, {22: 160})
    cleared = market.clear(real_time=True)
    # BASE can have 150 − 20 MW at 21:55, and 20 more five minutes on. That is 10 short of 160, for one interval.
    assert cleared.mw("STEAM")[21:23] == [100, 0]
    assert cleared.spans("commitments", resource_id="STEAM", market="real_time") == [("22:00", "22:15")]
    assert cleared.warnings == ""
