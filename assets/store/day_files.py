"""A whole market's large tables, kept as Parquet files for each day behind a view of the table's name.

DuckDB writes Parquet in half the time, and a fifth of the space, that it needs for a table of its own. Small days
gain nothing, so their tables stay tables. Either way a table is created empty, appended to, and then sealed.
"""

import uuid
from datetime import date
from pathlib import Path

from assets.common.sql import Connection, column, literal, path_list, scalar, write_parquet
from assets.store.batches import Span


def keep_days_in(connection: Connection, folder: Path | None) -> None:
    """Given a folder, every batch must be one day."""
    # DuckDB would take a folder such as kind=solar, anywhere in the path, for the value of that column.
    usable = None if "=" in str(folder) else folder
    connection.execute(f"create macro day_files_folder() as {literal(usable)}")


def append(connection: Connection, table: str, query: str, days: Span) -> None:
    """Columns are matched by name, and take the table's types."""
    folder = _folder_of(connection, table)
    if folder is None or days[0] != days[1]:
        connection.execute(f"insert into {table} by name {query}")
        return
    path = folder / f"operating_day={days[0]}" / f"{uuid.uuid4().hex}.parquet"
    path.parent.mkdir(parents=True, exist_ok=True)
    typed = ", ".join(f'"{name}"::{kind} as "{name}"' for name, kind in _types_of(connection, table).items())
    if not write_parquet(connection, f"select {typed} from ({query})", path):
        path.unlink()


def seal(connection: Connection, table: str) -> None:
    """A table that got no rows stays one, so that DuckDB drops the joins to it."""
    folder = _folder_of(connection, table)
    if folder is None or not (paths := sorted(folder.glob("*/*.parquet"))):
        return
    if scalar(connection, f"select count(*) from {table}"):
        raise RuntimeError(f"{table} has rows both in the warehouse and in day files.")
    wanted = _types_of(connection, table)
    columns = ", ".join(f'"{name}"' for name in wanted)
    connection.execute(f"""
        drop table {table};
        create view {table} as
        select {columns} from read_parquet({path_list(paths)}, hive_types = {{operating_day: date}})
    """)
    # Parquet has no HUGEINT, which is what a sum of integers is, and DuckDB writes a float in its place.
    if changed := [name for name, kind in _types_of(connection, table).items() if kind != wanted[name]]:
        raise RuntimeError(f"Parquet does not keep the type of {', '.join(changed)} in {table}. Cast it.")


def file_of(connection: Connection, table: str, day: date) -> Path | None:
    """The file that holds all the table's rows of that day, if one does."""
    folder = _folder_of(connection, table)
    paths = list((folder / f"operating_day={day}").glob("*.parquet")) if folder else []
    return paths[0] if len(paths) == 1 else None


def sealed_tables(connection: Connection) -> list[str]:
    """Without their schemas."""
    return column(connection, "select view_name from duckdb_views() where contains(sql, 'hive_types')")


def _types_of(connection: Connection, table: str) -> dict[str, str]:
    relation = connection.sql(f"from {table}")
    return dict(zip(relation.columns, map(str, relation.types), strict=True))


def _folder_of(connection: Connection, table: str) -> Path | None:
    folder = scalar(connection, "select day_files_folder()")
    return Path(folder) / table if folder else None
