"""Programs written against release 0.1.0 keep importing and calling what they did."""

import importlib
import inspect
from pathlib import Path

import pytest

MODULES = Path(__file__).with_name("modules.txt").read_text(encoding="utf-8").split()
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
    assert len([importlib.import_module(name) for name in MODULES]) > 150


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
