"""Whether each day is in, and why not."""

import shutil
import subprocess
import sys
from datetime import UTC, datetime
from unittest.mock import Mock

import pytest

import nysettle
from assets.common.clock import DAY, HOUR
from assets.common.problems import Problem
from assets.ingest.request import Request
from assets.pipeline.outcome import DayOutcome, note_refusals
from assets.pipeline.plan import make_plan
from assets.sample.market import SAMPLE_DAYS
from assets.store.ledger.freshness import confirm
from assets.store.ledger.stale import StaleMark, put_mark
from assets.store.ledger.versions import latest_version
from assets.store.settings import INBOX_VARIABLE
from tests.reports.billing.ledgers import Line, publish
from tests.small_inbox import DAYS, FIRST, LAST, correct_load, write, write_series
from tests.support import call, csv_rows, environment


def found(books, status, days=DAYS):
    return {each.operating_day: each.detail for each in books.status(days[0], days[-1]) if each.status == status}


def test_each_day_has_the_first_status_that_fits(books):
    publish(books.home, LAST + DAY, [Line("1", is_estimate=True)])
    publish(books.home, LAST + DAY * 2, [Line("1", code="BLACK_START")])
    put_mark(books.home, StaleMark(LAST, FIRST, {"meter": ["L"]}, "", ""))
    note_refusals(books.home, [DayOutcome(FIRST - DAY, "refused", None, [Problem("no such unit.", "=1+1.csv", 2)])])
    printed = call(books.home, "status", "--from", FIRST - DAY * 2, "--to", LAST + DAY * 2, "--format", "csv", expect=1)
    assert printed.stdout.startswith("operating_day,status,version,detail\n")
    assert [(row["status"], row["version"], row["detail"][:44]) for row in csv_rows(printed.stdout)] == [
        ("missing", "", ""),
        ("refused", "", "'=1+1.csv, line 2: no such unit."),
        ("incomplete", "2", "Make-whole payments: there were no bids. Und"),
        ("stale", "1", f"A run found changed meter for {FIRST}."),
        ("estimated", "1", "Lines of GEN are estimates."),
        ("published", "1", ""),
    ]
    assert "1 estimated, 1 published." in call(books.home, "status", "--from", LAST + DAY, "--to", "2024-06-02").stdout


@pytest.mark.parametrize(("now", "last"), [("2024-11-04T04:59Z", "2024-11-02"), ("2024-11-04T05:00Z", "2024-11-03")])
def test_by_default_it_ends_yesterday_in_new_york_and_makes_no_home(tmp_path, monkeypatch, now, last):
    monkeypatch.setattr("nysettle._status.datetime", Mock(now=lambda zone: datetime.fromisoformat(now)))
    days = nysettle.open(tmp_path / "none").status()
    assert (len(days), str(days[-1].operating_day), {each.status for each in days}) == (35, last, {"missing"})
    assert list(tmp_path.iterdir()) == []


def test_a_run_refused_as_a_whole_leaves_its_cause_and_a_mistyped_one_does_not(books, inbox, tmp_path):
    (tmp_path / "empty").mkdir()
    books.run(tmp_path / "empty", FIRST, partial=True)
    for folder, options in ((tmp_path / "gone", {}), (inbox, {"rulebook": "typo"})):
        with pytest.raises(nysettle.Refusal):
            books.run(folder, LAST, **options)
    refused = found(books, "refused")
    assert "empty holds no input" in refused[FIRST] and "gone is not a folder" in refused[LAST]
    assert [each.version for each in books.status(FIRST, LAST)] == [2, 1]


def test_an_empty_note_counts_and_the_later_reading_of_the_inbox_has_the_last_word(books):
    (books.home.dagster / "refused").mkdir(parents=True)
    (books.home.dagster / "refused" / str(FIRST)).write_bytes(b"")
    now = datetime.now(UTC)
    note_refusals(books.home, [DayOutcome(LAST, "refused", None, [Problem("Bad.")])], now)
    note_refusals(books.home, [DayOutcome(LAST, "unchanged", 1)], now - HOUR)
    assert found(books, "refused") == {FIRST: "The cause was not kept. Run the day again to see it.", LAST: "Bad."}
    note_refusals(books.home, [DayOutcome(FIRST, "unchanged", 2)])
    # As by a run that was killed before it took the note away.
    confirm(books.home, latest_version(books.home, LAST), "", datetime.now(UTC), [])
    assert found(books, "refused") == {}


def remove(inbox, *patterns):
    for path in [path for pattern in patterns for path in inbox.glob(pattern)]:
        path.unlink()


def replace_in(path, old, new):
    path.write_text(path.read_text().replace(old, new, 1))


def split_meters(inbox):
    write_series(inbox / "meter.csv", DAYS[::-1], L="12.0")
    write_series(inbox / "meter_g.csv", [*DAYS, LAST], G=39)


