"""A home of each format, by default 1: May 30 in two versions, May 31, and an invoice of their first versions."""

import json
import shutil
from decimal import Decimal

import duckdb
import pytest

import nysettle
from assets.tariff import charges
from tests.released.make_home import COMMANDS, HOMES
from tests.small_inbox import FIRST, GENERATOR_USD, LAST, LOAD_USD, USD_PER_LOAD_MW, VOLTAGE_USD, correct_load
from tests.support import call, csv_rows

DAY_USD = GENERATOR_USD + LOAD_USD
every_format = pytest.mark.parametrize("ledger_format", HOMES)


def faults(books):
    return [f"{each.path.relative_to(books.home.ledger).as_posix()} {each.message}" for each in books.verify().findings]


@every_format
@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "intervals"])
def test_it_prints_what_the_release_printed(folder, books, name, monkeypatch):
    # `explain` has since gained these sentences, and nothing else.
    monkeypatch.setattr("assets.reports.explain.rows.comparison_of", lambda row: "")
    assert call(books.home, *COMMANDS[name].split()).stdout == (folder / "printed" / f"{name}.txt").read_text("utf-8")


@every_format
def test_its_intervals_are_as_printed_but_for_the_millionths_that_make_their_mwh_add_up(folder, books):
    now = csv_rows(call(books.home, *COMMANDS["intervals"].split()).stdout)
    then = csv_rows((folder / "printed" / "intervals.txt").read_text("utf-8"))
    mwh = [[Decimal(row.pop("quantity_mwh") or 0) for row in rows] for rows in (now, then)]
    assert now == then
    assert max(abs(new - old) for new, old in zip(*mwh, strict=True)) <= Decimal("0.000001")
    assert sum(mwh[0]) == books.lines()["quantity_mwh"].sum()


@every_format
def test_its_statement_and_invoice_say_what_was_not_computed(books, tmp_path):
    [power, _] = books.statement(FIRST, LAST, output=tmp_path).written
    assert f"Make-whole payments, on {FIRST} to {LAST}: there were no bids." in map(str, power.not_computed)
    assert power.assumed_usd == 2 * 24 * -40 + VOLTAGE_USD  # G's shortfall rests on the assumed tolerance.
    assert [(each.incomplete_days, each.assumed_usd) for each in books.invoices()] == [(2, None)] * 2
    assert "there were no market_totals" in call(books.home, "invoice", "--week", LAST).stdout


@every_format
def test_it_verifies_and_has_its_views(books):
    result = books.verify()
    assert (result.versions, result.invoices, result.findings) == (3, 1, [])
    with duckdb.connect(books.home.settlements, read_only=True) as database:
        assert database.sql("select sum(difference_usd) from adjustments").fetchall() == [(3 * USD_PER_LOAD_MW,)]


def test_it_is_explained_in_the_words_of_its_release(books, monkeypatch):
    monkeypatch.delitem(charges.charges(), "RT_LOAD")
    [line] = books.explain("L", f"{FIRST} 14:00", "RT_LOAD")
    assert (line.section, line.amount_usd, line.wording_note) == ("4.5.3.1", -5 * 40, "")
    assert "(10 - 15) × 40 × 300 / 3600" in line.intervals[0].calculation


@every_format
def test_its_stored_figures_are_compared(books):
    [line] = books.explain("L", f"{FIRST} 14:00", "RT_LOAD")
    told = "Load was 15 MW, above the day-ahead schedule of 10 MW, so the gap is charged."
    assert {row.comparison for row in line.intervals} == {told}


def test_a_version_of_unknown_code_with_no_wording_says_so(books):
    path = books.home.ledger / f"days/{FIRST}/v0002/manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"code_version": "0" * 16}))
    assert "kept no wording" in call(books.home, "explain", "--resource", "L", "--hour", FIRST).stdout


@every_format
def test_it_rebuilds(books):
    result = books.rebuild(FIRST, version=1)
    assert (result.errors, result.differences) == ([], [])


def dispute_one_more_mw(folder, books):
    """The ISO has our day's totals, but for 1 MW more of load."""
    ours = dict(books.lines(FIRST).select("charge_code", "amount_usd").group_by("charge_code").sum().rows())
    ours["RT_LOAD"] += USD_PER_LOAD_MW
    (folder / "iso.csv").write_text("code,amount\n" + "".join(f"{code},{usd}\n" for code, usd in ours.items()))
    books.reconcile(folder / "iso.csv", FIRST, save=True)


def viewed(books, query):
    with duckdb.connect(books.home.settlements, read_only=True) as database:
        return database.sql(query).fetchall()


@pytest.mark.parametrize("ledger_format", [2])  # The next test has the other.
def test_it_takes_a_statement(folder, books):
    assert [viewed(books, f"from {name}") for name in ("statements", "disputes", "dispute_history")] == [[]] * 3
    dispute_one_more_mw(folder, books)
    assert viewed(books, "select statement_id, difference_usd from statements") == [("S-1", USD_PER_LOAD_MW)]
    assert viewed(books, "select status, open_usd from disputes") == [("open", -USD_PER_LOAD_MW)]
    assert faults(books) == []


def test_it_takes_a_new_version_and_invoices_add_up(folder, books):
    dispute_one_more_mw(folder, books)
    correct_load(folder / "inbox", "b", 16)
    [outcome] = books.run(folder / "inbox", FIRST)
    assert viewed(books, "select status from dispute_history order by entry") == [("open",), ("withdrawn",)]
    assert (outcome.status, outcome.version, outcome.change_usd) == ("published", 3, USD_PER_LOAD_MW)
    assert books.stale() == []  # May 31 was settled by older code, and that is all.
    assert {(line.cause, line.file) for line in books.diff(FIRST).movements} == {("meter", "corrections/b/meter.csv")}

    lines = books.invoice(month="2024-05", partial=True).lines.frame()
    assert lines.select("item", "version", "amount_usd").rows() == [
        ("monthly item", 1, VOLTAGE_USD),
        ("adjustment", 2, 3 * USD_PER_LOAD_MW),
        ("adjustment", 3, USD_PER_LOAD_MW),
    ]
    owed = 2 * DAY_USD + 4 * USD_PER_LOAD_MW + VOLTAGE_USD
    assert sum(total.amount_usd for total in books.invoices()) == books.lines()["amount_usd"].sum() == owed
    assert faults(books) == []

    # The old versions and the old invoice have receipts from now on.
    shutil.rmtree(books.home.ledger / "invoices")
    shutil.rmtree(books.home.ledger / "days" / str(LAST))
    assert faults(books) == [
        f"days/{LAST}/v0001 is missing, though it was published.",
        "invoices/000001 is missing, though it was issued.",
        "invoices/000002 is missing, though it was issued.",
    ]


def test_its_invoice_misses_a_billed_day(books):
    shutil.rmtree(books.home.ledger / "days" / str(LAST))
    assert faults(books) == [
        f"invoices/000001/invoice.json (W-2024-05-25) billed version 1 of {LAST}, which is gone from the ledger."
    ]


def test_its_invoice_has_no_hashes_and_still_knows_another_first_version(books):
    day = books.home.ledger / "days" / str(FIRST)
    shutil.rmtree(day / "v0001")
    (day / "v0002").rename(day / "v0001")
    with pytest.raises(nysettle.Refusal, match=f"billed another version 1 of {FIRST}"):
        books.invoice(month="2024-05", partial=True)
