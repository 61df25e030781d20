"""Extensions through real runs. Each that differs costs a parse of the dbt project, so there are few."""

import io
import json
import shutil
import subprocess
import sys
import tomllib
from decimal import Decimal

import pytest

import nysettle
from assets.common.extensions import EXAMPLE, using
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.pipeline.unattended import reasons_to_wait
from assets.store.archive import archive, archived_path
from assets.store.ledger.versions import latest_version
from tests.extensions.folders import SCENARIO, SQL, edit, example, from_the_manual
from tests.small_inbox import FIRST, GENERATOR_USD, LAST, LOAD_USD, write, write_small_inbox
from tests.support import ROOT, call, environment, exported

# G makes 39 MW all day. Water is -39 × 24 × 0.35 = -327.60, and the peak is -39 × 2.50 = -97.50.
WATER = {"WATER": Decimal("-327.60"), "WATER_PEAK": Decimal("-97.50")}
# The example's rule in the ISO's book, with a fault for each landowner of these names.
FAULTY = [
    ("charge_codes.csv", "royalties,own", "royalties,iso"),
    (SQL, "    agreements.landowner as counterparty,\n", ""),
    (SQL, "'ROYALTY'", "if(landowner = 'code', 'RT_LOAD', 'ROYALTY')"),
    (SQL, "where", "inner join range(2) on range = 0 or landowner = 'twice'\nwhere"),
    (SQL, "'royalty_usd_per_mwh')", "\"if(landowner = 'blank', null, royalty_usd_per_mwh)\")"),
]
FAULTS = {
    "code": "the rule royalties gave the code RT_LOAD, which charge_codes.csv",
    "twice": "royalties.sql: gave 2 rows for UNIT, ROYALTY from 2021-01-0",
    "blank": "the rule royalties gave a row with no exact_amount",
}


def own_usd(home, day):
    lines = exported(home, "--from", day, "--book", "own")
    codes = {line["charge_code"] for line in lines}
    return {code: sum(Decimal(line["amount_usd"]) for line in lines if line["charge_code"] == code) for code in codes}


def waits(books, inbox, *extensions):
    with using(extensions):
        return reasons_to_wait(books.home, make_plan(books.home, Request(inbox, [FIRST, LAST])).days)


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    """The manual's extension on one day. Do not change it."""
    folder = tmp_path_factory.mktemp("water")
    inbox = write_small_inbox(folder / "inbox")
    write(inbox / "water_permits.csv", "resource_id,utility,peak_fee_usd", "G,City Water,2.50")
    write(
        inbox / "water_rates.csv", "resource_id,start,end,water_usd_per_mwh", f"G,{FIRST} 00:00,2024-06-01 00:00,0.35"
    )
    call(folder / "home", "run", "--inbox", inbox, "--from", FIRST, "--extensions", from_the_manual(folder / "water"))
    return folder


@pytest.fixture
def copy(settled, tmp_path):
    folder = shutil.copytree(settled, tmp_path / "copy")
    return nysettle.open(folder / "home"), folder / "inbox", folder / "water"


def test_the_manuals_extension_settles_and_is_explained(settled):
    books = nysettle.open(settled / "home")
    assert own_usd(books.home, FIRST) == WATER
    assert books.lines(FIRST)["amount_usd"].sum() == GENERATOR_USD + LOAD_USD
    shown = call(books.home, "explain", "--resource", "G", "--hour", f"{FIRST} 00:00").stdout
    for text in ("-39 × 0.35 × 300 / 3600", "-39 × 2.5", "sets the fee", "City Water", "water_rates.csv, line 2"):
        assert text in shown


def test_its_files_are_archived_and_verified(copy):
    books, _, water = copy
    [kept] = latest_version(books.home, FIRST).manifest["extensions"]
    [sha256] = [file["sha256"] for file in kept["files"] if file["path"] == "water/rules/water_use.sql"]
    assert (kept["name"], books.verify().findings) == ("water", [])
    archived_path(books.home, sha256).unlink()
    assert ["It is water/rules/water_use.sql" in each.message for each in books.verify().findings] == [True]
    with pytest.raises(nysettle.Refusal, match="water_use.sql, .* is missing or damaged"):
        books.rebuild(FIRST, run_archived_code=True)


def test_archived_code_runs_only_when_told_to(copy, tmp_path):
    books, _, water = copy
    original = (water / "tables.py").read_bytes()
    edit(water, "tables.py", "raise SystemExit")
    for options in ([], ["--extensions", water], ["--code-output", tmp_path / "code"]):
        assert "Add --run-archived-code" in call(books.home, "rebuild", "--day", FIRST, *options, expect=2).stderr
    assert (tmp_path / "code" / "water" / "tables.py").read_bytes() == original

    # A version whose own book does not follow from its inputs: the permit's fee is swapped for 3.
    path = latest_version(books.home, FIRST).folder / "manifest.json"
    manifest = json.loads(path.read_text())
    [permits] = [item for item in manifest["inputs"] if item["dataset"] == "water_permits"]
    permits["sha256"] = archive(books.home, io.BytesIO(b"resource_id,utility,peak_fee_usd\nG,City Water,3\n"))
    path.write_text(json.dumps(manifest))
    rebuilt = books.rebuild(FIRST, run_archived_code=True)
    # -39 × 3 = -117.00
    assert [list(line.values())[3:] for line in rebuilt.differences] == [
        ["WATER_PEAK", WATER["WATER_PEAK"], Decimal("-117.00"), "own", "City Water"]
    ]
    assert rebuilt.code_version == manifest["code_version"]


