"""What every kind of file is first turned into: numbered rows of text cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import polars as pl

# How many rows may stand above the header.
HEADER_SEARCH_ROWS = 50
# Scores a row of cells by how many are headers that we know.
HeaderScore = Callable[[Sequence[str]], int]


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    header_line: int | None
    # Frames of `line` and a text column for each header, named by `cell_column`. A frame may also have
    # `fault`, which says why a row could not be split into cells, and `hour_header`, which names the column
    # that the row came from in a sheet with one column per hour.
    batches: Iterator[pl.DataFrame]
    name: str | None = None
    # The lines above the header, with tabs between their cells.
    title: str = ""
    delimiter: str | None = None
    # Whether the text stops with no line break, so that its last cell may be incomplete.
    ends_abruptly: bool = False
    # The headers as the file spells them, where `header` is our translation.
    labels: list[str] | None = None
    # May grow while the batches are read.
    warnings: list[str] = field(default_factory=list)
    # Whether a bare date number counts its days from 1904, as in workbooks of old Macs.
    counts_from_1904: bool = False


def cell_column(index: int) -> str:
    return f"cell_{index}"


def peek(sheet: Sheet) -> tuple[pl.DataFrame, Sheet]:
    """The first batch, which is empty if there is none, and the sheet with all of its batches still to come."""
    first = next(sheet.batches, None)
    if first is None:
        cells = {cell_column(index): pl.String for index in range(len(sheet.header))}
        return pl.DataFrame(schema={"line": pl.Int32, **cells}), sheet
    return first, replace(sheet, batches=chain([first], sheet.batches))


def line_numbers(first: int, count: int) -> pl.Series:
    return pl.int_range(first, first + count, dtype=pl.Int32, eager=True).alias("line")


def is_plainly_header(cells: Sequence[str], score: HeaderScore) -> bool:
    return score(cells) >= max(3, len(cells) // 2 + 1)


def find_header(rows: Sequence[Sequence[str]], score: HeaderScore) -> int:
    """The first row with the most known headers; failing any, the first that is not empty."""
    if is_plainly_header(rows[0], score):
        return 0
    ranks = [(score(row), any(cell.strip() for cell in row)) for row in rows]
    return ranks.index(max(ranks))
