import random
import shutil
from collections import Counter
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest

from assets.common.clock import days_between
from assets.common.problems import Refusal
from assets.reports.invoice import billing
from assets.reports.invoice.cycle import month_of, week_of
from assets.reports.invoice.store import invoices_folder, issued
from tests.reports.billing.ledgers import Line, publish, total
from tests.support import call, csv_rows

# July 2024 starts on a Monday and ends on a Wednesday.
FIRST_WEEK = days_between(date(2024, 7, 1), date(2024, 7, 5))


def invoice(home, *options):
    return csv_rows(call(home, "invoice", *options, "--format", "csv").stdout)


def items(rows):
    return [(row["item"], row["stage"], row["operating_day"], row["amount_usd"]) for row in rows]


@pytest.fixture
def week(home):
    for day in FIRST_WEEK:
        publish(home, day, [Line("100.00"), Line("-40.00", code="DA_LOAD", resource="LOAD", customer="BETA")])
    return home


@pytest.mark.parametrize(
    ("day", "first", "last"),
    [
        ("2024-07-03", "2024-07-01", "2024-07-05"),
        ("2024-07-06", "2024-07-06", "2024-07-12"),
        ("2024-07-12", "2024-07-06", "2024-07-12"),
        ("2024-05-31", "2024-05-25", "2024-05-31"),
        ("2024-11-01", "2024-11-01", "2024-11-01"),
    ],
)
def test_a_week_runs_from_saturday_to_friday_within_its_month(day, first, last):
    period = week_of(date.fromisoformat(day))
    assert (str(period.first), str(period.last)) == (first, last)


def test_the_stub_that_ends_a_month_has_no_weekly_invoice():
    with pytest.raises(Refusal, match="--month 2024-07"):
        week_of(date(2024, 7, 27))


def test_each_customer_has_an_invoice_that_a_correction_does_not_change(week):
    first = call(week, "invoice", "--week", "2024-07-03").stdout
    assert "500.00" in first.split("Due to the customer")[1].splitlines()[0]
    assert "-200.00" in first.split("Due from the customer")[1].splitlines()[0]
    publish(week, "2024-07-02", [Line("1.00")])
    again = call(week, "invoice", "--week", "2024-07-05")
    assert again.stdout == first and "issued before" in again.stderr
    assert total(invoice(week, "--week", "2024-07-01", "--customer", "BETA")) == -200
    assert [(row["customer_id"], row["amount_usd"]) for row in invoice(week, "--list")] == [
        ("ACME", "500.00"),
        ("BETA", "-200.00"),
    ]


def test_a_monthly_invoice_bills_the_stub_and_each_stage_of_a_correction(week):
    invoice(week, "--week", "2024-07-01")
    publish(week, "2024-07-31", [Line("7.00")])
    publish(week, "2024-07-02", [Line("110.00")], "true-up")
    publish(week, "2024-07-02", [Line("107.00")], "close-out")
    assert items(invoice(week, "--month", "2024-07", "--partial")) == [
        ("current", "initial", "2024-07-31", "7.00"),
        ("adjustment", "true-up", "2024-07-02", "10.00"),
        ("adjustment", "close-out", "2024-07-02", "-3.00"),
        ("adjustment", "true-up", "2024-07-02", "40.00"),  # BETA's line of -40 was withdrawn.
    ]
    assert "are on M-2024-07" in call(week, "invoice", "--week", "2024-07-10", "--partial", expect=2).stderr


def test_a_monthly_charge_waits_for_the_monthly_invoice(home):
    publish(home, "2024-05-31", [Line("100.00"), Line("3000.00", code="VOLTAGE_SUPPORT")])
    assert total(invoice(home, "--week", "2024-05-31", "--partial")) == 100
    [row] = invoice(home, "--month", "2024-05", "--partial")
    assert (row["item"], row["amount_usd"], row["is_assumption"]) == ("monthly item", "3000.00", "true")


def test_unpublished_days_are_refused_or_named_and_billed_later(week):
    assert "2024-07-06 to 2024-07-31" in call(week, "invoice", "--month", "2024-07", expect=2).stderr
    assert issued(week) == []
    assert "2024-07-06 to 2024-07-31" in call(week, "invoice", "--month", "2024-07", "--partial").stdout
    publish(week, "2024-07-06", [Line("5.00")])
    assert items(invoice(week, "--month", "2024-08", "--partial")) == [("late day", "initial", "2024-07-06", "5.00")]
    assert "Nothing is published" in call(week, "invoice", "--month", "2024-09", "--partial", expect=2).stderr


def test_an_earlier_month_is_not_swept_into_the_first_invoice(week):
    publish(week, "2024-08-01", [Line("9.00")])
    done = call(week, "invoice", "--month", "2024-08", "--partial", "--format", "csv")
    assert total(csv_rows(done.stdout)) == 9
    assert "on no invoice: 2024-07-01 to 2024-07-05" in done.stderr


def test_a_month_with_nothing_left_has_an_empty_invoice(week):
    invoice(week, "--week", "2024-07-01")
    assert "Nothing is left to bill" in call(week, "invoice", "--month", "2024-07", "--partial").stdout


def test_an_estimate_is_marked_and_its_replacement_is_not(home):
    publish(home, "2024-07-31", [Line("100.00", is_estimate=True)])
    assert "estimate" in call(home, "invoice", "--month", "2024-07", "--partial").stdout
    publish(home, "2024-07-31", [Line("98.00")], "initial")
    [row] = invoice(home, "--month", "2024-08", "--partial")
    assert (row["stage"], row["amount_usd"], row["is_estimate"]) == ("initial", "-2.00", "false")


