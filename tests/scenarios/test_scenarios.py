"""Every scenario, settled in one run through ingest, dbt, the Python rules and the ledger."""

from collections import Counter
from decimal import Decimal

import pytest

from assets.pipeline.scenarios.comparing import Settled
from assets.tariff.charges import BRANCH_COMMENT, branches, charges, rule_files
from tests.scenarios.harness import load_cases, table

CASES = load_cases()


@pytest.fixture(scope="module")
def settled(chosen, scenario_run):
    return Settled(scenario_run, chosen)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.id)
def test_scenario(case, settled):
    differences = settled.differences(case)
    assert not differences, "\n".join(differences)


def test_every_branch_has_a_scenario():
    assert set(branches()) - {name for case in CASES for name in case.branches} == set()


def test_every_charge_has_a_scenario_with_dollars():
    billed = {row["charge_code"] for case in CASES for row in table(case.expected) if Decimal(row["amount_usd"])}
    assert set(charges()) - billed == set()


def test_every_scenario_shows_its_arithmetic():
    assert [case.id for case in CASES if not case.scenario.get("arithmetic") and "refused" not in case.scenario] == []


def test_no_two_branches_share_a_name():
    names = Counter(name for path in rule_files() for name, _ in BRANCH_COMMENT.findall(path.read_text("utf-8")))
    assert [name for name, uses in names.items() if uses > 1] == []
