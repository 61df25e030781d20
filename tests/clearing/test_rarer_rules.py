"""Article 4's rarer rules, each from its bid to its line on the bill. All the markets are settled in one run."""

from collections import defaultdict
from decimal import Decimal

import pytest

from assets.tariff.seeds import read_seed
from tests.clearing.markets import PTID, Market
from tests.clearing.tight.batch import Batch
from tests.clearing.tight.case import read

CHARGE_CODES = {row["charge_code"] for row in read_seed("charge_codes")}


def trades(market):
    """The line is always full, so A's price is $20 and J's is $50."""
    market.network(("AJ", "A", "J", 1, 100))
    market.add("resources", resource_id="WIRES", customer_id="WIRES Co", kind="transmission_owner", rent_share=1)
    cheap = market.running("CHEAP", (500, 20))
    market.running("CITY", (300, 50), zone="J")
    market.load(220, zone="J", actual={0: 250, 8: 270, 12: 250})

    market.trader("CABLE", "controllable_line", 5000)
    market.add("controllable_lines", resource_id="CABLE", withdrawal_ptid=cheap, loss_share=0.02)
    for start, end, usd in ((0, 20, 5), (20, 21, 29.61), (21, 24, 29.59)):
        market.during("block_bids", start, end, resource_id="CABLE", mw=50, usd_per_mwh=usd)
    market.during("outages", 2, 3, resource_id="CABLE", available_mw=20)

    market.resource("PATH", "transmission", PTID["J"], source_ptid=cheap)
    ends = {"resource_id": "PATH", "source_id": "CHEAP", "sink_id": "LOAD_J"}
    market.during("bilateral_requests", **ends, mw=30)
    market.during("bilateral_requests", 5, 6, **ends, mw=40, market="real_time")
    market.during("bilateral_requests", 23, 24, **ends, mw=0, market="real_time")
    for name, kind in (("HUB_IN", "hub_pow"), ("HUB_OUT", "hub_poi")):
        market.resource(name, kind, PTID["J"])
        market.during("block_bids", 7, 8, resource_id=name, mw=10, market="real_time")

    market.trader("HYDRO", "import", 24063, "A")
    market.resource("TIE", "transmission", PTID["J"], source_ptid=24063)
    market.add("unit_parameters", resource_id="TIE", min_run_hours=4)
    market.during("bilateral_requests", 8, 12, resource_id="TIE", source_id="HYDRO", sink_id="LOAD_J", mw=20)
    for start, usd in ((8, 10), (10, 25)):
        market.during(
            "day_ahead_bids", start, start + 2, resource_id="HYDRO", normal_uol_mw=20, decremental_usd_per_mwh=usd
        )
    market.during("outages", 11, 12, resource_id="HYDRO", available_mw=5)

    market.trader("PJM", "import", 24065, is_variably_scheduled=True)
    market.trader("SOUTH", "export", 55857, is_variably_scheduled=True)
    for start, end, mw, usd in (("14:15", "14:30", 20, 10), ("14:30", "14:45", 30, 90), ("14:45", 15, 40, 10)):
        market.during(
            "real_time_bids", start, end, resource_id="PJM", energy_profile_mw=mw, decremental_usd_per_mwh=usd
        )
    for start, end, usd in ((16, "16:30", 40), ("16:30", "16:45", 60)):
        market.during("block_bids", start, end, resource_id="SOUTH", mw=8, usd_per_mwh=usd, market="real_time")


def demand_side(market):
    """The price is $20, but $100 where load is over 200 MW."""
    market.running("BASE", (200, 20), (400, 100), zone="J")
    market.load(150, {18: 250}, "J", actual={12: 250, 13: 150, 15: 207, 16: 150})
    market.add("net_benefit_thresholds", month=f"{market.day:%Y-%m}", threshold_usd_per_mwh=25)
    market.aggregation("MIXED", (10, 10), members=[("generator", 4, 0), ("demand_side", 0, 6)])
    market.standby()
    market.require("spinning", 5)
    market.require("regulation", 3)
    market.during("strays", 3, 4, resource_id="BASE", mw=2)


