"""dbt's test of each model's grain, on all the scenarios' rows."""

import shutil

import duckdb

from assets.common.sql import column
from assets.pipeline.transform.dbt_command import run_dbt
from assets.pipeline.transform.selection import checks, models
from assets.store.home import Home


def test_no_model_has_two_rows_at_its_grain(scenario_run, tmp_path):
    home, tested = Home(tmp_path), [node for name, node in models().items() if name not in checks()]
    shutil.copy(scenario_run.home.warehouse, home.warehouse)

    outcome = run_dbt(home, ["test", "--select", "test_name:one_row_for_each"])
    assert [f"{each.node.name}: {each.message}" for each in outcome.results if each.status != "pass"] == []
    assert {each.node.attached_node for each in outcome.results} >= {node.unique_id for node in tested}
    # A model that was empty, or not built, would have passed too.
    with duckdb.connect(home.warehouse) as connection:
        tables = [f"{node.schema}.{node.name}" for node in tested]
        assert [name for name in tables if not column(connection, f"select 1 from {name} limit 1")] == []
