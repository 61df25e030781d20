"""Rows that a reader may sort, filter, page through, add up and take away."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyarrow as pa

from assets.common.sql import Connection, literal, records
from assets.reports.tabular import Notes, write_as

Row = dict[str, Any]
EASTERN_CLOCK = """
    strftime(timezone('America/New_York', {0}), '%Y-%m-%d %H:%M ')
    || if(timezone('UTC', {0}) - timezone('America/New_York', {0}) = interval 4 hour, 'EDT', 'EST')
"""
# Only a word with a decimal point is looked for among the figures, or a day's number would be found in any row.
FIGURE = re.compile(r"[-\u2212]?[\d,]+\.\d*")


@dataclass(frozen=True)
class Listing:
    """Names of columns come from our own code. Only the words of a filter are a user's."""

    connection: Connection
    query: str
    # It must tell every two rows apart, or one could be on two pages.
    order: str

    def sorted_by(self, column: str, descending: bool) -> "Listing":
        return replace(self, order=f"{column} {'desc' if descending else 'asc'} nulls last, {self.order}")

    def holding(
        self, words: str, texts: Mapping[str, Mapping[Any, str]], moments: Sequence[str], figures: Sequence[str]
    ) -> "Listing":
        """The rows in which each word is part of one of these columns, in any letter case.

        Each of the `texts` comes with the words by which some of its values are shown.
        """
        shown = ", ".join([*(_as_shown(*each) for each in texts.items()), *map(EASTERN_CLOCK.format, moments), "''"])
        tests = []
        for word in words.split():
            test = f"contains(lower(concat_ws(' ', {shown})), lower({literal(word)}))"
            if figures and FIGURE.fullmatch(word):
                plain = literal(word.replace(",", "").replace("\u2212", "-"))
                test = f"({test} or contains(concat_ws(' ', {', '.join(figures)}), {plain}))"
            tests.append(test)
        return replace(self, query=f"from ({self.query}) where {' and '.join(tests)}") if tests else self

    def rows(self, limit: int | None = None, offset: int = 0) -> list[Row]:
        window = "" if limit is None else f"limit {limit} offset {offset}"
        return records(self.connection, f"from ({self.query}) order by {self.order} {window}")

    def added_up(self, columns: Sequence[str]) -> tuple[int, dict[str, Decimal | None]]:
        """How many rows there are, and these columns' sums."""
        sums = "".join(f", sum({name})" for name in columns)
        [(count, *totals)] = self.connection.execute(f"select count(*){sums} from ({self.query})").fetchall()
        return count, dict(zip(columns, totals, strict=True))

    def write(self, path: Path, file_format: str, notes: Notes = ()) -> None:
        """Every row and column, but for those whose names start with `_`, which only serve the page."""
        query = f"select columns('^[^_]') from (from ({self.query}) order by {self.order})"
        write_as(file_format, self.connection, query, path, notes)


def _as_shown(column: str, names: Mapping[Any, str]) -> str:
    cases = " ".join(f"when {literal(value)} then {literal(name)}" for value, name in names.items())
    return f"case {column}::varchar {cases} else {column}::varchar end" if cases else f"{column}::varchar"


def add_rows(connection: Connection, table: str, columns: str, rows: Iterable[Mapping[str, Any]]) -> None:
    """A temporary table of these rows. A column that a row lacks is empty, and a key that is no column is dropped."""
    connection.execute(f"create or replace temp table {table} ({columns})")
    schema = connection.sql(f"from {table}").to_arrow_table().schema
    connection.register("given_rows", pa.Table.from_pylist(list(rows), schema))
    connection.execute(f"insert into {table} from given_rows").unregister("given_rows")


def listing_of(connection: Connection, table: str, columns: str, rows: Iterable[Mapping[str, Any]]) -> Listing:
    """In the order given."""
    add_rows(connection, table, f"{columns}, _place integer", ({**row, "_place": at} for at, row in enumerate(rows)))
    return Listing(connection, f"from {table}", "_place")
