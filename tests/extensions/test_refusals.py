"""Each fault of an extension is refused in the name of the user's own file. None of these waits for dbt."""

import os
from decimal import Decimal

import duckdb
import polars as pl
import pytest

import nysettle
from assets.common.extensions import EXAMPLE, VARIABLE, using
from assets.pipeline.transform import added_results, project
from assets.pipeline.transform.added_files import TAKEN, refuse_unsound_files
from assets.pipeline.transform.declarations import refuse_wrong_declarations
from assets.pipeline.transform.extending import users_fault
from assets.reading.names import dataset_named, day_in_name
from assets.rules import python_rules
from assets.tariff.added_charges import added_charges
from assets.tariff.datasets import all_datasets
from orchestration.defs.checks import INGEST_CHECKS
from tests.extensions.folders import CODES, PYTHON, SCENARIO, SQL, TABLES, YAML, edit, example
from tests.support import call

ROW = "WEAR_FEE,wear_fees,own"
MACRO = "\n{{% macro {}() %}}1{{% endmacro %}}"
# The edit, and how the refusal goes on after the folder's path.
IN_FILES = [
    ((TABLES, "DATASETS = [", "DATASETS = [}"), "tables.py, line 5: does not compile"),
    ((TABLES, "Timing.VALIDITY", "Timing.EVER"), "tables.py, line 9: raised AttributeError"),
    ((TABLES, "import sys\nsys.exit(0)"), "tables.py, line 2: raised SystemExit"),
    ((TABLES, "DATASETS", "TABLES"), "tables.py: must set DATASETS"),
    ((TABLES, "site_agreements", "contracts"), "tables.py, line 7: the table contracts has the name of a table"),
    ((TABLES, "site_agreements", "meter_rent"), "tables.py, line 7: the table meter_rent and meter could be taken"),
    ((TABLES, "site_agreements", "problems"), "tables.py, line 7: the name problems is taken, by nysettle"),
    ((TABLES, '("resource_id",)', '("resource_id")'), "tables.py, line 7: the table site_agreements must have a tuple"),
    ((TABLES, '("resource_id",)', '("unit",)'), "tables.py, line 11: the table site_agreements names 'unit'"),
    ((TABLES, "Grid.DAY", "Grid.HOUR"), "tables.py, line 7: the table site_agreements has Timing.VALIDITY, which goes"),
    ((TABLES, '"landowner"', '"source"'), "tables.py, line 14: the table site_agreements has the column 'source'"),
    ((CODES, ",formula", ",formulas"), "charge_codes.csv, line 1: has no column formula"),
    ((CODES, ",book", ",books"), "charge_codes.csv, line 1: has the column 'books'"),
    ((CODES, ROW, "WEAR_FEE,wear_fees,mine"), "charge_codes.csv, line 3: has the book 'mine'"),
    ((CODES, "hourly", "weekly"), "charge_codes.csv, line 2: has the market 'weekly'"),
    ((CODES, "A royalty", "A, royalty"), "charge_codes.csv, line 2: has 8 cells under 7 columns"),
    ((CODES, ROW, "WEAR_FEE,swaps,own"), "charge_codes.csv, line 3: names the rule swaps, which is no"),
    ((CODES, ROW, "WEAR_FEE,royalties,own"), "rules/wear_fees.py: is a rule with no charge code"),
    ((CODES, ROW, "WEAR_FEE,royalties,iso"), "charge_codes.csv, line 3: gives the rule royalties codes in both books"),
    ((CODES, ROW, "*,royalties,own"), "charge_codes.csv, line 3: gives the rule royalties another row"),
    ((CODES, "WEAR_FEE", "Royalty"), "charge_codes.csv, line 3: Royalty is declared already"),
    ((CODES, "WEAR_FEE", "rt_load"), "charge_codes.csv, line 3: rt_load is one of nysettle's own"),
    ((CODES, "WEAR_FEE", "fuel_cost"), "charge_codes.csv, line 3: fuel_cost is declared already"),
    ((CODES, "{seconds}", "{seconds / 2}"), "charge_codes.csv, line 2: has a formula with braces"),
    ((PYTHON, "import polars", "import polar"), "rules/wear_fees.py, line 3: raised ModuleNotFoundError"),
    ((PYTHON, "RULE =", "RULES ="), "rules/wear_fees.py: would be ignored"),
    ((PYTHON, 'name="wear_fees"', 'name="der_reductions"'), "rules/wear_fees.py, line 46: names its rule"),
    ((PYTHON, ", agreements: pl.DataFrame", ""), "rules/wear_fees.py, line 46: must have as `compute` a function"),
    ((PYTHON, '"site_agreements": AG', '"wear_fees": AG'), "rules/wear_fees.py, line 51: reads its own result"),
    (("determinants/der_reductions.py", ""), "determinants/der_reductions.py: has the name of another Python rule"),
    ((SQL, "line_keys() }}", "line_keys( }}"), "rules/royalties.sql, line 3: its Jinja does not compile"),
    ((SQL, "> 0", "> 0;"), "rules/royalties.sql, line 16: ends in `;`"),
    ((SQL, "-- royalty_on_output", "-- load_imbalance"), "rules/royalties.sql, line 7: the branch's name load_imb"),
    (("determinants/resource_hours.sql", "select 1"), "determinants/resource_hours.sql: the name resource_hours is"),
    (("checks/royalties.sql", "select 1"), "rules/royalties.sql: the name royalties is taken"),
    (("macros/m.sql", MACRO.format("at_price")), "macros/m.sql, line 2: the macro's name at_price is taken"),
    (("macros/m.sql", "select 1"), "macros/m.sql: would be ignored"),
    ((YAML, "[site_agreements]}}", "[site_agreements}}"), "rules/royalties.yml, line 4: is not YAML"),
    ((YAML, "name: royalties", "name: real_time_load"), "rules/royalties.yml, line 2: describes real_time_load, which"),
    ((YAML, "config: {meta:", "config: {metta:"), "rules/royalties.yml, line 4: `config` has the key `metta`"),
    (
        (YAML, "    config", "    description: x\n    config"),
        "rules/royalties.yml, line 4: gives `description` a second",
    ),
    (("royalties.sql", "select 1"), "royalties.sql: would be ignored"),
    (("check/a.sql", "select 1"), "check/a.sql: would be ignored"),
    (("checks/a.py", ""), "checks/a.py: would be ignored"),
    (("checks/a.sql.txt", ""), "checks/a.sql.txt: would be ignored"),
    (("rules/royalties.yaml", ""), "rules/royalties.yaml: would be ignored"),
    (("checks/My check.sql", ""), "checks/My check.sql: needs another name"),
]
AFTER_THE_PARSE = [
    (
        (PYTHON, '{"metered_intervals"', '{"lines_by_hour"'),
        "wear_fees.py, line 51: reads lines_by_hour, which is built",
    ),
    ((PYTHON, '{"metered_intervals"', '{"meters"'), "wear_fees.py, line 51: reads meters, which is no model"),
    ((PYTHON, '("site_agreements",)', '("site_agreement",)'), "wear_fees.py, line 50: wear_fees: needs has 'site_agr"),
    (("macros/m.sql", MACRO.format("run_query")), "m.sql, line 2: the macro's name run_query is taken, by dbt"),
]
IN_SCENARIOS = [
    ("  expected:", "  expect:", "`expect` is no key"),
    ("    site_agreements:", "    site_agreement:", "`files` has site_agreement, which is no table"),
    ("    site_agreements:", "    ../site_agreements:", "which is no table"),
    ("    resources:", "    resource:", "`resources` among them"),
    ("UNIT, 10:00, 12:00", "UNIT, ten, 12:00", "'ten' is no time"),
    ("Hill Farm, 1.25", "Hill, Farm, 1.25", "a row with too many cells"),
    ("-100.00, own", "lots, own", "'lots' is expected, which is no number"),
    ("11:00, ACME, UNIT, ROYALTY", "10:00, ACME, UNIT, ROYALTY", "ROYALTY (own book, Hill Farm) twice"),
    ("amount_usd, book", "amount_usd, books", "`expected` must have the columns"),
    ("  branches: [royalty_on_output, beyond_allowance]", "  refused: no rate", "`refused` must be a list"),
    ("  files:", "  day: soon\n  files:", "`day` must be a date"),
    ("  files:", "  day: 2024-02-30\n  files:", "has a value that cannot be read"),
]
LINE = """
    date '2024-05-30' as operating_day, timestamptz '2024-05-30 04:00Z' as hour_beginning,
    hour_beginning as interval_start, hour_beginning + to_hours(1) as interval_end, 3600 as seconds,
    'C' as customer_id, 'G' as resource_id, 'ROYALTY' as charge_code, 1.5 as exact_amount, 1 as divisor, 'b' as branch,
    1.0 as metered_mw, 1.0 as royalty_usd_per_mwh
"""
IN_COLUMNS = [
    ("own_rules", "* replace (3 / 2 as exact_amount)", "royalties.sql, line 1: gives exact_amount as a float"),
    ("own_rules", "* replace (1.5 as divisor)", "gives divisor as decimal(2,1), and it must be a whole number"),
    ("own_rules", "* exclude (branch)", "gives no column branch"),
    ("own_rules", "*, 'iso' as book", "gives a column called book"),
    ("own_rules", "*, 1 as version", "gives a column called version"),
    ("rules", "*, 'X' as counterparty", "only a line of the own book has one"),
    ("rules", "*, 'ten' as das_mw", "gives das_mw as varchar, and the rule"),
    ("rules", "*, 1::decimal(38, 0) as das_mw", "gives das_mw as decimal(38,0), and the rule"),
    ("own_rules", "* exclude (metered_mw)", "charge_codes.csv, line 2: the formula names {metered_mw}"),
]


