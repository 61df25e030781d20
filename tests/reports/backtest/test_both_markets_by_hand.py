"""A day in both markets with `--hindsight`, worked by hand. One call settles every case.

The inbox registers no resource, so each is known only from its folder of bids.
"""

from decimal import Decimal

import pytest

from assets.reports.backtest.result import DAY_AHEAD_ENERGY, GUARANTEES, REAL_TIME_ENERGY, Share
from tests.clearing.markets import PTID
from tests.reports.backtest.studies import UNIT, Study, figures, products, running, tried


def generators(study):
    # This kind is always committed (4.2.3), so not even hindsight can stop it and start it again.
    study.case("spike", 20, {0: 20, 12: 200, "12:15": 20}).hydro(2, kind="btm_ng")
    study.case("uneven", 20, {0: 20, 9: 240, "9:02:30": 20}).hydro(2)
    day_ahead, real_time = {0: 30, 14: 120, 15: 30}, {0: 30, 14: 60, 15: 30}
    study.case("turbine", day_ahead, real_time).turbine(min_run_hours=4)
    study.case("peaker", day_ahead, real_time | {18: 300, 19: 30}).turbine(min_run_hours=4)
    study.case("rest", {0: 30, 8: 120, 12: 30}, {0: 30, 4: 300, 5: 30, 8: 120, 12: 30}).turbine(min_down_hours=6)
    (bids := study.case("outage", 50, {0: 50, 10: 80, 12: 50})).hydro()
    bids.during("outages", 10, 12, resource_id=UNIT)

    offers = {"spinning_usd_per_mwh": 2, "regulation_usd_per_mwh": 4}
    study.case("reserves", 50).hydro(20, zone="F", parameters={"regulation_mw": 10}, **offers)
    for stem, usd in (("damasp", 30), ("rtasp", 5)):
        study.reserve_prices(stem, "F", spinning={0: 0, 10: usd, 11: 0}, regulation={0: 0, 15: 40, 16: 0})


def other_kinds(study):
    study.case("self-managed", {0: 30, 10: 100, 13: 30}, {0: 30, 10: 120, 13: 30}).battery(15, managed_by="self")

    (bids := study.case("wind", 20, {0: 25, 2: -30, 3: 25})).unit(UNIT, (60, 0), kind="wind")
    bids.during("output_forecasts", resource_id=UNIT, mw=40)
    bids.during("actuals", 0, 12, resource_id=UNIT, mw=30)
    bids.during("actuals", 12, resource_id=UNIT, mw=50)

    bids = study.case("virtual supply", {0: 20, 10: 40, 12: 20}, {0: 20, 10: 30, 11: 55, 12: 20}, PTID["B"])
    bids.virtual("virtual_supply", 10, 25)
    bids = study.case("virtual load", {0: 30, 3: 20, 4: 30}, {0: 30, 3: 35, 4: 30, 8: 50, "8:30": 30}, PTID["C"])
    bids.virtual("virtual_load", 10, 25)


def aggregation(study):
    bids = study.case("aggregation", {0: 20, 17: 100, 19: 20}, {0: 20, 17: 100, 18: 20})
    bids.aggregation(UNIT, (10, 10), members=[("generator", 4, 0), ("demand_side", 0, 6)])
    study.add("net_benefit_thresholds", month="2024-07", threshold_usd_per_mwh=25)


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("both_markets"), stamps=["9:02:30"])
    generators(study)
    other_kinds(study)
    aggregation(study)
    study.write_all()
    return study.backtest(hindsight=True)


def test_a_spike_is_followed_at_the_response_rate(found):
    # 10 MW in five minutes. (10 + 20 + 30) / 12 MWh earn $200, and (20 + 10) / 12 on the way down earn $20.
    [day] = tried(found, "spike").as_bid
    assert running(day.dispatch.real_time_mw) == {720: 10, 725: 20, 730: 30, 735: 20, 740: 10}
    assert figures([day]) == [(0, 7.5, 1_000 + 50, 7.5 * 30)]


