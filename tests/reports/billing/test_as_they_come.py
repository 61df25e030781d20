"""Statements with the ISO's own names, with totals only, or with only what changed."""

import shutil

import openpyxl
import pytest

import nysettle
from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from assets.store.settings import remember_inbox
from tests.reports.billing.ledgers import Line, publish, sheet_rows
from tests.support import call, csv_rows

FIRST, LAST = "2024-07-30", "2024-07-31"
BILLED, CORRECTED = "2024-08-05T09:00:00-04:00", "2024-11-20T09:00:00-05:00"
# Each day: NTAC of 10 + 20 + 5 = 35 over two loads, and 300 + 400 = 700 for the generator.
LINES = [
    Line("-10.00", "-10", 0, "NTAC", "L1"),
    Line("-20.00", "-20", 1, "NTAC", "L1"),
    Line("-5.00", "-5", 0, "NTAC", "L2"),
    Line("300.00", "10"),
    Line("400.00", "10", 1),
]
# The true-up adds 2 MWh to L1's first hour of the last day.
TRUED_UP = [Line("-12.00", "-12", 0, "NTAC", "L1"), *LINES[1:]]
HOURLY = "hour_beginning,resource,code,amount"


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("home"))
    for day, lines, at in ((FIRST, LINES, BILLED), (LAST, LINES, BILLED), (LAST, TRUED_UP, CORRECTED)):
        publish(home, day, lines, published_at=at)
    return nysettle.open(home.root)


@pytest.fixture
def held(books, tmp_path):
    """As of the first bill, unless told otherwise."""

    def held(*rows, days=(FIRST, LAST), books=books, **options):
        (tmp_path / "bill.csv").write_text("\n".join(rows) + "\n")
        return books.reconcile(tmp_path / "bill.csv", *days, **{"as_of": "2024-08-05"} | options)

    return held


def found(result):
    rows = result.differences.frame().select("resource_id", "charge_code", "difference_usd", "cause").rows()
    return [(resource, code, str(usd), cause) for resource, code, usd, cause in rows]


def test_a_statement_is_right_as_of_its_bill_and_old_after_the_true_up(held):
    rows = [HOURLY, *(f"{day} 0{x.hour}:00,{x.resource},{x.code},{x.usd}" for day in (FIRST, LAST) for x in LINES)]
    assert found(held(*rows, days=())) == []
    assert found(held(*rows, as_of=None)) == [("L1", "NTAC", "2.00", "older version")]
    with pytest.raises(nysettle.Refusal, match="first version is of 2024-08-05T09:00"):
        held(*rows, as_of="2024-08-04")


def test_a_row_with_no_resource_is_the_customers_total_of_its_code(held, tmp_path):
    rows = [f"{FIRST},,NTAC,-35", f"{LAST},,NTAC,-38", f"{FIRST},GEN,DA_SUPPLY,700", f"{LAST},GEN,DA_SUPPLY,700"]
    result = held("date,resource,code,amount", *rows, workbook=tmp_path / "d.xlsx")
    assert found(result) == [(None, "NTAC", "-3.00", "amount")]
    ours = sheet_rows(openpyxl.load_workbook(tmp_path / "d.xlsx"), "Our lines")
    assert [(row["resource_id"], row["amount_usd"]) for row in ours] == [("L1", -10), ("L2", -5), ("L1", -20)]
    lacking = held("date,resource,code,amount", rows[0], *rows[2:])
    assert found(lacking) == [(None, "NTAC", "35.00", "missing from statement")]


def test_beside_rows_with_a_resource_it_is_the_rest_or_their_subtotal(held):
    rows = ["date,resource,code,amount", f"{FIRST},GEN,DA_SUPPLY,700", f"{FIRST},L1,NTAC,-30"]
    assert found(held(*rows, f"{FIRST},,NTAC,-6", days=[FIRST])) == [(None, "NTAC", "-1.00", "amount")]
    result = held(*rows, f"{FIRST},L2,NTAC,-6", f"{FIRST},,NTAC,-36", days=[FIRST])
    assert found(result) == [("L2", "NTAC", "-1.00", "amount")]
    assert "-36.00 USD, with no resource, that add up those with one" in result.warnings[0]


@pytest.mark.parametrize(
    "rows",
    [
        ["code,amount", "NTAC,-77", "DA_SUPPLY,1400"],
        ["Charge,Description,Amount", "NTAC,Transmission,(77.00)", 'DA_SUPPLY,Energy,"1,400"', "Total,,1323"],
        ["customer,NTAC,DA_SUPPLY", "Acme,-77,1400"],
        ["first_day,last_day,code,amount", f"{FIRST},{LAST},NTAC,-77", f"{FIRST},{LAST},DA_SUPPLY,1400"],
        ["Period Start,Period End,NTAC,DA_SUPPLY", f"{FIRST},{LAST},-77,1400"],
        ["resource,code,amount", ",NTAC,-77", "GEN,DA_SUPPLY,1400"],
    ],
)
def test_an_invoices_totals_for_a_period(held, rows):
    result = held(*rows)
    assert found(result) == [(None, "NTAC", "-7.00", "amount")] and result.warnings == []
    [issue] = result.issues.frame().rows(named=True)
    assert [str(issue[name]) for name in ("customer_id", "first_day", "last_day")] == ["ACME", FIRST, LAST]


