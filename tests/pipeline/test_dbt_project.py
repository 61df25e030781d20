"""The YAML beside the models, held against the real tables, and `nysettle dbt` on a run that built them all."""

import json
import shutil
from contextlib import closing
from decimal import Decimal

import duckdb
import pytest

from assets.common.install import DBT_PROJECT
from assets.pipeline.transform.dbt_command import run_dbt
from assets.pipeline.transform.selection import checks
from assets.store.home import Home
from assets.tariff.datasets import all_datasets
from assets.tariff.glossary import glossary
from tests import model_yaml
from tests.support import call

HINT = "Run `make generate`."


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    with closing(model_yaml.build_everything(tmp_path_factory.mktemp("everything"))) as run:
        return run.home


def test_each_yaml_has_its_tables_columns_and_types(home):
    with duckdb.connect(home.warehouse) as connection:
        wanted = model_yaml.wanted_files(connection)
        wanted[model_yaml.DECLARED] = model_yaml.declared_docs(model_yaml.used_names(connection))
    assert [path.name for path, text in wanted.items() if not path.exists() or path.read_text() != text] == [], HINT
    assert model_yaml.described_files() <= wanted.keys(), HINT


def test_every_table_has_its_grain_and_every_column_a_meaning():
    assert model_yaml.gaps() == []


def test_a_rule_that_the_day_does_not_need_adds_no_line_when_built(home):
    """2 MW for 24 hours at $40, with no day-ahead schedule."""
    with duckdb.connect(home.warehouse) as connection:
        lines = connection.execute("select charge_code, sum(amount_usd) from marts.lines_by_hour group by 1").fetchall()
    assert lines == [("RT_LOAD", Decimal(-2 * 24 * 40))]


def test_dbt_tests_the_checks_and_documents_the_project_outside_the_install(home, tmp_path):
    def install():
        return {path: path.stat().st_mtime_ns for path in DBT_PROJECT.rglob("*")}

    before, copy = install(), Home(tmp_path)
    shutil.copy(home.warehouse, copy.warehouse)
    with duckdb.connect(copy.warehouse) as connection:
        connection.execute("""
            update intermediate.resource_intervals set actual_mw = null;
            insert into raw.problems (severity, check_name) values ('warning', 'rows_agree'), ('error', 'parts_add_up');
            drop view checks.starts_make_sense;
        """)

    chosen = ("resources_have_data", "parts_add_up", "starts_make_sense", "source:raw.problems")
    outcome = run_dbt(copy, ["test", "--select", *chosen])
    statuses = {result.node.name.strip("_"): str(result.status) for result in outcome.results}
    assert not outcome.success and len(statuses) == 2 * len(chosen)
    assert {name: status for name, status in statuses.items() if status != "pass"} == {
        "no_errors_resources_have_data": "fail",
        "source_no_warnings_raw_problems": "warn",
    }

    call(copy, "dbt", "docs", "generate", "--no-compile", "--quiet")
    manifest = json.loads((outcome.target / "manifest.json").read_text())
    tested = {node.get("attached_node") for node in manifest["nodes"].values() if node["resource_type"] == "test"}
    assert tested >= {f"model.nysettle.{name}" for name in checks()}
    described = manifest["nodes"]["model.nysettle.real_time_load"]["columns"]["das_mw"]["description"]
    assert " ".join(described.split()) == glossary()["das_mw"]
    meter = manifest["sources"]["source.nysettle.raw.meter"]["columns"]
    assert all(meter[column.name]["description"] == column.description for column in all_datasets()["meter"].columns)
    assert "model.nysettle.real_time_load" in json.loads((outcome.target / "catalog.json").read_text())["nodes"]
    assert (outcome.target / "index.html").exists() and install() == before


def test_dbt_says_so_where_no_run_has_been(tmp_path):
    assert "has no warehouse" in call(tmp_path, "dbt", "test", expect=2).stderr
    assert list(tmp_path.iterdir()) == []