def refusal(work, *arguments):
    with pytest.raises(nysettle.Refusal) as raised:
        work(*arguments)
    return str(raised.value)


def load(folder):
    with using([folder]):
        all_datasets(), added_charges(), python_rules(), refuse_unsound_files()


@pytest.mark.parametrize(("change", "told"), IN_FILES, ids=[told for _, told in IN_FILES])
def test_a_faulty_file_is_named(tmp_path, change, told):
    assert refusal(load, example(tmp_path / "site", change)).startswith(f"{tmp_path}/site/{told}")


@pytest.mark.parametrize(("change", "told"), AFTER_THE_PARSE)
def test_a_faulty_declaration_is_named(tmp_path, monkeypatch, change, told):
    with using([EXAMPLE]):
        parsed = project.manifest()
    monkeypatch.setattr(project, "_parsed", lambda: parsed)
    with using([example(tmp_path / "site", change)]):
        assert told in refusal(refuse_wrong_declarations)


@pytest.mark.parametrize(("old", "new", "told"), IN_SCENARIOS)
def test_a_faulty_scenario_is_named(tmp_path, old, new, told):
    folder = example(tmp_path / "site", (SCENARIO, old, new))
    error = call(tmp_path, "test-extension", folder, expect=2).stderr
    assert error.startswith(f"error: {folder / SCENARIO}, line 1: ") and told in error


