import random
import shutil
from collections import Counter
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest

import nysettle
from assets.reports.journal import months
from assets.reports.journal.accounts_file import read_accounts
from assets.reports.journal.chart import BALANCING
from assets.reports.tabular import write_workbook
from assets.store.ledger.versions import in_book, latest_versions, published_days
from assets.store.ledger.views import open_ledger
from tests.reports.billing.ledgers import Line, publish
from tests.support import call, csv_rows

RECEIVABLE, PAYABLE, ACCRUED = BALANCING.values()


def own(usd, counterparty="BANK", code="SWAP", family="contracts", **more):
    return Line(usd, code=code, book="own", counterparty=counterparty, family=family, **more)


def load(mwh, resource="CITY"):
    return Line("0.00", f"-{mwh}", code="DA_LOAD", resource=resource)


def pool(usd, resource="CITY"):
    return Line(usd, "-1", code="LOAD_RESERVES", resource=resource)


def entries(home, month, **options):
    rows = nysettle.Books(home).journal(month, **options).entries.frame().to_dicts()
    balances = Counter()
    for row in rows:
        assert min(row["debit_usd"], row["credit_usd"]) == 0 < max(row["debit_usd"], row["credit_usd"])
        balances[row["entry_id"]] += row["credit_usd"] - row["debit_usd"]
    assert not any(balances.values())
    return rows


def credits(home, month, **options):
    """Each row's kind, account, and credit less debit."""
    return [(x["kind"], x["account"], x["credit_usd"] - x["debit_usd"]) for x in entries(home, month, **options)]


def invoice(home, month, counterparty=None):
    return nysettle.Books(home).invoice(month=month, partial=True, counterparty=counterparty)


def chart(tmp_path, *lines):
    (path := tmp_path / "accounts.csv").write_text("\n".join(lines) + "\n")
    return path


def test_the_manuals_example(home):
    publish(home, "2024-07-01", [Line("1000.00"), own("-200.00")])
    invoice(home, "2024-07")
    assert credits(home, "2024-07", close=True) == [
        ("billed", "Energy", 1000),
        ("billed", RECEIVABLE, -1000),
        ("accrual", "Contracts", -200),
        ("accrual", ACCRUED, 200),
    ]
    invoice(home, "2024-07", "BANK")
    publish(home, "2024-07-01", [Line("1030.00"), own("-200.00")])
    assert credits(home, "2024-08", close=True) == [
        ("reversal", "Contracts", 200),
        ("reversal", ACCRUED, -200),
        ("reversal", "Contracts", -200),
        ("reversal", PAYABLE, 200),
        ("prior_period", "Energy", 30),
        ("prior_period", ACCRUED, -30),
    ]
    invoice(home, "2024-09")
    assert credits(home, "2024-09") == [
        ("reversal", "Energy", -30),
        ("reversal", ACCRUED, 30),
        ("reversal", "Energy", 30),
        ("reversal", RECEIVABLE, -30),
    ]


def test_an_accrual_that_is_never_billed_is_turned_round_once_in_the_accounts_that_it_had(home, tmp_path):
    publish(home, "2024-07-31", [own("-50.00", None, "FUEL_COST", "costs")])
    entries(home, "2024-07", close=True)
    newer = chart(tmp_path, "account,family,role", "5000,costs,", "2100,,accrual")
    assert credits(home, "2024-08", accounts=newer, close=True) == [
        ("reversal", "Running costs", 50),
        ("reversal", ACCRUED, -50),
        ("reversal", "5000", -50),
        ("reversal", "2100", 50),
    ]
    september = call(home, "journal", "--month", "2024-09")
    assert csv_rows(september.stdout) == [] and "2024-08 was closed with accounts.csv" in september.stderr


