"""The reports on a ledger that has the company's own book too."""

import json
from datetime import UTC, datetime
from decimal import Decimal

import duckdb
import openpyxl
import pytest

import nysettle
from assets.pipeline.outcome import DayOutcome
from assets.reports.alerts.events import true_ups
from assets.store.home import Home
from assets.store.ledger.database import refresh_database
from assets.store.ledger.versions import MANIFEST, latest_version, published_days
from orchestration.cli.console import print_totals
from orchestration.cli.settling import changes
from tests.reports.billing.ledgers import Line, publish, sheet_rows, total
from tests.reports.history.test_old_duckdb import OLD_DUCKDB, described
from tests.small_inbox import write
from tests.support import call, exported, rows

DAY, NEXT = "2024-07-01", "2024-07-02"
PPA = "O'Hara ppa"
ISO = [Line("100.00", "2"), Line("-3.00", "2", code="FERC_FEE")]
FUEL = Line("-40.00", "2", code="FUEL_COST", book="own", family="costs")


def ppa(usd, counterparty):
    return Line(usd, "1", code=PPA, book="own", counterparty=counterparty, family="contracts")


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """Version 2 adds 10 to the ISO's bill. Version 3 only hands BANK's 20 to =FUND. The next day has no own book."""
    home = Home(tmp_path_factory.mktemp("two_books"))
    corrected = [Line("110.00", "2"), ISO[1]]
    publish(home, DAY, [*ISO, FUEL, ppa("20.00", "BANK"), ppa("5.00", "TOWN")], published_at="2024-08-01T12:00:00Z")
    publish(
        home, DAY, [*corrected, FUEL, ppa("20.00", "BANK"), ppa("5.00", "TOWN")], published_at="2024-08-02T12:00:00Z"
    )
    publish(
        home, DAY, [*corrected, FUEL, ppa("20.00", "=FUND"), ppa("5.00", "TOWN")], published_at="2024-08-03T12:00:00Z"
    )
    publish(home, NEXT, [Line("7.00", "1")], published_at="2024-08-03T12:00:00Z")
    return nysettle.open(home.root)


@pytest.mark.parametrize("level", ["interval", "hour", "day"])
def test_each_book_adds_up_alike_at_every_level(books, level):
    iso, own, both = (exported(books.home, "--level", level, "--book", book) for book in ("iso", "own", "all"))
    assert (total(iso), total(own), total(both)) == (110 - 3 + 7, -40 + 20 + 5, 114 - 15)
    assert list(both[0]) == [*iso[0], "book", "counterparty"]
    assert [(row["book"], row["counterparty"]) for row in own] == [("own", ""), ("own", "'=FUND"), ("own", "TOWN")]


def test_a_book_can_be_taken_from_an_earlier_time_but_not_by_account(books):
    for lines in books.lines(book="own", version=1), books.lines(book="own", as_of="2024-08-02"):
        assert lines["counterparty"].to_list() == [None, "BANK", "TOWN"]
    assert books.lines(NEXT, book="own").is_empty()
    for ask in books.lines, books.statement:
        with pytest.raises(nysettle.Refusal, match="Sub-accounts split only the ISO's bill"):
            ask(DAY, book="all", by_account=True)
    for ask in books.lines, books.statement, books.diff:
        with pytest.raises(nysettle.Refusal, match="There is no book 'mine'"):
            ask(DAY, book="mine")


def test_each_diff_looks_back_past_what_moved_only_the_other_book(books):
    iso, own = books.diff(DAY), books.diff(DAY, book="own")
    assert [(line.new_version, line.difference_usd) for line in iso.movements] == [(2, 110 - 100)]
    assert [each.number for each in iso.passed_over] == [3]
    assert [(line.counterparty, line.difference_usd) for line in own.movements] == [("=FUND", 20), ("BANK", -20)]
    earlier = books.diff(DAY, book="own", as_of="2024-08-02")
    assert (earlier.pairs, [each.number for each in earlier.passed_over]) == ([], [2])


