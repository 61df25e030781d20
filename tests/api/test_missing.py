"""What is missing is said, wherever the total shows."""

from datetime import timedelta
from decimal import Decimal

import openpyxl
import polars as pl
import pytest

import nysettle
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.reports.explain import explain_lines
from assets.sample.market import SAMPLE_DAYS
from assets.store.ledger.versions import latest_versions
from tests.reports.billing.ledgers import sheet_rows
from tests.small_inbox import FIRST, LAST, write, write_series, write_small_inbox
from tests.support import call

REGISTER = "resource_id,customer_id,kind,ptid,uol_mw,lol_mw,source_ptid"


@pytest.fixture(scope="module")
def short(tmp_path_factory):
    """The small inbox with a virtual and a TCC. The 31st has lost its awards, and only the 30th has rates and pools."""
    folder = tmp_path_factory.mktemp("short")
    inbox = write_small_inbox(folder / "inbox")
    write(inbox / "resources_more.csv", REGISTER, "V,TRADER,virtual_supply,61757,,,", "T,HOLDER,tcc,61757,,,61752")
    for prices in inbox.glob("*damlbmp_zone.csv"):
        header, *rows = prices.read_text().splitlines()
        write(prices, header, *rows, *(row.replace("CAPITL,61757", "WEST,61752") for row in rows))
    write_series(inbox / "day_ahead_schedules.csv", [FIRST], G=40, L=10, V=5)
    write(inbox / "day_ahead_schedules_tcc.csv", "resource_id,start,end,mw", f"T,{FIRST} 00:00,2024-06-01 00:00,25")
    write(inbox / "load_rates.csv", "charge_code,usd_per_mwh,valid_to", f"NTAC,1,{FIRST}")
    totals = f"{FIRST} 00:00,UPLIFT_GUARANTEES,1000,2880"
    write(inbox / "market_totals.csv", "hour_beginning,charge_code,cost_usd,withdrawals_mwh", totals)
    write(inbox / "events.csv", "event,start,end,resource_id", f"uol_reduced,{LAST} 05:00,{LAST} 06:00,G")
    return nysettle.open(folder / "home"), call(folder / "home", "run", "--inbox", inbox, "--from", FIRST, "--to", LAST)


def left_out(found):
    return {
        (each.customer_id, each.family.split()[0], *each.resources, *(day.day for day in each.days)) for each in found
    }


LEFT_OUT = {
    ("POWER", "Day-ahead", "G", 31),
    ("POWER", "Make-whole", 30, 31),
    ("POWER", "Under-generation", 30, 31),
    ("POWER", "Rated", 31),
    ("RETAIL", "Day-ahead", "L", 31),
    ("RETAIL", "Pools", 31),
    ("RETAIL", "Rated", 31),
    ("TRADER", "Day-ahead", "V", 31),
}
POOLS = f"Pools of uplift and ancillary services, on {LAST}: there were no market_totals."


def test_a_run_warns_by_resource_and_its_totals_say_what_they_leave_out(short):
    _, done = short
    stopped = [line.split()[2] for line in done.stderr.splitlines() if f"day_ahead_schedules on {LAST}" in line]
    assert stopped == ["G,", "L,", "V,"]
    assert f"Not computed for RETAIL: {POOLS}" in done.stdout
    totals = [line.split() for line in done.stdout.splitlines() if " Total " in line]
    assert [row[0] for row in totals if row[-1] != "incomplete"] == ["HOLDER"]


def test_pages_workbooks_and_invoices_say_it_alike(short, tmp_path):
    books, _ = short
    written = {each.customer_id: each for each in books.statement(FIRST, LAST, output=tmp_path).written}
    assert left_out(each for one in written.values() for each in one.not_computed) == LEFT_OUT
    assert POOLS in written["RETAIL"].page.read_text() and "Not computed" not in written["HOLDER"].page.read_text()
    assert ("Not computed", None, POOLS) in openpyxl.load_workbook(written["RETAIL"].workbook)["Summary"].values

    invoice = books.invoice(week=LAST, partial=True)
    assert left_out(invoice.not_computed) == left_out(books.invoice(week=LAST).not_computed) == LEFT_OUT
    assert [total.incomplete_days for total in books.invoices()] == [0, 2, 1, 1]
    assert POOLS in call(books.home, "invoice", "--week", LAST).stdout
    call(books.home, "invoice", "--week", LAST, "--customer", "RETAIL", "--output", tmp_path / "invoice.xlsx")
    notes = list(openpyxl.load_workbook(tmp_path / "invoice.xlsx")["Left out"].values)
    assert ("RETAIL", f"Not computed: {POOLS}") in notes and "POWER" not in dict(notes)


