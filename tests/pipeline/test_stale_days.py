"""A correction that is run alone leaves behind the days that rest on it."""

import shutil

import pytest

import nysettle
from assets.ingest.request import Request
from assets.pipeline import plan as planning
from assets.pipeline.staleness import mark_stale_days
from assets.sample.market import SAMPLE_DAYS
from tests.small_inbox import write_series
from tests.support import call

FIRST, SECOND, LAST = SAMPLE_DAYS


def marked(folder, day):
    """What a run of this day marks just before it publishes."""
    books = nysettle.open(folder / "home")
    mark_stale_days(books.home, planning.make_plan(books.home, Request(folder / "inbox", [day], force=True)), {day})
    return {(mark.day, mark.changed_day): mark.tables for mark in books.stale()}


@pytest.fixture
def unit(settled_unit, tmp_path):
    return shutil.copytree(settled_unit, tmp_path / "unit")


def test_the_months_last_day_is_named_and_not_billed_until_it_is_settled_again(unit):
    """The unit draws 2 MW for three days. Making 50 MW on the first, it has supplied itself, and nothing is netted."""
    books, run = nysettle.open(unit / "home"), ("run", "--inbox", unit / "inbox", "--from")
    for table in ("meter", "real_time_schedules"):
        write_series(unit / f"inbox/corrections/a/{table}.csv", [FIRST], UNIT=50)
    for _ in ("settled", "skipped as unchanged"):
        assert f"warning: {LAST} is stale: it rests on {FIRST}'s meter" in call(books.home, *run, FIRST).stderr

    shutil.rmtree(books.home.cache)
    month = ("invoice", "--month", "2024-07", "--partial")
    assert "would bill STATION_POWER" in call(books.home, *month, expect=2).stderr
    hasty = shutil.copytree(books.home.root, unit / "hasty")
    assert f"was corrected: {LAST}" in call(hasty, *month, "--stale").stderr
    assert "partial, stale" in call(hasty, "invoice", "--list").stdout

    assert "stale" not in call(books.home, *run, FIRST, "--to", LAST).stderr.replace(str(unit), "")
    invoice = books.invoice(month="2024-07", partial=True)
    assert invoice.stale == [] and set(invoice.lines.frame()["charge_code"]) == {"RT_SUPPLY"}


def test_new_code_a_new_name_and_the_same_rows_make_nothing_stale(unit, monkeypatch):
    monkeypatch.setattr(planning, "code_version", lambda: "newer")
    [meter] = (unit / "inbox").rglob("meter*.csv")
    meter.rename(meter.with_name("meter_july.csv")).write_text(meter.with_name("meter_july.csv").read_text() + "\n")
    assert marked(unit, FIRST) == {}


def test_a_correction_that_is_taken_back_takes_its_mark_along(unit):
    write_series(unit / "inbox/corrections/a/meter.csv", [FIRST], UNIT=-3)
    assert marked(unit, FIRST) == {(LAST, FIRST): {"meter": ["UNIT"]}}
    shutil.rmtree(unit / "inbox/corrections")
    assert marked(unit, FIRST) == {}


def test_a_day_that_the_correction_covers_and_the_run_leaves_out_is_stale(unit):
    write_series(unit / "inbox/corrections/a/meter.csv", [FIRST, SECOND], UNIT=-3)
    assert set(marked(unit, FIRST)) == {(SECOND, SECOND), (LAST, FIRST), (LAST, SECOND)}


def test_the_next_day_is_stale_where_it_reads_the_day_before_and_its_invoice_says_so(sample_copy):
    write_series(sample_copy / "inbox/corrections/a/real_time_schedules.csv", [FIRST], COMBINED_CYCLE=0)
    assert marked(sample_copy, FIRST)[SECOND, FIRST] == {"real_time_schedules": ["COMBINED_CYCLE"]}
    invoice = nysettle.open(sample_copy / "home").invoice(month="2024-07", partial=True, preview=True)
    assert SECOND in invoice.stale
