"""Writing a query's rows as CSV, Parquet or a workbook. Names from users' files stay text in each."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from assets.common.files import writing_output
from assets.common.formula_guard import TO_GUARD
from assets.common.problems import Refusal
from assets.common.sql import Connection, literal, scalar

# What a total leaves out, each with the customer that it is so for.
Notes = Sequence[tuple[str | None, str]]
MOST_SHEET_ROWS = 1_048_575
WIDEST_COLUMN = 60
EASTERN_TEXT = """
    strftime(timezone('America/New_York', {0}), '%Y-%m-%dT%H:%M:%S')
    || if(timezone('UTC', {0}) - timezone('America/New_York', {0}) = interval 4 hour, '-04:00', '-05:00')
"""
# Of a list of these characters DuckDB would make a join, which loses the order of a large file's rows.
GUARDED_TEXT = f"if(regexp_matches({{0}}, {literal(TO_GUARD)}), '''' || {{0}}, {{0}})"


def _for_people(connection: Connection, query: str, guard_formulas: bool) -> str:
    templates = {"TIMESTAMP WITH TIME ZONE": EASTERN_TEXT} | ({"VARCHAR": GUARDED_TEXT} if guard_formulas else {})
    relation = connection.sql(query)
    columns = [
        templates.get(str(kind), "{0}").format(f'"{name}"') + f' as "{name}"'
        for name, kind in zip(relation.columns, relation.types, strict=True)
    ]
    return f"select {', '.join(columns)} from ({query})"


def write_csv(connection: Connection, query: str, path: Path) -> None:
    with writing_output(path) as draft:
        connection.execute(f"copy ({_for_people(connection, query, True)}) to {literal(draft)} (format csv, header)")


def write_parquet(connection: Connection, query: str, path: Path) -> None:
    with writing_output(path) as draft:
        connection.execute(f"copy ({query}) to {literal(draft)} (format parquet)")


def write_query_workbook(connection: Connection, query: str, path: Path, notes: Notes = ()) -> None:
    if (rows := scalar(connection, f"select count(*) from ({query})")) > MOST_SHEET_ROWS:
        raise Refusal(f"{rows:,} rows do not fit on a sheet. Take fewer days, or use CSV or Parquet.")
    sheets = {"Lines": sheet_of(connection, query)}
    write_workbook(path, sheets | {"Left out": [("customer_id", "note"), *notes]} if notes else sheets)


WRITERS: dict[str, Callable[[Connection, str, Path], None]] = {
    "csv": write_csv,
    "parquet": write_parquet,
    "xlsx": write_query_workbook,
}


def write_as(file_format: str, connection: Connection, query: str, path: Path, notes: Notes = ()) -> None:
    """Only a workbook has a place for notes."""
    if file_format == "xlsx":
        write_query_workbook(connection, query, path, notes)
    else:
        WRITERS[file_format](connection, query, path)


def sheet_of(connection: Connection, query: str) -> list[Sequence[Any]]:
    cursor = connection.execute(_for_people(connection, query, False))
    return [[column[0] for column in cursor.description], *cursor.fetchall()]


def write_workbook(path: Path, sheets: dict[str, list[Sequence[Any]]]) -> None:
    """Each sheet's first row is its header."""
    import xlsxwriter  # Most commands write no workbook.

    options = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}
    with writing_output(path) as draft, xlsxwriter.Workbook(draft, options) as book:
        heading = book.add_format({"bold": True, "bottom": 1})
        day = book.add_format({"num_format": "yyyy-mm-dd"})
        money = book.add_format({"num_format": "#,##0.00"})
        for title, (header, *rows) in sheets.items():
            if len(rows) > MOST_SHEET_ROWS:
                raise Refusal(f"The sheet {title} would have {len(rows):,} rows, too many. Take fewer days.")
            sheet = book.add_worksheet(title)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows), len(header) - 1)
            for index, name in enumerate(header):
                sheet.set_column(index, index, _width([name, *(row[index] for row in rows[:200])]))
                sheet.write_string(0, index, name, heading)
            for number, row in enumerate(rows, start=1):
                for index, value in enumerate(row):
                    if isinstance(value, str):
                        sheet.write_string(number, index, value)
                    elif isinstance(value, Decimal):
                        sheet.write_number(number, index, value, money if value.as_tuple().exponent == -2 else None)
                    else:
                        sheet.write(number, index, value, day if isinstance(value, date) else None)


def _width(values: Iterable[object]) -> int:
    return min(WIDEST_COLUMN, 4 + max(len(str(value)) for value in values))
