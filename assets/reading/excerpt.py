"""A few rows of a file of any format, under the line numbers that its values were given."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from assets.reading.containers.decoding import utf8_pieces
from assets.reading.containers.formats import DELIMITED, format_of
from assets.reading.containers.gzipped import unpacked
from assets.reading.files import naming_surprises
from assets.reading.sheets import Sheet

# A file with a column for each resource can have very long lines.
LONGEST_SHOWN = 20_000


@dataclass(frozen=True)
class Excerpt:
    # With the file's first row, which is mostly its header. Headings that have no line of their own are at 0.
    lines: dict[int, str]
    has_more: bool


def excerpt_of(path: Path, name: str, sheet_name: str | None, first: int, last: int) -> Excerpt:
    """Text is given as it stands. A row of any other format is its cells, with ` | ` between them."""
    with naming_surprises(), unpacked(path) as content:
        if (form := format_of(content, name)) is DELIMITED:
            lines = _of_text(content, first, last + 1)
        else:
            sheets = form.open(content, lambda cells: 0)
            lines = _of_sheet(next((one for one in sheets if one.name == sheet_name), sheets[0]), first, last)
    cut = {number: text[:LONGEST_SHOWN] + "…" * (len(text) > LONGEST_SHOWN) for number, text in sorted(lines.items())}
    return Excerpt({number: text for number, text in cut.items() if number <= last}, max(lines, default=0) > last)


def _of_text(path: Path, first: int, last: int) -> dict[int, str]:
    found, before = {}, 0
    for piece in utf8_pieces(path, []):
        rows = piece.removesuffix(b"\n").split(b"\n", last - before)
        for number in {1, *range(first, last + 1)}:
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
