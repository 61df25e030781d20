"""The tables that dbt reads but does not build, described from the declarations that make them."""

import re
from dataclasses import replace
from typing import Any

import duckdb
import polars as pl

from assets.common.extensions import per_extensions
from assets.common.install import DBT_PROJECT
from assets.common.sql import Connection
from assets.ingest.raw.staging_sql import create_table
from assets.rules import python_rules
from assets.tariff import rulebooks
from assets.tariff.datasets import all_datasets
from assets.tariff.glossary import Described, DescribedColumn, described_by, glossary, read_yaml
from assets.tariff.other_days import copies

SOURCES = DBT_PROJECT / "models" / "staging" / "sources.yml"


def all_sources() -> list[dict[str, Any]]:
    """Those of sources.yml, and the extensions' tables, which it cannot list."""
    sources = read_yaml(SOURCES)["sources"] + [{"name": "own_python", "schema": "own_rules", "tables": []}]
    wanted = [f"raw.{name}" for name in (*all_datasets(), *copies())] + [rule.table for rule in python_rules().values()]
    for source in sources:
        listed = {table["name"] for table in source["tables"]}
        names = [name for schema, name in (each.split(".") for each in wanted) if schema == source["schema"]]
        source["tables"] += [{"name": name} for name in names if name not in listed]
    return sources


@per_extensions
def source_tables() -> dict[str, Described]:
    """Every raw table and every Python rule's table, by `schema.name`."""
    tables = {
        f"{source['schema']}.{table['name']}": described_by(table)
        for source in all_sources()
        for table in source["tables"]
    }
    tables["raw.rulebooks"].columns.update(
        (name, DescribedColumn(rulebooks.SQL_TYPES[row["type"]], f"{row['description']} (MST {row['section']})."))
        for name, row in rulebooks.parameters().items()
    )
    with duckdb.connect() as connection:
        connection.execute("create schema raw;" + "".join(map(create_table, all_datasets().values())))
        for name, dataset in all_datasets().items():
            own = {column.name: column.description for column in dataset.columns}
            description = f"{dataset.description} A row is {dataset.grid.value}."
            tables[f"raw.{name}"] = Described(description, _columns(connection, f"raw.{name}", own))
            for copy in (tables[f"raw.{each}"] for each, table in copies().items() if table == name):
                for column in own.keys() & copy.columns.keys():
                    copy.columns[column] = replace(copy.columns[column], meaning=own[column])
        for rule in python_rules().values():
            declared = rule.output.columns
            empty = pl.DataFrame(schema={name: column.dtype.type for name, column in declared.items()})
            connection.register("rule_output", empty.to_arrow())
            own = {name: column.description for name, column in declared.items() if column.description}
            description = rule.description + f" (MST {rule.section})" * bool(rule.section)
            tables[rule.table] = Described(description, _columns(connection, "rule_output", own))
    return tables


def types_of(connection: Connection, table: str) -> dict[str, str]:
    relation = connection.sql(f"from {table}")
    kinds = (str(kind).lower().replace("timestamp with time zone", "timestamptz") for kind in relation.types)
    return dict(zip(relation.columns, (re.sub(r"^struct\(.*\)", "struct", kind) for kind in kinds), strict=True))


def _columns(connection: Connection, table: str, own: dict[str, str]) -> dict[str, DescribedColumn]:
    return {
        name: DescribedColumn(kind, own.get(name) or glossary().get(name, ""))
        for name, kind in types_of(connection, table).items()
    }