def test_no_scenario_is_no_pass(tmp_path):
    (example(tmp_path / "site") / SCENARIO).unlink()
    assert "has no scenario" in call(tmp_path, "test-extension", tmp_path / "site", expect=2).stderr


@pytest.mark.parametrize(("schema", "columns", "told"), IN_COLUMNS)
def test_a_rules_columns_are_judged(schema, columns, told):
    with using([EXAMPLE]), duckdb.connect() as connection:
        connection.execute(f"create schema {schema}; create table {schema}.royalties as select {LINE}")
        added_results.refuse_unsound_columns(connection)
        connection.execute(f"create or replace table {schema}.royalties as select {columns} from (select {LINE})")
        assert told in refusal(added_results.refuse_unsound_columns, connection)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('    site = ["', '    1 / 0\n    site = ["', "line 23: raised ZeroDivisionError"),
        ('* pl.col("wear_usd_per_mwh")', "* 0.5", "line 37: gave exact_amount as a float"),
        ("list(LINES.columns)", "*LINES.columns, 'metered_mw'", "gave the column metered_mw, which its `output`"),
        (".select(list(LINES.columns))", ".to_dicts()", "must give a Polars DataFrame, and gave list"),
    ],
)
def test_what_a_python_rule_does_is_judged(tmp_path, old, new, told):
    with using([example(tmp_path / "site", (PYTHON, old, new))]):
        rule = python_rules()["wear_fees"]
    frames = [pl.DataFrame(schema={n: c.dtype.type for n, c in each.columns.items()}) for each in rule.reads.values()]
    found = refusal(rule.compute, *frames)
    assert found.startswith(str(tmp_path / "site" / PYTHON)) and told in found