def test_the_ledger_shows_a_stop_where_the_inbox_holds_only_the_new_day(books, tmp_path):
    day = LAST + timedelta(1)
    inbox = write_small_inbox(tmp_path / "daily")
    write_series(inbox / "day_ahead_schedules.csv", [day], G=40)
    assert [stop.resource_id for stop in make_plan(books.home, Request(inbox, [day])).days[0].stopped] == ["L"]


def test_lines_of_no_dollars_keep_their_mwh_at_every_level(short, tmp_path):
    """The TCC holds 25 MW for 48 hours, with no congestion. G is 1 MW short for a day, and then sells 39 MW for one."""
    books, _ = short
    [statement] = books.statement(FIRST, LAST, customer="HOLDER", output=tmp_path).written
    assert sheet_rows(openpyxl.load_workbook(statement.workbook), "By charge")[0]["quantity_mwh"] == 25 * 48
    frames = [books.lines(level=level) for level in ("interval", "hour", "day")]
    for lines in (*frames, books.lines(by_account=True), books.invoice(week=LAST, partial=True).lines.frame()):
        mwh = dict(lines.group_by("charge_code").agg(pl.sum("quantity_mwh")).rows())
        assert (mwh["TCC_PAYMENT"], mwh["RT_SUPPLY"]) == (25 * 48, 24 * (39 - 1))


def test_assumed_dollars_are_the_same_everywhere(short, tmp_path):
    """G's real time rests on the assumed tolerance: 24 × -1 × 40, then 23 × 39 × 40 but for the derated hour.

    Its voltage support, 31,000, is an assumed charge. L's NTAC is 288 × 1, and its uplift 1,000 × 288 / 2,880.
    """
    books, done = short
    supply_usd = -960 + 35_880
    expected = {"HOLDER": 0, "POWER": supply_usd + 31_000, "RETAIL": -288 - 100, "TRADER": 0}
    written = books.statement(FIRST, LAST, output=tmp_path).written
    assert {each.customer_id: each.assumed_usd for each in written} == expected
    by_charge = sheet_rows(openpyxl.load_workbook(written[1].workbook), "By charge")
    assert [row["assumed_usd"] for row in by_charge] == [0, supply_usd, 31_000]
    assert "of which 65,920.00 assumed" in written[1].page.read_text()
    assert [line.split()[-1] for line in done.stdout.splitlines() if "RT_SUPPLY" in line] == ["34,920.00"]
    weekly = books.invoice(week=LAST, partial=True).totals
    assert {each.customer_id: each.assumed_usd for each in weekly} == expected | {"POWER": supply_usd}


def test_every_line_of_the_sample_is_marked_as_explain_marks_it(settled_sample, tmp_path):
    books, day = nysettle.open(settled_sample / "home"), SAMPLE_DAYS[-1]
    keys = books.lines(day).select("hour_beginning", "resource_id", "charge_code").rows()
    explained = [line for line in explain_lines(latest_versions(books.home, [day]), keys) if line.is_assumption]
    for each in books.statement(day, output=tmp_path).written:
        own = [line.amount_usd for line in explained if line.customer_id == each.customer_id]
        assert each.assumed_usd == sum(own, Decimal(0)) != 0


def test_an_outage_is_not_put_down_to_the_iso_and_energy_usd_is_explained(short, tmp_path):
    books, _ = short
    assert (
        "for an outage of its own" in call(books.home, "explain", "--resource", "G", "--hour", f"{LAST} 05:00").stdout
    )
    [statement] = books.statement(FIRST, customer="RETAIL", output=tmp_path).written
    notes = [note for *_, note in openpyxl.load_workbook(statement.workbook)["Summary"].values if note]
    assert any(note.startswith("energy_usd") and "not energy" in note for note in notes)


