import json
import shutil
import subprocess
import sys
from decimal import Decimal

import pytest

from assets.store.ledger.versions import version_at, versions_of
from tests.reports.history import story
from tests.support import call, environment, rows


@pytest.fixture(scope="module")
def moved(home):
    return rows(home, "diff", "--from", story.DAYS[0], "--to", story.DAYS[-1])


def causes(moved, day, *texts):
    return {(r["cause"], r["file"]) for r in moved if r["operating_day"] == day and story.holds(r, *texts)}


def test_it_is_ranked_and_adds_up_to_the_change_in_the_totals(home, moved):
    amounts = [Decimal(row["difference_usd"]) for row in moved]
    assert amounts == sorted(amounts, key=abs, reverse=True) and all(amounts)
    assert sum(amounts) == sum(Decimal(row["change_usd"] or 0) for row in rows(home, "versions"))


def test_two_replaced_files_give_each_line_its_own_cause(moved):
    day = story.TWO_FILES
    meter, prices = f"meter_hourly_{day}.csv", "nyiso/20240724realtime_zone.csv"
    assert causes(moved, day, "CITY_LOAD", "T03:") == {("meter", meter)}
    assert causes(moved, day, "CITY_LOAD", "T10:") == {("price", prices)}
    assert causes(moved, day, "CITY_LOAD", "T12:") == {("meter+price", f"{meter}; {prices}")}
    assert causes(moved, day, "STEAM_COGEN") == {("price", prices)}


def test_a_correction_is_named_and_not_the_file_that_it_overrides(moved):
    assert causes(moved, story.CORRECTED, "RT_LOAD") == {("meter", "corrections/2024-08-15/meter.csv")}
    assert causes(moved, story.CORRECTED, "DA_") == {("price", "corrections/2024-08-15/20240725damlbmp_zone.csv")}


def test_the_difference_is_new_less_old(moved, resettled):
    schedules = story.read(resettled / "inbox" / f"day_ahead_schedules_{story.WITHDRAWN}.csv")
    [mw] = [row["mw"] for row in schedules if story.holds(row, "UPSTATE_LOAD", "T09:")]
    [line] = [row for row in moved if story.holds(row, f"{story.WITHDRAWN}T09:", "UPSTATE_LOAD")]
    assert Decimal(line["difference_usd"]) == -Decimal(mw)  # It buys the same MW for an hour at $1 more.


def test_a_withdrawn_schedule_is_the_cause_though_its_price_changed_too(moved):
    day = story.WITHDRAWN
    assert causes(moved, day, "VIRTUAL_SALE") == {("schedule", f"day_ahead_schedules_{day}.csv")}
    assert {(r["detail"], r["new_amount_usd"]) for r in moved if story.holds(r, day, "VIRTUAL_SALE")} == {
        ("line withdrawn", "")
    }


@pytest.mark.parametrize(
    ("day", "among", "cause", "file", "detail"),
    [
        (story.NO_EVENT, "REGULATING_UNIT", "event", f"events_{story.NO_EVENT}.csv", "is gone"),
        (story.NO_EVENT, "CITY_LOAD", "meter", f"meter_hourly_{story.NO_EVENT}.csv", ""),
        (story.TOLERANCE, "RT_SUPPLY", "rule", "rulebook_parameters.csv", "overgeneration_tolerance 0.03 to 0"),
        (story.TOLERANCE, "CITY_LOAD", "meter", f"meter_hourly_{story.TOLERANCE}.csv", ""),
        (story.RULEBOOK, "", "rule", "rulebook_calendar.csv", "rulebook der-2024 to der-draft"),
        (story.ESTIMATED, "", "meter", "meter_late.csv", "estimate replaced"),
        (story.SOLD, "", "registration", "resources.csv", "line"),
        (story.THRESHOLD, "", "threshold", "(computed)/net_benefit_thresholds.csv", ""),
    ],
)
def test_each_kind_of_change_gets_its_cause(moved, day, among, cause, file, detail):
    assert causes(moved, day, among) == causes(moved, day, among, detail) == {(cause, file)}


def test_changed_code_is_blamed_only_where_no_input_moved_the_line(backup):
    """The tolerance's day, as if the code had brought that change. The backup has no parsed files either."""
    old, new = versions_of(backup, story.DAYS[5])
    changed = old.manifest | {"parameters": new.manifest["parameters"], "code_version": "0" * 16}
    (old.folder / "manifest.json").write_text(json.dumps(changed))
    moved = rows(backup, "diff", "--from", story.TOLERANCE)
    assert causes(moved, story.TOLERANCE, "RT_SUPPLY", "code 00000000 to") == {("rule", "")}
    assert causes(moved, story.TOLERANCE, "CITY_LOAD") == {("meter", f"meter_hourly_{story.TOLERANCE}.csv")}


def test_a_true_up_keeps_its_causes_behind_a_version_for_new_allocations(backup, moved):
    """As older releases published it: with the stage true-up."""
    day = story.TWO_FILES
    first, second = versions_of(backup, story.DAYS[1])
    third = shutil.copytree(second.folder, version_at(backup, second.day, 3).folder)
    allocations = {"dataset": "allocations", "path": "allocations.csv", "sha256": "0" * 64}
    inputs = [*second.manifest["inputs"], second.manifest["inputs"][0] | allocations]
    (third / "manifest.json").write_text(json.dumps(second.manifest | {"version": 3, "inputs": inputs}))
    true_up = [row for row in moved if row["operating_day"] == day]
    assert rows(backup, "diff", "--from", day) == true_up
    since = rows(backup, "diff", "--from", day, "--since", first.manifest["published_at"])
    assert since == [row | {"new_version": "3"} for row in true_up]


def test_versions_can_be_named_in_either_order(home):
    forth, back = (rows(home, "diff", "--from", story.CORRECTED, "--old", a, "--new", b) for a, b in ("12", "21"))
    assert [(r["file"], Decimal(r["difference_usd"])) for r in forth] == [
        (r["file"], -Decimal(r["difference_usd"])) for r in back
    ]
    assert "has a version 7" in call(home, "diff", "--from", story.CORRECTED, "--old", 7, expect=2).stderr


def test_a_day_with_one_version_has_nothing_to_compare(home):
    assert "Nothing to compare" in call(home, "diff", "--from", story.UNTOUCHED).stdout
    assert rows(home, "diff", "--from", story.UNTOUCHED) == []
    assert "Nothing is published" in call(home, "diff", "--from", "2020-01-01", expect=2).stderr


def test_names_stay_text(home, moved):
    assert "'" + story.BUYER in {row["customer_id"] for row in moved}
    assert story.BUYER in call(home, "diff", "--from", story.SOLD).stdout


def test_the_ledgers_commands_import_nothing_heavy(home):
    commands = [
        ["diff", "--from", story.TWO_FILES],
        ["explain", "--resource", "CITY_LOAD", "--hour", story.SOLD],
        ["versions"],
        ["verify"],
    ]
    script = f"""
import sys
from orchestration.cli import main
for arguments in {commands!r}:
    main(arguments, standalone_mode=False)
sys.exit(sorted({{"dagster", "dbt", "pandera", "polars", "scipy"}} & set(sys.modules)) or None)
"""
    variables = environment(NYSETTLE_HOME=home.root)
    done = subprocess.run([sys.executable, "-c", script], env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