def test_a_diff_of_both_books_adds_up_and_describes_added_codes(books):
    options = "diff", "--since", "2024-08-01", "--book", "all", "--by", "charge"
    found = [(row["charge_code"], row["book"], row["difference_usd"]) for row in rows(books.home, *options)]
    assert found == [("DA_SUPPLY", "iso", "17.00"), (PPA, "own", "0.00")]  # 10, and the new day's 7
    assert f"own    contracts   About {PPA}" in call(books.home, *options).stdout
    assert "book" not in rows(books.home, "diff", "--from", DAY)[0]


def test_a_table_and_rule_of_an_extension_that_is_not_at_hand_are_named(home):
    for usd, sha256 in ("1.00", "a"), ("2.00", "b"):
        publish(home, DAY, [*ISO, ppa(usd, None)])
        path = latest_version(home, published_days(home)[0]).folder / MANIFEST
        inputs = [
            {"file_id": number, "path": f"{name}.csv", "sheet": None, "dataset": name, "sha256": sha256 * 64}
            for number, name in enumerate(["rec_prices", "steam_meter"])
        ]
        path.write_text(json.dumps(json.loads(path.read_text()) | {"inputs": inputs}))
    [line] = nysettle.open(home.root).diff(DAY, book="own").movements
    assert (line.difference_usd, line.cause) == (2 - 1, "rec prices+steam meter")


def test_explain_covers_both_books_whatever_the_letter_case(books):
    lines = books.explain("GEN", DAY, PPA.upper())
    assert [(line.book, line.counterparty, line.unrounded_usd) for line in lines] == [
        ("own", "=FUND", 20),
        ("own", "TOWN", 5),
    ]
    text = call(books.home, "explain", "--resource", "GEN", "--hour", DAY).stdout
    assert "The counterparty is TOWN." in text
    assert "in the ISO's bill: 107.00 USD" in text and "in the own book: -15.00 USD" in text


def test_a_statement_with_own_lines_says_so_and_leaves_the_isos_alone(books):
    iso, own, both = (books.statement(DAY, book=book, hourly=True).written[0] for book in ("iso", "own", "all"))
    assert [each.amount_usd for each in (iso, own, both)] == [110 - 3, -40 + 20 + 5, 107 - 15]
    pages = [each.page.read_text() for each in (iso, own, both)]
    assert ["This is not the ISO's bill" in page for page in pages] == [False, True, True]
    assert "About FERC_FEE" in pages[0] and "FUEL_COST" not in pages[0]
    workbook = openpyxl.load_workbook(both.workbook)
    for sheet in "By charge", "Daily lines", "Hourly lines":
        found = {(row["book"], row["counterparty"], row["amount_usd"]) for row in sheet_rows(workbook, sheet)}
        assert found == {
            ("iso", None, 110),
            ("iso", None, -3),
            ("own", None, -40),
            ("own", "=FUND", 20),
            ("own", "TOWN", 5),
        }


def statement(folder, *lines):
    write(folder / "theirs.csv", "hour_beginning,resource_id,charge_code,amount_usd", *lines)
    return folder / "theirs.csv"


def test_reconcile_knows_the_added_codes_of_the_isos_book_alone(books, tmp_path):
    theirs = statement(
        tmp_path, *(f"{DAY} 00:00,GEN,{end}" for end in ("DA_SUPPLY,110", "ferc fee,-4", "FUEL_COST,-40"))
    )
    found = books.reconcile(theirs).differences.frame().select("charge_code", "cause", "our_usd").rows()
    assert found == [("FUEL_COST", "unknown code", None), ("FERC_FEE", "amount", -3)]
    write(tmp_path / "mapping.csv", "billing_code,charge_code", "830,FERC_FE")
    with pytest.raises(nysettle.Refusal, match="Did you mean FERC_FEE"):
        books.reconcile(theirs, mapping=tmp_path / "mapping.csv")


