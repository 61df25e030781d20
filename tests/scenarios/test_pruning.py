"""A run builds only what its inputs need, and must lose nothing by it.

The scenarios share a run that has every input, so a wrong word in `needs` cannot fail them. Here, whatever gave a row
on a day of that run must be among what the day would have built alone.
"""

from collections import Counter, defaultdict
from contextlib import closing
from dataclasses import replace
from functools import cache

import duckdb
import pytest

from assets.common.sql import column, literal
from assets.pipeline.batch_files import BESIDE_OWN_LINES
from assets.pipeline.transform import selection
from assets.pipeline.trials import trial
from assets.rules import python_rules
from assets.store.home import Home
from assets.store.ledger.versions import latest_version
from assets.store.ledger.views import connect, rows_of
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.energy import KINDS
from tests.scenarios.lone_kinds import LONE_DAYS


@pytest.fixture(scope="module")
def present(scenario_run):
    """By day, what `present_inputs` finds where the raw tables hold only the days that it is settled from."""
    with duckdb.connect() as alone:
        alone.execute(f"attach {literal(scenario_run.home.warehouse)} as whole (read_only); create schema raw")
        alone.execute("create table raw.files as from whole.raw.files")
        dated = "select table_name from duckdb_columns() where schema_name = 'raw' and column_name = 'operating_day'"
        for name in column(alone, dated):
            kept = "*" if name in ("resources", "rulebooks") else "distinct operating_day"
            lookback = all_datasets()[name].lookback_days if name in all_datasets() else 0
            alone.execute(f"""
                create table all_{name} as select {kept} from whole.raw.{name};
                create view raw.{name} as from all_{name}
                where operating_day between getvariable('first')::date - {lookback} and getvariable('last')::date
            """)
        found = {}
        for due in scenario_run.plan.due:
            alone.execute(f"set variable first = date '{due.needs_from}'; set variable last = date '{due.day}'")
            found[due.day] = selection.present_inputs(alone)
    return found


@cache
def upstream(name):
    if name in python_rules():
        read = python_rules()[name].reads
    else:
        is_plain = name in selection.models() and not selection.unites_rules(name)
        ids = selection.models()[name].depends_on_nodes if is_plain else ()
        read = [each.rsplit(".", 1)[-1] for each in ids if ".raw." not in each]
    return {found for parent in read for found in (parent, *upstream(parent))}


@pytest.fixture(scope="module")
def givers(scenario_run):
    """By day, the checks with a finding, and if it was published, the rules and published marts with a row."""
    tables = {name: rule.table for name, rule in python_rules().items()}
    for name, node in selection.models().items():
        if node.schema in ("rules", "own_rules") or (node.config.meta.get("publish") and name not in BESIDE_OWN_LINES):
            tables[name] = f"{node.schema}.{name}"
    published = {each.day for each in scenario_run.outcomes if each.status == "published"}
    found = defaultdict(set)
    with duckdb.connect(scenario_run.home.warehouse, read_only=True) as warehouse:
        for name, table in tables.items():
            for day in published.intersection(column(warehouse, f"select distinct operating_day from {table}")):
                found[day].add(name)
        for day, name in warehouse.execute("select distinct operating_day, check_name from raw.problems").fetchall():
            found[day] |= {name} & selection.checks().keys()
    # The rows of a Python rule that bills nothing matter only where one of the others reads them.
    helpers = {name for name, table in tables.items() if table.startswith("python.")}
    for names in found.values():
        names -= helpers.difference(*map(upstream, names - helpers))
    return found


def built_for(inputs):
    models = [name for after_python in (False, True) for name in selection.models_to_build(inputs, after_python)]
    return {*models, *(name for name, rule in python_rules().items() if selection.is_needed(rule.needs, inputs))}


def left_out(present, givers):
    """For each thing that pruning would lose, the days on which it would."""
    lost = defaultdict(list)
    for day, inputs in present.items():
        for name in givers[day] - built_for(inputs):
            lost[name].append(day)
    return lost


def test_a_day_alone_builds_all_that_gives_it_a_row(present, givers, chosen):
    names = {case.day: case.id for case in chosen}
    assert {name: [names[day] for day in days] for name, days in left_out(present, givers).items()} == {}


def test_all_that_can_be_pruned_gives_a_row_on_some_day(givers):
    final = {name for name, node in selection.models().items() if node.schema in selection.FINAL_SCHEMAS}
    unseen = {*final, *python_rules()} - built_for(set()) - set(BESIDE_OWN_LINES).union(*givers.values())
    # No input can break these two. Only an extension can break the last, and its tests do.
    assert unseen == {"accounts_equal_lines", "books_close", "added_lines_are_sound"}


def test_each_kind_has_a_published_day_on_which_it_is_the_only_one(present, scenario_run):
    kinds = [present[each.day] & set(KINDS) for each in scenario_run.outcomes if each.status == "published"]
    assert [kind for kind in KINDS if {kind} not in kinds] == []


@pytest.mark.parametrize(
    ("model", "key", "wrong"),
    [
        ("real_time_virtuals", "needs", ["virtual_load", "hub_poi"]),
        ("import_guarantees", "also_needs", ["export"]),
        ("der_buyback", "switch", "pays_reduction_bids"),
        ("performance_tracking", "needs", ["generator", "load"]),
        ("paths_have_ends", "needs", ["controllable_line"]),
    ],
)
def test_a_valid_but_wrong_word_is_found(present, givers, monkeypatch, model, key, wrong):
    monkeypatch.setitem(selection.models()[model].config.meta, key, wrong)
    assert model in left_out(present, givers)


def test_a_wrong_word_of_a_python_rule_is_found(present, givers, monkeypatch):
    rule = python_rules()["der_reductions"]
    monkeypatch.setitem(python_rules(), rule.name, replace(rule, needs=("der_loads",)))
    assert rule.name in left_out(present, givers)


def published_rows(home, day):
    """Without blanks, as `rule_lines` has the columns of all its run's rules, or sources, which each run numbers."""
    version, found = latest_version(home, day), Counter()
    with closing(connect()) as ledger:
        for name in {file.partition(".")[0] for file in version.manifest["files"]}:
            for row in ledger.sql(rows_of([version], name)).pl().drop("^.*source$").to_dicts():
                found[name, *sorted(cell for cell in row.items() if cell[1] is not None)] += 1
    return found


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["virtual_supply", "der_aggregation"])
def test_a_real_pruned_run_publishes_what_the_full_one_did(scenario_run, present, tmp_path, kind):
    day = LONE_DAYS[kind].day
    [full] = [each for each in scenario_run.outcomes if each.day == day]
    with trial(Home(tmp_path), replace(scenario_run.plan.request, days=[day])) as pruned:
        with duckdb.connect(pruned.home.warehouse, read_only=True) as warehouse:
            # A day alone does not list the price files of other days.
            price_files = {f"{name} file" for name, dataset in all_datasets().items() if dataset.nyiso}
            assert selection.present_inputs(warehouse) - price_files == present[day] - price_files
            assert "real_time_load" not in column(warehouse, "select table_name from information_schema.tables")
        assert pruned.outcomes[0].problems == full.problems
        ours = published_rows(pruned.home, day)
    theirs = published_rows(scenario_run.home, day)
    # One row of each side tells what is wrong. pytest would take minutes to set them all side by side.
    assert [*list(ours - theirs)[:1], *list(theirs - ours)[:1]] == []
    assert {"lines_by_hour", "rule_lines"} <= {name for name, *_ in ours}
