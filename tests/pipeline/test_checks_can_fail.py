"""No input can break these checks, so the warehouse is tampered with to show that they would block a day."""

import shutil

import pytest

from assets.common.problems import Refusal
from assets.common.sql import column
from assets.pipeline.transform import audit
from assets.pipeline.transform.python_runner import run_python_rule
from assets.rules import python_rules
from assets.sample.market import SAMPLE_DAYS
from assets.store.home import Home
from assets.store.warehouse import open_warehouse


@pytest.fixture
def warehouse(settled_sample, tmp_path):
    shutil.copyfile(Home(settled_sample / "home").warehouse, Home(tmp_path).warehouse)
    with open_warehouse(Home(tmp_path)) as connection:
        assert audit.sound_days(connection) == list(SAMPLE_DAYS)
        yield connection


@pytest.mark.parametrize(
    ("tampering", "check"),
    [
        ("update marts.lines_by_hour set losses_usd = losses_usd + 0.01", "parts_add_up"),
        ("update marts.lines_by_hour set amount_usd = amount_usd + 1, energy_usd = energy_usd + 1", "parts_add_up"),
        ("update marts.lines_by_hour set is_whole = false", "parts_add_up"),
        ("create or replace view marts.lines_by_day as from marts.lines_by_hour limit 5", "totals_equal_lines"),
        ("update marts.lines_by_hour set charge_code = 'NEW' where charge_code = 'DA_LOAD'", "charges_are_known"),
    ],
)
def test_a_broken_mart_blocks_its_day(warehouse, tampering, check):
    warehouse.execute(tampering)
    audit.run_checks(warehouse, ["parts_add_up", "totals_equal_lines"], only_sound_days=True)
    audit.check_charge_codes(warehouse)
    failed = "select distinct check_name from raw.problems where severity = 'error' and operating_day = ?"
    assert column(warehouse, failed, [SAMPLE_DAYS[1]]) == [check]
    assert audit.sound_days(warehouse) == []


def test_a_python_rule_refuses_input_that_breaks_its_schema(warehouse):
    warehouse.execute("update intermediate.resource_intervals set actual_mw = -1 where kind = 'demand_reduction'")
    with pytest.raises(Refusal, match="breaks its schema"):
        run_python_rule(warehouse, python_rules()["demand_reduction_splits"], is_needed=True)