def test_a_change_is_shown_only_in_the_first_open_month_after_its_own(home):
    publish(home, "2024-07-01", [Line("10.00")])
    invoice(home, "2024-07")
    entries(home, "2024-09", close=True), entries(home, "2024-07", close=True)
    publish(home, "2024-07-02", [Line("3.00")])
    publish(home, "2024-09-02", [Line("4.00")])
    assert credits(home, "2024-08")[0] == ("prior_period", "Energy", 3)
    assert credits(home, "2024-10") == [("prior_period", "Energy", 4), ("prior_period", ACCRUED, -4)]
    november = call(home, "journal", "--month", "2024-11")
    assert csv_rows(november.stdout) == [] and "of 2024-07 are in 2024-08, which is still open" in november.stderr


def test_pools_are_estimated_until_their_totals_come(home):
    publish(home, "2024-05-31", [load(100), pool("-900.00")])
    publish(home, "2024-06-29", [load(100), pool("-50.00"), load(100, "TOWN"), pool("-10.00", "TOWN")])
    publish(home, "2024-06-30", [load(200), pool("-50.00")])
    publish(home, "2024-07-01", [load(50), load(10, "NEW")])
    july = call(home, "journal", "--month", "2024-07", "--close")
    # CITY: 50 MWh × $100 / 300 MWh = 16.67. NEW has no June, so 10 MWh × $110 / 400 MWh = 2.75.
    assert [(row["kind"], row["debit_usd"]) for row in csv_rows(july.stdout)[:2]] == [
        ("accrual", "16.67"),
        ("accrual", "2.75"),
    ]
    assert all("estimated from the $/MWh of 2024-06" in row["memo"] for row in csv_rows(july.stdout))
    assert "-19.42 USD stays accrued" in july.stderr
    assert sum(usd for _, account, usd in credits(home, "2024-08", close=True) if account == ACCRUED) == 0
    publish(home, "2024-07-01", [load(50), load(10, "NEW"), pool("-20.00"), pool("-1.00", "NEW")])
    assert [(kind, usd) for kind, account, usd in credits(home, "2024-09") if account == ACCRUED] == [
        ("reversal", Decimal("-19.42")),
        ("reversal", 21),
    ]


def test_with_no_month_to_go_by_pools_are_said_to_be_left_out(home):
    publish(home, "2024-07-01", [load(50)._replace(usd="-9.00", is_estimate=True)])
    july = call(home, "journal", "--month", "2024-07")
    assert "no month has a $/MWh" in july.stderr and "rest on estimated meters: 2024-07-01" in july.stderr
    assert "neither booked nor estimated: 2024-07-02 to 2024-07-31" in july.stderr
    assert [row["memo"].endswith("meter estimated") for row in csv_rows(july.stdout)] == [True, True]


