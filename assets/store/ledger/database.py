"""`settlements.duckdb`: views over the ledger for SQL users and BI tools. It holds no data."""

import glob
from contextlib import suppress
from pathlib import Path

import duckdb

from assets.common.code_version import code_version
from assets.common.files import read_cached_json, replacing, write_json
from assets.common.money import define_money_functions
from assets.common.problems import Refusal
from assets.common.sql import Connection, column, literal
from assets.store.home import Home
from assets.store.ledger import adjustments
from assets.store.ledger.versions import MANIFEST, check_format, days_folder
from assets.store.ledger.views import DERIVED, MARTS, REFERENCE, mart_sql, stored_rows
from assets.tariff.seeds import DBT_PROJECT

# BI tools carry DuckDB 1.x. The views' SQL must be what it runs, too.
OLDEST_FORMAT: dict = {"storage_compatibility_version": "v1.0.0"}
VERSION_COLUMNS = {
    "operating_day": "date",
    "version": "integer",
    "stage": "varchar",
    "rulebook": "varchar",
    "lines": "integer",
    "amount_usd": "decimal(18, 2)",
    "is_estimate": "boolean",
    "published_at": "timestamptz",
    "run_id": "varchar",
    "code_version": "varchar",
}
VERSIONS_DESCRIPTION = "One row for each version of each day, from its manifest."
VERSION_DESCRIPTIONS = {
    "operating_day": "The day in America/New_York.",
    "version": "Counts up from 1 for each day.",
    "stage": "The billing stage: initial, true-up or close-out.",
    "rulebook": "The rulebook that settled the day.",
    "lines": "How many hourly lines it has, with those of zero.",
    "amount_usd": "The sum of its lines, over all customers.",
    "is_estimate": "Whether any line rests on an estimated meter.",
    "published_at": "When it was published.",
    "run_id": "The Dagster run that published it.",
    "code_version": "A hash of the code that settled it.",
    "is_latest": "Whether it is the day's current version.",
}
SUCCESSIVE_VERSIONS = """(
    select
        operating_day, lag(version) over (partition by operating_day order by version) as old_version,
        version as new_version, stage, published_at
    from versions
    qualify old_version is not null
)"""


def _note(home: Home) -> Path:
    return home.cache / "settlements.json"


def follow_move(home: Home) -> None:
    """A moved home needs new views, which hold absolute paths, and so does release 0.1.0's. Else this reads a note."""
    note = read_cached_json(_note(home))
    if isinstance(note, list) and note[:2] == [str(home.root), OLDEST_FORMAT] and home.settlements.exists():
        return
    # A read-only or damaged home is for the command itself to report, if it matters there.
    with suppress(Refusal, OSError, duckdb.Error):
        check_format(home)
        refresh_database(home)


def refresh_database(home: Home) -> None:
    """The views find new versions by themselves. They are made again only for a new table, code or folder."""
    tables = sorted({path.stem for path in days_folder(home).glob("*/v*/*.parquet")})
    state, note = [str(home.root), OLDEST_FORMAT, code_version(), tables], _note(home)
    if not tables or (home.settlements.exists() and read_cached_json(note) == state):
        return
    # A rename leaves an analyst's open copy alone. Windows forbids it while open; the next run tries again.
    with suppress(PermissionError):
        with replacing(home.settlements) as draft, duckdb.connect(draft, config=OLDEST_FORMAT) as connection:
            define_money_functions(connection)
            _create_views(connection, home, tables)
            _describe(connection)
        write_json(note, state)


def _create_views(connection: Connection, home: Home, tables: list[str]) -> None:
    def everywhere(name: str) -> str:
        return literal(f"{glob.escape(str(days_folder(home)))}/*/v*/{name}")

    connection.execute(f"""
        create view versions as
        select *, version = max(version) over (partition by operating_day) as is_latest
        from read_json({everywhere(MANIFEST)}, columns = {VERSION_COLUMNS}, hive_partitioning = false)
    """)
    for name in tables:
        connection.execute(f"""
            create view all_{name} as {stored_rows(everywhere(f"{name}.parquet"))};
            create view {name} as
            select * from all_{name} semi join (from versions where is_latest) using (operating_day, version)
        """)
    for name in DERIVED:
        connection.execute(f"create view {name} as {REFERENCE.sub(lambda match: match[1], mart_sql(name))}")
    query = adjustments.adjustments_sql("all_lines_by_hour", SUCCESSIVE_VERSIONS)
    connection.execute(f"create view adjustments as {query}")
    codes = literal(glob.escape(str(DBT_PROJECT / "seeds" / "charge_codes.csv")))
    connection.execute(f"create table charge_codes as from read_csv({codes}, header = true, quote = '\"')")


def _describe(connection: Connection) -> None:
    from assets.tariff import glossary  # Every command imports this module, and few make the database.

    described = [
        ("versions", VERSIONS_DESCRIPTION, VERSION_DESCRIPTIONS),
        ("adjustments", adjustments.DESCRIPTION, adjustments.COLUMNS),
    ]
    for path in MARTS.glob("*.sql"):
        mart = glossary.described(path.stem)
        described.append((path.stem, mart.description, {name: each.meaning for name, each in mart.columns.items()}))
    views = set(column(connection, "select view_name from duckdb_views() where not internal"))
    present = set(column(connection, "select table_name || '.' || column_name from duckdb_columns()"))
    for view, description, texts in described:
        if view in views:
            connection.execute(f"comment on view {view} is {literal(description.strip())}")
        for name, text in texts.items():
            if f"{view}.{name}" in present:
                connection.execute(f'comment on column {view}."{name}" is {literal(text.strip())}')