def test_a_missing_reading_names_the_file_of_its_neighbours(books, inbox):
    write_series(inbox / "meter.csv", G=39)
    write(inbox / "meter_of_load.csv", "resource_id,start,end,mw", f"L,{FIRST} 00:00,{FIRST} 23:00,12")
    write_series(inbox / "meter_of_load_in_april.csv", [FIRST - timedelta(40)], L=12)
    errors = [each for each in books.check(inbox, FIRST, LAST).problems if each.severity == "error"]
    assert [(each.file, each.message.split()[6]) for each in errors] == [
        ("meter_of_load.csv", "12"),
        ("meter_of_load.csv", "288"),
    ]


def test_an_unreadable_file_brings_one_example_and_hides_no_other_kind_of_fault(books, inbox):
    write(inbox / "resources_more.csv", REGISTER, *(f"L{number},RETAIL,load,61757,,," for number in range(45)))
    (inbox / "meter_more.csv").write_bytes(b"\0\1\2" * 9)
    (inbox / f"{LAST:%Y%m%d}damlbmp_zone.csv").unlink()
    checked = books.check(inbox, FIRST, LAST)
    errors = [str(each) for each in checked.problems if each.severity == "error"]
    signs = ("meter_more.csv: It holds", "L0 has no meter reading", "may only follow from meter_more.csv", "day-ahead")
    assert (checked.refused, len(errors)) == ([FIRST, LAST], 4)
    assert [sum(sign in each for each in errors) for sign in signs] == [1] * 4
    [gap] = [each for each in errors if "no meter reading" in each]
    assert gap.endswith("EDT. First mend meter_more.csv, which may have them.")


def test_a_refused_row_is_not_told_again_as_a_gap_but_another_files_gap_is_told(books, inbox):
    header, first, *others = (inbox / "meter.csv").read_text().splitlines()
    write(inbox / "meter.csv", header, first.replace(",39", ",many"), *others)
    header, _, *others = (inbox / "real_time_schedules.csv").read_text().splitlines()
    write(inbox / "real_time_schedules.csv", header, *others)
    errors = "\n".join(str(each) for each in books.check(inbox, FIRST).problems if each.severity == "error")
    assert "'many'" in errors and "G has no real-time schedule" in errors
    assert "no meter reading" not in errors and "may only follow from meter.csv" in errors


def test_a_customer_is_told_only_of_its_own_resources_unless_the_list_was_cut_short(tmp_path):
    """G bids day-ahead alone. On the 30th H has no bid, and on the 31st nor have eleven others of its owner's."""
    inbox, idle = write_small_inbox(tmp_path / "inbox"), {f"H{number}": 0 for number in range(11)}
    rows = [f"{name},OTHER,generator,61757,100,0,,{LAST}" for name in idle]
    write(inbox / "resources_more.csv", f"{REGISTER},valid_from", "H,OTHER,generator,61757,100,0,,", *rows)
    for table in ("meter", "real_time_schedules"):
        write_series(inbox / f"{table}_of_h.csv", H=1)
        write_series(inbox / f"{table}_of_others.csv", [LAST], **idle)
    bid = f"G,{FIRST} 00:00,2024-06-01 00:00,iso_committed_flexible,100,100,0,0,0,100,10"
    columns = "bid_mode,normal_uol_mw,emergency_uol_mw,min_gen_mw,min_gen_usd_per_hour,start_up_usd,step_1_mw"
    write(inbox / "day_ahead_bids.csv", f"resource_id,start,end,{columns},step_1_usd_per_mwh", bid)
    write(inbox / "load_rates.csv", "charge_code,usd_per_mwh,zone", "TSC,2,A")
    books = nysettle.open(tmp_path / "home")
    books.run(inbox, FIRST, LAST)

    found = [each for one in books.statement(FIRST, LAST).written for each in one.not_computed]
    assert left_out(each for each in found if not each.family.startswith(("Pools", "Under"))) == {
        ("OTHER", "Make-whole", "H", 30),
        ("OTHER", "Make-whole", 31),
        ("POWER", "Make-whole", 31),
        ("POWER", "Real-time", "G", 30, 31),
        ("RETAIL", "Zonal", "L", 30, 31),
    }
    assert [each.days for each in found if "may include" in each.reason] == [[LAST]] * 2
