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


def both(*damages):
    return lambda market: [damage(market) for damage in damages]


def resource(name, kind, ptid, **more):
    return both(lambda market: market.resource(name, kind, ptid, **more), add("price_points", ptid=ptid, bus="A"))


def reducer(*steps, **bid):
    def damage(market):
        market.resource("MILL", "demand_reduction", PTID[bid.pop("zone", "B")])
        market.bid("MILL", *steps, **{"spinning_usd_per_mwh": 1, "normal_mw_per_minute": 1} | bid)

    return both(damage, THRESHOLD)


def aggregation(mw):
    member = {"member_id": "SHOP", "member_type": "demand_side", "ptid": 1002, "injection_mw": 0, "reduction_mw": 6}
    return both(
        lambda market: market.running("DER", (mw, 9), kind="der_aggregation", zone="B"),
        add("aggregation_members", resource_id="DER", **member),
    )


def import_bid(start, end):
    return during("real_time_bids", start, end, resource_id="IN", energy_profile_mw=5, decremental_usd_per_mwh=9)


def bilateral(*times, path="PATH", source_id="GAS", **row):
    return during("bilateral_requests", *times, resource_id=path, source_id=source_id, sink_id="LOAD_B", **row)


def path(ptid, **parameters):
    return both(
        lambda market: market.resource("PATH", "transmission", PTID["B"], source_ptid=ptid),
        add("unit_parameters", resource_id="PATH", **parameters),
    )


THRESHOLD = add("net_benefit_thresholds", month="2024-07", threshold_usd_per_mwh=25)
LINE, EXPORT = resource("CABLE", "controllable_line", 5000), resource("OUT", "export", 55859)
VARIES = add("unit_parameters", resource_id="IN", is_variably_scheduled=True)
CASES = [
    (LINE, "resources.csv, line 4, column kind: CABLE has no sending end"),
    (
        both(LINE, add("controllable_lines", resource_id="CABLE", withdrawal_ptid=7, loss_share=0)),
        "controllable_lines.csv, line 2, column withdrawal_ptid: CABLE's PTID 7 has no place",
    ),
    (
        both(LINE, add("controllable_lines", resource_id="CABLE", withdrawal_ptid=5000, loss_share=0)),
        "controllable_lines.csv, line 2, column withdrawal_ptid: CABLE has both ends at one PTID",
    ),
    (
        both(resource("IN", "import", 24063), VARIES, import_bid(1, "1:15")),
        "real_time_bids.csv, line 2: IN has a row that covers part of an hour. Give whole hours. Quarter hours need",
    ),
    (
        both(resource("IN", "import", 24065), VARIES, import_bid(1, "1:20")),
        "real_time_bids.csv, line 2: IN has a row that covers part of a quarter hour",
    ),
    (
        both(path(1000, min_run_hours=4), bilateral(2, 6, mw=5), bilateral(5, 6, mw=0, market="real_time")),
        "bilateral_requests.csv, line 2: PATH would run for less than its min_run_hours of 4 in the real_time market",
    ),
    (
        both(resource("IN", "import", 24063), path(24063, min_run_hours=1), bilateral(2, 3, source_id="IN", mw=5)),
        "bilateral_requests.csv, line 2, column mw: PATH asks for more than IN offers",
    ),
    (
        both(EXPORT, add("export_sources", resource_id="OUT", source_id="LOAD_B")),
        "export_sources.csv, line 2, column source_id: LOAD_B is no supplier",
    ),
    (
        both(EXPORT, during("transaction_notices", 1, 2, resource_id="OUT", notice="capacity_call", mw=5)),
        "transaction_notices.csv, line 2, column mw: OUT is called for more than the external_capacity_mw",
    ),
    (during("reduction_requests", resource_id="GAS", mw=100), "reduction_requests.csv, line 2: GAS needs limited_by"),
    (
        during("reduction_requests", resource_id="GAS", mw=99.9),
        "reduction_requests.csv, line 2, column mw: GAS asks to go below its day-ahead normal_uol_mw",
    ),
    (
        add("unit_parameters", resource_id="GAS", injection_limit_mw=5),
        "unit_parameters.csv, line 2, column injection_limit_mw: GAS is no btm_ng",
    ),
    (
        both(EXPORT, add("unit_parameters", resource_id="OUT", bids_stand=True)),
        "unit_parameters.csv, line 2, column bids_stand: OUT is no supplier",
    ),
    (
        both(change("resources", 0, kind="btm_ng"), during("host_loads", 0, 23, resource_id="GAS", mw=5)),
        "day_ahead_bids.csv, line 2: GAS bids for an hour that has no row in host_loads",
    ),
    (
        both(
            change("resources", 0, kind="btm_ng"),
            add("unit_parameters", resource_id="GAS", injection_limit_mw=30),
            during("self_schedules", resource_id="GAS", mw=31),
        ),
        "self_schedules.csv, line 2, column mw: GAS schedules 31 MW, but its bid reaches only 30",
    ),
    (
        during("local_reliability", 1, 2, resource_id="GAS", output_mw=70),
        "local_reliability.csv, line 2, column output_mw: GAS commits itself day-ahead",
    ),
    (reducer((5, 24.99)), "line 3, column step_1_usd_per_mwh: MILL bids below the offer floor of 25.00"),
    (reducer((5, 80), normal_mw_per_minute=0.04), "line 3, column normal_mw_per_minute: MILL responds by less than 1%"),
    (
        reducer((5, 80), zone="A"),
        "resources.csv, line 4, column zone: MILL reduces demand in zone A, which has no load",
    ),
    (aggregation(6), "day_ahead_bids.csv, line 3: DER can reduce demand, and needs net_benefit_thresholds for 2024-07"),
    (both(aggregation(6.1), THRESHOLD), "day_ahead_bids.csv, line 3: DER offers more than the 6 MW"),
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
