"""An ISO's statement passes through the same reading as a meter, and has ways of its own."""

import gzip
from decimal import Decimal

import polars as pl
import pytest

from assets.common.problems import Refusal
from assets.reports.reconcile.declared import layouts_of
from assets.reports.reconcile.layouts import read_statement
from assets.reports.reconcile.mapping import Mapping
from tests.reading.helpers import lines, utc

HEADER = "date,resource,code,amount"
RIGHT = {"DA_LOAD": Decimal("-1500.25"), "RT_LOAD": Decimal("200"), "DA_SUPPLY": Decimal(0)}


@pytest.fixture
def statement(tmp_path):
    def statement(*rows, mapping=None, name="bill.csv"):
        (tmp_path / name).write_text(lines(*rows), encoding="utf-8")
        return read_statement(tmp_path / name, mapping or Mapping())

    return statement


def amounts(read):
    return dict(read.rows.group_by("billing_code").agg(pl.sum("amount_usd")).rows())


def long(*cells):
    return [f"2024-07-01,A,{code},{cell}" for code, cell in zip(RIGHT, cells, strict=True)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (HEADER, ('" $(1,500.25)"', " $200.00 ", " $-   ")),
        (HEADER, ("(1500.25)", "200", " -   ")),
        (HEADER, ('"1,500.25 DR"', "200.00CR", "0.00")),
        (HEADER, ("Dr $1500.25", "cr 200", "$ -")),
        (HEADER, ("1500.25", "200 CR", "0")),
        (HEADER, ("1500.25 DR", "200", "0")),
        (HEADER, ("-1500.25", "200 CR", "0")),
        (f"{HEADER},DR/CR", ("1500.25,DR", "200,Credit", "0,")),
        ("date,resource,code,Debit,Credit", ("1500.25,", "0.00,200", "$-,$-")),
    ],
)
def test_ways_to_write_an_amount(statement, header, cells):
    assert amounts(statement(header, *long(*cells))) == RIGHT


def test_a_mappings_sign_does_not_turn_a_debit_again(statement):
    mapping = Mapping()
    mapping.add("Purchases", "DA_LOAD", -1)
    read = statement(HEADER, "2024-07-01,A,Purchases,10 DR", mapping=mapping)
    assert amounts(read)["Purchases"] * mapping.look_up("Purchases")[1] == -10


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([HEADER, *long("5 DR", "6 CR", "7")], "neither"),
        ([HEADER, *long("-5 DR", "6 CR", "0")], "Give it a sign"),
        (["date,resource,code,debit,credit", *long("5,6", "1,", "0,")], "in one row"),
        (["Amounts in thousands", HEADER, *long(1, 2, 3)], "scaled"),
        ([HEADER, *long("-1500.25", 200, 0), "Total,,,-1310.25"], "add up to -1,300.25"),
        (["date,resource,DA_LOAD,RT_LOAD,Total", "2024-07-01,A,-5,2,-4"], "adds up to -3"),
        (["date,resource,code,HE1,HE2,HE3,Amount", "2024-07-01,A,DA_LOAD,1,2,3,7"], "adds up to 6"),
    ],
)
def test_statements_that_are_refused(statement, rows, cause):
    with pytest.raises(Refusal, match=cause):
        statement(*rows)


@pytest.mark.parametrize(
    "footer",
    [
        ['Total,,," $(1,300.25)"'],
        ["2024-07-01,A,Total,-1300.25", ",,Grand total,-1300.25"],
        ["Net amount due,,,1300.25", "", "Payment is due within five days."],
    ],
)
def test_a_statements_totals_are_checked_and_not_compared(statement, footer):
    read = statement(HEADER, *long("-1500.25", 200, 0), *footer)
    assert amounts(read) == RIGHT and not read.warnings


def test_totals_beside_and_under_a_column_for_each_code(statement):
    rows = ["2024-07-01,A,-1000.25,150,0,-850.25", "2024-07-02,A,-500,50,$-,-450", "Total,,-1500.25,200,0,-1300.25"]
    read = statement("date,resource,DA_LOAD,RT_LOAD,DA_SUPPLY,Total", *rows, "Printed by the billing office")
    assert amounts(read) == RIGHT and not read.warnings


def test_a_billing_code_called_total_is_compared(statement):
    mapping = Mapping()
    mapping.add("Total", "DA_LOAD", 1)
    assert amounts(statement(HEADER, "2024-07-01,A,Total,5", mapping=mapping)) == {"Total": 5}


@pytest.mark.parametrize(
    ("name", "top", "times"),
    [
        ("bill_utc.csv", "hour_beginning", "2024-07-01 09:00"),
        ("bill.csv", "All times UTC\nhour_beginning", "2024-07-01 09:00"),
        ("bill.csv", "Hour Ending (GMT)", "2024-07-01 10:00"),
        ("bill.csv", "date,Hour Ending (UTC)", "2024-07-01,10"),
        ("bill.csv", "hour_beginning,utc_offset", "2024-07-01 04:00,-5"),
        ("bill.csv", "date,start,end", "2024-07-01,05:00,05:59"),
    ],
)
def test_a_statements_hour(statement, name, top, times):
    read = statement(f"{top},resource,code,amount", f"{times},A,DA_LOAD,5", name=name)
    assert read.rows["hour_beginning"].to_list() == [utc("2024-07-01 09:00")]


