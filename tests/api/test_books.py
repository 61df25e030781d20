"""The Python API, and that the command line is whole on top of it."""

import inspect
import pickle
import subprocess
import sys
from datetime import UTC, datetime
from decimal import Decimal

import click
import polars as pl
import pytest

import nysettle
from assets.common.clock import EASTERN
from orchestration.cli import main
from tests.small_inbox import FIRST, GENERATOR_USD, LAST, LOAD_USD, VOLTAGE_USD, correct_load, write, write_series
from tests.support import ROOT, call, environment, exported

HEAVY = "sorted({'dagster', 'dbt', 'pandera'} & set(sys.modules))"


def python(script, folder):
    return subprocess.run([sys.executable, "-c", script], cwd=folder, env=environment(), capture_output=True, text=True)


def test_run_says_what_became_of_each_day(settled):
    assert [(each.day, each.status, each.version) for each in settled[1]] == [
        (FIRST, "published", 1),
        (LAST, "published", 1),
    ]


@pytest.mark.parametrize("level", ["interval", "hour", "day"])
def test_lines_have_the_columns_of_export_and_exact_money(books, level):
    lines = books.lines("2024-05-30", LAST, level=level)
    assert lines.columns == list(exported(books.home, "--level", level)[0])
    assert isinstance(lines.schema["amount_usd"], pl.Decimal)
    assert lines["amount_usd"].sum() == 2 * (GENERATOR_USD + LOAD_USD) + VOLTAGE_USD


def test_times_are_eastern_and_missing_days_are_known(books):
    assert books.lines(FIRST)["hour_beginning"][0].isoformat() == f"{FIRST}T00:00:00-04:00"
    assert list(map(str, books.line_rows(LAST, "2024-06-01").missing_days)) == ["2024-06-01"]


def test_methods_give_data_and_print_nothing(books, inbox, tmp_path, capfd):
    correct_load(inbox, "a", 13)
    assert [each.status for each in books.run(inbox, FIRST, LAST)] == ["published", "unchanged"]
    assert [row.change_usd for row in books.versions(FIRST)] == [None, -960]
    assert {(line.difference_usd, line.cause) for line in books.diff(FIRST, LAST).movements} == {(-40, "meter")}
    assert books.explain("L", datetime(2024, 5, 30, 14, tzinfo=EASTERN), "RT_LOAD")[0].amount_usd == -3 * 40
    assert books.explain("G", LAST, "VOLTAGE_SUPPORT")[0].amount_usd == VOLTAGE_USD
    assert books.mart("customer_totals_by_month")["customer_id"].to_list() == ["POWER", "RETAIL"]
    assert books.invoice(month=LAST, partial=True, preview=True, customer="RETAIL").totals[0].amount_usd == -960
    assert [each.customer_id for each in books.statement(month="2024-05").written] == ["POWER", "RETAIL"]
    books.export(FIRST, version=1, output=tmp_path / "theirs.csv")
    differences = books.reconcile(tmp_path / "theirs.csv", FIRST).differences.frame()
    assert differences["difference_usd"].to_list() == [Decimal(40)] * 24
    assert books.verify().findings == [] and len(books.invoices()) == 2
    assert capfd.readouterr() == ("", "")


