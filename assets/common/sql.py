"""Small helpers for writing SQL to DuckDB."""

import glob
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import duckdb

from assets.common.install import DBT_PROJECT

Connection = duckdb.DuckDBPyConnection
PARQUET_OPTIONS = """
    format parquet, compression snappy, parquet_version v2, write_bloom_filter false, dictionary_size_limit 512,
    row_group_size 61440
"""


def project_functions(name: str) -> str:
    """The SQL inside the one macro of that file of the dbt project."""
    text = (DBT_PROJECT / "macros" / "functions" / f"{name}.sql").read_text(encoding="utf-8")
    return text.partition("%}")[2].partition("{% endmacro")[0]


def literal(value: object) -> str:
    """A quoted string. Names from users' files reach SQL only through this or as bound parameters."""
    return "null" if value is None else "'" + str(value).replace("'", "''") + "'"


def text_list(values: Iterable[object]) -> str:
    return f"[{', '.join(map(literal, values))}]::varchar[]"


def path_list(paths: Iterable[Path]) -> str:
    """DuckDB reads every path as a pattern, so brackets in a folder's name must be escaped."""
    return "[" + ", ".join(literal(glob.escape(str(path))) for path in paths) + "]"


def parquet_rows(paths: Iterable[Path], by_name: bool = False) -> str:
    """Left to itself, DuckDB makes a column of any folder such as kind=solar in the path."""
    return f"read_parquet({path_list(paths)}, hive_partitioning = false, union_by_name = {by_name})"


def records(connection: Connection, query: str, parameters: object = None) -> list[dict[str, Any]]:
    cursor = connection.execute(query, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def column(connection: Connection, query: str, parameters: object = None) -> list[Any]:
    return [row[0] for row in connection.execute(query, parameters).fetchall()]


def scalar(connection: Connection, query: str, parameters: object = None) -> Any:
    return column(connection, query, parameters)[0]


def write_parquet(connection: Connection, query: str, path: Path) -> int:
    """Returns the count of rows."""
    return scalar(connection, f"copy ({query}) to {literal(path)} ({PARQUET_OPTIONS})")


def write_parquet_by_day(connection: Connection, query: str, folder: Path) -> None:
    """Into `operating_day=DAY` within the folder, which other days may be written to meanwhile.

    DuckDB keeps only so many files open, and starts another for a day that it had closed.
    """
    options = "partition_by (operating_day), write_partition_columns true, append true"
    connection.execute(f"copy ({query}) to {literal(folder)} ({PARQUET_OPTIONS}, {options})")


def insert_rows(connection: Connection, table: str, rows: Iterable[Iterable[object]]) -> None:
    """One statement for all rows: `executemany` takes a millisecond for each."""
    values = ", ".join("(" + ", ".join(map(literal, row)) + ")" for row in rows)
    if values:
        connection.execute(f"insert into {table} values {values}")
