"""Two days of `--day-ahead-only --hindsight`, worked by hand. One call settles every case; hour 24 is midnight."""

from decimal import Decimal
from unittest.mock import patch

import pytest

from assets.reports.backtest import summary
from assets.reports.backtest.result import DAY_AHEAD_ENERGY, GUARANTEES, Share
from assets.sample.nyiso_files import write_price_file
from tests.reports.backtest.studies import UNIT, Study, figures, lbmp, products, running, tried, warnings_of
from tests.reports.billing import ledgers

IDLE = (0, 0, 0, 0)


def generators(study):
    study.case("start", {0: 20, 10: 50, 14: 20, 34: 31, 36: 20}).steam()
    study.case("minimum run", {0: 20, 22: 100, 24: 20}).steam(parameters={"min_run_hours": 4})
    study.case("guarantee", {0: 20, 22: 100, 24: 20, 26: 33, 27: 20}).steam(parameters={"min_run_hours": 4})
    study.case("minimum down", {0: 50, 22: 20, 24: 50}).steam(on=10, parameters={"min_down_hours": 6})
    study.case("response rate", {0: 20, 23: 100, 24: 20}).hydro(1)
    study.case("tie", {0: 30, 10: 30.01, 11: 30}).hydro()
    for name, hours_on in (("fuel", -10), ("fuel, already on", 10)):
        (bids := study.case(name, {0: 50, 2: 20, 12: 50, 13: 20, 24: 50, 25: 20})).steam(on=hours_on)
        costs = {"heat_rate_mmbtu_per_mwh": 7, "fuel": "gas", "variable_usd_per_mwh": 2, "start_usd": 800}
        bids.add("running_costs", resource_id=UNIT, **costs)
    study.during("fuel_prices", 0, 10, fuel="gas", usd_per_mmbtu=3)
    study.during("fuel_prices", 10, fuel="gas", usd_per_mmbtu=4)

    study.case("reserves", 50).hydro(2, zone="F", spinning_usd_per_mwh=2, regulation_usd_per_mwh=4)
    study.reserve_prices("damasp", "F", spinning={0: 0, 10: 30, 11: 0}, regulation={0: 0, 15: 40, 16: 0})

    (bids := study.case("solar", {0: 20, 12: -10, 13: 20})).unit(UNIT, (50, 0), kind="solar")
    for start, end, mw in ((0, 8, 0), (8, 16, 30), (16, 48, 0)):
        bids.during("output_forecasts", start, end, resource_id=UNIT, mw=mw)


def stores(study):
    bids = study.case("carried", {0: 30, 3: 10, 4: 15, 5: 30, 18: 100, 19: 30, 24: 60, 41: 90, 42: 60})
    bids.battery(None, round_trip=0.8, beginning_energy_mwh=4)
    del bids.rows["initial_states"]
    study.case("self-managed", {0: 30, 10: 100, 13: 30, 34: 100, 35: 30}).battery(15, managed_by="self")
    study.case("empty", 100).battery(0)
    study.case("held", {0: 30, 24: 100}).battery(10, mwh=10, buys_at=0, sells_at=5)


def publish_the_real_unit(study):
    """On the first day it made 50 MW from 10:00 to 14:00 at $50, and got a guarantee of $100."""
    made = [(50 if 10 <= hour < 14 else 0, hour) for hour in range(24)]
    lines = [ledgers.Line(str(50 * mw), str(mw), hour, resource=UNIT) for mw, hour in made]
    lines += [ledgers.Line("100", code="DA_BPCG", resource=UNIT), ledgers.Line("999", "9", resource="ANOTHER")]
    meters = "select operating_day, resource_id, hour_beginning, quantity_mwh as actual_mwh from given"
    with patch.dict(ledgers.TABLES, performance_tracking=f"{meters} where charge_code = 'DA_SUPPLY'"):
        ledgers.publish(study.home, study.day, lines)


def ledger_files(study):
    return {path: path.read_bytes() for path in study.home.ledger.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("day_ahead"), days=2)
    generators(study)
    stores(study)
    (corrected := study.case("corrected", {0: 20, 10: 90, 11: 20})).steam()
    (later := study.case("later", {0: 20, 10: 50, 11: 20})).steam()
    study.rows["resources"] = [later.rows.pop("resources")[0] | {"valid_from": "2026-01-01"}]
    study.write_all(without=lambda stem, start: stem == "realtime_gen" or (stem == "damasp" and start >= study.at(24)))
    rows = [(study.at(hour), "P", corrected.ptid, lbmp(usd)) for hour, usd in ((10, 20), (15, 60))]
    write_price_file(study.inbox / "corrections" / "1", study.day, "damlbmp_gen", rows)
    # These bids are a lone file, whose name is no table's.
    later.folder = (later.folder / "day_ahead_bids.csv").rename(study.folder / "later.csv")
    publish_the_real_unit(study)
    study.published = ledger_files(study)
    return study


