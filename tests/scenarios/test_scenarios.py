"""Every scenario, settled in one run through ingest, dbt, the Python rules and the ledger."""

import re
from collections import Counter
from decimal import Decimal

import pytest

from assets.common.sql import records
from assets.store.ledger.catalogue import catalogue
from assets.store.ledger.versions import in_book, latest_versions
from assets.store.ledger.views import open_ledger
from assets.tariff.charges import BRANCH_COMMENT, branches, charges, rule_files
from tests.scenarios.harness import load_cases, moment, table

CASES = load_cases()
PARTS = ("losses_usd", "congestion_usd", "quantity_mwh")


@pytest.fixture(scope="module")
def settled(chosen, scenario_run):
    days = [outcome.day for outcome in scenario_run.outcomes if outcome.status != "refused"]
    names = ["lines_by_hour", "rule_lines"]
    names += ["performance_tracking"] if any("tracked" in case.scenario for case in chosen) else []
    tables = {name: {day: [] for day in days} for name in names}
    if days:
        with open_ledger(in_book(latest_versions(scenario_run.home, days), "all"), *tables) as ledger:
            for name, by_day in tables.items():
                # One row for each branch of each charge is enough to judge the interval lines.
                one_each = "distinct on (operating_day, charge_code, columns('branch$'))"
                for row in records(ledger, f"select {one_each * (name == 'rule_lines')} * from {name}"):
                    by_day[row["operating_day"]].append(row)
    codes = {version.day: catalogue([version]) for version in latest_versions(scenario_run.home, days)}
    return {outcome.day: outcome for outcome in scenario_run.outcomes}, tables, codes


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.id)
def test_scenario(case, settled):
    outcomes, tables, codes = settled
    hourly, intervals = tables["lines_by_hour"], tables["rule_lines"]
    problems = "\n".join(map(str, outcomes[case.day].problems))
    for text in [*case.scenario.get("refused", []), *case.scenario.get("warns", [])]:
        assert text in problems
    for text in case.scenario.get("silent", []):
        assert text not in problems
    assert (outcomes[case.day].status == "refused") == ("refused" in case.scenario), problems
    if "refused" in case.scenario:
        return

    expected = table(case.expected)
    parts = [name for name in PARTS if expected and name in expected[0]]
    wanted = {
        (moment(row["hour"], case.day).timestamp(), *_names(row)): [
            Decimal(row[name]) for name in ("amount_usd", *parts)
        ]
        for row in expected
    }
    found = {
        key: [row[name] for name in ("amount_usd", *parts)]
        for row in hourly[case.day]
        for key in [(row["hour_beginning"].timestamp(), *_names(row))]
        if row["amount_usd"] or key in wanted
    }
    assert found == wanted
    for row in table(case.scenario.get("tracked")):
        key = row.pop("resource_id"), moment(row.pop("hour"), case.day).timestamp()
        tracked = {
            (r["resource_id"], r["hour_beginning"].timestamp()): r for r in tables["performance_tracking"][case.day]
        }
        assert {name: tracked[key][name] for name in row} == {name: Decimal(text) for name, text in row.items()}

    taken = {value for row in intervals[case.day] for name, value in row.items() if name.endswith("branch") and value}
    assert taken <= set(branches()), "a branch has no comment to explain it"
    assert set(_branches_of(case)) <= taken
    for row in intervals[case.day]:
        charge = codes[case.day][row["charge_code"]]
        assert charge.book == row["book"]
        assert case.rulebook in (charge.rulebooks or [case.rulebook]) or "rulebook_parameters" in case.scenario["files"]
        assert set(re.findall(r"{(\w+)}", charge.formula)) <= set(row), "the formula names a missing column"


def _names(row):
    """A line with a counterparty is in the own book, unless it says otherwise."""
    book = row.get("book") or ("own" if row.get("counterparty") else "iso")
    return row["customer_id"], row["resource_id"], row["charge_code"], book, row.get("counterparty") or None


def _branches_of(case):
    named = case.scenario.get("branches", [])
    if isinstance(named, dict):
        return [name for rulebooks, names in named.items() if case.rulebook in rulebooks.split() for name in names]
    return named


def test_every_branch_has_a_scenario():
    assert set(branches()) - {name for case in CASES for name in _branches_of(case)} == set()


def test_every_charge_has_a_scenario_with_dollars():
    billed = {row["charge_code"] for case in CASES for row in table(case.expected) if Decimal(row["amount_usd"])}
    assert set(charges()) - billed == set()


def test_every_scenario_shows_its_arithmetic():
    assert [case.id for case in CASES if not case.scenario.get("arithmetic") and "refused" not in case.scenario] == []


def test_no_two_branches_share_a_name():
    names = Counter(name for path in rule_files() for name, _ in BRANCH_COMMENT.findall(path.read_text("utf-8")))
    assert [name for name, uses in names.items() if uses > 1] == []
