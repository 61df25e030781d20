"""Bad input is refused with its cause, before any day is cleared or settled."""

import re
from datetime import timedelta

import pytest

from tests.reports.backtest.studies import UNIT, Study
from tests.support import call


@pytest.fixture(autouse=True)
def nothing_is_cleared_or_settled(monkeypatch):
    for step in ("as_bid", "in_hindsight", "settle"):
        monkeypatch.setattr(f"assets.reports.backtest.run.{step}", lambda *_: pytest.fail("It was not refused first."))


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path, days=2)


@pytest.fixture
def bids(study):
    (bids := study.case("bids", 30)).battery(10)
    return bids


def refusal(study, *options, without=lambda stem, start: True):
    """An option takes the place of an earlier one of its name. By default there are no prices: bids are read first."""
    study.write_all(without)
    done = call(study.home, *study.command(), *options, expect=2)
    assert not done.stdout
    return done.stderr


def test_each_gap_in_prices_is_named_by_table_place_and_time(study, bids):
    for stem in ("damasp", "rtasp"):
        study.reserve_prices(stem, "A")
    gaps = {"damlbmp_gen": (29, 30), "realtime_gen": (24, 48), "damasp": (7, 8), "rtasp": ("9:05", "9:10")}
    text = refusal(study, without=lambda stem, start: study.at(gaps[stem][0]) <= start < study.at(gaps[stem][1]))
    gap = r"(\w+) has a gap at PTID (\d+) on (\S+), from \3T(\d\d:\d\d).* NYISO's (\w+) files"
    assert sorted(re.findall(gap, text)) == [
        ("day_ahead_ancillary_prices", "61752", "2024-07-15", "07:00", "damasp"),
        ("day_ahead_prices", "1000", "2024-07-16", "05:00", "damlbmp"),
        ("real_time_ancillary_prices", "61752", "2024-07-15", "09:05", "rtasp"),
        ("real_time_prices", "1000", "2024-07-16", "00:00", "realtime"),
    ]
    assert text.count("--day-ahead-only") == 1


def test_a_day_with_no_bid(study, bids):
    assert "UNIT has no bid on 2024-07-17" in refusal(study, "--to", "2024-07-17")


def test_an_unknown_resource(study, bids):
    assert "There is no resource 'UNTI'. The resources are: UNIT." in refusal(study, "--resource", "UNTI")


def test_a_kind_that_is_not_served(study):
    study.case("bids", 30, ptid=61761).virtual("load", 10, 30)
    assert "UNIT is of kind load. A backtest is for generator, " in refusal(study)


@pytest.mark.parametrize(
    ("days", "options", "told"),
    [
        (1097, ["--day-ahead-only"], "The range has 1,097 days, and the limit is 1,096."),
        (367, ["--hindsight"], "The range has 367 days, and the limit for --hindsight in both markets is 366."),
    ],
)
def test_a_range_past_the_limit(study, bids, days, options, told):
    assert told in refusal(study, "--to", study.day + timedelta(days - 1), *options)


def test_a_bad_bid_is_named_by_file_and_line(study):
    (bids := study.case("bids", 30)).steam(end=24)
    bids.bid(UNIT, (50, 40), (100, 30), start=24)
    assert f"{bids.folder} cannot be tried" in (text := refusal(study))
    assert "day_ahead_bids.csv, line 3, column step_2_usd_per_mwh" in text


def test_a_store_with_no_level(study, bids):
    del bids.rows["initial_states"]
    assert "line 2, column beginning_energy_mwh: UNIT has no energy level to begin 2024-07-15 with" in refusal(study)


def test_a_rulebook_without_the_kind(study, bids):
    assert "scd-2001, the rulebook of 2024-07-15, has no storage" in refusal(study, "--rulebook", "scd-2001")


def test_a_round_trip_that_changes_in_hindsight(study, bids):
    [row] = bids.rows["day_ahead_bids"]
    midnight = "2024-07-16 00:00"
    bids.rows["day_ahead_bids"] = [row | {"end": midnight}, row | {"start": midnight, "round_trip_efficiency": 0.9}]
    assert "The round trip of UNIT is another on 2024-07-16 than on 2024-07-15" in refusal(study, "--hindsight")


def test_a_first_level_that_the_store_cannot_hold(study):
    study.case("bids", 30).battery(400)
    assert "UNIT begins 2024-07-15 with 400.0 MWh, outside that day's storage limits of 0 to 20." in refusal(study)


def test_hindsight_past_the_limit_that_long_minimum_times_set(study):
    # 366 days at 12 hours are one day at 4,392, and so four at 1,000.
    (bids := study.case("bids", 30)).days.append(study.day + timedelta(4))
    bids.steam(parameters={"min_run_hours": 600, "min_down_hours": 400})
    assert "the limit for --hindsight is 4." in refusal(study, "--hindsight", "--to", bids.days[-1])