@pytest.fixture(scope="module")
def found(study):
    return study.backtest(day_ahead_only=True, hindsight=True)


def test_a_generator_starts_only_for_a_gain_that_pays_for_the_start(found):
    # Four hours at $50 pay 400 × 50, and cost 500 + 4 × 3,000. Two at $31 would gain 2 × 100, less than the start.
    assert figures(tried(found, "start").as_bid) == [(400, 400, 20_000, 12_500), IDLE]


def test_a_minimum_run_goes_on_past_midnight_with_no_guarantee(found):
    # Two hours at $100 cost 500 + 2 × 3,000. It owes two more: 2 × 40 MW at $20, for 2 × 1,200 (4.6.6.3).
    days = tried(found, "minimum run").as_bid
    assert figures(days) == [(200, 200, 20_000, 6_500), (80, 80, 1_600, 2_400)]
    assert running(days[1].dispatch.day_ahead_mw) == {0: 40, 60: 40}


def test_a_day_on_which_the_iso_also_commits_it_is_guaranteed(found):
    # As above, and a third hour of 100 MW at $33. It earns 1,600 + 3,300, and bid 2,400 + 3,000.
    own = tried(found, "guarantee")
    assert products(own.as_bid[1]) == {DAY_AHEAD_ENERGY: 4_900, GUARANTEES: 500}
    assert [day.margin_usd for day in own.as_bid] == [13_500, 0]
    # The guarantee is no part of the share: 13,500 - 500. Hindsight can do no better.
    assert own.share == Share(13_000, 13_000, 2)


def test_a_minimum_down_time_goes_on_past_midnight(found):
    # It stops at 22:00 for $20, and so is off until 04:00. Then 20 hours cost 500 + 20 × 3,000.
    own = tried(found, "minimum down")
    assert figures(own.as_bid) == [(2200, 2200, 110_000, 66_000), (2000, 2000, 100_000, 60_500)]
    # Hindsight stays on at 40 MW: 46 hours gain 2,000 each, and two lose 400.
    assert own.share == Share(44_000 + 39_500, 91_200, 2)


def test_a_response_rate_holds_past_midnight(found):
    # 60 MW an hour. The last MW at 23:00 gains $70, and loses $10 in the hour before.
    days = tried(found, "response rate").as_bid
    assert running(days[0].dispatch.day_ahead_mw) == {1320: 40, 1380: 100}
    assert running(days[1].dispatch.day_ahead_mw) == {0: 40}
    assert figures(days) == [(140, 140, 40 * 20 + 100 * 100, 140 * 30), (40, 40, 40 * 20, 40 * 30)]


def test_a_bid_that_equals_the_price_is_not_taken_and_one_a_cent_under_it_is(found):
    own = tried(found, "tie")
    assert figures(own.as_bid) == figures(own.hindsight) == [(100, 100, 3_001, 3_000), IDLE]


@pytest.mark.parametrize(("name", "starts"), [("fuel", 2), ("fuel, already on", 1)])
def test_running_costs_take_the_place_of_the_bids_as_cost(found, name, starts):
    # 200 MWh from midnight at 7 × $3 + $2, and 100 at noon at 7 × $4 + $2. The next midnight it starts for 100 more.
    days = tried(found, name).as_bid
    assert figures(days) == [(300, 300, 15_000, 200 * 23 + 100 * 30 + starts * 800), (100, 100, 5_000, 3_000 + 800)]
    assert [day.bid_cost_usd for day in days] == [9_000 + starts * 500, 3_500]


def test_reserves_and_regulation_are_sold_where_they_pay_more_than_energy(found):
    # Energy gains $20. At 10:00 spinning gains 30 - 2, on ten minutes' response. At 15:00 regulation 40 - 4, on five.
    day = tried(found, "reserves").as_bid[0]
    assert products(day) == {DAY_AHEAD_ENERGY: (2400 - 20 - 10) * 50, "Reserves": 20 * 30, "Regulation": 10 * 40}
    assert day.cost_usd == 2370 * 30 + 20 * 2 + 10 * 4


