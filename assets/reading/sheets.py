"""What every kind of file is first turned into: numbered rows of text cells."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from statistics import multimode

import polars as pl

# How many rows may stand above the header.
HEADER_SEARCH_ROWS = 50
# The header that a layout gives a column which must not be read. Its label stays.
UNREAD = "(not read)"
NUMBER_OR_DATE = re.compile(r"\s*(?:[-+$(]*[0-9][0-9.,]*\)?\s*$|[0-9]{1,4}[-/.][0-9A-Za-z]{1,3}[-/.][0-9]{2})")
# Scores a row of cells by how many are headers that we know.
HeaderScore = Callable[[Sequence[str]], int]


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    header_line: int | None
    # Frames of `line` and a text column for each header, named by `cell_column`. A frame may also have
    # `fault`, which says why a row could not be split into cells, and `hour_header`, which names the column
    # that the row came from in a sheet with a column for each hour or resource.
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

    @property
    def as_spelled(self) -> list[str]:
        return self.labels or self.header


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


def holds_data(cells: Sequence[str]) -> bool:
    return any(map(NUMBER_OR_DATE.match, cells))


def find_header(rows: Sequence[Sequence[str]], score: HeaderScore) -> int:
    """The first row with the most known headers. One alone may be chance, so then its place counts for more."""
    if is_plainly_header(rows[0], score):
        return 0
    scores = [score(row) for row in rows]
    if max(scores) > 1:
        return scores.index(max(scores))
    widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
    usual = max(multimode(filter(None, widths)), default=1)
    is_data = list(map(holds_data, rows))
    fits = [width >= usual and not is_data[at] for at, width in enumerate(widths)]
    ranks = [
        (fits[at], scores[at] * (not is_data[at]), fits[at] and any(is_data[at + 1 : at + 3]), width > 0)
        for at, width in enumerate(widths)
    ]
    return ranks.index(max(ranks))


def with_columns(sheet: Sheet, cells: Mapping[str, pl.Expr], labels: Sequence[str] | None = None) -> Sheet:
    """Adds these columns, by header, after the sheet's own."""
    if not cells:
        return sheet
    added = [each.alias(cell_column(index)) for index, each in enumerate(cells.values(), len(sheet.header))]
    batches = (batch.with_columns(added) for batch in sheet.batches)
    return replace(
        sheet, header=[*sheet.header, *cells], labels=[*sheet.as_spelled, *(labels or cells)], batches=batches
    )


def one_row_per_column(sheet: Sheet, cells: Mapping[int, tuple[str, ...]], headers: Sequence[str]) -> Sheet:
    """Folds columns into rows. `cells` say what each stands for, under `headers`, whose last is for its values."""
    kept = [index for index in range(len(sheet.header)) if index not in cells]
    meant = {cell_column(place): texts for place, texts in enumerate(zip(*cells.values(), strict=True), len(kept))}
    of_columns = pl.DataFrame({**meant, "hour_header": [sheet.as_spelled[index] for index in cells]})

    def folded(batch: pl.DataFrame) -> pl.DataFrame:
        shared = [pl.col(name) for name in ("line", "fault") if name in batch.columns]
        shared += [pl.col(cell_column(old)).alias(cell_column(new)) for new, old in enumerate(kept)]
        places = pl.int_range(batch.height * len(cells), eager=True)
        row, column = places // len(cells), places % len(cells)
        values = pl.concat([batch[cell_column(index)] for index in cells], rechunk=True)
        value = values.gather(column * batch.height + row).alias(cell_column(len(kept) + len(meant)))
        return batch.select(shared)[row].hstack([*of_columns[column], value])

    header, labels = ([*(texts[index] for index in kept), *headers] for texts in (sheet.header, sheet.as_spelled))
    return replace(sheet, header=header, labels=labels, batches=map(folded, sheet.batches), ends_abruptly=False)