def test_a_refused_day_raises_with_its_problems_after_the_others_are_settled(books, inbox):
    write_series(inbox / "meter_more.csv", [FIRST], L="lots")
    with pytest.raises(nysettle.Refusal, match=f"Not published: {FIRST}") as raised:
        books.run(inbox, FIRST, LAST)
    refusal = pickle.loads(pickle.dumps(raised.value))
    assert ("meter_more.csv", 2, "mw") in [(each.file, each.line, each.column) for each in refusal.problems]
    assert [each.status for each in refusal.result] == ["refused", "unchanged"]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda books: books.lines("May 30"), "is not a day"),
        (lambda books: books.lines(20240530), "is not a day"),
        (lambda books: books.lines(datetime(2024, 5, 30, 2, tzinfo=UTC)), "is a moment"),
        (lambda books: books.lines(LAST, FIRST), "is before the first"),
        (lambda books: books.lines("2023-01-01"), "Nothing is published"),
        (lambda books: books.lines(level="week"), "Choose from interval, hour, day"),
        (lambda books: books.export(output=books.home.root / "x", format="pdf"), "Choose from csv"),
        (lambda books: books.export(output=books.home.ledger / "format.json" / "x.csv"), "format.json"),
        (lambda books: books.run("nowhere", FIRST), "is not a folder"),
        (lambda books: books.run(".", FIRST, rulebook="latest"), "There is no rulebook"),
        (lambda books: books.what_if(FIRST), "Say what to try"),
        (lambda books: books.what_if(FIRST, parameters={"speed": 1}), "There is no parameter"),
        (lambda books: books.invoice(), "either a week or a month"),
        (lambda books: books.invoice(month="May"), "is not a month"),
        (lambda books: books.reconcile("nothing.csv", FIRST), "is not a file"),
    ],
)
def test_bad_input_is_one_exception_with_problems(books, ask, message):
    with pytest.raises(nysettle.Refusal, match=message) as raised:
        ask(books)
    assert message in raised.value.problems[0].message


def test_reading_and_a_wrong_inbox_start_neither_dagster_nor_dbt(books, inbox, tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "unregistered").mkdir()
    (inbox / "meter.csv").rename(tmp_path / "unregistered" / "meter.csv")
    script = f"""
import sys, nysettle
books = nysettle.open({str(books.home.root)!r})
books.lines(), books.versions(), books.diff("{FIRST}"), books.explain("L", "{FIRST}"), books.verify(), books.invoices()
for inbox, day in ("empty", "{FIRST}"), ("unregistered", "{FIRST}"), ("inbox", "2024-07-01"):
    [outcome] = books.run(inbox, day, partial=True)
    print(outcome.status, len(books.check(inbox, day).refused), outcome.problems[0].message)
print({HEAVY})
"""
    done = python(script, tmp_path)
    empty, unregistered, unpriced, heavy = done.stdout.splitlines() or [done.stderr] * 4
    assert empty.startswith("refused 1") and "empty holds no input" in empty
    assert unregistered.startswith("refused 1 the inbox has no resources file")
    assert unpriced.startswith("refused 1") and "20240701realtime_zone.csv" in unpriced
    assert (heavy, done.stderr) == ("[]", "")


@pytest.mark.parametrize("own", ["assets.py", "assets/__init__.py", "orchestration.py"])
def test_a_users_module_that_hides_ours_is_named(tmp_path, own):
    write(tmp_path / own, "")
    last_line = python("import nysettle", tmp_path).stderr.splitlines()[-1]
    assert last_line.startswith("ImportError: Your own module") and str(tmp_path / own) in last_line


def test_a_folder_of_pictures_called_assets_hides_nothing(tmp_path):
    write(tmp_path / "assets" / "logo.svg", "")
    assert python("import nysettle", tmp_path).returncode == 0


def test_every_command_is_a_method_and_every_method_is_in_the_manual():
    methods = {name for name, _ in inspect.getmembers(nysettle.Books, callable) if not name.startswith("_")}
    assert {name.replace("-", "_") for name in main.list_commands(None)} - methods == set()
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in sorted(methods) if f"`{name}(" not in page] == []


def test_help_cuts_off_no_summary():
    context = click.Context(main, terminal_width=60)
    shown = " ".join(main.get_help(context).split())
    for name in main.list_commands(context):
        summary = " ".join(main.get_command(context, name).help.split("\n\n")[0].split()).split(". ")[0]
        assert summary.replace("- ", "-") in shown.replace("- ", "-"), name
    assert "..." not in shown.partition("Commands:")[2]


def test_the_cause_is_shown_for_the_day_asked_for(books, inbox):
    """Every row is bad, and those of the day before would fill the report."""
    rows = [f"L,{day} {hour:02d}:00,lots" for day in (FIRST, LAST) for hour in range(24)]
    write(inbox / "day_ahead_schedules.csv", "resource_id,hour_beginning,mw", *rows)
    assert "'lots'" in call(books.home, "check", "--inbox", inbox, "--from", LAST, expect=1).stdout
