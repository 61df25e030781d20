"""What a run tells its reader in Dagster: on which step it failed, what it changed, and what that leaves outdated."""

from unittest.mock import Mock

import dagster as dg
import pytest
from dbt.cli.exceptions import ExceptionExit

from assets.common.problems import Refusal
from assets.store.home import HOME_VARIABLE, Home
from assets.store.ledger.versions import versions_of
from assets.store.settings import INBOX_VARIABLE
from nysettle import Books
from orchestration.definitions import defs
from orchestration.defs.checks import check_specs
from orchestration.defs.days import months_from, range_tags
from orchestration.defs.instance import instance_folder, open_instance
from orchestration.defs.lineage import LEDGER, key_of
from orchestration.defs.outdated import MATCH_THE_LEDGER
from orchestration.defs.statements import refresh_statements, statements
from tests.small_inbox import (
    FIRST,
    GENERATOR_USD,
    LAST,
    LOAD_USD,
    USD_PER_LOAD_MW,
    correct_load,
    write_series,
    write_small_inbox,
)

DAY_USD = GENERATOR_USD + LOAD_USD


@pytest.fixture
def inbox(tmp_path, monkeypatch):
    monkeypatch.setenv(INBOX_VARIABLE, str(tmp_path / "inbox"))
    return write_small_inbox(tmp_path / "inbox")


@pytest.fixture
def home(inbox, tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))
    return Home(tmp_path / "home")


@pytest.fixture
def instance(home):
    with open_instance(home) as instance:
        yield instance


def settle_job():
    return defs.resolve_job_def("settle")


def settle(instance, first=FIRST, last=FIRST, **options):
    return settle_job().execute_in_process(
        instance=instance, tags=range_tags(first, last), raise_on_error=False, **options
    )


def made_by(result):
    return {event.asset_key: event.materialization for event in result.get_asset_materialization_events()}


def errors_of(result):
    return [each.check_name for each in result.get_asset_check_evaluations() if each.severity.value == "ERROR"]


def failure_of(result):
    [failure] = result.get_step_failure_events()
    return failure.step_key, failure.step_failure_data.error


def test_a_refusal_reads_plainly_figures_name_their_days_and_a_day_that_recovers_is_checked_again(inbox, instance):
    write_series(inbox / "meter.csv", [FIRST], G=39, L=12)
    result = settle(instance, FIRST, LAST, asset_selection=[LEDGER])
    step, error = failure_of(result)
    assert (step, error.stack, error.cause) == ("settle_days.publish", [], None)
    assert error.message.startswith(f"Published: {FIRST}. Not published: {LAST}.\n")
    assert "`estimate: true`" in error.message and "--" not in error.message
    figures = made_by(result)[key_of("lines_by_hour")].metadata
    assert (figures["days"].value, figures["exact_amount_usd"].value) == (str(FIRST), f"{DAY_USD:,.2f}")
    assert "resources_have_data" in errors_of(result)

    # The first day's files are as they were when it was published, so it is not due.
    result = settle(instance)
    assert result.success and made_by(result)[LEDGER].metadata["status"].value == "unchanged"
    assert len(result.get_asset_check_evaluations()) == len(check_specs()) and errors_of(result) == []


def test_a_step_run_again_alone_reads_the_inbox_anew_and_shows_the_change_and_outdates_statements(
    inbox, home, instance
):
    def write_statements(month):
        # The definitions were loaded for another home, whose months start later.
        own = statements.map_asset_specs(lambda spec: spec.replace_attributes(partitions_def=months_from(FIRST, 1)))
        result = dg.materialize([own], instance=instance, partition_key=month)
        return result.asset_materializations_for_node("statements")[0].metadata

    def tick():
        return refresh_statements.evaluate_tick(dg.build_sensor_context(instance, definitions=defs)).run_requests

    def matches_the_ledger():
        return instance.get_latest_asset_check_evaluation_record(MATCH_THE_LEDGER.key).evaluation.passed

    first_run = settle(instance, asset_selection=[LEDGER])
    assert tick() == [], "Nobody has asked for statements."
    assert write_statements("2024-05-01")["days"].value == str(FIRST)
    assert matches_the_ledger() and tick() == []

    correct_load(inbox, "2024-06-10", 13)
    again = dg.ReexecutionOptions(first_run.run_id, step_selection=["settle_days.publish"])
    with (
        dg.DagsterInstance.from_config(str(instance_folder(home))) as shared,
        dg.execute_job(
            dg.reconstructable(settle_job), shared, tags=range_tags(FIRST, FIRST), reexecution_options=again
        ) as result,
    ):
        assert [event.step_key for event in result.get_step_success_events()] == ["settle_days.publish"]
        shown = [(name, each.value) for name, each in made_by(result)[LEDGER].metadata.items()]
    assert len(versions_of(home, FIRST)) == 2
    assert shown[:3] == [("version", "2"), ("previous_amount_usd", "18,720.00"), ("change_usd", "-960.00")]
    log = "\n".join(entry.user_message for entry in instance.all_logs(result.run_id))
    assert "Version 2 totals 17,760.00 USD. The previous total was 18,720.00, so the change is -960.00." in log
    assert "By customer: RETAIL -960.00." in log

    assert not matches_the_ledger()
    [request] = tick()
    assert write_statements(request.partition_key)["amount_usd"].value == f"{DAY_USD + USD_PER_LOAD_MW:,.2f}"
    assert matches_the_ledger() and tick() == []


@pytest.mark.parametrize(("fault", "has_stack"), [(Refusal("It breaks its schema."), False), (KeyError("mw"), True)])
def test_a_failure_shows_on_its_step_after_the_earlier_steps_have_reported(instance, monkeypatch, fault, has_stack):
    monkeypatch.setattr("assets.pipeline.transform.project.build", Mock(side_effect=fault))
    result = settle(instance, asset_selection=[LEDGER])
    step, error = failure_of(result)
    assert (step, bool(error.stack)) == ("settle_days.determinants", has_stack)
    assert {key.path[0] for key in made_by(result)} == {"raw"}
    assert "files_are_readable" in {check.check_name for check in result.get_asset_check_evaluations()}


@pytest.mark.parametrize(("table", "steps"), [("day_ahead_prices", 1), ("der_reductions", 3)])
def test_a_table_alone_takes_only_the_steps_that_it_needs(home, instance, table, steps):
    result = settle_job().execute_in_process(instance=instance, asset_selection=[key_of(table)])
    assert len(result.get_step_success_events()) == steps
    figures = made_by(result)[key_of(table)].metadata
    assert figures["days"].value == str(LAST) and len(figures["first_rows"].records) == (12 if steps == 1 else 0)
    assert versions_of(home, LAST) == []


def test_ctrl_c_that_dbt_has_wrapped_reaches_the_caller_as_ctrl_c(home, inbox, monkeypatch):
    wrapped = ExceptionExit(dg.DagsterExecutionInterruptedError())
    wrapped.__context__ = wrapped.exception
    refusal = Refusal("dbt could not run")
    refusal.__cause__ = wrapped
    monkeypatch.setattr("assets.pipeline.transform.project.build", Mock(side_effect=refusal))
    with pytest.raises(KeyboardInterrupt):
        Books(home).run(inbox, FIRST)
