"""`run`, `check` and `export` as people meet them."""

import shutil

import duckdb
import openpyxl
import pytest

from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from assets.store.ledger.versions import published_days
from orchestration.cli import main
from orchestration.defs.instance import open_instance
from tests.support import call, exported, nysettle

FIRST, SECOND, LAST = SAMPLE_DAYS


@pytest.fixture
def spoilt_inbox(settled_unit, tmp_path):
    """Three problems on the second day, and a file that is nobody's."""
    inbox = shutil.copytree(settled_unit / "inbox", tmp_path / "inbox")
    rows = [f"UNIT,{SECOND} 10:00,lots", f"NOBODY,{SECOND} 10:00,5", f"UNIT,{SECOND} 11:30,5"]
    (inbox / "day_ahead_schedules_extra.csv").write_text("\n".join(["resource_id,hour_beginning,mw", *rows, ""]))
    (inbox / "notes.csv").write_text("hello\n")
    return inbox


def assert_names_every_problem(text):
    assert "day_ahead_schedules_extra.csv, line 2, column mw" in text
    assert "day_ahead_schedules_extra.csv, line 3, column resource_id: NOBODY is not registered" in text
    assert "day_ahead_schedules_extra.csv, line 4, column hour_beginning" in text
    assert "warning: notes.csv: is not recognised" in text


def test_run_names_every_problem_and_publishes_only_the_sound_days(spoilt_inbox, tmp_path):
    home = tmp_path / "home"
    done = call(home, "run", "--inbox", spoilt_inbox, "--from", FIRST, "--to", SECOND, expect=2)
    assert_names_every_problem(done.stderr)
    assert published_days(Home(home)) == [FIRST]


def test_a_day_whose_files_are_put_back_is_shown_as_well_again_once(settled_unit, tmp_path):
    site = shutil.copytree(settled_unit, tmp_path / "site")
    run = ("run", "--inbox", site / "inbox", "--from", FIRST)
    (bad := site / "inbox/meter_more.csv").write_text(f"resource_id,hour_beginning,mw\nNOBODY,{FIRST} 05:00,1\n")
    call(site / "home", *run, expect=2)
    bad.unlink()
    for _ in range(2):
        assert f"Unchanged: {FIRST} (version 1)" in call(site / "home", *run).stdout
    with open_instance(Home(site / "home")) as instance:
        assert [each.status.value for each in instance.get_runs()] == ["SUCCESS", "FAILURE", "SUCCESS"]


def test_check_finds_the_same_and_stores_nothing(spoilt_inbox, tmp_path):
    home = tmp_path / "home"
    done = call(home, "check", "--inbox", spoilt_inbox, "--from", FIRST, "--to", SECOND, expect=1)
    assert_names_every_problem(done.stdout)
    assert "Days that can be settled: 1 of 2" in done.stdout
    assert [path for path in home.rglob("*") if path.is_file()] == []


def test_a_rerun_with_nothing_changed_starts_no_run(sample_copy):
    days = ("--from", FIRST, "--to", LAST)
    done = nysettle("run", "--inbox", sample_copy / "inbox", *days, NYSETTLE_HOME=sample_copy / "home")
    assert f"Unchanged: {FIRST} (version 1)" in done.stdout
    assert "Dagster" not in done.stderr


def test_export_writes_the_same_lines_in_every_format(settled_sample, tmp_path):
    home, day = settled_sample / "home", ("--from", SECOND)
    amounts = [row["amount_usd"] for row in exported(home, *day)]
    for name in ("lines.parquet", "lines.xlsx"):
        call(home, "export", *day, "--output", tmp_path / name)

    stored = duckdb.execute("select amount_usd from read_parquet(?)", [str(tmp_path / "lines.parquet")]).fetchall()
    assert [str(amount) for (amount,) in stored] == amounts
    header, *rows = openpyxl.load_workbook(tmp_path / "lines.xlsx").active.values
    assert [f"{row[header.index('amount_usd')]:.2f}" for row in rows] == amounts


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "--inbox", ".", "--from", "2024-13-01"], "is not a day"),
        (["run", "--inbox", ".", "--from", "2024-07-02", "--to", "2024-07-01"], "is before --from"),
        (["run", "--inbox", ".", "--from", "2199-01-01"], "is not over yet"),
        (["run", "--inbox", ".", "--from", "2024-07-01", "--rulebook", "latest"], "der-2024"),
        (["run", "--inbox", "nowhere", "--from", "2024-07-01"], "does not exist"),
        (["export"], "Nothing is published"),
    ],
)
def test_bad_usage_exits_2_with_the_cause(arguments, message, tmp_path):
    assert message in call(tmp_path, *arguments, expect=2).stderr


def test_every_command_has_help_and_takes_a_home(tmp_path):
    for name in main.list_commands(None):
        assert "--home" in call(tmp_path, name, "--help").stdout, name
