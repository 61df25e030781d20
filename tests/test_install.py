"""What the package says that it needs, and what it keeps between runs."""

import tomllib
from importlib.metadata import version
from unittest.mock import Mock

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from assets.pipeline.transform import project
from tests.support import ROOT, call

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


@pytest.mark.parametrize(("name", "broken"), [("pydantic", "2.0"), ("pytz", "2015.7")])
def test_no_release_is_admitted_on_which_dagster_does_not_import(name, broken):
    [allowed] = [each.specifier for each in map(Requirement, PROJECT["dependencies"]) if each.name == name]
    assert (broken in allowed, version(name) in allowed) == (False, True)


def test_no_python_is_admitted_on_which_dbt_crashes():
    assert list(SpecifierSet(PROJECT["requires-python"]).filter(["3.10", "3.11", "3.13.9", "3.14"])) == [
        "3.11",
        "3.13.9",
    ]


def test_the_version_is_not_the_first_releases(tmp_path):
    assert call(tmp_path, "--version").stdout.split()[-1] == PROJECT["version"] != "0.1.0"


@pytest.mark.parametrize("upgraded", ["dbt-core", "dbt-adapters", "dbt-duckdb"])
def test_the_saved_parse_does_not_outlive_an_upgrade(monkeypatch, upgraded):
    project.manifest()
    monkeypatch.setattr(project, "_invoke", Mock(side_effect=InterruptedError("parsing again")))
    assert project._parsed().nodes
    monkeypatch.setattr(project, "version", lambda name: "99" if name == upgraded else version(name))
    with pytest.raises(InterruptedError):
        project._parsed()
