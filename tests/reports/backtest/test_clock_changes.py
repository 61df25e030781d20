"""Both clock changes in both markets, worked by hand, through the command line. Times are hours that have passed."""

from datetime import date

from assets.store.ledger.versions import published_days
from tests.reports.backtest.studies import Study
from tests.support import call

HEADER = "operating_day,day_ahead_mwh,real_time_mwh,revenue_usd,cost_usd,margin_usd,actual_revenue_usd"


def test_a_battery_carries_its_real_time_level_into_the_short_day(tmp_path):
    study = Study(tmp_path, date(2024, 3, 9), days=2)
    day_ahead, real_time = {0: 30, 22: 10, 24: 30, 46: 100}, {0: 30, 22: 10, 24: 30, 26: 500, 27: 30, 46: 100}
    study.case("battery", day_ahead, real_time).battery(0, managed_by="self")
    study.write_all()
    done = call(study.home, *study.command(), "--format", "csv")
    assert done.stdout.splitlines() == [
        HEADER,
        # It buys 20 MWh at $10, which are worth $20 to it.
        "2024-03-09,-20.000,-20.000,-200.00,-400.00,200.00,",
        # It sells 10 in real time at 03:00, the third hour, for $500, and 10 day-ahead in the 23rd and last, for $100.
        "2024-03-10,10.000,20.000,6000.00,800.00,5200.00,",
    ]
    assert "a price-taker moves no price" in done.stderr
    assert not published_days(study.home)


def test_the_long_day_has_two_hours_from_one_o_clock_with_prices_of_their_own(tmp_path):
    study = Study(tmp_path, date(2024, 11, 3))
    study.case("steam", {0: 50, 2: 70, 3: 50}, {0: 50, 1: 60, 2: 90, 3: 50}).steam(on=10)
    study.case("battery", {0: 30, 1: 10, 2: 100, 3: 30}).battery(0, mwh=10)
    study.write_all()
    assert call(study.home, *study.command(), "--hindsight", "--format", "csv").stdout.splitlines() == [
        f"{HEADER},as_bid_revenue_usd,as_bid_margin_usd,bids",
        # 100 MW for 25 hours at $3,000. As bid, 24 are sold at $50 and one at $70. Hindsight sells none day-ahead,
        # and gets $50 for 23, $60 and $90.
        "2024-11-03,0.000,2500.000,130000.00,75000.00,55000.00,,127000.00,52000.00,steam",
        # It buys 10 MWh at $10 in the first of the two, and sells them at $100 in the second: -200 + 400 as bid.
        "2024-11-03,0.000,0.000,900.00,200.00,700.00,,900.00,700.00,battery",
    ]