@pytest.mark.parametrize(
    "top", [f"{HEADER},kWh", f"Quantities in kWh\n{HEADER},quantity", f"{HEADER},quantity\n,,,$,kWh"]
)
def test_a_statements_quantity_in_kwh(statement, top):
    assert statement(top, "2024-07-01,A,DA_LOAD,5,2500").rows["quantity_mwh"].to_list() == [Decimal("2.5")]


def test_half_hours_add_up_to_their_hours(statement):
    read = statement(["date,resource,code", *range(1, 49)], ["2024-07-01,A,RT_LOAD", *range(48)])
    first = read.rows.filter(hour_beginning=utc("2024-07-01 05:00"))
    assert first["amount_usd"].to_list() == [2, 3] and first["part"].n_unique() == 2


def test_a_column_of_adjustments_is_named(statement):
    [warning] = statement(f"{HEADER},Adjustment", "2024-07-01,A,DA_LOAD,5,2").warnings
    assert warning.column == "Adjustment"


def hours_and_amounts(read):
    """Each row's hours since the autumn day began, at 04:00 UTC."""
    return [
        ((at - utc("2024-11-03 04:00")).total_seconds() / 3_600, usd)
        for at, usd in read.rows.select("hour_beginning", "amount_usd").rows()
    ]


@pytest.mark.parametrize(("role", "prefix", "first"), [("hour_beginning", "HB", 0), ("hour_ending", "HE", 1)])
def test_the_autumn_days_hours_are_numbered_straight_through(statement, role, prefix, first):
    right = [(hour, 100 + hour) for hour in range(25)]
    rows = [f"2024-11-03,{hour + first},A,DA_LOAD,{usd}" for hour, usd in right]
    assert hours_and_amounts(statement(f"date,{role},resource,code,amount", *rows)) == right
    header = ["date,resource,code", *(f"{prefix}{hour + first:02}" for hour, _ in right)]
    wide = statement(
        header, ["2024-11-03,A,DA_LOAD", *(usd for _, usd in right)], ["2024-11-02,A,DA_LOAD", *[""] * 24, 0]
    )
    assert hours_and_amounts(wide) == right


@pytest.mark.parametrize(("role", "numbers"), [("hour_beginning", (1, 2, 25)), ("hour_ending", (2, 25, 3))])
def test_a_statement_in_the_manner_of_an_upload_file_keeps_its_hour_25(statement, role, numbers):
    read = statement(
        f"date,{role},resource,code,amount", *(f"2024-11-03,{number},A,DA_LOAD,{number}" for number in numbers)
    )
    assert dict(hours_and_amounts(read))[2] == 25


def test_hours_that_fit_both_numberings_are_told(statement):
    read = statement("date,hour_beginning,resource,code,amount", "2024-11-03,7,A,DA_LOAD,1")
    assert hours_and_amounts(read) == [(8, 1)] and 'hour_numbers = "straight"' in read.warnings[0].message


@pytest.mark.parametrize(
    ("rows", "keys"),
    [
        (
            ("Op Day,Hr,Asset,Item,Net Due,Status", "03.11.24,7,A,DA_LOAD,15.5,Final", "03.11.24,7,A,DA_LOAD,99,Draft"),
            'columns = { date = "Op Day", hour_beginning = "Hr", resource_id = "Asset", charge_code = "Item", '
            'amount_usd = "Net Due" }\nkeep = { Status = "Final" }\nsign = -1',
        ),
        (
            ("Op Day,Hr,A", "03.11.24,7,-1550"),
            'columns = { date = "Op Day", hour_beginning = "Hr" }\nresources_across = true\nmultiplier = 0.01\n'
            'values = { charge_code = "DA_LOAD" }',
        ),
        (
            ("Op Day,Hr,Kind,Memo,DA_LOAD", "03.11.24,7,Charge,text,15.5"),
            'columns = { date = "Op Day", hour_beginning = "Hr" }\nresource_id = "A"\nnegative = { Kind = "Charge" }\n'
            'ignore = "Memo"',
        ),
    ],
)
def test_a_statement_is_read_by_a_layout_above_it(tmp_path, rows, keys):
    (tmp_path / "bills").mkdir()
    (path := tmp_path / "bills" / "nov.csv.gz").write_bytes(gzip.compress(lines(*rows).encode()))
    shared = 'files = "bills/*.csv"\ntable = "statement"\ndate_format = "%d.%m.%y"\nhour_numbers = "straight"'
    (tmp_path / "layouts.toml").write_text(f"[[layout]]\n{shared}\n{keys}\n")
    read = read_statement(path, Mapping(), None, layouts_of(path, None, tmp_path / "no inbox"))
    assert hours_and_amounts(read) == [(7, Decimal("-15.5"))] and not read.warnings
    assert read.rows.select("resource_id", "billing_code").rows() == [("A", "DA_LOAD")]


def test_a_statement_that_is_refused_for_its_headers_is_offered_a_layout(statement):
    with pytest.raises(Refusal, match=r'(?s)table = "statement".*amount_usd = "Net Due"'):
        statement("date,resource,code,Net Due", "2024-07-01,A,DA_LOAD,5")