def correct_a_cleared_day(inbox):
    remove(inbox, "*.csv")
    write_series(inbox / "corrections/b/meter.csv", [LAST], L=1)


CHANGES = {
    "rows that are sorted, split and repeated": (split_meters, {}),
    "a rename": (lambda inbox: (inbox / "meter.csv").rename(inbox / "meter_may.csv"), {}),
    "rows of other days": (lambda inbox: write_series(inbox / "meter.csv", [*DAYS, LAST + DAY], G=39, L=12), {}),
    "a later resource": (
        lambda inbox: write(
            inbox / "resources_new.csv", "resource_id,customer_id,kind,ptid,valid_from", "N,X,load,61757,2024-06-01"
        ),
        {},
    ),
    "a day's prices cleared away": (lambda inbox: remove(inbox, "20240530*"), {}),
    "the meters and schedules cleared away": (lambda inbox: remove(inbox, "meter.csv", "*_schedules.csv"), {}),
    "no inbox": (shutil.rmtree, {}),
    "a price": (
        lambda inbox: replace_in(inbox / "20240531damlbmp_zone.csv", ",30,", ",31,"),
        {LAST: "20240531damlbmp_zone.csv has changed."},
    ),
    "one day of a file": (
        lambda inbox: replace_in(inbox / "day_ahead_schedules.csv", ",40", ",41"),
        {FIRST: "day_ahead_schedules.csv has changed."},
    ),
    "a new correction": (lambda inbox: correct_load(inbox, "b", 16), {FIRST: "corrections/b/meter.csv is new."}),
    "a correction withdrawn": (
        lambda inbox: remove(inbox, "corrections/a/*"),
        {FIRST: "corrections/a/meter.csv is gone."},
    ),
    "a correction of a cleared day": (correct_a_cleared_day, {LAST: "corrections/b/meter.csv is new."}),
    "a bad row": (
        lambda inbox: write_series(inbox / "meter_more.csv", [LAST], L="lots"),
        {LAST: "meter_more.csv has an error."},
    ),
    "the register": (
        lambda inbox: replace_in(inbox / "resources.csv", "RETAIL", "OTHER"),
        dict.fromkeys(DAYS, "resources.csv has changed."),
    ),
    "a layout": (
        lambda inbox: write(
            inbox / "layouts.toml", '[[layout]]\nfiles = "day_*"\ntable = "day_ahead_schedules"\nsign = -1'
        ),
        dict.fromkeys(DAYS, "day_ahead_schedules.csv has changed."),
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_day_is_stale_only_if_its_rows_have_changed(books, inbox, change):
    make, stale = CHANGES[change]
    make(inbox)
    before = sorted(books.home.root.rglob("*"))
    assert found(books, "stale") == stale
    assert sorted(books.home.root.rglob("*")) == before


def test_a_file_of_other_days_is_passed_over_only_while_it_is_untouched(books, inbox):
    write_series(inbox / "meter_later.csv", [LAST + DAY * 9], L=1)
    make_plan(books.home, Request(inbox, [LAST]))
    assert found(books, "stale") == {}
    write_series(inbox / "meter_later.csv", [LAST], L=1)
    assert found(books, "stale") == {LAST: "meter_later.csv is new."}


def test_a_file_whose_days_are_unknown_is_warned_of(books, inbox):
    write(inbox / "meter_more.csv", "what,is", "this,file")
    assert "the next run will be refused: meter_more.csv" in call(books.home, "status", "--from", FIRST).stderr


def test_the_days_that_read_a_changed_day_are_stale_too(settled_unit, tmp_path, monkeypatch):
    inbox, (first, _, last) = shutil.copytree(settled_unit / "inbox", tmp_path / "inbox"), SAMPLE_DAYS
    monkeypatch.setenv(INBOX_VARIABLE, str(inbox))
    write_series(inbox / "corrections/a/meter.csv", [first], UNIT=50)
    stale = found(nysettle.open(settled_unit / "home"), "stale", SAMPLE_DAYS)
    assert stale[first] == "corrections/a/meter.csv is new."
    assert stale[last] == f"corrections/a/meter.csv is new, and this day reads its rows of {first}."


def test_it_loads_nothing_heavy_for_files_that_were_only_touched(settled_sample, tmp_path):
    script = f"""
import sys, nysettle
days = nysettle.open({str(settled_sample / "home")!r}).status("{SAMPLE_DAYS[0]}", "{SAMPLE_DAYS[-1]}")
print(*[day.status for day in days], *{{"dagster", "dbt", "polars", "apprise"}} & set(sys.modules))
"""
    variables = environment(NYSETTLE_INBOX=shutil.copytree(settled_sample / "inbox", tmp_path / "inbox"))
    done = subprocess.run([sys.executable, "-c", script], env=variables, capture_output=True, text=True)
    assert done.stdout.split() == ["published"] * 3, done.stderr
