"""What-if on changed bids, on one node. 150 MW of load takes all 100 MW of CHEAP at $20, and 50 MW of DEAR at $40."""

from dataclasses import replace
from datetime import date

import polars as pl
import pytest

from assets.clearing.clear import Order, clear_opened, opened
from assets.common.clock import hours_of
from assets.reports.other_bids import compare_bids
from assets.reports.other_bids.schedules import day_totals
from assets.sample.nyiso_files import write_price_file
from assets.store.home import Home
from assets.store.ledger.versions import published_days
from tests.clearing.markets import PTID, Market
from tests.support import call, csv_rows

DAY = "2024-07-15"
ALL_DAY = f"{DAY} 00:00, 2024-07-16 00:00"
BIDS = (
    "resource_id, start, end, bid_mode, normal_uol_mw, emergency_uol_mw, min_gen_mw, min_gen_usd_per_hour, "
    "start_up_usd, normal_mw_per_minute, emergency_mw_per_minute, step_1_mw, step_1_usd_per_mwh\n"
)
NOON = f"{DAY} 12:00, {DAY} 13:00"


def bid(name, span, usd, mw=100):
    return f"{name}, {span}, self_committed_flexible, {mw}, {mw}, 0, 0, 0, 99, 99, {mw}, {usd}\n"


def spare(span, min_gen_usd, start_up_usd):
    return f"SPARE, {span}, iso_committed_flexible, 20, 20, 10, {min_gen_usd}, {start_up_usd}, 99, 99, 20, 70\n"


@pytest.fixture
def market(tmp_path):
    files = {
        "resources": "resource_id, customer_id, kind, ptid, zone, uol_mw\n"
        "CHEAP, ANN, generator, 1, J, 100\nDEAR, BOB, generator, 2, J, 100\nTOWN, CITY, load, 61761, J,\n"
        "SPARE, CAL, generator, 3, J, 20\n",
        "day_ahead_bids": BIDS + bid("CHEAP", ALL_DAY, 20) + bid("DEAR", ALL_DAY, 40) + spare(ALL_DAY, 700, 900),
        "block_bids": f"resource_id, start, end, mw\nTOWN, {ALL_DAY}, 150\n",
        "actuals": f"resource_id, start, end, mw\nTOWN, {ALL_DAY}, 150\n",
    }
    (tmp_path / "market").mkdir()
    for name, text in files.items():
        (tmp_path / "market" / f"{name}.csv").write_text(text)
    return tmp_path / "market"


@pytest.mark.slow
def test_a_higher_bid_and_a_lower_one_worked_by_hand(market, tmp_path, monkeypatch):
    (bids := tmp_path / "day_ahead_bids.csv").write_text(
        BIDS + bid("CHEAP", NOON, 50) + spare(f"{DAY} 20:00, {DAY} 21:00", 100, 50)
    )
    kept = []

    def once(*arguments):
        """The second way of showing it need not clear and settle again."""
        kept[:] = kept or [compare_bids(*arguments)]
        return type(kept[0])(**vars(kept[0]) | {"connection": kept[0].connection.cursor()})

    monkeypatch.setattr("assets.reports.other_bids.compare_bids", once)
    command = ["what-if", "--market", market, "--bids", bids, "--from", DAY, "--gap", "0"]
    rows = {row["customer_id"]: row for row in csv_rows(call(tmp_path / "home", *command, "--format", "csv").stdout)}

    def pair(customer, measure):
        return tuple(float(rows[customer][f"{side}_{measure}"]) for side in ("standing", "what_if"))

    # At noon DEAR makes 100 MW, and CHEAP the other 50 at its $50.
    assert pair("ANN", "day_ahead_mwh") == pair("ANN", "real_time_mwh") == (2400, 2350)
    assert pair("ANN", "revenue_usd") == (2400 * 40, 2300 * 40 + 50 * 50)
    assert pair("ANN", "day_ahead_usd_per_mwh") == (40, round(94_500 / 2350, 2))
    assert pair("ANN", "bid_cost_usd") == (2400 * 20, 2300 * 20 + 50 * 50)
    assert pair("ANN", "margin_usd") == (48_000, 46_000)
    # If $20 is the true cost, that hour earns 50 × 30 in place of 100 × 20.
    assert (rows["ANN"]["margin_difference_usd"], rows["ANN"]["gain_usd"]) == ("-2000.00", "-500.00")
    # At 20:00 SPARE underbids and takes 10 MW at $40 from DEAR: 400 - 100 - 50 as bid, 400 - 700 - 900 truly.
    assert (rows["CAL"]["margin_difference_usd"], rows["CAL"]["gain_usd"]) == ("250.00", "-1200.00")
    assert (rows["BOB"]["difference_usd"], rows["BOB"]["gain_usd"]) == (f"{3000 - 400}.00", "1000.00")
    assert pair("CITY", "revenue_usd") == (-3600 * 40, -3600 * 40 - 150 * 10)
    assert sum(float(row["difference_usd"]) for row in rows.values()) == 0

    shown = call(tmp_path / "home", *command, "--by", "resource").stdout
    assert "ANN, CHEAP" in shown and shown.count("Margin over the standing bids") == 2 and "47,500.00" in shown
    assert not published_days(Home(tmp_path / "home"))


