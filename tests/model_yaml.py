"""`make generate` brings the YAML beside each model up to date, and names what a person must still write.

Columns and types come from the real tables. Descriptions, tests and config are kept as they are.
"""

import re
import sys
import tempfile
import textwrap
from collections import defaultdict
from contextlib import closing
from datetime import date
from pathlib import Path

import yaml

from assets.common.install import DBT_PROJECT
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.pipeline.run import MARTS, Run
from assets.pipeline.transform.extending import file_of_model
from assets.pipeline.transform.selection import UNION_OF_OWN_RULES, UNION_OF_RULES, checks, models
from assets.pipeline.transform.sources import SOURCES, source_tables, types_of
from assets.rules import python_rules
from assets.store.home import Home
from assets.tariff import glossary, rulebooks
from assets.tariff.datasets import all_datasets
from tests.scenarios.harness import Case, write_inbox

DAY = date(2024, 7, 30)
WIDTH = 102
GLOSSARY = DBT_PROJECT / "models" / "glossary.md"
DECLARED = DBT_PROJECT / "models" / "declared.md"
RULE_NAMES = DBT_PROJECT / "macros" / "rule_names.sql"
# The union's other columns are the determinants of whichever rules a run has.
LAST_COMMON_COLUMN = {UNION_OF_RULES: "is_estimate", UNION_OF_OWN_RULES: "counterparty"}
GRAIN_TEST = "one_row_for_each"
# How a description may name a column of its grain. Any other is named as it is spelt, without `_id`.
GRAIN_WORDS = {
    "resource_id": "resource|supplier|generator|unit|load|aggregation|reduction|import|transaction|line|path|contract",
    "operating_day": "day|month",
    "held_day": "day",
    "hour_beginning": "hour|period",
    "period_start": "period",
    "interval_start": "hour",
    "starts_at": "hour|span",
    "is_monthly": "monthly",
    "interval_end": "interval|hour|span",
    "dispatch_start": "dispatch",
    "sample_day": "day",
    "sample_start": "span",
    "sample_end": "span",
    "charge_code": "charge|guarantee|pool|contract",
    "contract_source": "row",
    "rate_source": "row",
    "ptid": "ptid|location",
    "pool_zone": "zone",
    "benefiting_zone": "zone",
    "line_end": "end",
    "paid_branch": "branch",
}


def build_everything(folder):
    """A run that has built every model, on one load's day."""
    files = {
        "resources": "resource_id, customer_id, kind, ptid\nTOWN, ACME, load, 61761",
        "meter": "resource_id, start, end, mw\nTOWN, 00:00, 24:00, 2",
    }
    write_inbox(folder / "inbox", [Case("", {"files": files}, "der-2024", DAY, "")])
    home = Home(folder / "home")
    run = Run(home, make_plan(home, Request(folder / "inbox", [DAY])), also=list(models()))
    run.advance_to(MARTS)
    return run


def doc_call(name):
    return f'{{{{ doc("{name}") }}}}'


def with_columns(entry, types):
    own = {column["name"]: column for column in entry.get("columns", ())}
    columns = [
        {"name": name, "data_type": kind, "description": doc_call(name)} | own.get(name, {}) | {"data_type": kind}
        for name, kind in types.items()
    ]
    for column in columns:
        # dbt would not parse a call of a docs block that does not exist.
        if column["description"] == doc_call(column["name"]) and column["name"] not in glossary.glossary():
            del column["description"]
    return {key: value for key, value in entry.items() if key != "columns"} | {"columns": columns}


class Dumper(yaml.SafeDumper):
    """A line for each column and each test, and paragraphs as blocks."""

    def increase_indent(self, flow=False, indentless=False):
        return super().increase_indent(flow, False)

    def represent_mapping(self, tag, mapping, flow_style=None):
        if "data_type" not in mapping and len(mapping.get("description", "")) > WIDTH:
            mapping = mapping | {"description": textwrap.fill(" ".join(mapping["description"].split()), WIDTH)}
        return super().represent_mapping(
            tag, mapping, not mapping.keys().isdisjoint(("data_type", "meta", "arguments"))
        )

    def represent_sequence(self, tag, sequence, flow_style=None):
        return super().represent_sequence(tag, sequence, all(isinstance(item, str) for item in sequence))

    def represent_scalar(self, tag, value, style=None):
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


def dumped(content):
    return yaml.dump(content, Dumper=Dumper, sort_keys=False, width=1000, allow_unicode=True)


def first_description(name):
    """For a new model: the comment with which its SQL opens."""
    comment = re.search(r"(^-- .*\n)+", models()[name].raw_code or "", re.MULTILINE)
    return comment[0].replace("-- ", "") if comment else ""


def entries():
    return {entry["name"]: entry for path in described_files() for entry in glossary._entries_in(path)}