def limited(market):
    """From 10:00 to 14:00 load is 30 MW over all normal limits. In real time LATE makes that up at $60, until 13:00."""
    market.running("BASE", (100, 20))
    for name, limit, usd in (("FUEL", "capacity", 30), ("WATER", "energy", 35)):
        market.running(name, (50, 10), (70, usd), normal_uol_mw=50, parameters={"limited_by": limit})
        market.during("reduction_requests", 10, 14, resource_id=name, mw=50)
    market.during("outages", 11, 12, resource_id="WATER", available_mw=40)
    raised = {"bid_mode": "self_committed_flexible", "normal_uol_mw": 50, "table": "real_time_bids"}
    market.bid("WATER", (50, 10), (70, 500), start=13, end=14, **raised)
    market.unit(
        "OWN",
        (70, -900),
        bid_mode="self_committed_fixed",
        normal_uol_mw=50,
        start=2,
        end=3,
        parameters={"limited_by": "energy"},
    )
    market.during("self_schedules", 2, 3, resource_id="OWN", mw=70)
    market.during("reduction_requests", 2, 3, resource_id="OWN", mw=50)
    market.running("LATE", (100, 60), table="real_time_bids", start=10, end=13)
    market.load(150, dict.fromkeys(range(10, 14), 230), actual={10: 230, 13: 225, 14: 150})


def exports(market):
    """There are 310 MW for 200 of load and 60 of exports. The price is $30."""
    capacity = {"HOME": {"nyca_capacity_mw": 100}, "FREE": {}, "AWAY": {"external_capacity_mw": 40}}
    for (name, parameters), usd, ptid in zip(capacity.items(), (10, 20, 30), (55859, 355535, 355589), strict=True):
        market.running(name, (100, usd), zone="J", parameters=parameters)
        market.trader(f"{name}_OUT", "export", ptid)
        market.during("block_bids", 6, resource_id=f"{name}_OUT", mw=20, usd_per_mwh=200)
        offer = {"FREE": 1500, "AWAY": 1200}.get(name)
        market.add("export_sources", resource_id=f"{name}_OUT", source_id=name, emergency_usd_per_mwh=offer)
    for start, end, mw in (("2:15", 3, 35), (10, 19, 20)):
        market.during("transaction_notices", start, end, resource_id="AWAY_OUT", notice="capacity_call", mw=mw)
    market.trader("IMPORT", "import", 24063)
    market.during("day_ahead_bids", resource_id="IMPORT", normal_uol_mw=10, decremental_usd_per_mwh=5)
    for start, notice in ((20, "iso_loading_relief"), (22, "external_loading_relief")):
        market.during("transaction_notices", start, start + 1, resource_id="IMPORT", notice=notice, mw=4)
    # The derates come after RTC has set the hour's exports. The peak at 16:00 is foreseen.
    for start, mw in ((10, 40), (12, 20)):
        market.during("outages", start, start + 1, resource_id="HOME", available_mw=mw)
    market.load(200, dict.fromkeys(range(6), 220), "J", {0: 220, 6: 200, 16: 300, 17: 200})


def local(market):
    """Under the 2001 text. The price is $20."""
    market.add("rulebook_calendar", rulebook="scd-2001", valid_from=market.day, valid_to=market.day)
    market.running("BASE", (500, 20))
    market.load(150)
    market.load(50, zone="J")
    for name in ("STEAM", "STORM"):
        market.unit(name, (100, 40), zone="J", min_gen_mw=20, min_gen_usd_per_hour=800)
    market.during("local_reliability", 8, 12, resource_id="STEAM", output_mw=60)
    market.during("local_reliability", 10, 11, resource_id="STEAM", output_mw=80, market="real_time")
    market.during("local_reliability", 15, 17, resource_id="STORM", is_storm_watch=True)

    market.running("KEEN", (50, 500), zone="J")
    market.during("self_schedules", 20, 21, resource_id="KEEN", mw=50, market="real_time")
    market.during("local_reliability", 20, 21, resource_id="KEEN", output_mw=5, market="real_time")

    market.running("CAMPUS", (10, 1), (20, 5), (50, 15), kind="btm_ng", parameters={"injection_limit_mw": 30})
    market.rows["resources"][-1]["lse_id"] = "LOAD_A Co"
    market.during("host_loads", resource_id="CAMPUS", mw=15)
    market.during("host_loads", 3, 4, resource_id="CAMPUS", mw=28, market="real_time")
    market.during("strays", 5, 6, resource_id="CAMPUS", mw=4)