def test_hindsight_climbs_before_the_spike(found):
    # 100 MW for the quarter hour, and (10 + 20 + ... + 90) / 12 = 37.5 MWh on either side of it.
    own = tried(found, "spike")
    assert figures(own.hindsight) == [(0, 100, 25 * 200 + 75 * 20, 100 * 30)]
    assert (own.share, own.share.percent) == (Share(825, 3_500, 1), Decimal("23.6"))


def test_a_short_interval_has_a_short_response_and_a_short_bill(found):
    # In 150 seconds it climbs 5 MW. They are 5 / 24 MWh, at $240 for a bid of $30.
    [day] = tried(found, "uneven").as_bid
    assert running(day.dispatch.real_time_mw) == {540: 5}
    assert figures([day]) == [(0, Decimal("0.208"), 50, 6.25)]


def test_hindsight_does_not_stop_a_unit_to_get_round_its_response_rate(found):
    # It is always on, and moves 10 MW in five minutes. To have 100 MW for those 150 seconds it must climb to them.
    mw = list(running(tried(found, "uneven").hindsight[0].dispatch.real_time_mw).values())
    assert 0 < max(mw[0], mw[-1]) <= 10


def test_a_quick_start_unit_is_started_for_a_price_that_does_not_come_and_is_made_whole(found):
    # Day-ahead, an hour at $120 gains 6,000 - 4,200, and three more at $30 would lose 3 × 1,000. RTC needs only the
    # one hour (4.4.1.4). The price is then $60, so it makes 20 MW, for a bid of 200 + 1,600.
    [day] = tried(found, "turbine").as_bid
    assert running(day.dispatch.real_time_mw) == dict.fromkeys(range(14 * 60, 15 * 60, 5), 20)
    assert products(day) == {REAL_TIME_ENERGY: 1_200, GUARANTEES: 600}
    assert figures([day]) == [(0, 20, 1_800, 1_800)]


def test_a_real_time_spike_starts_a_quick_start_unit_a_quarter_of_an_hour_later(found):
    # The RTC that posts at 18:00 sees $300 for its first quarter: a gain of (15,000 - 4,000) / 4. The start and the
    # rest of the hour at $30 cost 200 + 3 × 250. So it makes 50 MW until 19:00, and then 20 MW until it may stop.
    [day] = tried(found, "peaker").as_bid
    evening = dict.fromkeys(range(18 * 60 + 15, 19 * 60, 5), 50) | dict.fromkeys(range(19 * 60, 19 * 60 + 15, 5), 20)
    assert running(day.dispatch.real_time_mw) == dict.fromkeys(range(14 * 60, 15 * 60, 5), 20) | evening
    # With the afternoon's hour, as above. The day as a whole needs no guarantee.
    assert figures([day]) == [(0, 62.5, 1_200 + 37.5 * 300 + 5 * 30, 1_800 + 200 + 3_000 + 400)]


def test_a_spike_starts_no_unit_that_could_then_not_rest_before_its_day_ahead_start(found):
    # It needs six hours off before 08:00, so it sits out the $300 of 04:00.
    [day] = tried(found, "rest").as_bid
    assert running(day.dispatch.real_time_mw) == dict.fromkeys([*range(8 * 60, 12 * 60, 5), 542.5], 50)


def test_hindsight_in_both_markets_also_earns_the_gap_between_their_prices(found):
    # It sells 50 MW at $120 and buys them back at $60. It runs only for the hour at $300, for 200 + 4,000.
    own = tried(found, "peaker")
    assert products(own.hindsight[0]) == {DAY_AHEAD_ENERGY: 6_000, REAL_TIME_ENERGY: -3_000 + 15_000}
    assert own.share == Share(12_600 - 5_400, 18_000 - 4_200, 1)
    assert own.real_time_share == Share(12_600 - 5_400, 15_000 - 4_200, 1)


def test_a_forced_outage_is_bought_back_with_no_margin_assurance(found):
    # It sold 100 MW all day at $50, and is out for two hours at $80.
    own = tried(found, "outage")
    assert products(own.as_bid[0]) == {DAY_AHEAD_ENERGY: 120_000, REAL_TIME_ENERGY: -16_000}
    assert figures(own.as_bid) == [(2400, 2200, 104_000, 2200 * 30)]
    # Hindsight is out too, but has not sold those hours.
    assert own.share == Share(38_000, 2200 * 20, 1)


