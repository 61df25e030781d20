import shutil
from datetime import date
from decimal import Decimal

import pytest

import nysettle
from assets.common.clock import days_between
from assets.reports.invoice.store import billing_count
from assets.store.ledger.stale import StaleMark, put_mark
from tests.reports.billing.ledgers import Line, publish
from tests.support import call

ISO_LINE = Line("100.00")


def own(usd, counterparty="BANK", code="Swap 1", **more):
    return Line(usd, code=code, book="own", counterparty=counterparty, family="contracts", **more)


def bill(home, month, counterparty=None, **options):
    invoice = nysettle.Books(home).invoice(month=month, counterparty=counterparty, partial=True, **options)
    return items(invoice)


def items(invoice):
    return [
        (item, code, str(usd)) for item, code, usd in invoice.lines.frame()["item", "charge_code", "amount_usd"].rows()
    ]


def test_each_bill_has_its_own_lines_and_says_who_owes_whom(home):
    others = [own("-7.00", customer="BETA"), own("5.00", "FUND", "PPA"), own("-9.00", None, "FUEL_COST")]
    publish(home, "2024-07-01", [ISO_LINE, own("30.00"), own("12.50", hour=1), *others])
    said = call(home, "invoice", "--month", "2024-07", "--partial", "--counterparty", "BANK").stdout
    assert "BANK owes ACME 42.50 USD." in said and "BETA owes BANK 7.00 USD." in said  # 30 + 12.50
    assert billing_count(home) == 0 and nysettle.Books(home).invoices() == []
    assert "No invoice M-2024-07" in call(home, "export", "--as-of", "M-2024-07", expect=2).stderr
    assert bill(home, "2024-07") == [("current", "DA_SUPPLY", "100.00")]
    assert [path.name for path in (home.ledger / "invoices").iterdir()] == ["000001"]
    listed = call(home, "invoice", "--list", "--counterparty", "BANK").stdout
    assert "M-2024-07-BANK" in listed and "42.50" in listed and "100.00" not in listed


def test_a_change_to_one_book_adjusts_only_that_book(home):
    load = Line("-40.00", "-1", code="DA_LOAD")
    publish(home, "2024-07-01", [load, own("30.00")])
    bill(home, "2024-07"), bill(home, "2024-07", "BANK")
    publish(home, "2024-07-01", [load, own("34.00")], stage="initial")
    with pytest.raises(nysettle.Refusal, match="nothing else to bill"):
        nysettle.Books(home).invoice(month="2024-08", partial=True)
    august = nysettle.Books(home).invoice(month="2024-08", preview=True)
    assert (items(august), august.not_computed) == ([], [])
    assert bill(home, "2024-07", "BANK") == [("current", "Swap 1", "30.00")]
    assert bill(home, "2024-08", "BANK") == [("adjustment", "Swap 1", "4.00")]


def test_a_corrected_counterparty_or_a_withdrawn_contract_is_taken_back(home):
    publish(home, "2024-07-01", [ISO_LINE, own("30.00")])
    bill(home, "2024-07", "BANK")
    publish(home, "2024-07-01", [ISO_LINE, own("30.00", "FUND")])
    asked = ("invoice", "--month", "2024-07", "--partial", "--counterparty", "FUND")
    first = call(home, *asked)
    assert "FUND owes ACME 30.00" in first.stdout and "'BANK' was billed for some of the same" in first.stderr
    assert bill(home, "2024-08", "BANK") == [("adjustment", "Swap 1", "-30.00")]
    assert "'BANK'" not in call(home, *asked).stderr
    publish(home, "2024-07-01", [ISO_LINE])
    assert bill(home, "2024-08", "FUND") == [("adjustment", "Swap 1", "-30.00")]


@pytest.mark.parametrize("counterparty", [None, "O'Neil"])
def test_a_week_holds_back_an_added_monthly_code_whatever_its_name(home, counterparty):
    code, book = 'It\'s a "fee", \\ too', "own" if counterparty else "iso"
    monthly = Line("-8.00", code=code, market="monthly", book=book, counterparty=counterparty)
    for day in days_between(date(2024, 5, 30), date(2024, 5, 31)):
        publish(home, day, [ISO_LINE, monthly] if day.day == 31 else [ISO_LINE])
    books = nysettle.Books(home)
    week = books.invoice(week="2024-05-31", partial=True, counterparty=counterparty)
    assert week.held_back_usd == Decimal("-8.00") and code not in week.lines.frame()["charge_code"]
    month = books.invoice(month="2024-05", partial=True, counterparty=counterparty)
    assert items(month) == [("monthly item", code, "-8.00")]
    assert month.lines.frame()["description"].to_list() == [f"About {code}"]


def test_a_misspelt_counterparty_or_a_stale_monthly_line_issues_nothing(home):
    publish(home, "2024-06-29", [ISO_LINE])
    publish(home, "2024-06-30", [ISO_LINE, own("1.00")])
    publish(home, "2024-07-31", [ISO_LINE, own("30.00", market="monthly")])
    with pytest.raises(nysettle.Refusal, match="Did you mean 'BANK'"):
        bill(home, "2024-07", "bank")
    put_mark(home, StaleMark(date(2024, 7, 31), date(2024, 7, 2), {"meter": ["GEN"]}, "", ""))
    with pytest.raises(nysettle.Refusal, match="from inputs that have changed"):
        bill(home, "2024-07", "BANK")
    invoice = nysettle.Books(home).invoice(month="2024-07", counterparty="BANK", partial=True, stale=True)
    assert invoice.is_new and invoice.never_invoiced == [date(2024, 6, 30)]


@pytest.mark.parametrize(
    ("lost", "named"),
    [
        ("counterparty_invoices/000001", "is missing, though it was issued"),
        ("days/2024-07-01/v0001/own_lines_by_hour.parquet", "billed another version 1 of 2024-07-01"),
    ],
)
def test_what_is_lost_is_found_and_nothing_is_billed_again(home, lost, named):
    publish(home, "2024-07-01", [ISO_LINE, own("30.00")])
    bill(home, "2024-07", "BANK")
    path = home.ledger / lost
    shutil.rmtree(path) if path.is_dir() else path.unlink()
    assert named in call(home, "verify", expect=1).stdout
    with pytest.raises(nysettle.Refusal, match="Restore it"):
        bill(home, "2024-07", "BANK"), bill(home, "2024-08", "BANK")
