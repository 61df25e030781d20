"""A large run's tables, kept as a Parquet file for each batch behind a view of the table's name.

DuckDB writes Parquet in half the time, and a fifth of the space, that it needs for a table of its own. A run of one
small batch gains nothing, so its tables stay tables. Either way a table is created empty, appended to, and then sealed.

A null takes nearly as long to write as a number. So a union of unlike rows is appended in named parts, each of which
stores only the columns that it has.
"""

import re
import uuid
from collections import defaultdict
from datetime import date
from pathlib import Path
from typing import NamedTuple

from assets.common.files import link_or_copy
from assets.common.sql import Connection, column, literal, path_list, scalar, write_parquet, write_parquet_by_day
from assets.store.batches import Span

PART = ".part.parquet"
TEXT = "VARCHAR"
DECIMAL = re.compile(r"DECIMAL\((\d+),(\d+)\)")


class Part(NamedTuple):
    name: str
    columns: list[str]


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


def append(connection: Connection, table: str, query: str, days: Span, part: Part | None = None) -> None:
    """Columns are matched by name, and take the table's types."""
    folder, by_day = _folder_of(connection, table), has_day_files(connection)
    if folder is None or (by_day and days[0] != days[1]):
        connection.execute(f"insert into {table} by name {query}")
        return
    batch = f"operating_day={days[0]}" if by_day else f"from {days[0]}"
    path = folder / batch / (f"{part.name}{PART}" if part else f"{uuid.uuid4().hex}.parquet")
    path.parent.mkdir(parents=True, exist_ok=True)
    if not write_parquet(connection, _typed(connection, table, query, part.columns if part else None), path):
        path.unlink()


def append_by_day(connection: Connection, table: str, query: str, days: Span) -> None:
    """As `append`, but with a file for each day however small, which publishing then only links."""
    if (folder := _folder_of(connection, table)) is None or has_day_files(connection):
        append(connection, table, query, days)
    else:
        folder.mkdir(parents=True, exist_ok=True)
        write_parquet_by_day(connection, _typed(connection, table, query), folder)


def link_part(connection: Connection, table: str, day: date, name: str, source: str) -> bool:
    """Take the day's file of the table `source` as a part, if it has one whose types fit the table's."""
    folder, path = _folder_of(connection, table), file_of(connection, source, day)
    if folder is None or path is None:
        return False
    wanted = _types_of(connection, table)
    if not all(_only_widens(kind, wanted[name]) for name, kind in _types_of(connection, source).items()):
        return False
    link_or_copy(path, folder / path.parent.name / f"{name}{PART}")
    return True


def seal(connection: Connection, table: str) -> None:
    """A table that got no rows stays one, so that DuckDB drops the joins to it."""
    folder = _folder_of(connection, table)
    if folder is None or not (paths := sorted(folder.glob("*/*.parquet"))):
        return
    if scalar(connection, f"select count(*) from {table}"):
        raise RuntimeError(f"{table} has rows both in the warehouse and in day files.")
    wanted = _types_of(connection, table)
    alike = defaultdict(list)
    for path in paths:
        alike[path.name if path.name.endswith(PART) else None].append(path)
    # A day is passed over by its folder's name, and a longer batch by its files' statistics.
    by_day = paths[0].parent.name.startswith("operating_day=")
    days = "hive_types = {operating_day: date}" if by_day else "hive_partitioning = false"
    selects = [f"from read_parquet({path_list(own)}, {days})" for own in alike.values()]
    if any(alike):
        nulls = ", ".join(f'null::{kind} as "{name}"' for name, kind in wanted.items())
        selects.append(f"select {nulls} where false")
    columns = ", ".join(f'"{name}"' for name in wanted)
    connection.execute(f"""
        drop table {table};
        create view {table} as select {columns} from ({" union all by name ".join(selects)})
    """)
    # Parquet has no HUGEINT, which is what a sum of integers is, and DuckDB writes a float in its place.
    if changed := [name for name, kind in _types_of(connection, table).items() if kind != wanted[name]]:
        raise RuntimeError(f"Parquet does not keep the type of {', '.join(changed)} in {table}. Cast it.")


def seal_all(connection: Connection) -> None:
    """Until it is sealed, a table whose rows went to files reads as empty."""
    folder = scalar(connection, "select day_files_folder()")
    for table in column(connection, "select schema_name || '.' || table_name from duckdb_tables()") if folder else []:
        seal(connection, table)


def file_of(connection: Connection, table: str, day: date) -> Path | None:
    """The file that holds all the table's rows of that day, if one does."""
    paths = _files_of(connection, table, day)
    return paths[0] if len(paths) == 1 and not paths[0].name.endswith(PART) else None


def parts_of(connection: Connection, table: str, day: date) -> dict[str, Path]:
    """By name, the parts that have rows that day."""
    paths = _files_of(connection, table, day)
    return {path.name.removesuffix(PART): path for path in paths if path.name.endswith(PART)}


def sealed_tables(connection: Connection) -> list[str]:
    """Without their schemas."""
    return column(connection, "select view_name from duckdb_views() where contains(sql, 'read_parquet')")


def _files_of(connection: Connection, table: str, day: date) -> list[Path]:
    folder = _folder_of(connection, table)
    return sorted((folder / f"operating_day={day}").glob("*.parquet")) if folder else []


def _only_widens(kind: str, wanted: str) -> bool:
    """Between decimals of different places, DuckDB may drop some to make room for whole digits."""
    ours, theirs = DECIMAL.fullmatch(kind), DECIMAL.fullmatch(wanted)
    return ours[2] == theirs[2] and int(ours[1]) <= int(theirs[1]) if ours and theirs else kind == wanted


def _typed(connection: Connection, table: str, query: str, names: list[str] | None = None) -> str:
    """Text is left as it comes, which may be coded."""
    casts = {name: "" if kind == TEXT else f"::{kind}" for name, kind in _types_of(connection, table).items()}
    typed = ", ".join(f'"{name}"{casts[name]} as "{name}"' for name in names or casts)
    return f"select {typed} from ({query})"


def _types_of(connection: Connection, table: str) -> dict[str, str]:
    """As Parquet gives them back."""
    relation = connection.sql(f"from {table}")
    kinds = (TEXT if kind.id == "enum" else str(kind) for kind in relation.types)
    return dict(zip(relation.columns, kinds, strict=True))


def _folder_of(connection: Connection, table: str) -> Path | None:
    folder = scalar(connection, "select day_files_folder()")
    return Path(folder) / table if folder else None