def single_types(market):
    """The price is $20, and $100 from 18:00 to 21:00."""
    market.running("BASE", (200, 20), (400, 100), zone="J")
    market.load(150, dict.fromkeys(range(18, 21), 250), "J")
    levels = {"lower_storage_mwh": 0, "upper_storage_mwh": 10, "round_trip_efficiency": 1, "beginning_energy_mwh": 10}
    levels |= {"energy_level_mode": "iso_managed", "lol_mw": -10}
    market.aggregation("CELLS", (0, 0), (10, 50), members=[("storage", 5, 0)] * 2, **levels)
    market.aggregation("ROOFS", (20, 0), members=[("solar", 10, 0)] * 2)
    market.during("output_forecasts", resource_id="ROOFS", mw=8)
    for start, end, mw in ((0, 12, 8), (12, 13, 15), (13, 24, 8)):
        market.during("actuals", start, end, resource_id="ROOFS", mw=mw, forecast_mw=8)


class Bill:
    def __init__(self, market, cleared, case):
        self.cleared, self.case, self.usd = cleared, case, defaultdict(Decimal)
        for line in case.lines:
            hour = round((line.hour_beginning - market.at(0)).total_seconds() / 3600)
            self.usd[line["resource_id"], line["charge_code"], hour] += Decimal(line["amount_usd"])

    def __call__(self, name, code, *hours):
        """By hour, or with no hours the day's."""
        assert code in CHARGE_CODES
        return [self.usd[name, code, hour] for hour in hours] or sum(self(name, code, *range(24)))


@pytest.fixture(scope="module")
def bills(tmp_path_factory):
    batch, made = Batch(tmp_path_factory.mktemp("rarer")), {}
    for build in (trades, demand_side, limited, exports, local, single_types):
        build(market := Market(*batch.place(build.__name__)))
        made[build] = market, market.clear(real_time=True), batch.add(market)
    batch.settle()
    assert batch.errors == []
    return {build: Bill(*parts) for build, parts in made.items()}


def test_the_books_of_each_close(bills):
    assert [sum(bill.usd.values()) for bill in bills.values()] == [0] * 6


def test_a_controllable_line_flows_where_the_spread_covers_its_bid_and_its_losses(bills):
    bill = bills[trades]
    # The spread is 50 − 1.02 × 20 = $29.60. It delivers 50 MW at $50, and takes 51 at $20.
    assert bill("CABLE", "DA_LINE_INJECTION", 0, 20, 21) == [2500, 0, 2500]
    assert bill("CABLE", "DA_LINE_WITHDRAWAL", 0, 20) == [-1020, 0]
    assert bill.cleared.mw("CHEAP")[0] == 100 + 51
    # Derated to 20 MW, it buys back 30 at $50 and sells back 30.6 at $20.
    assert bill("CABLE", "RT_LINE_INJECTION", 1, 2, 3) == [0, -1500, 0]
    assert bill("CABLE", "RT_LINE_WITHDRAWAL", 2) == [612]
    # The owners get the AC line's rent alone: 100 MW × $30.
    assert bill("WIRES", "NET_CONGESTION_RENT", 0) == [3000]


def test_a_bilateral_is_raised_and_cut_in_real_time(bills):
    bill = bills[trades]
    # 30 MW day-ahead; 10 more at 05:00, and none in the day's last hour. The path costs $30.
    assert bill("PATH", "DA_TUC", 5, 23) == [-900, -900]
    assert bill("PATH", "RT_TUC", 4, 5, 23) == [0, -300, 900]
    assert bill("CHEAP", "RT_SUPPLY", 5, 23) == [-10 * 20, 30 * 20]
    assert bill("LOAD_J", "RT_LOAD", 5, 23) == [10 * 50, -30 * 50]
    assert (bill("HUB_IN", "RT_HUB"), bill("HUB_OUT", "RT_HUB")) == (10 * 50, -10 * 50)