def test_the_row_that_says_most_wins_then_code_resource_counterparty_and_family(home, tmp_path):
    lines = [
        Line("1.00"),
        Line("2.00", resource="SUN"),
        Line("3.00", resource="SUN", code="RT_SUPPLY"),
        Line("4.00", code="RT_SUPPLY"),
        Line("5.00", code="NTAC"),
        own("6.00"),
        own("7.00", resource="SUN"),
    ]
    publish(home, "2024-07-01", lines)
    header = ("GL Account", "Code", "Family", "Resource", "Counterparty", "Role")
    rows = [
        (4001, None, "Energy", None, None, None),
        ("by resource", None, None, "SUN", None, None),
        ("by code", "rt_supply", None, None, None, None),
        ("by both", None, "energy", "GEN", None, None),
        ("the rest", "*", None, None, None, None),
        ("by counterparty", None, None, None, "BANK", None),
        ("contracts", None, "contracts", None, None, None),
        ("=owed by bank", None, None, None, "BANK", "Accrual"),
        ("unused", "NTACC", None, None, None, None),
    ]
    write_workbook(path := tmp_path / "chart.xlsx", {"Chart": [header, *rows]})
    done = call(home, "journal", "--month", "2024-07", "--accounts", path)
    assert {
        Decimal(row["credit_usd"]) - Decimal(row["debit_usd"]): row["account"] for row in csv_rows(done.stdout)
    } == {
        1: "by both",
        2: "by resource",
        3: "by code",
        4: "by both",
        5: "the rest",
        -15: ACCRUED,
        6: "by counterparty",
        7: "by resource",
        -13: "'=owed by bank",
    }
    assert "line 10, column charge_code: No line of this journal has 'NTACC'. Did you mean 'NTAC'?" in done.stderr


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["account,family", "1,energy", "2,Energy"], "accounts.csv, line 3, column account: An earlier row"),
        (["account,family", ",energy"], "accounts.csv, line 2"),
        (["account,family", "1,energy", "2,"], "accounts.csv, line 3: It maps nothing"),
        (["account,family,role", "1,energy,cash"], "line 2, column role: 'cash' is no role"),
        (["account,book", "1,mine"], "line 2, column book"),
        (["account,family,valid_from", "1,energy,2024-01-01"], "line 2: A chart of accounts holds on every day"),
        (["family,code", "energy,X"], "accounts.csv.*account"),
    ],
)
def test_a_bad_row_is_refused(tmp_path, lines, message):
    with pytest.raises(nysettle.Refusal, match=message):
        read_accounts(chart(tmp_path, *lines))


def test_a_closed_month_keeps_its_bytes(home, tmp_path):
    def written(*options):
        return [call(home, "journal", "--month", "2024-07", "--format", form, *options) for form in ("csv", "xlsx")]

    publish(home, "2024-07-01", [Line("1.00")])
    draft, first = written(), written("--close")
    assert draft[0].stdout == first[0].stdout
    assert first[1].stdout_bytes == (home.ledger / "closes" / "000001" / "journal.xlsx").read_bytes()
    publish(home, "2024-07-01", [Line("2.00")])
    for again in (written(), written("--close", "--accounts", chart(tmp_path, "account,book", "1,iso"))):
        assert [each.stdout_bytes for each in again] == [each.stdout_bytes for each in first]
    assert "accounts.csv: It is not used" in again[0].stderr


@pytest.mark.parametrize("other", ["2024-07", "2024-06"])
def test_of_two_writers_the_second_works_from_the_first(home, monkeypatch, other):
    def overtaken(*arguments):
        drawn = draw_up(*arguments)
        monkeypatch.undo()
        entries(home, other, close=True)
        return drawn

    publish(home, "2024-06-30", [Line("1.00")])
    draw_up = months.draw_up
    monkeypatch.setattr(months, "draw_up", overtaken)
    july = nysettle.Books(home).journal("2024-07", close=True)
    # Once June is closed, July has its accrual to turn round and replace, in two rows each.
    assert (july.is_new, july.entries.frame().height) == ((True, 4) if other == "2024-06" else (False, 0))


def test_no_month_is_closed_in_an_empty_home_or_before_its_end_or_with_an_unmapped_line(home, tmp_path):
    def refusal(month, *options):
        return call(home, "journal", "--month", month, "--close", *options, expect=2).stderr

    assert "Nothing is published" in refusal("2024-07")
    publish(home, "2024-07-01", [Line("1.00")])
    assert "is not over" in refusal("2199-01")
    unmapped = refusal("2024-07", "--accounts", chart(tmp_path, "account,family", "1,contracts"))
    assert "accounts.csv: No row maps 'DA_SUPPLY' (resource_id 'GEN'" in unmapped
    assert not (home.ledger / "closes").exists()


@pytest.mark.parametrize("lost", ["closes/000001/postings.parquet", "days/2024-07-01/v0001"])
def test_what_is_lost_is_found_and_never_booked_as_a_change(home, lost):
    publish(home, "2024-07-01", [Line("1.00")])
    entries(home, "2024-07", close=True)
    path = home.ledger / lost
    shutil.rmtree(path) if path.is_dir() else path.unlink()
    assert "closes/000001" in call(home, "verify", expect=1).stdout
    assert "Restore it" in call(home, "journal", "--month", "2024-08", expect=2).stderr