@pytest.mark.parametrize(
    ("rows", "days", "message"),
    [
        (["month,code,amount", "2024-07,NTAC,-70"], (), "bills 2024-07-01 to 2024-07-29, which we have not published"),
        (["month,code,amount", "2024-07,NTAC,-70"], (FIRST, LAST), "a total for 2024-07-01 to 2024-07-31, of which"),
        (["from,to,code,amount", f"{FIRST},{LAST},NTAC,1", f"{LAST},{LAST},TSC,1"], (), "which overlap"),
        (["code,amount", "NTAC,-70"], (), "does not say which days"),
        (["code,amount", "NTAC,-70", "Total,-71"], (FIRST,), "-70"),
        (["Trade Dt,code,amount", f"{FIRST},NTAC,-35"], (FIRST,), "the time"),
        (["date,Asset,code,amount", f"{FIRST},L1,NTAC,-35"], (FIRST,), "resource_id"),
        (["date,Bus,code,amount", f"{FIRST},L1,NTAC,-30", f"{FIRST},L2,NTAC,-5"], (FIRST,), "If one of 'Bus' holds"),
    ],
)
def test_totals_that_cannot_be_compared_are_refused(held, rows, days, message):
    with pytest.raises(nysettle.Refusal, match=message):
        held(*rows, days=days)


def test_totals_for_no_customer_say_whose_they_are_held_against(held, home):
    publish(home, FIRST, [Line("5.00"), Line("7.00", customer="LSE", resource="OTHER")])
    both = {"books": nysettle.open(home.root), "days": [FIRST], "as_of": None}
    assert "held against all of ACME, LSE" in held("code,amount", "DA_SUPPLY,12", **both).warnings[0]
    assert found(held("code,amount", "DA_SUPPLY,7", customer="LSE", **both)) == []


@pytest.mark.parametrize(
    ("rows", "differences"),
    [
        ([HOURLY, f"{LAST} 00:00,L1,NTAC,-2"], []),
        ([HOURLY, f"{LAST} 00:00,L1,NTAC,-12"], []),
        (["code,adjustment", "NTAC,-2"], []),
        ([HOURLY, f"{LAST} 00:00,L1,NTAC,-2.5"], [("L1", "NTAC", "-0.50", "amount")]),
        ([HOURLY], [("L1", "NTAC", "2.00", "missing from statement")]),
        (
            [HOURLY, f"{LAST} 00:00,L1,NTAC,-2", f"{FIRST} 01:00,GEN,DA_SUPPLY,9"],
            [("GEN", "DA_SUPPLY", "9.00", "amount")],
        ),
        (
            [HOURLY, f"{LAST} 00:00,L1,NTAC,-12", f"{FIRST} 01:00,GEN,DA_SUPPLY,409"],
            [("GEN", "DA_SUPPLY", "9.00", "amount")],
        ),
    ],
)
def test_a_true_up_of_changes_or_of_new_amounts(held, rows, differences):
    assert found(held(*rows, as_of=None, changes_only=True, since="2024-08-05")) == differences


def test_a_true_up_is_read_as_it_is_said_to_be_and_needs_its_start(held):
    rows, since = [HOURLY, f"{LAST} 00:00,L1,NTAC,-12"], {"as_of": None, "changes_only": True, "since": "2024-08-05"}
    assert f"{LAST}, which we have resettled too" in held(HOURLY, days=[FIRST], **since).warnings[0]
    assert "each changed line's new amount" in held(*rows, **since).warnings[0]
    assert found(held(*rows, amounts="changes", **since)) == [("L1", "NTAC", "-10.00", "amount")]
    for options, message in (
        ({"since": None}, "needs both"),
        ({"as_of": "2024-08-05", "since": "2024-12-01"}, "later"),
    ):
        with pytest.raises(nysettle.Refusal, match=message):
            held(*rows, **since | options)


@pytest.fixture
def sample(settled_sample, tmp_path):
    """Its ledger and archive, with an inbox that is still empty."""
    home = Home(tmp_path / "home")
    for part in ("ledger", "archive"):
        shutil.copytree(settled_sample / "home" / part, home.root / part)
    (tmp_path / "inbox").mkdir()
    remember_inbox(home, tmp_path / "inbox")
    return home


def test_the_isos_names_go_through_the_map_or_the_ptid(sample, settled_sample, tmp_path):
    registered = csv_rows((settled_sample / "inbox" / "resources.csv").read_text())
    ptids = {row["resource_id"]: row["ptid"] for row in registered}
    day, ours = SAMPLE_DAYS[0], call(sample, "export", "--from", SAMPLE_DAYS[0], "--level", "day").stdout

    def reconciled(names, expect):
        text = ours
        for resource, name in names.items():
            text = text.replace(f",{resource},", f",{name},")
        (tmp_path / "bill.csv").write_text(text)
        return call(sample, "reconcile", "--statement", tmp_path / "bill.csv", "--from", day, "--save", expect=expect)

    shared = reconciled({"CITY_LOAD": ptids["CITY_LOAD"]}, 2).stderr
    assert f"'{ptids['CITY_LOAD']}' fits more than one of ours" in shared and "CITY_LOAD" in shared
    (tmp_path / "inbox" / "resource_map.csv").write_text("name,resource_id\nUnit 7,PEAKER\nUNIT_7,BATTERY\n")
    assert "'Unit 7' fits more than one of ours: BATTERY, PEAKER" in reconciled({"PEAKER": "Unit 7"}, 2).stderr
    assert not (sample.ledger / "disputes").exists()
    (tmp_path / "inbox" / "resource_map.csv").write_text(
        f"name,resource_id\nUnit 7,PEAKER\n{ptids['CITY_LOAD']},CITY_LOAD\n"
    )
    done = reconciled({"PEAKER": "UNIT 7", "CITY_LOAD": ptids["CITY_LOAD"], "WIND_FARM": ptids["WIND_FARM"]}, 0)
    assert done.stdout.startswith("No differences")
