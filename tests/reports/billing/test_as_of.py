"""The ledger at an earlier time, and what has changed since."""

import shutil
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import polars as pl
import pytest

import nysettle
from assets.reports.as_of import read_when, versions_then
from assets.store.home import Home
from assets.store.ledger.freshness import confirm
from assets.store.ledger.versions import version_at
from tests.reports.billing.ledgers import Line, publish, sheet_rows, total
from tests.support import call, exported, rows

FIRST, SECOND, THIRD = date(2024, 7, 1), date(2024, 7, 2), date(2024, 7, 8)
WEEK = "W-2024-07-01"


def load(usd):
    return Line(usd, code="RT_LOAD", resource="LOAD", customer="=BETA")


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    """ACME has 100 on the 1st, then 110, then the same again. The 2nd goes from -40 to -45, and the 8th comes late."""
    home = Home(tmp_path_factory.mktemp("as_of"))
    publish(home, FIRST, [Line("100.00")], published_at="2024-07-03T12:00:00.400000+00:00")
    publish(home, SECOND, [load("-40.00")], published_at="2024-08-01T03:59:59.999999+00:00")  # July's last moment.
    publish(home, FIRST, [Line("110.00")], published_at="2024-08-01T04:00:00+00:00")
    publish(home, SECOND, [load("-45.00")], published_at="2024-11-03T05:45:00+00:00")  # The first 01:45.
    publish(home, FIRST, [Line("110.00")], published_at="2024-11-04T12:00:00+00:00")
    publish(home, THIRD, [Line("7.00"), load("-2.00"), Line("0.00", hour=1)], published_at="2024-11-05T12:00:00+00:00")
    return home


@pytest.fixture
def copy(story, tmp_path):
    return Home(shutil.copytree(story.root, tmp_path / "copy"))


def numbers(home, when):
    return {version.day: version.number for version in versions_then(home, None, None, read_when(home, when))}


@pytest.mark.parametrize(
    ("when", "expected"),
    [
        ("2024-07-03 08:00:00 EDT", {FIRST: 1}),
        ("2024-07-31", {FIRST: 1, SECOND: 1}),
        (date(2024, 7, 31), {FIRST: 1, SECOND: 1}),
        ("2024-08-01T00:00", {FIRST: 2, SECOND: 1}),
        (datetime(2024, 8, 1), {FIRST: 2, SECOND: 1}),
        (datetime(2024, 8, 1, tzinfo=UTC), {FIRST: 1}),
        ("2024-11-03T01:30-04:00", {FIRST: 2, SECOND: 1}),
        ("2024-11-03T01:30-05:00", {FIRST: 2, SECOND: 2}),
        (None, {FIRST: 3, SECOND: 2, THIRD: 1}),
    ],
)
def test_each_day_has_its_latest_version_then(story, when, expected):
    assert numbers(story, when) == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("export --as-of 2024-11-03T01:30", "happens twice"),
        ("export --as-of 2025-03-09T02:30", "does not exist"),
        ("export --as-of 2024-07", "is not a time"),
        ("export --as-of M-2024-07", "No invoice M-2024-07 is issued"),
        ("export --as-of 2024-07-03T12:00:00.3Z", "first version is of 2024-07-03T08:00:00-04:00"),
        ("export --as-of 2024-07-31 --from 2024-07-08", "None of these days was published as of the end of 2024-07-31"),
        ("export --as-of 2024-07-31 --version 1", "--as-of and --version"),
        ("diff --since 2024-07-31 --as-of 2024-07-31T12:00", "is later than --as-of"),
        ("diff --since 2024-07-31 --old 1", "--since and --old"),
        ("diff --from 2024-07-01 --as-of 2024-07-31 --new 2", "--as-of and --new"),
        ("diff --as-of 2024-07-31", "Give --from"),
    ],
)
def test_refusals_name_their_cause(story, arguments, message):
    assert message in call(story, *arguments.split(), expect=2).stderr


def test_an_invoice_gives_what_it_billed_whatever_the_clock_says(home):
    books, future, past = nysettle.open(home.root), "2150-01-01T00:00:00+00:00", "2024-07-20T00:00:00+00:00"
    publish(home, FIRST, [Line("100.00")], published_at=future)
    publish(home, THIRD, [Line("7.00")], published_at=past)
    books.invoice(week=FIRST, partial=True)
    books.invoice(week=THIRD, partial=True)
    for day, usd in ((FIRST, "110.00"), (SECOND, "20.00"), (THIRD, "8.00")):
        publish(home, day, [Line(usd)], published_at=past)
    books.invoice(month=FIRST, partial=True)
    publish(home, FIRST, [Line("115.00")], published_at=past)

    assert numbers(home, WEEK) == {FIRST: 1, THIRD: 1}  # The next invoice still billed the 8th's first version.
    assert numbers(home, "m-2024-07") == {FIRST: 2, SECOND: 1, THIRD: 2}
    assert books.lines(as_of="M-2024-07")["amount_usd"].sum() == sum(e.amount_usd for e in books.invoices()) == 138
    between = books.diff(since=WEEK, as_of="M-2024-07").movements
    assert [line.difference_usd for line in between] == [20, 10, 1]
    with pytest.raises(nysettle.Refusal, match="is later than"):
        books.diff(since="M-2024-07", as_of=WEEK)
    with pytest.raises(nysettle.Refusal, match=f"These are: {WEEK}, W-2024-07-06, M-2024-07"):
        books.lines(as_of="M-2024-08")
    shutil.rmtree(version_at(home, FIRST, 1).folder)
    with pytest.raises(nysettle.Refusal, match="billed version 1 of 2024-07-01, which is gone"):
        books.lines(as_of=WEEK)


