"""`settlements.duckdb`: views over the ledger for SQL users and BI tools. It holds no data."""

import glob
from contextlib import suppress

import duckdb
import yaml

from assets.code_version import code_version
from assets.files import read_cached_json, replacing, write_json
from assets.home import Home
from assets.ledger.store import MANIFEST, days_folder
from assets.ledger.views import DERIVED, MARTS, REFERENCE, mart_sql, stored_rows
from assets.money import define_money_functions
from assets.seeds import DBT_PROJECT
from assets.sql import Connection, column, literal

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


def refresh_database(home: Home) -> None:
    """The views find new versions by themselves. They are made again only for a new table, code or folder."""
    tables = sorted({path.stem for path in days_folder(home).glob("*/v*/*.parquet")})
    state, note = [str(home.root), code_version(), tables], home.cache / "settlements.json"
    if not tables or (home.settlements.exists() and read_cached_json(note) == state):
        return
    # A rename leaves an analyst's open copy alone. Windows forbids it while open; the next run tries again.
    with suppress(PermissionError):
        with replacing(home.settlements) as draft, duckdb.connect(draft) as connection:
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
    codes = literal(f"{glob.escape(str(DBT_PROJECT / 'seeds'))}/charge_codes*.csv")
    connection.execute(f"create table charge_codes as from read_csv({codes}, header = true, quote = '\"')")


def _describe(connection: Connection) -> None:
    present = set(column(connection, "select table_name || '.' || column_name from duckdb_columns()"))
    for path in MARTS.glob("*.yml"):
        for model in yaml.safe_load(path.read_text(encoding="utf-8"))["models"]:
            described = [c for c in model.get("columns", []) if f"{model['name']}.{c['name']}" in present]
            if described:
                connection.execute(f"comment on view {model['name']} is {literal(model['description'].strip())}")
            for each in described:
                connection.execute(
                    f"comment on column {model['name']}.{each['name']} is {literal(each['description'])}"
                )
