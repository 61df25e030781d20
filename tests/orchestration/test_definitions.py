from datetime import datetime

import dagster as dg
import yaml

from assets.common.clock import EASTERN
from assets.sample.market import SAMPLE_DAYS
from assets.tariff.charges import charges
from orchestration.definitions import defs
from orchestration.defs.lineage import INBOX, LEDGER, key_of
from orchestration.defs.schedules import settle_yesterday
from tests.support import ROOT


def test_the_workspace_file_names_definitions_that_load():
    [location] = yaml.safe_load((ROOT / "workspace.yaml").read_text())["load_from"]
    assert location["python_module"]["module_name"] == "orchestration.definitions"
    dg.Definitions.validate_loadable(defs)


def test_every_rule_lies_on_a_path_from_the_inbox_to_the_ledger():
    graph = defs.resolve_asset_graph()
    before_ledger = graph.get_ancestor_asset_keys(LEDGER)
    for charge in charges().values():
        key = key_of(charge.rule)
        assert key in before_ledger and INBOX in graph.get_ancestor_asset_keys(key)
        assert charge.section in graph.get(key).metadata["tariff_sections"]


def test_every_asset_is_described_and_connected():
    nodes = defs.resolve_asset_graph().asset_nodes
    assert [node.key for node in nodes if not (node.description or "").split("```")[0].strip()] == []
    assert [node.key for node in nodes if not (node.parent_keys or node.child_keys)] == []


def test_the_schedule_settles_the_day_before_in_new_york(monkeypatch):
    monkeypatch.setenv("NYSETTLE_FETCH", "1")
    morning = datetime(2024, 11, 4, 7, tzinfo=EASTERN)
    request = settle_yesterday(dg.build_schedule_context(scheduled_execution_time=morning))
    assert request.partition_key == "2024-11-03"
    assert request.run_config["resources"]["settlement"]["config"] == {"fetch": True, "estimate": False}


def test_a_command_line_run_is_in_the_instance_that_the_ui_reads(sample_copy):
    with dg.DagsterInstance.from_config(str(sample_copy / "home" / "dagster")) as instance:
        [run] = instance.get_runs()
        assert run.is_success
        assert instance.get_materialized_partitions(LEDGER) == {str(day) for day in SAMPLE_DAYS}
        rule = instance.get_latest_materialization_event(key_of("real_time_supply")).asset_materialization
        assert {"hourly_lines", "amount_usd"} <= set(rule.metadata)
        meter = instance.get_latest_materialization_event(key_of("meter")).asset_materialization
        assert meter.metadata["dagster/row_count"].value > 0