@pytest.mark.parametrize(
    ("name", "text", "told"),
    [
        ("changed.csv", BIDS + bid("CHEAP", NOON, 50), "Name a file for its table"),
        ("day_ahead_bids.csv", BIDS + bid("NOBODY", NOON, 50), "day_ahead_bids.csv, line 2"),
        ("market/day_ahead_bids_2.csv", BIDS, "on both sides"),
    ],
)
def test_bids_that_cannot_be_tried_are_refused_before_any_clearing(market, tmp_path, name, text, told):
    (tmp_path / name).write_text(text)
    done = call(tmp_path / "home", "what-if", "--market", market, "--bids", tmp_path / name, "--from", DAY, expect=2)
    assert told in done.stderr and "SCUC" not in done.stderr
    assert "give both" in call(tmp_path / "home", "what-if", "--market", market, "--from", DAY, expect=2).stderr


def refusal_of_one_plant(market, tmp_path):
    (bids := tmp_path / "day_ahead_bids.csv").write_text(BIDS + bid("CHEAP", NOON, 50))
    done = call(tmp_path / "home", "what-if", "--market", market, "--bids", bids, "--from", DAY, expect=2)
    assert "use `nysettle backtest`" in done.stderr and "SCUC" not in done.stderr
    return done.stderr


def test_a_folder_with_no_load_is_sent_to_backtest(market, tmp_path):
    for name in ("block_bids", "actuals"):
        (market / f"{name}.csv").unlink()
    (market / "resources.csv").write_text(
        (market / "resources.csv").read_text().replace("TOWN, CITY, load, 61761, J,\n", "")
    )
    assert "has no load" in refusal_of_one_plant(market, tmp_path)


def test_a_folder_with_price_files_is_sent_to_backtest(market, tmp_path):
    day = date.fromisoformat(DAY)
    write_price_file(market, day, "damlbmp_zone", [(hour, "N.Y.C.", PTID["J"], (30, 0, 0)) for hour in hours_of(day)])
    assert "has prices in 20240715damlbmp_zone.csv" in refusal_of_one_plant(market, tmp_path)


def totals(tmp_path, *overlays):
    """Costs on the standing bids, by resource: as they stand, and with each list of changes. Nothing is settled.

    BASE regulates 10 MW. From 14:00 to 16:00 load is 55 MW above its 500, which takes GT's 50 and MILL's 5.
    """

    def bids(market, table, name, **changed):
        if name == "GT":
            bid = {"min_gen_mw": 20, "min_gen_usd_per_hour": 1600, "start_up_usd": 1000}
            market.bid("GT", (100, changed.pop("usd", 80)), table=table, **bid | changed)
        elif name == "BASE":
            bid = {"bid_mode": "self_committed_flexible", "regulation_usd_per_mwh": 5}
            bid |= {"movement_usd_per_mw": 0} if table == "real_time_bids" else {}
            market.bid("BASE", (510, 40), table=table, **bid | changed)
        else:
            bid = {"normal_uol_mw": 5, "reduction_usd_per_mwh": 50, "initiation_usd": 20}
            market.during(table, resource_id="MILL", **bid | changed)

    market = Market(tmp_path)
    for name, kind in (("BASE", "generator"), ("GT", "generator"), ("MILL", "demand_reduction")):
        market.resource(name, kind, PTID["A"])
        bids(market, "day_ahead_bids", name)
    bids(market, "real_time_bids", "GT")
    market.add("start_up_costs", resource_id="GT", hours_off=8, extra_usd=300)
    market.add("net_benefit_thresholds", month="2024-07", threshold_usd_per_mwh=25)
    market.load(450, {14: 555, 15: 555})
    market.require("regulation", 10)
    market.write(tmp_path / "market")
    order = Order(tmp_path / "market", market.days, tmp_path / "standing", gap=0)

    def costs(side):
        clear_opened(side)
        return dict(
            day_totals(side, standing, market.day).group_by("resource_id").agg(pl.sum("standing_cost_usd")).rows()
        )

    with opened(order) as standing:
        yield costs(standing)
        for number, changes in enumerate(overlays):
            overlay = Market(tmp_path)
            for table, name, changed in changes:
                bids(overlay, table, name, **changed)
            overlay.write(folder := tmp_path / f"bids {number}")
            with opened(replace(order, output=tmp_path / f"new {number}", overlay=folder)) as new:
                yield costs(new)


def test_bids_that_move_no_schedule_move_no_true_cost(tmp_path):
    """So the gain is the change in revenue. BASE's day-ahead bid carries into real time, and GT's does not."""
    own = {"day_ahead_bids": {"spinning_usd_per_mwh": 2}, "real_time_bids": {"movement_usd_per_mw": 1}}
    overlays = [
        [
            (table, "GT", {"usd": 90, "min_gen_usd_per_hour": 1900, "start_up_usd": 3000}),
            (table, "BASE", {"regulation_usd_per_mwh": 7} | own[table]),
            ("day_ahead_bids", "MILL", {"reduction_usd_per_mwh": 55, "initiation_usd": 60}),
        ]
        for table in own
    ]
    expected = {
        "BASE": (22 * 450 + 2 * 500) * 40 + 24 * 10 * 5,
        "GT": 1000 + 300 + 2 * (1600 + 30 * 80),
        "MILL": 20 + 2 * 5 * 50,
        "LOAD_A": 0,
    }
    assert list(totals(tmp_path, *overlays)) == [expected] * 3
