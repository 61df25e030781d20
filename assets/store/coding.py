"""The SQL function `coded`, which changes no value. In a large run it gives a name as an ENUM.

DuckDB writes an ENUM to Parquet seven times as fast as text, and both are read back as text. Coding a name costs about
what it saves, so a model codes a literal, or a column with a row for each resource or hour and not for each interval.
A `case` or a union is coded only if all its parts are.
"""

from collections.abc import Iterable

from assets.common.sql import Connection, literal
from assets.store.day_files import has_day_files


def define_coded(connection: Connection, words: Iterable[str]) -> None:
    """It takes these words, and the ids and kinds of `raw.resources`. Any other name is an error."""
    if not has_day_files(connection):
        connection.execute("create macro coded(name) as name")
        return
    connection.execute(f"""
        create type word as enum (
            select unnest([resource_id, customer_id, kind]) from raw.resources
            union select unnest([{", ".join(map(literal, words))}])
            except select null
            order by all
        );
        create macro coded(name) as name::word
    """)
