import json
import subprocess
import sys
from collections import defaultdict
from datetime import date, timedelta
from decimal import Decimal

import dagster as dg
import duckdb
import pytest
import yaml

from assets.pipeline.shown_days import FIRST_DAY_VARIABLE, ShownDays, shown_days
from assets.pipeline.transform.selection import checks
from assets.sample.market import SAMPLE_DAYS
from assets.store.home import HOME_VARIABLE, Home
from assets.store.ledger.versions import versions_of
from assets.store.settings import INBOX_VARIABLE
from assets.tariff.charges import charges
from orchestration.definitions import defs
from orchestration.defs.clearing import MARKET
from orchestration.defs.lineage import COMPUTED_INPUTS, INBOX, LEDGER, key_of, upstream
from tests.support import ROOT, environment, exported

STEPS = ["ingest", "determinants", "python_rules", "marts", "publish"]


@pytest.fixture
def home(sample_copy, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(sample_copy / "home"))
    monkeypatch.setenv(INBOX_VARIABLE, str(sample_copy / "inbox"))
    return Home(sample_copy / "home")


def materialise(*names, **options):
    result = defs.resolve_job_def("settle").execute_in_process(
        {"resources": {"settlement": {"config": options}}},
        asset_selection=list(map(key_of, names)),
        raise_on_error=False,
    )
    made = {event.asset_key: event.materialization.metadata for event in result.get_asset_materialization_events()}
    return result, made


def steps_of(events):
    return [event.step_key.removeprefix("settle_days.") for event in events if event.is_step_start]


def billed(home, rule, day):
    lines = exported(home.root, "--from", day)
    return sum(Decimal(line["amount_usd"]) for line in lines if charges()[line["charge_code"]].rule == rule)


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


def test_each_charge_is_named_for_its_code_and_section_and_its_rule_shows_its_formula():
    graph = defs.resolve_asset_graph()
    assert {key.path[-1] for key in graph.asset_keys_for_group("tariff")} == charges().keys()
    [rule] = graph.get(dg.AssetKey(["tariff", "MST 4.2.6", "DA_SUPPLY"])).parent_keys
    assert rule == key_of("day_ahead_energy")
    assert "amount = das_mw × price_usd_per_mwh" in graph.get(rule).description.partition("```sql")[0]


def test_the_schedule_and_sensors_are_described():
    assert len(automations := [*defs.schedules, *defs.sensors]) == 5
    assert [each.name for each in automations if not each.description] == []


def test_every_asset_is_described_connected_and_can_be_materialised():
    graph = defs.resolve_asset_graph()
    nodes = graph.asset_nodes
    assert [node.key for node in nodes if not (node.description or "").split("```")[0].strip()] == []
    assert [node.key for node in nodes if not (node.parent_keys or node.child_keys)] == []
    others = {node.key for node in nodes if not node.is_materializable and node.group_name != "tariff"}
    assert others == {INBOX, COMPUTED_INPUTS, MARKET}
    assert [key for key in upstream() if graph.get(key).is_partitioned] == [LEDGER]
    assert all((ROOT / graph.get(key).metadata["file"]).is_file() for key in upstream())


def test_each_check_hangs_on_its_table():
    guarded = {key.name: key.asset_key for key in defs.resolve_asset_graph().asset_check_keys}
    assert guarded.keys() >= checks().keys()
    assert {guarded[name] for name in checks()} <= upstream().keys()
    assert guarded["parts_add_up"] == key_of("lines_by_hour")
    assert guarded["day_is_finished"] == key_of("real_time_prices")


