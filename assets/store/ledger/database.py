"""`settlements.duckdb`: views over the ledger for SQL users and BI tools. It holds no data."""

import glob
import shutil
import tempfile
from contextlib import nullcontext, suppress
from pathlib import Path
from textwrap import dedent

import duckdb

from assets.common.code_version import code_version
from assets.common.files import read_cached_dict, replacing, write_json
from assets.common.money import define_money_functions
from assets.common.problems import Refusal
from assets.common.progress import log
from assets.common.sql import Connection, column, literal, path_list
from assets.store.home import Home
from assets.store.ledger import adjustments
from assets.store.ledger.disputes import views as register
from assets.store.ledger.versions import MANIFEST, check_format, days_folder
from assets.store.ledger.views import DERIVED, MARTS, REFERENCE, connect, mart_sql, stored_rows
from assets.tariff.seeds import DBT_PROJECT

# BI tools carry DuckDB 1.x. The views' SQL must be what it runs, too.
OLDEST_FORMAT: dict = {"storage_compatibility_version": "v1.0.0"}
ALWAYS_THERE = {"main.versions", "main.lines_by_hour", "main.all_lines_by_hour", "main.charge_codes"}
OBJECTS = """
    select table_schema || '.' || table_name from information_schema.tables where table_catalog = 'found'
    union select schema_name || '.' || function_name from duckdb_functions()
    where database_name = 'found' and not internal
"""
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
# Made only once a version has own lines.
OWN_DERIVED = ("own_lines_by_day", "own_adjustments")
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
    """A moved home needs new views, which hold absolute paths, as does a home of format 1. Else this reads a note."""
    # An older release's views, or those from before the first statement, do not read the register.
    state = {"root": str(home.root), "has_register": register.has_entries(home)}
    if read_cached_dict(_note(home)).items() >= state.items() and home.settlements.exists():
        return
    # A read-only or damaged home is for the command itself to report, if it matters there.
    with suppress(Refusal, OSError, duckdb.Error):
        check_format(home)
        refresh_database(home)


def refresh_database(home: Home) -> None:
    """The views find new versions by themselves. They are made again only for a new column, code or folder."""
    folders = {f"{path.parent.name}/{path.name}": path for path in days_folder(home).glob("*/v*")}
    note = read_cached_dict(_note(home))
    state = {"root": str(home.root), "code": code_version(), "has_register": register.has_entries(home)}
    is_ours = home.settlements.exists() and note.items() >= state.items() and folders.keys() >= set(note["versions"])
    seen, known = (set(note["versions"]), set(note["columns"])) if is_ours else (set(), set())
    files = [file for name, folder in folders.items() if name not in seen for file in folder.glob("*.parquet")]
    if not files:
        return
    columns = known | _stored_columns(files)
    if columns != known and not _write_views(home, sorted({name.partition(".")[0] for name in columns})):
        return
    with suppress(PermissionError):
        write_json(_note(home), state | {"versions": sorted(folders), "columns": sorted(columns)})


def _write_views(home: Home, tables: list[str]) -> bool:
    """Says whether it did. If not, the next run tries again."""
    found = _objects_in(home) if home.settlements.exists() else set()
    if found is None or (found and not found >= ALWAYS_THERE):
        log.warning("warning: %s is not ours, so it has no views of the ledger. Move it to get them.", home.settlements)
        return False
    # Ours always come with their `all_` form. A user may well have called a table `prices` before we did.
    if taken := [name for name in tables if f"main.{name}" in found and f"main.all_{name}" not in found]:
        log.warning(
            "warning: %s holds your own %s, so it has no view of ours by that name.", home.settlements, taken[0]
        )
        tables = [name for name in tables if name not in taken]
    has_users_own = not found <= _our_objects(tables)
    try:
        # A rename leaves an analyst's open copy alone, though Windows forbids it. But it would lose their tables.
        with (
            nullcontext(home.settlements) if has_users_own else replacing(home.settlements) as path,
            duckdb.connect(path, config=OLDEST_FORMAT) as connection,
        ):
            connection.execute("set parquet_metadata_cache = true")  # Every view opens every version's files.
            connection.begin()  # Or each of some two hundred statements would wait for the disk.
            define_money_functions(connection)
            _create_views(connection, home, tables)
            _describe(connection, taken)
            connection.commit()
    except PermissionError:
        return False
    except duckdb.Error as error:
        if not has_users_own:
            raise
        log.warning("warning: %s holds work of yours, and its views were not renewed: %s", home.settlements, error)
        return False
    return True


def _objects_in(home: Home) -> set[str] | None:
    """From a copy, as somebody may have it open. A damaged file is empty if we made it, and else None."""
    with tempfile.TemporaryDirectory(prefix="nysettle-views-") as folder, connect() as connection:
        for ending in ("", ".wal"):
            with suppress(FileNotFoundError):
                shutil.copyfile(f"{home.settlements}{ending}", Path(folder, f"found.duckdb{ending}"))
        try:
            connection.execute(f"attach {literal(Path(folder, 'found.duckdb'))} (type duckdb)")
            return set(column(connection, OBJECTS))
        except duckdb.Error:
            return set() if _note(home).exists() else None


