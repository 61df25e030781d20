"""Rows of totals and footers: set aside before the table is typed, then held against its rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from assets.reading.sheets import cell_column
from assets.reading.values.cells import clean

KIND = r"(?:grand|sub|daily|day|hourly|monthly|month|net|invoice|statement|period)?[ -]?"
TOTAL = (
    rf"(?i)^\W*{KIND}(?:totals?|sum)\b|\b(?:sub)?totals?\W*$|^\W*(?:net )?(?:amount|balance) (?:due|payable)|^net\W*$"
)
# Beside a proper time only the bare word counts, since Total Energy may be somebody's name.
BARE_TOTAL = rf"(?i)^\s*{KIND}totals?(?: \(?(?:[km]wh?|usd|\$)\)?| amount)?:?\s*$"
STATISTIC = re.compile(
    r"(?i)\W*(?:average|avg|mean|max(?:imum)?|min(?:imum)?|peak|load factor)(?: demand| load| usage)?\W*(?:[km]wh?)?\W*"
)
COUNT = re.compile(r"(?i)\b(?:records?|rows?|lines|readings|count)\b")
NOTE = re.compile(
    r"(?i)\W*(?:end|eof|generated|printed|exported|created|downloaded|run|report|page|source|notes?|disclaimer"
    r"|confidential|copyright|units?|time ?zone)\b|\s*[*#=©-]"
)
NUMBER = re.compile(r"(?i)[-+($\s]*[0-9.,][0-9.,' ]*+(?:e[-+]?[0-9]+)?[-)\s]*(?:[cd]r)?")
MOST_FOOTER_ROWS = 50


@dataclass
class Total:
    line: int
    label: str
    # By declared column, the cells that add up to it: several in a sheet with a column for each hour.
    cells: dict[str, list[str]] = field(default_factory=dict)
    # A number that stands under none of the table's quantities.
    loose: str | None = None
    # The header of a column that totals its own row.
    header: str | None = None


def looks_like_footer(text: str) -> bool:
    """Words, where a row that was cut off would have a name or a time."""
    return bool(re.search(TOTAL, text) or NOTE.match(text) or COUNT.search(text) or _is_prose(text))


def _is_tally(text: str) -> bool:
    return bool(COUNT.search(text) or re.search(TOTAL, text)) and len(text.split()) <= 4


def _is_sentence(text: str) -> bool:
    """Four words are more than a date or a choice has."""
    return len(re.findall(r"\b[^\W\d_]{2,}\b", text)) > 3


def _is_prose(text: str) -> bool:
    return len(re.findall(r"\b[^\W\d_]{2,}\b", text)) >= 3 and " " in text


@dataclass
class Summaries:
    times: Sequence[int]
    names: Sequence[int]
    quantities: dict[str, list[int]]
    # Whether a row that has its time may be a total too, unless its label is the name of something.
    may_have_time: bool
    is_name: Callable[[str], bool]
    totals: list[Total] = field(default_factory=list)
    footer: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def set_aside(self, batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        held = None
        for batch in batches:
            # What looked like a footer was none, since rows follow it.
            batch = batch if held is None else pl.concat([held, batch], how="diagonal")
            batch = self._without_totals(batch)
            notes = self._notes_that_end(batch)
            held = batch.tail(len(notes)) if notes else None
            self.footer = list(dict.fromkeys(notes))
            if batch.height > len(notes):
                yield batch.head(batch.height - len(notes))
        self.lines += [] if held is None else held["line"].to_list()

    def _without_totals(self, batch: pl.DataFrame) -> pl.DataFrame:
        times = [batch[cell_column(index)] for index in self.times]
        # Digits sort between "/" and ":", and nearly every time starts with one.
        odd = [one for one in times if one.null_count() or (one < "0").any() or (one >= ":").any()]
        if times and not odd and not self.may_have_time:
            return batch
        is_timeless = pl.any_horizontal(
            pl.lit(not times),
            *(
                ~pl.col(one.name).fill_null("").str.contains("[0-9]") | pl.col(one.name).str.contains(TOTAL)
                for one in times
            ),
        ).fill_null(False)
        is_labelled = pl.any_horizontal(
            pl.lit(False),
            *(pl.col(cell_column(index)).str.contains(BARE_TOTAL) for index in self.names if self.may_have_time),
        ).fill_null(False)
        labels = pl.col(*{cell_column(index) for index in (0, *self.times, *self.names)})
        has_word = pl.any_horizontal(labels.str.contains(f"{TOTAL}|{STATISTIC.pattern[4:]}$")).fill_null(False)
        marked = (
            batch.with_row_index().with_columns(is_timeless=is_timeless).filter((is_timeless & has_word) | is_labelled)
        )
        taken = [row["index"] for row in marked.iter_rows(named=True) if self._take_total(row)]
        return batch.filter(~pl.int_range(pl.len(), dtype=pl.UInt32).is_in(taken)) if taken else batch

    def _take_total(self, row: dict[str, Any]) -> bool:
        cells = _cells(row)
        places = list(dict.fromkeys((*self.times, *self.names, 0)))
        is_whole = not row["is_timeless"] or (not self.times and all(cells[index] for index in self.names))
        if is_whole and not self.may_have_time:
            return False
        pattern = BARE_TOTAL if is_whole else TOTAL
        # The total of a column of totals has two labels, and is no part of the total of the other columns.
        label = ", ".join(cells[index] for index in places if re.search(pattern, cells[index]))
        if not label and not any(STATISTIC.fullmatch(cells[index]) for index in places):
            return False
        if label and is_whole and self.is_name(label):
            return False
        if label:
            self._add_total(row["line"], label, cells)
        self.lines.append(row["line"])
        return True

    def _add_total(self, line: int, label: str, cells: list[str]) -> None:
        # A sheet with a column for each code gives one line as many rows.
        if not (self.totals and (self.totals[-1].line, self.totals[-1].label) == (line, label)):
            self.totals.append(Total(line, label))
        total = self.totals[-1]
        for name, indexes in self.quantities.items():
            if filled := [cells[index] for index in indexes if cells[index]]:
                total.cells.setdefault(name, []).extend(filled)
        if not total.cells:
            numbers = [cell for cell in cells if NUMBER.fullmatch(cell)]
            numbers = numbers or re.findall(r"[:=] ?([-($]*[0-9][0-9.,]*\)?)(?![0-9/:-])", " ".join(cells))
            total.loose = numbers[0].rstrip(".,") if len(numbers) == 1 else None

    def _notes_that_end(self, batch: pl.DataFrame) -> list[str]:
        notes: list[str] = []
        while len(notes) < batch.height and len(set(notes)) < MOST_FOOTER_ROWS:
            row = batch.row(batch.height - len(notes) - 1, named=True)
            cells = _cells(row)
            if self._is_bare_total(cells) and not self.totals:
                self._add_total(row["line"], "The unlabelled total", cells)
                notes.append("")
                continue
            if not self._is_note(cells):
                break
            notes.append("\t".join(cells).strip())
            first = next((cell for cell in cells if cell), "")
            if _is_tally(first) and all(one.line != row["line"] for one in self.totals):
                self._add_total(row["line"], first, cells)
        return notes[::-1]

    def _is_bare_total(self, cells: list[str]) -> bool:
        numbers = [cells[index] for group in self.quantities.values() for index in group if cells[index]]
        is_nameless = bool(self.times and self.names) and not any(cells[index] for index in (*self.times, *self.names))
        return is_nameless and bool(numbers) and all(map(NUMBER.fullmatch, numbers))

    def _is_note(self, cells: list[str]) -> bool:
        filled = [cell for cell in cells if cell]
        if not filled or any(NUMBER.fullmatch(cells[index]) for group in self.quantities.values() for index in group):
            return False
        if not self.times:
            return len(self.names) > 1 and len(filled) == 1 and looks_like_footer(filled[0])
        first = filled[0]
        if len(filled) == 1:
            return looks_like_footer(first)
        if any(re.search("[0-9]", cells[index]) for index in self.times if cells[index] != first):
            # "Generated on, 2024-05-01"
            is_labelled = len(filled) == 2 and (NOTE.match(first) or _is_tally(first))
            return bool(is_labelled) and not self.is_name(first)
        # A sentence falls into several cells at its commas.
        return (bool(NOTE.match(first) or COUNT.search(first)) or _is_sentence(first)) and not self.is_name(first)


def _cells(row: dict[str, Any]) -> list[str]:
    count = sum(name.startswith("cell_") for name in row)
    return [clean(row[cell_column(index)] or "") for index in range(count)]
