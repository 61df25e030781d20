"""Reading the ledger with SQL. Readers use no lock and never touch the warehouse."""

import re
from collections.abc import Iterable
from pathlib import Path

import duckdb

from assets.common.money import define_money_functions
from assets.common.problems import Refusal
from assets.common.sql import Connection, path_list
from assets.store.ledger.versions import BOTH, ISO, OWN, Version
from assets.tariff.seeds import DBT_PROJECT

MARTS = DBT_PROJECT / "models" / "marts"
# These are not stored: the dbt model's own SQL runs over the stored tables.
DERIVED = ("lines_by_day", "lines_by_interval", "customer_totals_by_day", "customer_totals_by_month")
# The tables that the own book has too, with `own_` before their names.
IN_BOTH_BOOKS = ("lines_by_hour", "rule_lines")
# A version that lacks one of these may well have had rows for it, and was stored without them.
NEWER_MARTS = ("prices", "day_ahead_positions")
REFERENCE = re.compile(r"\{\{ ref\('(\w+)'\) \}\}")


def stored_rows(files: str, same_columns: bool = False) -> str:
    """Rows of ledger files, with the version that their folder names."""
    return f"""
        select * exclude (filename), regexp_extract(filename, 'v(\\d+).[^/\\\\]+$', 1)::integer as version
        from read_parquet(
            {files}, filename = true, hive_partitioning = false, union_by_name = {not same_columns}
        )
    """


def rows_of(versions: Iterable[Version], table: str) -> str | None:
    """A query of one stored table in these versions; None where none of them has it.

    Lines that are read from any book but the ISO's alone have a `book` and a `counterparty` too.
    """
    versions = list(versions)
    rows, book = _stored(versions, table), book_of(versions)
    if book == ISO or table not in IN_BOTH_BOOKS or rows is None:
        return rows
    # The ISO's files give the columns their types, even where no day has an own line.
    iso = rows if book == BOTH else f"from ({_stored(versions[:1], table)}) where false"
    books = [f"select *, '{ISO}' as book, null::varchar as counterparty from ({iso})"]
    if own := [version.table(f"own_{table}") for version in versions if version.has(f"own_{table}")]:
        books.append(f"select *, '{OWN}' as book from ({stored_rows(path_list(own), table == 'lines_by_hour')})")
    return f"select * from ({' union all by name '.join(books)})"


def book_of(versions: Iterable[Version]) -> str:
    [book] = {version.book for version in versions} or {ISO}
    return book


def book_columns(book: str) -> str:
    """To end a list of columns with."""
    return ", book, counterparty" * (book != ISO)


def with_own_lines(versions: Iterable[Version]) -> list[Version]:
    return [version for version in versions if version.has("own_lines_by_hour")]


def keyed_for(book: str, query: str) -> str:
    """Beyond the ISO's book, a line's book and counterparty tell it apart too. `query` may only list its code."""
    return re.sub(r"\bcharge_code\b", f"charge_code{book_columns(book)}", query)


def _stored(versions: list[Version], table: str) -> str | None:
    if table == "rule_lines":
        files = [file for version in versions for file in _all_there(version, version.rule_files())]
    elif table.startswith("own_"):
        files = [version.table(table) for version in versions if version.has(table)]
    else:
        files = [version.table(table) for version in versions if version.table(table).exists()]
    return stored_rows(path_list(files), same_columns=table == "lines_by_hour") if files else None


def _all_there(version: Version, files: list[Path]) -> list[Path]:
    if not all(file.exists() for file in files):
        raise Refusal(f"{version.folder} has lost a file. Restore it from a backup.")
    return files


def mart_sql(name: str) -> str:
    return (MARTS / f"{name}.sql").read_text(encoding="utf-8")


def connect() -> Connection:
    # The files are local, and whoever holds the connection would hold those threads too.
    settings: dict = {"autoinstall_known_extensions": False, "temp_directory": "", "async_threads": 0}
    connection = duckdb.connect(config=settings)
    connection.execute("set TimeZone = 'UTC'; set enable_progress_bar = false")
    define_money_functions(connection)
    return connection


def open_ledger(versions: list[Version], *views: str) -> Connection:
    """A connection with the named marts, and those that they read, over one version of each day."""
    if not versions:
        raise Refusal("Nothing is published for these days. Settle them with `nysettle run`, or check --home.")
    for version in versions:
        _all_there(version, [version.table("lines_by_hour"), *version.rule_files()])
    connection = connect()
    for name in dict.fromkeys(each for view in views for each in _with_parents(view)):
        query = _derived(name, book_of(versions)) if name in DERIVED else rows_of(versions, name)
        if query is None:
            raise Refusal(f"No version of these days has any rows of {name}.")
        connection.execute(f"create view {name} as {query}")
    return connection


def _derived(name: str, book: str) -> str:
    return keyed_for(book, REFERENCE.sub(r"\1", mart_sql(name)))


def _with_parents(name: str) -> list[str]:
    parents = REFERENCE.findall(mart_sql(name)) if name in DERIVED else []
    return [*(each for parent in parents for each in _with_parents(parent)), name]
