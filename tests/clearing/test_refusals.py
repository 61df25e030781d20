"""Bad market folders are refused before anything is solved, with the file and the line."""

import pytest

from assets.common.problems import Refusal
from tests.clearing.markets import PTID, Market


def change(table, row, **cells):
    return lambda market: market.rows[table][row].update(cells)


def add(table, **row):
    return lambda market: market.add(table, **row)


def during(table, *times, **row):
    return lambda market: market.during(table, *times, **row)


CASES = [
    (during("self_schedules", resource_id="GAS", mw=101), "line 2, column mw: GAS schedules 101 MW, but its bid"),
    (add("buses", bus="FAR"), "buses.csv, line 4, column bus: FAR is on an island"),
    (change("branches", 0, to_bus="X"), "branches.csv, line 2, column to_bus: AB ends at X, which is not in buses"),
    (change("price_points", 0, bus="X"), "price_points.csv, line 2, column bus: names the bus X"),
    (
        add("contingencies", contingency="C", branch="AB"),
        "contingencies.csv, line 2, column branch: C would leave an island",
    ),
    (during("outages", 3, 4, branch="AB"), "outages.csv, line 2: With AB out, part of the network is an island"),
    (change("day_ahead_bids", 0, step_2_usd_per_mwh=19), "line 2, column step_2_usd_per_mwh: GAS has a falling curve"),
    (change("day_ahead_bids", 0, resource_id="GAZ"), "day_ahead_bids.csv, line 2, column resource_id: GAZ is not in"),
    (change("block_bids", 5, mw="many"), "block_bids.csv, line 7, column mw"),
    (during("block_bids", 3, 5, resource_id="LOAD_B", mw=51), "line 26: disagrees with block_bids.csv, line 5"),
    (lambda market: market.rows["actuals"].pop(7), "actuals.csv, line 2: LOAD_B has no actuals from 2024-07-15T07:00"),
    (
        during("load_forecasts", 0, 20, zone="B", mw=50),
        "load_forecasts.csv, line 2: Zone B has no load forecast for 2024-07-15T20",
    ),
    (
        lambda market: market.resource("FAR", "load", PTID["K"]),
        "resources.csv, line 4, column ptid: FAR's PTID 61762 has no place",
    ),
    (
        lambda market: market.unit("CELL", (5, 9), kind="storage", lol_mw=-5),
        "line 3, column energy_level_mode: CELL is storage",
    ),
]


@pytest.fixture
def market(tmp_path):
    market = Market(tmp_path)
    market.network(("AB", "A", "B", 1))
    market.running("GAS", (60, 20), (100, 30))
    market.load(50, zone="B")
    return market


@pytest.mark.parametrize(("damage", "told"), CASES, ids=[told[-30:] for _, told in CASES])
def test_a_fault_is_named_and_nothing_is_written(market, damage, told):
    damage(market)
    with pytest.raises(Refusal) as refusal:
        market.clear(real_time=True)
    assert told in str(refusal.value)
    assert [path.name for path in market.folder.iterdir()] == ["market"]


def test_a_folder_of_other_files_is_never_overwritten(market):
    (market.folder / "inbox").mkdir()
    (market.folder / "inbox" / "meter.csv").write_text("mine")
    with pytest.raises(Refusal, match="did not write"):
        market.clear()


def test_a_correction_overrides_the_hours_that_it_covers(market):
    correction = Market(market.folder)
    correction.bid("GAS", (100, 77), start=3, end=4, bid_mode="self_committed_flexible")
    correction.write(market.folder / "market" / "corrections" / "2024-07-14")
    assert market.clear().lbmp()[2:5] == [20, 77, 20]
