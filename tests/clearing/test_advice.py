"""Advisory prices and commitments, worked by hand. Times are hours from the day's start, whatever the clock says."""

import shutil
from datetime import date

import polars as pl
import pytest

from assets.clearing.output.postings import read_postings
from tests.clearing.markets import Market

# The clocks go back, so the day has 25 hours, and hour 2 is the second to begin at 01:00.
DAY = date(2024, 11, 3)
# As (LBMP, losses, congestion) in zone J. WEST serves the last MW, and 5% is lost: 20 + 1.
FREE = (21, 1, 0)
# The line is full, so CITY serves it: 40 - 21 = 19 is congestion.
FULL = (40, 1, 19)
# Overloading the line costs 4,000, which is less than shedding load.
OVER = (21 + 4_000, 1, 4_000)


@pytest.fixture(scope="module")
def cleared(tmp_path_factory):
    """Zone J gets 100 MW from WEST, 50 from CITY, and 20 from each turbine. Its load is mostly 80."""
    market = Market(tmp_path_factory.mktemp("advice"), DAY)
    market.network(("LINE", "A", "J", 0.1, 100), loss_factors={"J": -0.05})
    market.running("WEST", (300, 20))
    market.running("CITY", (50, 40), zone="J")
    for name, usd, minutes in (("TEN", 60, 10), ("THIRTY", 70, 30)):
        block = {"min_gen_mw": 20, "min_gen_usd_per_hour": 20 * usd, "start_up_usd": 10}
        market.unit(name, (20, usd), zone="J", **block, parameters={"start_up_minutes": minutes})
    market.load(80, zone="J", actual={2: 120, 3: 80, 10: 200, "10:15": 80, 18: 185, "18:30": 80, 24: 120})
    return market.clear(real_time=True)


def minutes(cleared, rows, *columns):
    since = [(pl.col(name) - cleared.market.at(0)).dt.total_minutes() for name in ("posted_at", "start", "end")]
    return rows.with_columns(since).select(*columns).rows()


def advised(cleared, run, posted_at, zone="J"):
    """By the minutes at which each period begins and ends."""
    rows = cleared.postings.advisory_prices.filter(run=run, zone=zone, posted_at=cleared.market.at(posted_at))
    return {row[:2]: row[2:] for row in minutes(cleared, rows, "start", "end", "^.*_usd_per_mwh$")}


def quarters(first_minute, *prices):
    return {(start := first_minute + 15 * index, start + 15): each for index, each in enumerate(prices)}


def test_rtc_prices_ten_quarters_from_a_quarter_hour_after_it_posts(cleared):
    # Load is 120 from minute 120 to 180.
    assert advised(cleared, "rtc", 1) == quarters(75, *[FREE] * 3, *[FULL] * 4, *[FREE] * 3)
    assert advised(cleared, "rtc", 1, zone="A") == quarters(75, *[(20, 0, 0)] * 10)


def test_rtd_prices_the_four_steps_after_the_one_that_binds(cleared):
    assert advised(cleared, "rtd", "1:30") == {(95, 105): FREE} | quarters(105, FREE, FULL, FULL)
    assert advised(cleared, "rtd", "1:35") == {(100, 105): FREE} | quarters(105, FREE, FULL, FULL)
    assert advised(cleared, "rtd", "1:40") == {(105, 110): FREE, (110, 120): FREE} | quarters(120, FULL, FULL)


def test_a_shortfall_that_is_only_foreseen_is_in_the_advice_and_not_in_the_price(cleared):
    # 200 MW is 10 more than the line and zone J can give.
    assert advised(cleared, "rtd", "9:45") == {(590, 600): FREE} | quarters(600, OVER, FREE, FREE)
    assert advised(cleared, "rtc", "9:30") == quarters(585, FREE, OVER, *[FREE] * 8)
    assert cleared.price("9:45", "J") == 21


def test_advice_begins_before_midnight_and_looks_past_the_next(cleared):
    assert advised(cleared, "rtc", -0.25) == quarters(0, *[FREE] * 8, FULL, FULL)
    # The day ends at minute 1500, and its last 120 MW are taken to go on.
    assert advised(cleared, "rtc", "24:30") == quarters(1485, *[FULL] * 10)
    assert advised(cleared, "rtd", "24:55") == {(1500, 1505): FULL, (1505, 1515): FULL} | quarters(1515, FULL, FULL)
    # 100 runs of ten periods and 300 of four.
    assert dict(cleared.postings.advisory_prices.filter(zone="J")["run"].value_counts().rows()) == {
        "rtc": 1000,
        "rtd": 1200,
    }


def test_the_file_tells_the_repeated_hours_apart(cleared):
    rows = pl.read_csv(cleared.inbox / "postings" / str(DAY) / "advisory_prices.csv")
    rows = rows.filter(run="rtc", zone="J", posted_at=f"{DAY}T00:45:00-04:00")
    by_start = dict(rows["start", "lbmp_usd_per_mwh"].rows())
    assert (by_start[f"{DAY}T01:30:00-04:00"], by_start[f"{DAY}T01:30:00-05:00"]) == (21, 40)


def test_starts_and_stops_are_advised_until_they_bind(cleared):
    """185 MW needs both turbines from minute 1080 to 1110. A run's last period begins 150 minutes after it posts."""
    rows = cleared.postings.advisory_commitments.filter(pl.col("start") >= cleared.market.at(12))

    def posted(name, change):
        return minutes(cleared, rows.filter(resource_id=name, change=change), "posted_at", "start")

    # A start binds once it is posted 15 minutes before, or 30 for THIRTY. So does a stop, at 15.
    assert posted("TEN", "start") == [(minute, 1080) for minute in range(930, 1065, 15)]
    assert posted("THIRTY", "start") == [(minute, 1080) for minute in range(930, 1050, 15)]
    assert posted("TEN", "stop") == posted("THIRTY", "stop") == [(minute, 1110) for minute in range(960, 1095, 15)]
    folder = cleared.inbox / "postings" / str(DAY) / "advisory_commitments"
    owners = {path.name: set(pl.read_csv(path)["resource_id"]) for path in folder.iterdir()}
    assert owners == {"for TEN Co.csv": {"TEN"}, "for THIRTY Co.csv": {"THIRTY"}}


def test_postings_from_before_there_was_advice_are_still_read(cleared, tmp_path):
    shutil.copytree(cleared.inbox, tmp_path / "old", ignore=shutil.ignore_patterns("advisory_*"))
    old = read_postings(tmp_path / "old", DAY)
    assert old.prices.equals(cleared.postings.prices)
    assert old.advisory_prices.equals(cleared.postings.advisory_prices.clear())


def test_bme_and_scd_give_no_advice(tmp_path):
    market = Market(tmp_path, date(2001, 7, 16))
    market.running("WEST", (300, 20))
    market.load(80)
    cleared = market.clear(real_time=True)
    assert cleared.real_time("totals", 1)["run"] == "scd"
    assert not list(cleared.inbox.rglob("advisory_*"))
