"""An ISO's statement passes through the same reading as a meter, and has ways of its own."""

from decimal import Decimal

import polars as pl
import pytest

from assets.common.problems import Refusal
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