def test_an_imported_bilateral_runs_for_its_whole_minimum_time_and_follows_its_import(bills):
    bill = bills[trades]
    # It saves 2 × $10 in its first hours and loses 2 × $5 in the others, so all four are taken.
    assert bill("TIE", "DA_TUC", 8, 9, 10, 11) == [-20 * 30] * 4
    assert (bill("HYDRO", "DA_IMPORT"), bill("HYDRO", "RT_IMPORT")) == (0, 0)
    # At 11:00 only 5 MW flow. The load buys the other 15 at $50, and the path is not charged for them.
    assert (bill("LOAD_J", "RT_LOAD", 10, 11), bill("TIE", "RT_TUC", 11)) == ([0, -750], [450])


def test_a_variably_scheduled_transaction_bids_each_quarter_hour(bills):
    bill = bills[trades]
    quarters = ("14:00", "14:15", "14:30", "14:45")
    assert [bill.cleared.base_point("PJM", time) for time in quarters] == [0, 20, 0, 40]
    assert bill("PJM", "RT_IMPORT") == (20 + 40) * 50 / 4
    assert bill.cleared.base_point("PJM", "14:45", "bid_cost_usd") == pytest.approx(40 * 10 / 12)
    assert bill("SOUTH", "RT_EXPORT") == -8 * 50 / 4


def test_the_demand_side_sells_reserves_and_regulation_but_no_day_ahead_energy(bills):
    bill = bills[demand_side]
    # At 18:00 the price of $100 is above its energy bid of $80.
    assert set(bill.cleared.mw("MILL")) == {0}
    assert bill("MILL", "DA_SPINNING_RESERVE", 0, 18) == [5 * 3] * 2
    assert bill("MILL", "DA_REGULATION_CAPACITY", 0, 18) == [3 * 4] * 2
    # Real time calls on all but its regulation. Its load then draws 250 − 7 − MIXED's 6, and had bought 150.
    assert bill.cleared.base_point("MILL", "12:30") == 7
    assert bill("LOAD_J", "RT_LOAD", 12) == [-87 * 100]
    # It takes up BASE's 2 MW too many by drawing more.
    assert bill("LOAD_J", "RT_LOAD", 3) == [-2 * 20]


def test_an_aggregations_reductions_are_dispatched_only_from_the_threshold(bills):
    bill = bills[demand_side]
    # All 10 MW are bid at $10. At $20 it injects its 4; at 15:00 3 MW of reduction set the price at $25.
    assert [bill.cleared.base_point("MIXED", time) for time in ("11:30", "12:30", "15:30")] == [4, 10, 7]
    assert bill("MIXED", "RT_DER_REDUCTION", 11, 12, 15) == [0, 6 * 100, 3 * 25]
    # It sold 10 MW for 18:00, and buys back 6 at $20. Their margin of $10 is not assured (4.5.7.2).
    assert (bill("MIXED", "RT_SUPPLY", 18), bill("MIXED", "DAMAP")) == ([-120], 0)


def test_limited_resources_are_let_off_what_they_sold_above_their_normal_limits(bills):
    bill = bills[limited]
    assert (bill.cleared.mw("FUEL")[10], bill.cleared.mw("WATER")[10]) == (70, 60)
    assert bill("FUEL", "RT_CAPACITY_LIMITED_ENERGY", 10) == [-20 * 60]
    assert bill("FUEL", "DAMAP") == 0
    # Only the energy-limited one keeps its margin, 10 × (60 − 35), and not in the hour of its own derate.
    assert bill("WATER", "RT_SUPPLY", 10, 11) == [-10 * 60, -20 * 60]
    assert bill("WATER", "DAMAP", 10, 11, 12) == [250, 0, 250]
    # OWN put itself above its limit, and bid low to make that margin large. It only buys back, at $10.
    assert (bill("OWN", "RT_SUPPLY"), bill("OWN", "DAMAP")) == (-20 * 10, 0)


def test_in_an_emergency_they_are_taken_back_at_their_day_ahead_price(bills):
    cleared = bills[limited].cleared
    # WATER now asks $500 for what it sold at $35.
    assert [cleared.base_point(name, "13:30") for name in ("FUEL", "WATER")] == [70, 55]
    assert cleared.price("13:30") == 35
    assert bills[limited]("WATER", "RT_BPCG") == 0