def test_a_command_line_run_is_in_the_instance_that_the_ui_reads(home):
    with dg.DagsterInstance.from_config(str(home.dagster)) as instance:
        [run] = instance.get_runs()
        assert run.is_success
        events = [entry.dagster_event for entry in instance.all_logs(run.run_id) if entry.dagster_event]
        meter = instance.get_latest_materialization_event(key_of("meter")).asset_materialization
        assert meter.metadata["dagster/row_count"].value > 0
        check = dg.AssetCheckKey(key_of("real_time_prices"), "day_is_finished")
        assert instance.get_latest_asset_check_evaluation_record(check).evaluation.passed
        days = [record.asset_materialization for record in instance.fetch_materializations(LEDGER, 9).records]
    assert steps_of(events) == STEPS
    # The month's last day loads the whole month, whose other days lack market totals. That is no warning on it.
    checked = [event.asset_check_evaluation_data for event in events if event.event_type_value.endswith("EVALUATION")]
    assert {each.check_name: each.passed for each in checked}["load_side_files_cover_days"]
    made = {event.asset_key: event for event in events if event.is_step_materialization}
    tables = ("meter", "resource_intervals", "der_reductions", "real_time_load")
    assert [made[key].step_key.split(".")[1] for key in (*map(key_of, tables), LEDGER)] == STEPS
    for rule in ("der_reductions", "real_time_load"):
        figures = made[key_of(rule)].materialization.metadata
        assert figures["days"].value == f"{SAMPLE_DAYS[0]} to {SAMPLE_DAYS[-1]}"
        assert figures["exact_amount_usd"].value == f"{sum(billed(home, rule, day) for day in SAMPLE_DAYS):,.2f}"
    assert sorted(day.partition for day in days) == list(map(str, SAMPLE_DAYS))
    by_family = defaultdict(Decimal)
    for line in exported(home.root, "--from", days[0].partition):
        by_family[f"{charges()[line['charge_code']].family}_charges_usd"] += Decimal(line["amount_usd"])
    assert len(by_family) > 2
    for name, usd in (by_family | {"amount_usd": sum(by_family.values())}).items():
        assert days[0].metadata[name] == dg.FloatMetadataValue(float(usd))


def test_a_rule_alone_is_built_from_the_inbox_as_it_is_now_and_publishes_nothing(home):
    day, rule = SAMPLE_DAYS[0], key_of("real_time_load")
    before = billed(home, "real_time_load", day)
    # One load takes 1 MW more for an hour, so it pays for one more MWh at that hour's price.
    with duckdb.connect(home.warehouse) as warehouse:
        load, hour, mw, price = warehouse.execute(f"""
            select resource_id, strftime(hour_beginning, '%Y-%m-%dT%H:%M:%S%z'), max(actual_mw),
                sum(rt_lbmp_usd_per_mwh * seconds) / 3600
            from intermediate.resource_intervals where kind = 'load' and operating_day = '{day}'
            group by all having min(actual_mw) = max(actual_mw) order by 1, 2
        """).fetchone()
    correction = home.root.parent / "inbox/corrections/zz/meter.csv"
    correction.parent.mkdir(parents=True)
    correction.write_text(f"resource_id,hour_beginning,mw\n{load},{hour}:00,{mw + 1}\n")

    result, made = materialise("real_time_load", first_day=str(day))

    assert result.success and LEDGER not in made and steps_of(result.all_events) == STEPS[:-1]
    assert made[rule]["days"].value == str(day)
    assert made[rule]["amount_usd"].value == pytest.approx(float(before) - price, abs=0.011)
    assert made[rule]["first_rows"].records[0].data["operating_day"] == str(day)
    assert key_of("resource_intervals") in made
    assert len(versions_of(home, day)) == 1


def test_a_table_of_a_refused_day_shows_no_dollars(home):
    for path in home.root.parent.glob("inbox/**/*realtime_zone*"):
        path.unlink()
    result, made = materialise("real_time_load", "lines_by_hour", "meter")
    assert not result.success
    assert made[key_of("meter")]["days"].value.endswith(str(SAMPLE_DAYS[-1]))
    assert key_of("lines_by_hour") not in made and not any("amount_usd" in figures for figures in made.values())
    assert any(not check.passed for check in result.get_asset_check_evaluations())


def test_partitions_start_at_the_homes_first_day(home, tmp_path, monkeypatch):
    first = home.ledger / "days" / str(SAMPLE_DAYS[0])
    first.rename(tmp_path / "aside")
    program = (
        "import json; from orchestration.definitions import defs; "
        "print(json.dumps([defs.resolve_job_def(job).partitions_def.get_first_partition_key() "
        "for job in ('settle', 'write_statements')]))"
    )
    shown = subprocess.check_output([sys.executable, "-c", program], env=environment(**{HOME_VARIABLE: home.root}))
    assert json.loads(shown) == [str(SAMPLE_DAYS[1]), "2024-07-01"]
    (tmp_path / "aside").rename(first)
    assert shown_days(home) == ShownDays(SAMPLE_DAYS[0], date(2024, 8, 14))
    assert shown_days(Home(tmp_path / "new")).first <= SAMPLE_DAYS[0], "a new home starts with its inbox"
    monkeypatch.setenv(FIRST_DAY_VARIABLE, "2023-01-05")
    assert shown_days(home).first == date(2023, 1, 5)
    lately = date.today() - timedelta(days=3)
    (home.root.parent / "inbox/meter_new.csv").write_text(f"resource_id,hour_beginning,mw\nX,{lately} 05:00,1\n")
    assert shown_days(home).last == date.max