def _our_objects(tables: list[str]) -> set[str]:
    with connect() as connection:
        functions = column(connection, "select function_name from duckdb_functions() where not internal")
    views = [*tables, *(f"all_{name}" for name in tables), *DERIVED, "adjustments", *register.DESCRIPTIONS]
    views += OWN_DERIVED
    return ALWAYS_THERE | {f"main.{name}" for name in (*views, *functions)}


def _stored_columns(files: list[Path]) -> set[str]:
    """Each with its table and type. Which determinants a version has depends on the rules that it needed."""
    with connect() as connection:
        query = f"""
            select distinct concat_ws('.', parse_filename(file_name, true), name, type, precision, scale)
            from parquet_schema({path_list(files)})
        """
        return set(column(connection, query))


def _create_views(connection: Connection, home: Home, tables: list[str]) -> None:
    def everywhere(name: str) -> str:
        return literal(f"{glob.escape(str(days_folder(home)))}/*/v*/{name}")

    connection.execute(f"""
        create or replace view versions as
        select *, version = max(version) over (partition by operating_day) as is_latest
        from read_json({everywhere(MANIFEST)}, columns = {VERSION_COLUMNS}, hive_partitioning = false)
    """)
    for name in tables:
        files = "rule_lines.*parquet" if name == "rule_lines" else f"{name}.parquet"
        _create_view(connection, f"all_{name}", stored_rows(everywhere(files)))
        connection.execute(f"""
            create or replace view {name} as
            select * from all_{name} semi join (from versions where is_latest) using (operating_day, version)
        """)
    for name in DERIVED:
        _create_view(connection, name, REFERENCE.sub(lambda match: match[1], mart_sql(name)))
    _create_view(connection, "adjustments", adjustments.adjustments_sql("all_lines_by_hour", SUCCESSIVE_VERSIONS))
    if "own_lines_by_hour" in tables:
        by_day = REFERENCE.sub(r"own_\1", mart_sql("lines_by_day")).replace("charge_code", "charge_code, counterparty")
        _create_view(connection, "own_lines_by_day", by_day)
        moved = adjustments.adjustments_sql("all_own_lines_by_hour", SUCCESSIVE_VERSIONS, ", counterparty")
        _create_view(connection, "own_adjustments", moved)
    for name, query in register.register_views(home).items():
        _create_view(connection, name, query)
    codes = literal(glob.escape(str(DBT_PROJECT / "seeds" / "charge_codes.csv")))
    connection.execute(f"create or replace table charge_codes as from read_csv({codes}, header = true, quote = '\"')")


def _create_view(connection: Connection, name: str, query: str) -> None:
    """DuckDB 1.0 refuses a view unless it finds the very columns and types that we did, so each is named and cast."""
    rows = connection.sql(query)
    typed = ", ".join(f'"{each}"::{kind} as "{each}"' for each, kind in zip(rows.columns, rows.types, strict=True))
    # DuckDB 1.4.1 loses the CTEs of a subquery, so only the last select goes into one.
    steps, select, rest = f"\n{dedent(query)}".rpartition("\nselect")
    connection.execute(f"create or replace view {name} as {steps}\nselect {typed} from ({select}{rest}\n)")


def _describe(connection: Connection, taken: list[str]) -> None:
    from assets.tariff import glossary  # Every command imports this module, and few make the database.

    described = [
        ("versions", VERSIONS_DESCRIPTION, VERSION_DESCRIPTIONS),
        ("adjustments", adjustments.DESCRIPTION, adjustments.COLUMNS),
        ("own_adjustments", adjustments.OWN_DESCRIPTION, adjustments.OWN_COLUMNS),
        *((name, *words) for name, words in register.DESCRIPTIONS.items()),
    ]
    for path in MARTS.glob("*.sql"):
        mart = glossary.described(path.stem)
        described.append((path.stem, mart.description, {name: each.meaning for name, each in mart.columns.items()}))
    by_day = {name: each.meaning for name, each in glossary.described("lines_by_day").columns.items()}
    own = {name: adjustments.OWN_COLUMNS[name] for name in ("charge_code", "counterparty")}
    described.append(("own_lines_by_day", "The own book's hourly lines, added up for each day.", by_day | own))
    views = set(column(connection, "select view_name from duckdb_views() where not internal"))
    present = set(column(connection, "select table_name || '.' || column_name from duckdb_columns()"))
    for view, description, texts in (each for each in described if each[0] not in taken):
        if view in views:
            connection.execute(f"comment on view {view} is {literal(description.strip())}")
        for name, text in texts.items():
            if f"{view}.{name}" in present:
                connection.execute(f'comment on column {view}."{name}" is {literal(text.strip())}')