def test_whole_numbers_take_the_declared_type(tmp_path):
    folder = example(tmp_path / "site", (PYTHON, '-pl.col("beyond_mw_seconds") * pl.col("wear_usd_per_mwh")', "-7"))
    with using([folder]):
        rule = python_rules()["wear_fees"]
    ones = [pl.select(pl.lit(1).cast(c.dtype.type).alias(n) for n, c in s.columns.items()) for s in rule.reads.values()]
    lines = rule.compute(ones[0].with_columns(pl.col("metered_mw") * 3601), ones[1])
    assert rule.output.validate(lines)["exact_amount"].to_list() == [Decimal(-7)]


def test_dbts_message_is_told_of_the_users_file():
    copy = "models/rules/extensions/example/royalties.sql"
    message = f"Runtime Error in model royalties ({copy})\n  Binder Error: No such\n  LINE 31:   meter_source,\n   ^"
    with using([EXAMPLE]):
        assert str(users_fault(message)) == f"{EXAMPLE / SQL}, line 12: Binder Error: No such"
        assert users_fault("Runtime Error in model rule_lines (models/marts/rule_lines.sql)") is None


def test_two_extensions_may_share_no_name(tmp_path):
    first, twin, other = (example(tmp_path / name) for name in ("a/site", "b/Site", "other"))
    for folders, told in (
        ([first, twin], "Two extensions have one name"),
        ([example(tmp_path / "own_book")], "Two extensions have one name"),
        ([first, other], "has the name of a table that nysettle or an extension has already"),
    ):
        with using(folders):
            assert told in refusal(all_datasets)
    with using([first, first]):
        assert "site_agreements" in all_datasets()


def test_no_check_can_take_the_name_of_one_of_the_ingests():
    assert INGEST_CHECKS.keys() - {*TAKEN, *all_datasets()} == set()


@pytest.mark.parametrize("way", ["inside", "linked from it", "a file linked into it", "in the environment"])
def test_code_is_never_run_from_the_inbox(tmp_path, monkeypatch, way):
    inbox, ran = tmp_path / "inbox", tmp_path / "ran"
    inside, outside = (example(each / "site", (TABLES, f"open({str(ran)!r}, 'w')")) for each in (inbox, tmp_path))
    (inbox / "link").symlink_to(outside)
    named = {"inside": inside, "linked from it": inbox / "link", "a file linked into it": outside}.get(way)
    if named == outside:
        (outside / TABLES).unlink()
        (outside / TABLES).symlink_to(inside / TABLES)
    monkeypatch.setenv(VARIABLE, "" if named else str(inside))
    days = ["--from", "2024-05-30"]
    for command in (["run", *days], ["check", *days], ["what-if", *days, "--rulebook", "der-2024"], ["ui"]):
        options = ["--inbox", inbox, *(["--extensions", named] if named else [])]
        assert "never taken from the inbox" in call(tmp_path / "home", *command, *options, expect=2).stderr
    assert not ran.exists()


def test_nothing_outlives_a_change_of_extensions(tmp_path):
    folder, name = example(tmp_path / "site"), "site_agreements 20240530realtime_zone.csv"
    with using([folder]):
        assert (dataset_named(name).name, day_in_name(name)) == ("site_agreements", None)
    assert (dataset_named(name).name, str(day_in_name(name))) == ("real_time_prices", "2024-05-30")
    edit(folder, TABLES, "site_agreements", "leases")
    with using([folder]):
        assert all_datasets().keys() & {"leases", "site_agreements"} == {"leases"}
    assert VARIABLE not in os.environ


def test_init_replaces_nothing(tmp_path):
    call(tmp_path, "init", tmp_path / "site", "--example", "extension")
    edit(tmp_path / "site", SQL, "mine")
    assert "is not empty" in call(tmp_path, "init", tmp_path / "site", "--example", "extension", expect=2).stderr
    assert (tmp_path / "site" / SQL).read_text() == "mine\n"
