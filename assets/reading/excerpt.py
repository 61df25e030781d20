"""A few rows of a file of any format, under the line numbers that its values were given."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

import polars as pl

from assets.reading.containers.decoding import utf8_pieces
from assets.reading.containers.formats import DELIMITED, format_of
from assets.reading.containers.gzipped import unpacked
from assets.reading.files import naming_surprises
from assets.reading.sheet_tables import header_score
from assets.reading.sheets import Sheet
from assets.tariff.datasets import all_datasets

# For all the lines together. One line of XML may hold a year of readings.
MOST_CHARACTERS = 400_000


@dataclass(frozen=True)
class Excerpt:
    # With the file's header. Headings that have no line of their own are at 0.
    lines: dict[int, str]
    has_more: bool


def excerpt_of(path: Path, name: str, dataset: str, sheet_name: str | None, first: int, last: int) -> Excerpt:
    """Text is given as it stands. A row of any other format is its cells, with ` | ` between them."""
    with naming_surprises(), unpacked(path) as content:
        form = format_of(content, name)
        sheets = form.open(content, partial(header_score, [all_datasets().get(dataset)]))
        sheet = next((each for each in sheets if each.name == sheet_name), sheets[0])
        if form is DELIMITED:
            lines = _of_text(content, sheet.header_line or 1, first, last + 1)
        else:
            lines = _of_sheet(sheet, first, last)
    wanted = {number: text for number, text in sorted(lines.items()) if number <= last}
    room = MOST_CHARACTERS // max(len(wanted), 1)
    cut = {number: text[:room] + "…" * (len(text) > room) for number, text in wanted.items()}
    return Excerpt(cut, max(lines, default=0) > last)


def _of_text(path: Path, header: int, first: int, last: int) -> dict[int, str]:
    found, before = {}, 0
    for piece in utf8_pieces(path, []):
        rows = piece.removesuffix(b"\n").split(b"\n", last - before)
        for number in {header, *range(first, last + 1)}:
            if before < number <= before + len(rows):
                found[number] = rows[number - before - 1].decode().rstrip("\r").lstrip("\ufeff")
        if (before := before + len(rows)) >= last:
            break
    return found


def _of_sheet(sheet: Sheet, first: int, last: int) -> dict[int, str]:
    """With the next row after `last`, if there is one."""
    found = {sheet.header_line or 0: " | ".join(sheet.as_spelled)}
    for batch in sheet.batches:
        rows = batch.select("line", pl.selectors.starts_with("cell_").fill_null(""))
        wanted = pl.concat(
            [rows.filter(pl.col("line").is_between(first, last)), rows.filter(pl.col("line") > last)[:1]]
        )
        for number, *cells in wanted.rows():
            # A line of XML or JSON may hold many readings.
            found[number] = "\n".join([*([found[number]] if number in found else []), " | ".join(cells)])
        if max(found) > last:
            break
    return found