def wanted_files(connection):
    """The text of each file that this command writes."""
    files, known = {}, entries()
    for name, node in models().items():
        entry = {"name": name, "description": ""} | known.get(name, {})
        entry["description"] = " ".join((entry["description"] or first_description(name)).split())
        if name in checks():
            entry["description"] += "" if states_grain(entry["description"]) else " One row for each problem."
            entry.setdefault("data_tests", ["no_errors", "no_warnings"])
        types = types_of(connection, f"{node.schema}.{name}")
        if name in LAST_COMMON_COLUMN:
            types = dict(list(types.items())[: list(types).index(LAST_COMMON_COLUMN[name]) + 1])
        path = file_of_model(name, node.original_file_path).with_suffix(".yml")
        files[path] = dumped({f"{node.resource_type.value}s": [with_columns(entry, types)]})
    sources = glossary.read_yaml(SOURCES)
    for source in sources["sources"]:
        for table in source["tables"] if source["name"] == "raw" else ():
            if table["name"] not in all_datasets():
                types = types_of(connection, f"raw.{table['name']}")
                declared = rulebooks.parameters() if table["name"] == "rulebooks" else ()
                table |= with_columns(table, {name: kind for name, kind in types.items() if name not in declared})
    heading = "# An input's columns are declared in assets/tariff/datasets, and a Python rule's in its schema.\n"
    return files | {SOURCES: heading + dumped(sources)}


def described_files():
    folders = ("models", "seeds", "extensions/own_book")
    return {path for folder in folders for path in (DBT_PROJECT / folder).rglob("*.yml")}


def declared_docs(used):
    """Models carry inputs' columns and parameters along. dbt gets those meanings from here."""
    found = defaultdict(set)
    for dataset in all_datasets().values():
        for column in dataset.columns:
            found[column.name].add(column.description)
    for name, row in rulebooks.parameters().items():
        found[name].add(f"{row['description']} (MST {row['section']}).")
    written = dict(glossary.DOCS_BLOCK.findall(GLOSSARY.read_text(encoding="utf-8")))
    blocks = [
        f"{{% docs {name} %}} {texts.pop()} {{% enddocs %}}\n"
        for name, texts in sorted(found.items())
        if len(texts) == 1 and name in used and name not in written
    ]
    return "Written by `make generate` from assets/tariff/datasets and the rulebooks.\n\n" + "".join(blocks)


def used_names(connection):
    query = """
        select distinct column_name from duckdb_columns()
        where not internal and not (schema_name = 'raw' and list_contains(?, table_name))
    """
    return {name for (name,) in connection.execute(query, [[*all_datasets(), "rulebooks"]]).fetchall()}


def gaps():
    """What only a person can write."""
    tables = {name: glossary.described(name) for name in models()}
    vague = [name for name, table in tables.items() if not states_grain(table.description)]
    found = [f"{name}: its description must give its grain, as `One row for each ...`" for name in vague]
    found += grain_gaps(entries())
    unexplained = defaultdict(list)
    for name, table in (tables | source_tables()).items():
        for column in (column for column, known in table.columns.items() if not known.meaning):
            unexplained[column].append(name)
    found += [f"{column} has no meaning in {GLOSSARY.name}: {', '.join(own)}" for column, own in unexplained.items()]
    unplaced = [name for name in checks() if "guards" not in entries()[name].get("config", {}).get("meta", {})]
    return found + [f"{name}: its YAML must name a table in `config: {{meta: {{guards: }}}}`" for name in unplaced]


def grain_of(entry):
    tests = (test[GRAIN_TEST] for test in entry.get("data_tests", ()) if GRAIN_TEST in test)
    return next((test["arguments"]["columns"] for test in tests), [])


def grain_gaps(described):
    """A key with a column that the description does not own to could hide a double count."""
    sources = {table["name"]: table for source in glossary.read_yaml(SOURCES)["sources"] for table in source["tables"]}
    wanted = f"its YAML must give its grain in `data_tests: [{GRAIN_TEST}: {{arguments: {{columns: [...]}}}}]`"
    for name, rule in python_rules().items():
        if not rule.output.unique and not grain_of(sources.get(name, {})):
            yield f"{name}: its schema must have `unique=`, or {wanted}"
    for name in sorted(models().keys() - checks().keys()):
        entry = described.get(name, {})
        if not grain_of(entry):
            yield f"{name}: {wanted}"
        prose = " ".join(entry.get("description", "").split()).partition("for each")[2]
        for column in grain_of(entry):
            words = GRAIN_WORDS.get(column, column.removesuffix("_id").replace("_", "."))
            if not re.search(rf"\b({words})", prose, re.IGNORECASE):
                yield f"{name}: its test has {column} in its grain, and its description does not"


def states_grain(description):
    return bool(re.search(r"\brows? for each\b", description))


def forget_what_was_read():
    for cached in (glossary.glossary, glossary._yaml_files, glossary._entries_in, source_tables):
        cached.cache_clear()


def rule_names():
    """dbt must know the union's parents as it parses, when it cannot list a folder."""
    lists = {
        "sql_rules": [path.stem for path in (DBT_PROJECT / "models" / "rules").rglob("*.sql")],
        "python_rules": [name for name, rule in python_rules().items() if rule.table.startswith("rules.")],
    }
    macros = (
        f"{{% macro {macro}() %}}\n    {{{{ return([\n"
        + "".join(f"        '{name}',\n" for name in sorted(names))
        + "    ]) }}\n{% endmacro %}\n"
        for macro, names in lists.items()
    )
    return "{# Written by `make generate`. #}\n" + "\n".join(macros)


def main():
    RULE_NAMES.write_text(rule_names(), encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder, closing(build_everything(Path(folder))) as run:
        DECLARED.write_text(declared_docs(used_names(run.connection)), encoding="utf-8")
        forget_what_was_read()
        files = wanted_files(run.connection)
    for path in described_files() - files.keys():
        path.unlink()
    for path, text in files.items():
        path.write_text(text, encoding="utf-8")
    forget_what_was_read()
    sys.exit("\n".join(gaps()) or None)


if __name__ == "__main__":
    main()
