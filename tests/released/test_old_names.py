"""Programs written against the first release keep importing and calling what they did."""

import importlib
import inspect
from pathlib import Path

import dagster as dg
import pytest

from tests.small_inbox import FIRST, GENERATOR_USD, LOAD_USD, write_small_inbox

MODULES = Path(__file__).with_name("modules.txt").read_text(encoding="utf-8").split()
# A line for each module of the first release: its name, then the public names that it defined.
NAMES = [line.split() for line in Path(__file__).with_name("names.txt").read_text(encoding="utf-8").splitlines()]
SIGNATURES = {
    "assets.fetch.fetch_prices": "inbox days stems base_url",
    "assets.ledger.adjustments.adjustments": "home first last",
    "assets.reports.explain.explain": "home resource_id hour charge_code version",
    "assets.reports.explain.explain_lines": "versions keys",
    "assets.reports.explain.evidence_rows": "versions keys",
    "assets.home.Home": "root",
    "assets.pipeline.trial": "home request",
    "assets.ingest.plan.make_plan": "home request",
}


def test_every_module_imports_under_its_old_name():
    assert len([importlib.import_module(name) for name in MODULES]) > 350


def test_every_public_name_of_the_first_release_is_still_in_its_module():
    modules = [(importlib.import_module(module), names) for module, *names in NAMES]
    assert [(module, name) for module, names in modules for name in names if not hasattr(module, name)] == []


def test_an_old_name_gives_the_very_same_class():
    from assets.home import Home
    from assets.ledger import store

    from assets.store import home
    from assets.store.ledger import versions

    assert (Home, store.Version) == (home.Home, versions.Version)


@pytest.mark.parametrize("name", SIGNATURES)
def test_what_programs_call_keeps_its_arguments(name):
    module, _, function = name.rpartition(".")
    found = list(inspect.signature(getattr(importlib.import_module(module), function)).parameters)
    assert found[: len(SIGNATURES[name].split())] == SIGNATURES[name].split()


@pytest.mark.slow
def test_an_asset_of_ones_own_steps_through_a_run(tmp_path, monkeypatch):
    from orchestration.partitions import daily
    from orchestration.resources import Settlement

    from assets.pipeline import MARTS
    from orchestration import reporting, steps

    @dg.asset(partitions_def=daily, check_specs=[dg.AssetCheckSpec("rows_agree", asset="own")])
    def own(context: dg.AssetExecutionContext, settlement: Settlement):
        run = settlement.run_for(context)
        run.advance_to(MARTS)
        reporting.report_raw_tables(context, run)
        reporting.report_models(context, run, skip={steps.LINES_BY_HOUR})
        assert reporting.python_rule_figures(run, "der_reductions")["amount_usd"] == "0.00"
        assert reporting.version_figures(run, run.publish("mine")[0])["version"] == 1
        yield dg.MaterializeResult(metadata=reporting.dollars(run))
        yield from reporting.check_results(run, context.asset_key, ["rows_agree"])

    monkeypatch.setenv("NYSETTLE_HOME", str(tmp_path / "home"))
    resources = {"settlement": Settlement(inbox=str(write_small_inbox(tmp_path / "inbox")))}
    result = dg.materialize([own], resources=resources, partition_key=str(FIRST))
    shown = {each.asset_key.path[-1]: each.metadata for each in result.asset_materializations_for_node("own")}
    assert shown["own"]["amount_usd"].value == f"{GENERATOR_USD + LOAD_USD:,.2f}"
    assert {"meter", "real_time_load"} <= set(shown) and "lines_by_hour" not in shown
    assert [check.passed for check in result.get_asset_check_evaluations()] == [True]
