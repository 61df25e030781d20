"""A large run's tables, kept as a Parquet file for each batch behind a view of the table's name.

DuckDB writes Parquet in half the time, and a fifth of the space, that it needs for a table of its own. A run of one
small batch gains nothing, so its tables stay tables. Either way a table is created empty, appended to, and then sealed.
"""

import uuid
from datetime import date
from pathlib import Path

from assets.common.files import remove
from assets.common.sql import Connection, column, literal, path_list, scalar, write_parquet
from assets.store.batches import Span


def keep_days_in(connection: Connection, folder: Path | None, by_day: bool = True) -> None:
    """With `by_day`, every batch must be one day."""
    # DuckDB would take a folder such as kind=solar, anywhere in the path, for the value of that column.
    usable = None if "=" in str(folder) else folder
    connection.execute(f"""
        create macro day_files_folder() as {literal(usable)};
        create macro has_day_files() as {bool(usable) and by_day}
    """)


def has_day_files(connection: Connection) -> bool:
    return scalar(connection, "select has_day_files()")


def start_afresh(connection: Connection, table: str, query: str) -> None:
    """An empty table with the query's columns, in place of whatever had that name."""
    if scalar(connection, "select count(*) from duckdb_views() where schema_name || '.' || view_name = ?", [table]):
        connection.execute(f"drop view {table}")
    if folder := _folder_of(connection, table):
        remove(folder)
    connection.execute(f"create or replace table {table} as from ({query}) where false")


def append(connection: Connection, table: str, query: str, days: Span) -> None:
    """Columns are matched by name, and take the table's types."""
    folder, by_day = _folder_of(connection, table), has_day_files(connection)
    if folder is None or (by_day and days[0] != days[1]):
        connection.execute(f"insert into {table} by name {query}")
        return
    path = folder / (f"operating_day={days[0]}" if by_day else f"from {days[0]}") / f"{uuid.uuid4().hex}.parquet"
    path.parent.mkdir(parents=True, exist_ok=True)
    if not write_parquet(connection, typed_as(column_types(connection, table), query), path):
        path.unlink()


def seal(connection: Connection, table: str) -> None:
    """A table that got no rows stays one, so that DuckDB drops the joins to it."""
    folder = _folder_of(connection, table)
    if folder is None or not (paths := sorted(folder.glob("*/*.parquet"))):
        return
    if scalar(connection, f"select count(*) from {table}"):
        raise RuntimeError(f"{table} has rows both in the warehouse and in day files.")
    wanted = column_types(connection, table)
    # A day is passed over by its folder's name, and a longer batch by its files' statistics.
    days = "hive_types = {operating_day: date}" if has_day_files(connection) else "hive_partitioning = false"
    connection.execute(f"drop table {table}; create view {table} as from read_parquet({path_list(paths)}, {days})")
    # Parquet has no HUGEINT, which is what a sum of integers is, and DuckDB writes a float in its place.
    if changed := [name for name, kind in column_types(connection, table).items() if kind != wanted[name]]:
        raise RuntimeError(f"Parquet does not keep the type of {', '.join(changed)} in {table}. Cast it.")


def seal_all(connection: Connection) -> None:
    """Until it is sealed, a table whose rows went to files reads as empty."""
    folder = scalar(connection, "select day_files_folder()")
    for table in column(connection, "select schema_name || '.' || table_name from duckdb_tables()") if folder else []:
        seal(connection, table)


def file_of(connection: Connection, table: str, day: date) -> Path | None:
    """The file that holds all the table's rows of that day, if one does."""
    folder = _folder_of(connection, table)
    paths = list((folder / f"operating_day={day}").glob("*.parquet")) if folder else []
    return paths[0] if len(paths) == 1 else None


def sealed_tables(connection: Connection) -> list[str]:
    """Without their schemas."""
    return column(connection, "select view_name from duckdb_views() where contains(sql, 'read_parquet')")


def typed_as(types: dict[str, str], query: str) -> str:
    columns = ", ".join(f'"{name}"::{kind} as "{name}"' for name, kind in types.items())
    return f"select {columns} from ({query})"


def column_types(connection: Connection, table: str) -> dict[str, str]:
    """As Parquet gives them back."""
    relation = connection.sql(f"from {table}")
    kinds = ("VARCHAR" if kind.id == "enum" else str(kind) for kind in relation.types)
    return dict(zip(relation.columns, kinds, strict=True))


def _folder_of(connection: Connection, table: str) -> Path | None:
    folder = scalar(connection, "select day_files_folder()")
    return Path(folder) / table if folder else None