def test_reserves_are_bought_back_when_energy_pays_more_in_real_time(found):
    # Energy gains $20. At 10:00 it sells all 100 MW as spinning at $30, and buys them back at $5 to make energy.
    # At 15:00 it regulates 10 MW at $40 in both markets.
    [day] = tried(found, "reserves").as_bid
    energy = {DAY_AHEAD_ENERGY: (2400 - 100 - 10) * 50, REAL_TIME_ENERGY: 100 * 50}
    assert products(day) == energy | {"Reserves": 3_000 - 500, "Regulation": 400}
    assert day.cost_usd == 2390 * 30 + 10 * 4


def test_a_self_managed_store_buys_back_what_it_does_not_hold(found):
    # It sells 30 MWh at $100, and is empty after 15. The rest cost $120, and that is its own doing.
    [day] = tried(found, "self-managed").as_bid
    assert running(day.dispatch.real_time_mw) == dict.fromkeys(range(600, 690, 5), 10)
    assert products(day) == {DAY_AHEAD_ENERGY: 3_000, REAL_TIME_ENERGY: -1_800}
    assert figures([day]) == [(30, 15, 1_200, 15 * 40)]


def test_wind_sells_its_forecast_delivers_the_weather_and_is_curtailed_at_a_negative_price(found):
    # It sold 40 MW at $20. At $25 it is 10 short for 11 hours and 10 over for 12. At -$30 it buys back all 40.
    [day] = tried(found, "wind").as_bid
    assert products(day) == {DAY_AHEAD_ENERGY: 960 * 20, REAL_TIME_ENERGY: (-110 + 120) * 25 + 40 * 30}
    assert (day.day_ahead_mwh, day.real_time_mwh) == (960, 11 * 30 + 12 * 50)


def test_an_aggregation_reduces_only_at_a_price_that_meets_the_threshold(found):
    # It injects 4 MW all day, and sells 6 MW of reduction for two hours at $100. In the second the real-time price
    # is $20, above its bid but under the threshold, so it buys them back (4.5.7.2).
    own = tried(found, "aggregation")
    assert products(own.as_bid[0]) == {DAY_AHEAD_ENERGY: 88 * 20 + 20 * 100, REAL_TIME_ENERGY: -6 * 20}
    assert figures(own.as_bid) == [(108, 102, 3_640, 102 * 10)]
    # Hindsight gains 23 × 4 × $10 and 10 × $90 by running, and 10 × $80 from the gap at 18:00.
    assert own.share == Share(2_620, 920 + 900 + 800, 1)


def test_virtual_supply_buys_back_at_the_real_time_price(found):
    # 10 MW for two hours at $40, bought back at $30 and $55. Hindsight sells only the first.
    own = tried(found, "virtual supply")
    assert products(own.as_bid[0]) == {DAY_AHEAD_ENERGY: 800, REAL_TIME_ENERGY: -850}
    assert (figures(own.as_bid), figures(own.hindsight)) == ([(20, 0, -50, 0)], [(10, 0, 100, 0)])


def test_virtual_load_sells_back_at_the_real_time_price(found):
    # 10 MW at $20, sold back at $35. Hindsight also buys at $30 for the hour whose mean is (50 + 30) / 2.
    own = tried(found, "virtual load")
    assert products(own.as_bid[0]) == {DAY_AHEAD_ENERGY: -200, REAL_TIME_ENERGY: 350}
    assert (figures(own.as_bid), figures(own.hindsight)) == ([(-10, 0, 150, 0)], [(-20, 0, 150 + 100, 0)])


def test_no_settled_bid_beats_hindsight(found):
    assert [each.name for each in found.tried if each.share.captured_usd > each.share.hindsight_usd] == []


def test_only_the_guarantee_and_the_self_managed_level_are_warned_of(found):
    turbine, store = found.warnings
    assert turbine.startswith("turbine: Guarantees are $600.00, and without them the margin is -600.00 USD.")
    assert store.startswith("self-managed: UNIT manages its own level")