def test_a_preview_a_misspelt_customer_and_an_unfinished_period_issue_nothing(week):
    assert "PREVIEW" in call(week, "invoice", "--week", "2024-07-01", "--preview").stdout
    assert "ACME, BETA" in call(week, "invoice", "--week", "2024-07-01", "--customer", "acme", expect=2).stderr
    assert "not over" in call(week, "invoice", "--month", "2190-01", "--partial", expect=2).stderr
    assert not invoices_folder(week).exists()


@pytest.mark.parametrize("rival", [week_of(FIRST_WEEK[0]), month_of(FIRST_WEEK[0])])
def test_the_loser_of_a_race_bills_nothing_twice(week, monkeypatch, rival):
    commit = billing.commit

    def commit_second(*arguments):
        monkeypatch.setattr(billing, "commit", commit)
        billing.issue(week, rival, is_partial=True)
        return commit(*arguments)

    monkeypatch.setattr(billing, "commit", commit_second)
    _, is_new = billing.issue(week, month_of(FIRST_WEEK[0]), is_partial=True)
    assert is_new == (rival.kind == "weekly")
    assert total(invoice(week, "--list")) == 5 * (100 - 40)


def test_a_changed_or_lost_invoice_is_noticed(week):
    invoice(week, "--week", "2024-07-01")
    invoice(week, "--month", "2024-07", "--partial")
    first = issued(week)[0]
    first.lines.write_bytes(b"other")
    assert "not as it was issued" in call(week, "invoice", "--week", "2024-07-01", expect=2).stderr
    shutil.rmtree(first.folder)
    assert "missing or damaged" in call(week, "invoice", "--month", "2024-08", expect=2).stderr


@pytest.mark.parametrize("seed", range(3))
def test_all_invoices_add_up_to_the_latest_lines(home, seed):
    """Whatever the order of publishing, correcting and invoicing."""
    chance = random.Random(seed)
    days = [date(2024, *day) for day in ((5, 24), (5, 31), (6, 1), (6, 30), (7, 2))]
    latest = {}
    for _ in range(24):
        day = chance.choice(days)
        if chance.random() < 0.65:
            keys = chance.sample([(c, k) for c in "AB" for k in ("DA_SUPPLY", "VOLTAGE_SUPPORT")], chance.randint(0, 4))
            latest[day] = [Line(f"{chance.randint(-999, 999)}.37", customer=c, code=k) for c, k in keys]
            publish(home, day, latest[day], chance.choice(["initial", "true-up", "close-out"]))
            continue
        with suppress(Refusal):  # A stub, a week of an invoiced month, or a period with nothing in it.
            billing.issue(home, chance.choice([week_of, week_of, month_of])(day), is_partial=True)
    # A month whose days are all on weekly invoices may never get a monthly one.
    for first in (date(2024, 5, 24), date(2024, 5, 31)):
        with suppress(Refusal):
            billing.issue(home, week_of(first), is_partial=True)
    for month in (5, 6, 7, 8)[seed % 2 :]:
        publish(home, date(2024, month, 15), [])
        billing.issue(home, month_of(date(2024, month, 1)), is_partial=True)
    billed, owed = Counter(), Counter()
    for period in (one.period for one in issued(home)):
        option = ("--week", period.first) if period.kind == "weekly" else ("--month", f"{period.first:%Y-%m}")
        for row in invoice(home, *option):
            billed[row["operating_day"], row["customer_id"], row["charge_code"]] += Decimal(row["amount_usd"])
    for day, lines in latest.items():
        owed.update({(str(day), line.customer, line.code): Decimal(line.usd) for line in lines})
    assert owed and billed == owed


def test_a_week_holds_back_every_monthly_charge_for_each_customer_that_held_the_resource(home):
    codes = ("STATION_POWER_REBATE", "STATION_POWER_LSE", "STORM_WATCH", "ALTERNATE_FUEL_AGREEMENT", "VOLTAGE_SUPPORT")
    shares = (("30.00", "OLD"), ("1.00", "NEW"))
    publish(
        home, "2024-05-31", [Line("7.00"), *(Line(usd, code=c, customer=who) for c in codes for usd, who in shares)]
    )
    assert "next monthly invoice: 155.00 USD" in call(home, "invoice", "--week", "2024-05-31", "--partial").stdout
    invoice(home, "--month", "2024-05", "--partial")
    totals = [(row["customer_id"], row["amount_usd"]) for row in invoice(home, "--list")]
    assert totals == [("ACME", "7.00"), ("NEW", "5.00"), ("OLD", "150.00")]


def test_what_was_held_back_goes_on_the_next_monthly_invoice_and_only_once(home):
    publish(home, "2024-05-31", [Line("720.00"), Line("31000.00", code="VOLTAGE_SUPPORT")])
    publish(home, "2024-06-01", [Line("720.00")])
    invoice(home, "--week", "2024-05-31", "--partial")
    assert items(invoice(home, "--month", "2024-06", "--partial")) == [
        ("current", "initial", "2024-06-01", "720.00"),
        ("monthly item", "initial", "2024-05-31", "31000.00"),
    ]
    assert invoice(home, "--month", "2024-05", "--partial") == []
    assert total(invoice(home, "--list")) == 32_440