def test_a_lost_version_is_refused_only_where_it_may_have_been_the_latest(copy):
    shutil.rmtree(version_at(copy, FIRST, 2).folder)
    assert "v0002 is gone" in call(copy, "export", "--as-of", "2024-09-01", expect=2).stderr
    assert numbers(copy, "2024-11-04") == {FIRST: 3, SECOND: 2}
    shutil.rmtree(version_at(copy, THIRD, 1).folder)
    assert "2024-07-08 as of" in call(copy, "export", "--as-of", "2024-11-06", expect=2).stderr


def test_a_diff_since_is_the_export_now_less_the_export_then(story):
    moved = rows(story, "diff", "--since", "2024-07-31")
    assert [(row["difference_usd"], row["old_version"], row["cause"] == "new day") for row in moved] == [
        ("10.00", "1", False),
        ("7.00", "", True),
        ("-5.00", "1", False),
        ("-2.00", "", True),
    ]
    assert (total(exported(story)), total(exported(story, "--as-of", "2024-07-31", "--by-account"))) == (70, 60)
    assert total(rows(story, "diff", "--since", "2024-07-31", "--as-of", "2024-08-01"), "difference_usd") == 10
    assert "has a new version since" in call(story, "diff", "--since", "2024-11-05").stdout


@pytest.mark.parametrize(
    ("by", "column", "expected"),
    [
        ("resource", "customer_id", [("ACME", "17.00"), ("'=BETA", "-7.00")]),
        ("charge", "charge_code", [("DA_SUPPLY", "17.00"), ("RT_LOAD", "-7.00")]),
        ("day", "resource_id", [("GEN", "10.00"), ("LOAD", "-5.00"), ("", "5.00")]),
        ("cause", "cause", [("new day", "5.00"), ("unknown", "5.00")]),
    ],
)
def test_a_diff_adds_up(story, by, column, expected):
    found = rows(story, "diff", "--since", "2024-07-31", "--by", by)
    assert [(row[column], row["difference_usd"]) for row in found] == expected


def test_totals_are_text_and_frames_too(story):
    text = call(story, "diff", "--since", "2024-07-31", "--by", "resource").stdout
    assert ["Total", "4", "10.00"] in [line.split() for line in text.splitlines()]
    result = nysettle.open(story.root).diff(since=date(2024, 7, 31), by="day")
    assert pl.DataFrame(result.totals)["operating_day"].to_list() == [FIRST, SECOND, THIRD]
    assert pl.DataFrame(result.movements)["old_version"].to_list() == [1, None, 1, None]


def test_a_plain_diff_looks_back_past_a_version_that_moved_nothing(story):
    text = call(story, "diff", "--from", FIRST).stdout
    assert "version 1 (initial) to 2" in text and "no line of the ISO's bill: version 3 of 2024-07-01" in text
    assert rows(story, "diff", "--from", FIRST, "--new", 3) == []
    [line] = rows(story, "diff", "--from", FIRST, "--to", SECOND, "--as-of", "2024-09-01")
    assert line["difference_usd"] == "10.00"


@pytest.mark.parametrize(
    ("lines", "is_passed_over"),
    [
        ([Line("10.00", "1", is_estimate=True), Line("0.00", "0", hour=1)], True),
        ([Line("10.00", "2")], False),
        ([Line("10.00", "1", customer="BETA")], False),
    ],
)
def test_mwh_and_owners_are_the_isos_bill_and_marks_and_zeros_are_not(home, lines, is_passed_over):
    publish(home, FIRST, [Line("10.00", "1")])
    publish(home, FIRST, lines)
    assert bool(nysettle.open(home.root).diff(FIRST).passed_over) == is_passed_over


def test_a_statement_as_of_says_so_and_leaves_the_current_one(copy):
    books = nysettle.open(copy.root)
    # In December a run had load_rates, and they moved no line.
    rates = [{"dataset": "load_rates"}]
    confirm(copy, version_at(copy, FIRST, 3), "", datetime(2024, 12, 2, tzinfo=UTC), [], rates)
    now, july, november = (
        books.statement(FIRST, customer="ACME", as_of=when).written[0] for when in (None, "2024-07-31", "2024-11-30")
    )
    assert (now.amount_usd, july.amount_usd) == (Decimal(110), Decimal(100))
    assert july.page.name == "statement_2024-07-01_ACME.as-of-2024-07-31.html"
    pages = [each.page.read_text(encoding="utf-8") for each in (now, july)]
    assert ["As of the end of 2024-07-31" in page for page in pages] == [False, True]
    notes = {row["what"]: row["note"] for row in sheet_rows(openpyxl.load_workbook(july.workbook), "Summary")}
    assert "the end of 2024-07-31" in notes["As of"]
    assert ["load_rates" in str(each.not_computed) for each in (now, july, november)] == [False, True, True]
