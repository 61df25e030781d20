"""The YAML beside the models, held against the real tables, and `nysettle dbt` on a run that built them all."""

import json
import re
import shutil
from contextlib import closing
from decimal import Decimal

import duckdb
import pytest

from assets.common.files import remove
from assets.common.install import DBT_PROJECT
from assets.common.problems import Refusal
from assets.common.sql import scalar
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.pipeline.run import Run
from assets.pipeline.transform.dbt_command import run_dbt
from assets.pipeline.transform.declarations import refuse_wrong_declarations
from assets.pipeline.transform.selection import checks, models
from assets.store.home import Home
from assets.tariff.charges import charges
from assets.tariff.datasets import all_datasets
from assets.tariff.glossary import glossary
from tests import model_yaml
from tests.small_inbox import FIRST, GENERATOR_USD, LOAD_USD, write_small_inbox
from tests.support import call

HINT = "Run `make generate`."


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    with closing(model_yaml.build_everything(tmp_path_factory.mktemp("everything"))) as run:
        return run.home


@pytest.fixture
def blank(tmp_path_factory):
    """A home with only dbt's copy of the project. It is always at one path, so that dbt parses all of it only once."""
    (folder := tmp_path_factory.getbasetemp() / "dbt-home").mkdir(exist_ok=True)
    for path in set(folder.iterdir()) - {folder / "dbt"}:
        remove(path)
    return Home(folder)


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


def test_dbt_tests_the_checks_and_documents_the_project_outside_the_install(home, blank):
    def install():
        return {path: path.stat().st_mtime_ns for path in DBT_PROJECT.rglob("*")}

    before = install()
    shutil.copy(home.warehouse, blank.warehouse)
    with duckdb.connect(blank.warehouse) as connection:
        connection.execute("""
            update intermediate.resource_intervals set actual_mw = null;
            insert into raw.problems (severity, check_name) values ('warning', 'rows_agree'), ('error', 'parts_add_up');
            drop view checks.starts_make_sense;
        """)

    chosen = ("resources_have_data", "parts_add_up", "starts_make_sense", "source:raw.problems")
    outcome = run_dbt(blank, ["test", "--select", *chosen])
    statuses = {result.node.name.strip("_"): str(result.status) for result in outcome.results}
    assert not outcome.success and len(statuses) == 2 * len(chosen)
    assert {name: status for name, status in statuses.items() if status != "pass"} == {
        "no_errors_resources_have_data": "fail",
        "source_no_warnings_raw_problems": "warn",
    }

    call(blank, "dbt", "docs", "generate", "--no-compile", "--quiet")
    manifest = json.loads((outcome.target / "manifest.json").read_text())
    tested = {node.get("attached_node") for node in manifest["nodes"].values() if node["resource_type"] == "test"}
    assert tested >= {f"model.nysettle.{name}" for name in checks()}
    united = manifest["nodes"]["model.nysettle.rule_lines"]["depends_on"]["nodes"]
    assert {each.rpartition(".")[2] for each in united} == {"iso_charges", *(each.rule for each in charges().values())}
    described = manifest["nodes"]["model.nysettle.day_ahead_energy"]["columns"]["das_mw"]["description"]
    assert " ".join(described.split()) == glossary()["das_mw"]
    meter = manifest["sources"]["source.nysettle.raw.meter"]["columns"]
    assert all(meter[column.name]["description"] == column.description for column in all_datasets()["meter"].columns)
    assert "model.nysettle.real_time_load" in json.loads((outcome.target / "catalog.json").read_text())["nodes"]
    assert (outcome.target / "index.html").exists() and install() == before


def test_dbt_finds_a_line_billed_twice_and_passes_over_what_was_not_built(home, blank):
    shutil.copy(home.warehouse, blank.warehouse)
    with duckdb.connect(blank.warehouse) as connection:
        connection.execute("""
            insert into rules.real_time_load from rules.real_time_load limit 1;
            drop view intermediate.hourly_prices;
        """)

    chosen = ("real_time_load", "rule_lines", "resource_intervals", "hourly_prices")
    results = run_dbt(blank, ["test", "--select", *chosen]).results
    assert {each.node.attached_node.rpartition(".")[2]: each.failures for each in results} == {
        "real_time_load": 1,
        "rule_lines": 1,
        "resource_intervals": 0,
        "hourly_prices": 0,
    }


@pytest.mark.parametrize(
    ("tests", "told"),
    [
        ([], "its YAML must give its grain"),
        ([{"one_row_for_each": {"arguments": {"columns": ["interval_end", "branch"]}}}], "its test has branch in"),
    ],
)
def test_a_grain_that_is_missing_or_wider_than_its_description_is_named(tests, told):
    entries = model_yaml.entries()
    [gap] = model_yaml.grain_gaps(entries | {"real_time_load": entries["real_time_load"] | {"data_tests": tests}})
    assert gap.startswith(f"real_time_load: {told}")


@pytest.mark.parametrize("is_large", [False, True], ids=["small day", "large day"])
def test_dbt_builds_what_a_run_left_out_and_builds_again_what_it_made(blank, tmp_path, monkeypatch, is_large):
    if is_large:
        monkeypatch.setattr("assets.ingest.raw.days.ROWS_OF_A_LARGE_DAY", 0)
    with closing(Run(blank, make_plan(blank, Request(write_small_inbox(tmp_path / "inbox"), [FIRST])))) as run:
        run.publish("first")
        assert "pool_periods" not in run.built and any(blank.day_files.glob("rules.*")) == is_large
        run.connection.execute("drop macro divide_to_cents")

    call(blank, "dbt", "run", "--quiet", "--select", "+pool_periods", "+real_time_supply", "lines_by_hour")
    with duckdb.connect(blank.warehouse) as connection:
        assert scalar(connection, "select sum(amount_usd) from marts.lines_by_hour") == GENERATOR_USD + LOAD_USD
        assert scalar(connection, "select count(*) from intermediate.pool_periods") > 0
    call(blank, "verify")


@pytest.mark.parametrize(
    ("meta", "told"),
    [
        ({"needs": ["virtual_suply"]}, "meta.needs has 'virtual_suply', which means nothing. Is it 'virtual_supply'?"),
        ({"needs": "virtual_supply"}, "meta.needs must be a list"),
        ({"also_needs": ["evens"]}, "Is it 'events'?"),
        ({"need": ["virtual_supply"]}, "meta has 'need'"),
        ({"switch": "overgeneration_tolerance"}, "meta.switch has 'overgeneration_tolerance'"),
    ],
)
def test_a_word_that_means_nothing_stops_every_run(tmp_path, monkeypatch, meta, told):
    monkeypatch.setattr(models()["real_time_virtuals"].config, "meta", meta)
    home = Home(tmp_path / "home")
    with pytest.raises(Refusal, match=f"real_time_virtuals: .*{re.escape(told)}"):
        Run(home, make_plan(home, Request(write_small_inbox(tmp_path / "inbox"), [FIRST])))


def test_a_rule_that_the_union_does_not_wait_for_stops_every_run(monkeypatch):
    assert model_yaml.RULE_NAMES.read_text() == model_yaml.rule_names(), HINT
    union = models()["rule_lines"].depends_on
    monkeypatch.setattr(union, "nodes", [each for each in union.nodes if each != "model.nysettle.host_load"])
    with pytest.raises(Refusal, match="host_load is not among the parents of rule_lines"):
        refuse_wrong_declarations()


def test_dbt_says_so_where_no_run_has_been(tmp_path):
    assert "has no warehouse" in call(tmp_path, "dbt", "test", expect=2).stderr
    assert list(tmp_path.iterdir()) == []
