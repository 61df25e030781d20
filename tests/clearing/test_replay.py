from datetime import date, timedelta

import polars as pl
import pytest

from assets.clearing.clear import Order, clear_market
from assets.clearing.nyiso_files import load_zones
from assets.clearing.output.postings import read_postings
from assets.clearing.replay.bids import Bid, as_bid
from assets.clearing.replay.generation import read_generation
from assets.clearing.replay.offers import COLUMNS, Offer
from assets.common.clock import EASTERN, hours_of
from assets.common.problems import Refusal
from tests.clearing.replay_yardstick import merit_order_prices, replayed_prices, weighted_prices
from tests.support import SHARED, needs_shared

AUTUMN = date(2019, 11, 3)
UNITS = {
    "1": {"Upper Oper Limit": 500, "On Dispatch": "N", "Self Commit MW1": 400},
    # $3,000 for 100 MW and $10 for 100 more are $20 on average. Then 100 MW at $35.
    "2": {"Upper Oper Limit": 300, "Fixed Min Gen MW": 100, "Fixed Min Gen Cost": 3000}
    | {"Dispatch MW1": 200, "Dispatch $/MW1": 10, "Dispatch MW2": 350, "Dispatch $/MW2": 35},
    "3": {"Upper Oper Limit": 30, "Dispatch MW1": 30, "Dispatch $/MW1": -5, "Bid SCHD Type Id": 3.0},
    "4": {"Upper Oper Limit": 900, "Dispatch MW1": 900, "Dispatch $/MW1": 90},
}
# Beside 100 MW of wind, of which unit 3 offered only 30. The load is 1,100 MW.
OTHER_MW = {0: 550, 1: 650, 2: 1200}


@pytest.fixture
def market(tmp_path):
    offers, load = [",".join(COLUMNS)], ["Time Stamp,Time Zone,Name,PTID,Integrated Load"]
    mix = ["Time Stamp,Time Zone,Fuel Category,Gen MW"]
    for index, hour in enumerate(hours_of(AUTUMN)):
        for unit, cells in UNITS.items():
            row = {"Masked Gen ID": unit, "Date Time": f"{hour:%d%b%Y:%H:%M:%S}".upper(), "Duration": 1} | cells
            offers += [", ".join(str((row | {"Market": m}).get(c, "")) for c in COLUMNS) for m in ("DAM", "HAM")]
        load += [f"{hour.astimezone(EASTERN):%m/%d/%Y %H:%M:%S,%Z},{n},{ptid},100" for ptid, n in load_zones().items()]
        for minutes, swing in ((30, -20), (60, 20)):
            stamp = f"{(hour + timedelta(minutes=minutes)).astimezone(EASTERN):%m/%d/%Y %H:%M:%S,%Z}"
            mix += [f"{stamp},Wind,100", f"{stamp},Natural Gas,{OTHER_MW.get(index, 550) + swing}"]
    (folder := tmp_path / "market").mkdir()
    for name, lines in (("01biddata_genbids", offers), ("03palIntegrated", load), ("03rtfuelmix", mix)):
        (folder / f"201911{name}.csv").write_text("\n".join(lines) + "\n")
    return folder


def replay(market, day=AUTUMN, day_ahead_only=True):
    clear_market(Order(market, [day], market.parent / "inbox", day_ahead_only))
    return read_postings(market.parent / "inbox", day)


def test_a_day_of_25_hours_worked_by_hand(market):
    postings = replay(market)
    # Past unit 1's 400 MW there are 150, 250 and 800 MW to find. The last is in the second 01:00 hour.
    assert postings.prices.filter(zone="J")["lbmp_usd_per_mwh"].to_list() == [20, 35, 90] + [20] * 22
    trade = postings.schedules.filter(pl.col("kind").is_in(["import", "export"])).group_by("start").agg(pl.sum("mw"))
    assert trade.sort("start")["mw"][:3].to_list() == [1100 - 650, 1100 - 750, 1100 - 1300]


def test_the_fuel_mix_is_weighted_by_time(tmp_path):
    rows = [
        ("00:50:00", 60, 10),
        ("00:50:30", 660, ""),
        ("01:00:00", 120, 10),
        ("03:15:00", 40, 10),
        ("04:00:00", 80, 10),
    ]
    lines = [
        f"12/02/2019 {at},EST,{fuel},{mw}" for at, *both in rows for fuel, mw in zip(("Gas", "Wind"), both, strict=True)
    ]
    (tmp_path / "20191202rtfuelmix.csv").write_text(
        "\n".join(["Time Stamp,Time Zone,Fuel Category,Gen MW", *lines[::-1]])
    )
    hours = hours_of(day := date(2019, 12, 2))
    assert read_generation(tmp_path, [day]) == {
        # (60 × 50 + 660 × 0.5 + 120 × 9.5) / 60. The blank half minute of wind is no zero.
        hours[0]: {"Gas": 74.5, "Wind": 10},
        # (40 × 15 + 80 × 45) / 60. The reading of 03:15 does not reach back over the two absent hours.
        hours[3]: {"Gas": 70, "Wind": 10},
    }


def test_offers_as_bids():
    def bid(limit, low, usd, steps, own=None):
        return as_bid(Offer("", limit, low, usd, own, True, tuple(steps)))

    # What it commits itself to is sunk, so the next step has its own price.
    assert bid(300, 100, 3000, [(200, 10), (350, 35)], own=100) == Bid(100, ((200, 10), (300, 35)))
    assert bid(0, -310, -1550, [(-310, 0), (0, 250)]).max_mw == 0
    twelve = bid(120, 0, 0, [(10 * step, 10 * step - 8 * (step == 12)) for step in range(1, 13)])
    assert (len(twelve.steps), twelve.steps[-1]) == (11, (120, 111))


@pytest.mark.parametrize(
    ("name", "old", "new", "told"),
    [
        ("01biddata_genbids", "500", "5OO", "biddata_genbids.csv, line 2, column Upper Oper Limit"),
        ("01biddata_genbids", "03NOV2019:09", "09NOV2019:09", "no day-ahead offers for .*2019-11-03T04:00:00-05:00"),
        ("03palIntegrated", "05:00:00,EST,WEST,61752,100", "05:00:00,EST,WEST,61752,null", "no WEST for .*T05:00"),
        ("03rtfuelmix", "EDT,Wind,100", "EDT,Wind,", "rtfuelmix files have no Wind for .*T00:00"),
    ],
)
def test_gaps_and_damage_are_refused(market, name, old, new, told):
    path = market / f"201911{name}.csv"
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(Refusal, match=told):
        replay(market)


def test_what_a_replay_cannot_do_is_refused(market):
    with pytest.raises(Refusal, match="only with --day-ahead-only"):
        replay(market, day_ahead_only=False)
    with pytest.raises(Refusal, match="2019-11-09 needs NYISO's palIntegrated and rtfuelmix"):
        replay(market, date(2019, 11, 9))
    path = market / "20191101biddata_genbids.csv"
    path.write_text(path.read_text()[:-40])
    with pytest.raises(Refusal, match="line 201: it is cut off"):
        replay(market)


@needs_shared
def test_two_real_days_come_closer_than_the_merit_order(tmp_path):
    nyiso, days = SHARED / "nyiso", [date(2019, 12, 7), date(2019, 12, 8)]
    real = weighted_prices(nyiso / "replay", nyiso / "replay", days)
    ours, baseline = replayed_prices(nyiso, days, tmp_path), merit_order_prices(nyiso, days)
    assert abs(ours - real).mean() < abs(baseline - real).mean()