def test_exports_are_recalled_then_bought_and_a_called_one_is_kept(bills):
    bill, names = bills[exports], ("HOME_OUT", "FREE_OUT", "AWAY_OUT")

    def at(time):
        return [-bill.cleared.base_point(name, time) for name in names], bill.cleared.price(time)

    # Load and exports pass what there is by 10, then by 30, and then by 50.
    assert at("10:30") == ([10, 20, 20], 1000)
    assert at("12:30") == ([0, 10, 20], 1500)
    assert at("16:30") == ([0, 0, 20], 10_000)
    assert bill("HOME_OUT", "RT_EXPORT", 10) == [10 * 1000]
    assert bill("FREE_OUT", "RT_EXPORT", 12) == [10 * 1500]


def test_a_neighbours_call_schedules_an_export_that_has_no_bid(bills):
    assert bills[exports]("AWAY_OUT", "RT_EXPORT", 1, 2, 3) == [0, -35 * 30 * 3 / 4, 0]


def test_only_the_isos_own_loading_relief_earns_an_import_its_guarantee(bills):
    bill = bills[exports]
    assert bill("IMPORT", "RT_IMPORT", 20, 22) == [-6 * 30] * 2
    assert bill("IMPORT", "IMPORT_CURTAILMENT", 20, 22) == [6 * (30 - 5), 0]


def test_an_owner_gets_the_output_that_it_asks_for_and_its_zone_pays(bills):
    bill = bills[local]
    # 60 MW for four hours and 20 more for one, each $20 under its bid.
    assert (bill("STEAM", "DA_BPCG"), bill("STEAM", "RT_BPCG")) == (4800, 400)
    # KEEN is asked for 5 MW and schedules itself for 50.
    assert bill("KEEN", "RT_BPCG") == 0
    assert (bill("LOAD_J", "UPLIFT_LOCAL_RELIABILITY"), bill("LOAD_A", "UPLIFT_LOCAL_RELIABILITY")) == (-5200, 0)


def test_storm_watch_is_not_laid_on_the_local_customers(bills):
    bill = bills[local]
    # 2 × (800 − 20 × 20), shared by loads of 150 and 50 MW.
    assert bill("STORM", "DA_BPCG") == 800
    assert (bill("LOAD_A", "UPLIFT_GUARANTEES"), bill("LOAD_J", "UPLIFT_GUARANTEES")) == (-600, -200)


def test_requests_and_the_commitments_made_for_them_are_posted(bills):
    cleared = bills[local].cleared
    rows = read(*cleared.inbox.glob("postings/*/local_commitments.csv"))
    assert [(row.posting, row.market, row.resource_id, row["start"][11:16], row.output_mw) for row in rows] == [
        ("request", "day_ahead", "STEAM", "08:00", 60),
        ("commitment", "day_ahead", "STEAM", "08:00", None),
        ("request", "day_ahead", "STORM", "15:00", None),
        ("commitment", "day_ahead", "STORM", "15:00", None),
        ("request", "real_time", "STEAM", "10:00", 80),
        ("commitment", "real_time", "STEAM", "10:00", None),
        ("request", "real_time", "KEEN", "20:00", 5),
    ]


def test_a_btm_resource_sells_what_is_above_its_host_load_and_within_its_limit(bills):
    bill = bills[local]
    # 50 − 15 is over the limit of 30. At 03:00 the host takes 28, which leaves 22.
    assert bill("CAMPUS", "DA_SUPPLY", 0) == [30 * 20]
    assert bill("CAMPUS", "RT_SUPPLY", 3) == [-8 * 20]
    assert bill.cleared.base_point("CAMPUS", "5:30", "actual_mw") == 30
    bid = bill.cleared.table("day_ahead_bids", resource_id="CAMPUS")[0]
    curve = [float(bid[f"step_{step}_{part}"]) for step in (1, 2) for part in ("mw", "usd_per_mwh")]
    assert (curve, bid["step_3_mw"]) == ([5, 5, 35, 15], "")


def test_an_aggregation_of_one_type_follows_that_types_rules(bills):
    bill = bills[single_types]
    # It would sell 10 MW in each of the three dear hours, but holds 10 MWh.
    assert bill("CELLS", "DA_SUPPLY") == 10 * 100
    # Like any solar farm, it is scheduled at its forecast and paid for all that it makes.
    assert (bill("ROOFS", "DA_SUPPLY", 12), bill("ROOFS", "RT_SUPPLY", 12)) == ([8 * 20], [7 * 20])
    assert {row["kind"] for row in bill.cleared.table("resources", resource_id="CELLS")} == {"der_aggregation"}