def test_a_day_without_reserve_prices_sells_only_energy_and_says_so(found):
    assert products(tried(found, "reserves").as_bid[1]) == {DAY_AHEAD_ENERGY: 2400 * 50}
    assert warnings_of(found, "reserves") == [
        "No reserves or regulation are sold on 2024-07-16, as the inbox lacks their prices (damasp)."
    ]


def test_solar_sells_its_forecast_but_not_at_a_negative_price(found):
    # 30 MW from 08:00 to 16:00 at $20, less the hour from noon.
    assert figures(tried(found, "solar").as_bid) == [(210, 210, 4_200, 0), IDLE]


def test_a_level_is_carried_over_midnight_and_not_taken_from_the_bid_again(found):
    # From 4 MWh it buys 10 at $10 and 10 at $15, of which 80% fill it. It sells 10 at $100, and the next day 10 at $90.
    days = tried(found, "carried").as_bid
    assert figures(days) == [(-10, -10, -100 - 150 + 1_000, -20 * 20 + 10 * 40), (10, 10, 900, 400)]
    assert days[0].dispatch.level_mwh.values.tolist() == [4] * 3 + [12] + [20] * 14 + [10] * 6
    assert days[1].dispatch.level_mwh.values.tolist() == [10] * 17 + [0] * 7


def test_a_self_managed_store_delivers_no_more_than_it_holds(found):
    # It is awarded 10 MW for three hours at $100, and holds 15 MWh. The next day's award finds it empty.
    days = tried(found, "self-managed").as_bid
    assert running(days[0].dispatch.day_ahead_mw) == {600: 10, 660: 5}
    assert figures(days) == [(15, 15, 1_500, 600), IDLE]
    [warning] = warnings_of(found, "self-managed")
    assert "cut to what its energy level allows on 2024-07-15 to 2024-07-16" in warning


def test_an_empty_battery_is_paid_nothing(found):
    own = tried(found, "empty")
    assert figures(own.as_bid) == figures(own.hindsight) == [IDLE, IDLE]
    assert own.share.percent is None
    assert "At the costs that empty bids, even hindsight earns nothing." in summary.shares(found)


def test_hindsight_holds_energy_over_midnight(found):
    # Its 10 MWh cost $5 each to sell. Day by day they go for $30, and in hindsight for the next day's $100.
    own = tried(found, "held")
    assert figures(own.as_bid) == [(10, 10, 300, 50), IDLE]
    assert figures(own.hindsight) == [IDLE, (10, 10, 1_000, 50)]
    assert (own.share, own.share.percent) == (Share(250, 950, 2), Decimal("26.3"))


def test_a_corrected_price_moves_both_the_schedule_and_the_bill(found):
    # The $90 of 10:00 became $20, and the $20 of 15:00 became $60.
    days = tried(found, "corrected").as_bid
    assert running(days[0].dispatch.day_ahead_mw) == {900: 100}
    assert figures(days) == [(100, 100, 6_000, 3_500), IDLE]


def test_a_resource_that_is_registered_only_from_a_later_date_is_taken_as_it_will_be(found):
    assert figures(tried(found, "later.csv").as_bid) == [(100, 100, 5_000, 3_500), IDLE]
    [warning] = warnings_of(found, "later.csv")
    assert warning.startswith("UNIT is not registered")


def test_no_other_case_is_warned_of(found):
    assert [each.split(":")[0] for each in found.warnings] == ["reserves", "self-managed", "later.csv"]


def test_the_real_unit_is_measured_on_the_days_that_the_ledger_has(found):
    rows = found.rows.frame().filter(bids="start")
    assert rows["actual_revenue_usd"].to_list() == [10_000 + 100, None]
    # On these bids its four hours cost 500 + 4 × (1,200 + 10 × 30). Hindsight gains 20,000 - 12,500.
    assert tried(found, "start").actual_share == Share(10_000 - 6_500, 7_500, 1)
    assert "The real unit captured 46.7% ($3,500.00), on 1 day." in summary.shares(found)[0]
    # A 10 MW battery's bids give no cost for 50 MW.
    assert tried(found, "held").actual_share is None


def test_no_settled_bid_beats_hindsight(found):
    assert [each.name for each in found.tried if each.share.captured_usd > each.share.hindsight_usd] == []


def test_nothing_is_published(study, found):
    assert study.published and ledger_files(study) == study.published