def test_a_run_without_it_waits_or_says_so(copy):
    books, inbox, water = copy
    reasons = waits(books, inbox)
    assert reasons[FIRST].startswith("the bill would lose the extension water. Name it with --extensions")
    assert reasons[LAST].startswith("the bill would lack the extension water, which earlier days had")
    assert waits(books, inbox, water) == waits(books, inbox, shutil.copytree(water, water.with_name("renamed"))) == {}

    first, last = books.run(inbox, FIRST, LAST)
    assert f"warning: {FIRST} version 2 lacks what version 1 had: the extension water." in map(str, first.problems)
    moved = books.diff(FIRST, book="own").movements
    assert {(each.cause, each.detail) for each in moved} == {
        ("rule", "line withdrawn; the run lacked the extension water")
    }
    assert any(f"{LAST} was settled without the extension water" in str(each) for each in last.problems)
    assert (own_usd(books.home, FIRST), waits(books, inbox)) == ({}, {})

    # One that gives no line, as the inbox has no site_agreements, makes no version and is missed all the same.
    assert [each.status for each in books.run(inbox, FIRST, extensions=[EXAMPLE])] == ["unchanged"]
    assert "would lose the extension example." in waits(books, inbox)[FIRST]


def test_an_edit_is_followed_within_one_process(copy):
    books, inbox, water = copy
    edit(water, "rules/water_peaks.py", "divisor=1,", "divisor=2,")
    assert [each.version for each in books.run(inbox, FIRST, extensions=water)] == [2]
    assert own_usd(books.home, FIRST) == WATER | {"WATER_PEAK": Decimal("-48.75")}  # -97.50 / 2


def test_scenarios_tell_what_differs_and_unsound_lines_refuse_their_day(tmp_path):
    call(tmp_path, "init", tmp_path / "example", "--example", "extension")
    assert call(tmp_path, "test-extension", tmp_path / "example").stdout.endswith("Scenarios that passed: 1 of 1.\n")

    folder = example(tmp_path / "faulty", *FAULTY, (SCENARIO, "own, Hill Farm", "iso"))
    sound = (folder / SCENARIO).read_text(encoding="utf-8")
    edit(
        folder, SCENARIO, sound + sound.replace("two_hours_at_100_mw", "wrong").replace("-100.00, own", "-100.01, own")
    )
    for name, told in FAULTS.items():
        edit(folder, f"scenarios/{name}.yml", sound.replace("Hill Farm", name) + f"  refused: [{told!r}]")
    assert call(tmp_path, "test-extension", folder, expect=1).stdout.replace("passed two_hours_at_100_mw\n", "") == (
        f"FAILED wrong ({folder / SCENARIO}, line {sound.count(chr(10)) + 1})\n"
        "    11:00 EST, ACME, UNIT, WEAR_FEE (own book): expected amount_usd -100.01, and got -100.00.\n"
        "Scenarios that passed: 4 of 5.\n"
    )


def test_an_install_writes_the_example_and_shows_an_extension_in_dagster(settled, tmp_path):
    """Only what the wheel holds, in a new process whose first import is Dagster's, as a worker's is."""
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    assert wheel.keys() == {"packages"}
    for name in wheel["packages"]:
        shutil.copytree(ROOT / name, tmp_path / "install" / name)
    program = """
import orchestration.definitions as it, nysettle, json
graph = it.defs.resolve_asset_graph()
parents = {"/".join(node.key.path): ["/".join(key.path) for key in node.parent_keys] for node in graph.asset_nodes}
files = nysettle.open().init("site", example="extension").files
print(json.dumps([it.__file__, parents, [key.name for key in graph.asset_check_keys], len(files)]))
"""
    variables = environment(
        PYTHONPATH=tmp_path / "install", NYSETTLE_EXTENSIONS=settled / "water", XDG_CACHE_HOME=tmp_path
    )
    done = subprocess.run([sys.executable, "-c", program], env=variables, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    file, parents, checks, written = json.loads(done.stdout)
    assert file.startswith(str(tmp_path)) and "water_has_rates" in checks and written == 7
    assert {"raw/water_rates", "intermediate/metered_intervals"} <= set(parents["own_rules/water_use"])
    assert "raw/water_permits" in parents["own_rules/water_peaks"]
    assert {"own_rules/water_use", "own_rules/water_peaks"} <= set(parents["marts/own_rule_lines"])