def test_a_version_that_moved_only_the_own_book_is_no_true_up(home, tmp_path):
    books = nysettle.open(home.root)
    for day in DAY, NEXT:
        publish(home, day, [*ISO, FUEL], published_at="2024-08-01T12:00:00Z")
    theirs = statement(tmp_path, f"{DAY} 00:00,GEN,DA_SUPPLY,100", f"{DAY} 00:00,GEN,FERC_FEE,-9")
    [dispute] = books.reconcile(theirs, save=True).saved.opened
    assert dispute.open_usd == 9 - 3
    for day in DAY, NEXT:
        publish(home, day, [*ISO, FUEL._replace(usd="-90000.00")], stage="initial")
    assert books.disputes() == [dispute]
    assert books.reconcile(theirs).differences.frame()["cause"].to_list() == ["amount"]
    warnings = books.reconcile(theirs, changes_only=True, since="2024-08-01").warnings
    assert [each for each in warnings if "resettled too" in each] == []
    assert [event.text for event in true_ups(home, datetime(2024, 1, 1, tzinfo=UTC), (), None)] == ["", ""]
    # Our fee is corrected to the ISO's.
    publish(home, DAY, [ISO[0], ISO[1]._replace(usd="-9.00")])
    assert books.disputes(all=True)[0].status == "withdrawn"


def test_a_day_stored_before_a_mart_is_named_as_missing_from_it(home):
    for day in DAY, NEXT:
        publish(home, day, ISO)
    older, newer = (latest_version(home, day) for day in published_days(home))
    duckdb.sql(f"select date '{NEXT}' as operating_day").write_parquet(str(newer.table("prices")))
    assert nysettle.open(home.root).mart_rows("prices").missing_days == [older.day]


def test_the_own_book_has_views_of_its_own(books):
    refresh_database(books.home)
    with duckdb.connect(books.home.settlements, read_only=True) as database:
        for view, usd in ("lines_by_day", 114), ("customer_totals_by_month", 114), ("own_lines_by_day", -15):
            assert database.sql(f"select sum(amount_usd) from {view}").fetchall() == [(usd,)]
        assert database.sql("select difference_usd from adjustments").fetchall() == [(10,)]
        moved = database.sql("select counterparty, difference_usd from own_adjustments order by 1").fetchall()
        assert moved == [("=FUND", 20), ("BANK", -20)]
        bare = "from duckdb_columns() where table_name in ('own_lines_by_day', 'own_adjustments') and comment is null"
        assert database.sql(bare).fetchall() == []
    if OLD_DUCKDB.is_dir():
        assert described(books.home, OLD_DUCKDB)[1] == described(books.home)[1]


def test_a_users_table_is_not_replaced_by_a_new_view_of_its_name(home):
    publish(home, DAY, ISO[:1])
    refresh_database(home)
    with duckdb.connect(home.settlements) as database:
        database.execute("create table added_codes as select 1 as mine")
    publish(home, DAY, [*ISO, FUEL])
    refresh_database(home)
    with duckdb.connect(home.settlements, read_only=True) as database:
        assert database.sql("select mine, amount_usd from added_codes, own_lines_by_day").fetchall() == [(1, -40)]


def test_a_run_says_what_moved_in_the_own_book(books, capsys):
    day = published_days(books.home)[0]
    said = changes(books.home, [DayOutcome(day, "published", 3, [], Decimal(0), 2)])
    assert f"({PPA} with =FUND +20.00, {PPA} with BANK -20.00)" in said[0]
    assert said[1] == f"The ISO's bill did not move on {DAY}."
    said = changes(books.home, [DayOutcome(day, "published", 2, [], Decimal("10.00"), 1)])
    assert "+10.00 USD" in said[0] and "own book" not in "".join(said)
    print_totals([latest_version(books.home, day)])
    assert "Own book, not in these totals: -15.00 USD" in capsys.readouterr().out