def random_lines(dice):
    def usd():
        return str(Decimal(dice.choice([-700, -1, 0, 333, 12345])) / 100)

    choices = [
        Line(usd(), is_estimate=dice.random() < 0.3),
        Line(usd(), customer="BETA", code="VOLTAGE_SUPPORT"),
        own(usd(), dice.choice(["BANK", "FUND"])),
        own(usd(), None, "FUEL_COST", "costs"),
        pool(usd()),
    ]
    return [load(dice.randint(1, 9)), *(line for line in choices if dice.random() < 0.7)]


@pytest.mark.parametrize("seed", [0])
def test_whatever_happens_the_journals_add_up_to_the_lines_and_the_invoices(home, tmp_path, seed):
    dice, books = random.Random(seed), nysettle.Books(home)
    days = [date(2024, 5, 30), date(2024, 5, 31), date(2024, 6, 28), date(2024, 7, 1)]
    every_month = [f"2024-{month:02d}" for month in range(5, 10)]
    codes = ["DA_LOAD", "DA_SUPPLY", "VOLTAGE_SUPPORT", "SWAP", "FUEL_COST", "LOAD_RESERVES"]
    latest, frozen = {}, {}

    def settle(day, lines):
        latest[day] = lines
        publish(home, day, lines)

    def accounts():
        """Each time other accounts, whose names still tell the customer and the code."""
        mark = dice.randrange(3)
        rows = [f"{who} {code}/{mark},{code},{who}," for code in codes for who in ("ACME", "BETA")]
        return chart(tmp_path, "account,code,customer,role", *rows, f"accrued/{mark},,,accrual")

    def as_written(month, **options):
        return books.journal(month, **options).entries.write(tmp_path / "journal.csv").read_bytes()

    settle(days[0], random_lines(dice))
    for step in dice.choices(["publish", "invoice", "close"], [4, 4, 2], k=24):
        month, day = dice.choice(every_month[:-1]), dice.choice(days)
        if step == "publish":
            settle(day, random_lines(dice))
        elif step == "close":
            frozen.setdefault(month, as_written(month, accounts=accounts(), close=True))
        else:
            period = dice.choice([{"month": month}, {"week": day}])
            with suppress(nysettle.Refusal):
                books.invoice(**period, partial=True, counterparty=dice.choice([None, "BANK", "FUND"]))
    for day, lines in list(latest.items()):
        if all(line.code != "LOAD_RESERVES" for line in lines):
            settle(day, [*lines, pool("-2.00")])  # The totals come at last.

    booked, expected = Counter(), Counter()
    for row in (row for month in every_month for row in entries(home, month, accounts=accounts())):
        name = row["account"].partition("/")[0].replace(PAYABLE, RECEIVABLE)
        booked[name] += row["credit_usd"] - row["debit_usd"]
    for line in (line for lines in latest.values() for line in lines):
        expected[f"{line.customer} {line.code}"] += Decimal(line.usd)
    billed = sum(each.amount_usd for party in (None, "BANK", "FUND") for each in books.invoices(counterparty=party))
    expected.update({RECEIVABLE: -billed, "accrued": billed - expected.total()})
    assert booked == expected
    assert frozen and {month: as_written(month) for month in frozen} == frozen


def test_a_real_run_adds_up(settled_sample):
    home = nysettle.open(settled_sample / "home").home
    days = published_days(home)
    with open_ledger(in_book(latest_versions(home, days), "all"), "lines_by_hour") as ledger:
        [(expected,)] = ledger.execute("select sum(amount_usd) from lines_by_hour").fetchall()
    assert sum(usd for _, account, usd in credits(home, days[0]) if account != ACCRUED) == expected
