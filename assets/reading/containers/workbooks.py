"""The sheets of a workbook, as text cells."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import fastexcel
import polars as pl

from assets.reading.containers.workbook_guard import Package, cell_name
from assets.reading.results import Unreadable
from assets.reading.sheets import (
    HEADER_SEARCH_ROWS,
    HeaderScore,
    Sheet,
    cell_column,
    find_header,
    line_numbers,
)
from assets.reading.values.cells import UNCALCULATED

# A date cell is a float, and a series filled down a column drifts by some milliseconds.
DRIFTED_TIME = r"^[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:[0-9]{2}:[0-9]{2}\.(?:0|9)[0-9]*$"
ERROR_NAMES = {"NA": "#N/A", "Div0": "#DIV/0!", "Ref": "#REF!", "Name": "#NAME?", "Num": "#NUM!"}


class Workbook:
    def __init__(self, path: Path) -> None:
        with _refusing_damage():
            self._package = Package(path)
            self._reader = fastexcel.read_excel(path.read_bytes())
        self.sheet_names = self._reader.sheet_names

    def open_sheet(self, name: str, score: HeaderScore) -> Sheet | None:
        """None for an empty sheet."""
        with _refusing_damage():
            formulas = self._package.inspect_sheet(name)
            loaded = self._reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            if not loaded.width or not loaded.height:
                return None
            batch, errors = loaded.to_arrow_with_errors()
        columns = [_without_drift(pl.Series(cell_column(index), one)) for index, one in enumerate(batch.columns)]
        # The library gives a blank for a formula that failed, and a blank may be allowed.
        marks = [(*error.position, _error_name(error.detail)) for error in (errors.errors if errors else [])]
        marks += [(row, column, UNCALCULATED) for row, column in formulas.uncalculated]
        cells = _marked(columns, marks)
        if self._package.counts_from_1904:
            cells = cells.select(
                pl.all()
                .str.replace(r"^1904-01-01 ", "1899-12-31 ")
                .str.replace("^1904-01-02 00:00:00", "1900-01-01 00:00:00")
            )
        top = [[cell or "" for cell in row] for row in cells.head(HEADER_SEARCH_ROWS).rows()]
        index = find_header(top, score)
        body = cells.with_columns(line_numbers(1, cells.height)).slice(index + 1)
        title = "\n".join("\t".join(row).rstrip() for row in top[:index])
        warnings = [
            f"The formula in {cell_name(row + 1, column + 1)} holds 0, and no spreadsheet is known to have calculated "
            "it. If that is not its value, open the workbook in a spreadsheet and save it."
            for row, column in formulas.doubtful[:1]
        ]
        sheet = Sheet(top[index], index + 1, iter([body]), name, title, warnings=warnings)
        return replace(sheet, counts_from_1904=self._package.counts_from_1904)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (Unreadable, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    # A panic in the reader's Rust is no Exception.
    except BaseException as cause:
        raise Unreadable(
            "It cannot be opened as a workbook: it is cut off, damaged or protected by a password. "
            "Save it again as .xlsx or CSV."
        ) from cause


def _error_name(detail: str) -> str:
    kind = re.search(r"Error\((\w+)\)", detail)
    return ERROR_NAMES.get(kind[1] if kind else "", "#VALUE!")


def _marked(columns: list[pl.Series], marks: list[tuple[int, int, str]]) -> pl.DataFrame:
    by_column: dict[int, dict[int, str]] = {}
    for row, column, text in marks:
        if column < len(columns) and row < len(columns[column]):
            by_column.setdefault(column, {})[row] = text
    for column, texts in by_column.items():
        cells = [texts.get(row, cell) for row, cell in enumerate(columns[column].to_list())]
        columns[column] = pl.Series(cell_column(column), cells, dtype=pl.String)
    return pl.DataFrame(columns)


def _without_drift(cells: pl.Series) -> pl.Series:
    has_drift = cells.str.contains(DRIFTED_TIME)
    if not has_drift.any():
        return cells
    moments = cells.str.to_datetime("%Y-%m-%d %H:%M:%S%.f", strict=False)
    rounded = moments.dt.round("1s").dt.to_string("%Y-%m-%d %H:%M:%S")
    return pl.select(pl.when(has_drift).then(rounded).otherwise(cells).alias(cells.name)).to_series()
