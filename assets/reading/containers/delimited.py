"""Splits delimited text into cells. Polars takes regular pieces; the csv module takes the rest."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import polars as pl

import assets.reading.limits as limits
from assets.reading.containers.decoding import end_of_last_row, ends_abruptly, utf8_pieces
from assets.reading.layouts.total_rows import looks_like_footer
from assets.reading.results import Unreadable
from assets.reading.sheets import (
    HEADER_SEARCH_ROWS,
    HeaderScore,
    Sheet,
    cell_column,
    find_header,
    is_plainly_header,
    line_numbers,
)

DELIMITERS = (",", ";", "\t", "|")
SAMPLE_BYTES = 65_536
SLOW_BATCH_ROWS = 100_000
MOST_BATCH_CELLS = 8_000_000
BLANKS = b" \t\r\n"
CUT_OFF = (
    "The file is cut off in the middle of this row. Copy or download it again; or, if the row is whole, "
    "end it with a line break."
)


def open_delimited(path: Path, score: HeaderScore) -> Sheet:
    warnings: list[str] = []
    pieces = utf8_pieces(path, warnings)
    first, skipped = b"", 0
    for piece in pieces:
        start = piece.rfind(b"\n", 0, len(piece) - len(piece.lstrip(BLANKS))) + 1
        first, skipped = piece[start:], skipped + piece.count(b"\n", 0, start)
        if first:
            break
    if not first or first.isspace():
        raise Unreadable("The file is empty. Copy or download it again, or remove it.")
    if first[:1024].lstrip().startswith(b"<"):
        raise Unreadable("It is a web page or XML, not a table. Download it again, or save it as CSV.")
    # Whole lines, since a header with a column for each resource may be longer than the sample.
    sample = first[: first.find(b"\n", SAMPLE_BYTES) + 1 or None]
    if len(sample) > SAMPLE_BYTES + limits.MAX_LINE_BYTES:
        raise Unreadable(f"A line is longer than the limit of {limits.size_text(limits.MAX_LINE_BYTES)}.")
    lines = sample.split(b"\n", 2 * HEADER_SEARCH_ROWS)[: 2 * HEADER_SEARCH_ROWS]
    texts = [line.decode(errors="replace").rstrip("\r") for line in lines]
    delimiter, index, header, header_lines = _find_layout(texts[:HEADER_SEARCH_ROWS], score)
    if not header:
        raise Unreadable("A cell of this row is too long for a header. Check its delimiters.", skipped + index + 1)
    above = index + header_lines
    body = first[sum(len(line) + 1 for line in lines[:above]) :]
    width = _width(header, [_cells(text, delimiter) for text in texts[above:] if text.strip()])
    is_abrupt = ends_abruptly(path)
    batches = _batches(chain([body], pieces), delimiter, len(header), width, skipped + above + 1)
    title = "\n".join("\t".join(_cells(text, delimiter)).rstrip() for text in texts[:index])
    return Sheet(header, skipped + index + 1, batches, None, title, delimiter, is_abrupt, warnings=warnings)


def _cells(text: str, delimiter: str) -> list[str]:
    return _row_at([text], 0, delimiter, "")[0]


def _find_layout(texts: list[str], score: HeaderScore) -> tuple[str, int, list[str], int]:
    """The delimiter, the header's index, its cells, and how many lines it takes."""
    sample = "".join(texts)
    candidates = []
    for delimiter in [mark for mark in DELIMITERS if mark in sample] or [","]:
        first_cells, first_lines = _row_at(texts, 0, delimiter)
        if is_plainly_header(first_cells, score):
            return delimiter, 0, first_cells, first_lines
        rows = [_row_at(texts, start, delimiter) for start in range(len(texts))]
        index = find_header([cells for cells, _ in rows], score)
        cells, lines = rows[index]
        candidates.append(((score(cells), len(cells)), (delimiter, index, cells, lines)))
    return max(candidates, key=lambda candidate: candidate[0])[1]


def _row_at(texts: list[str], start: int, delimiter: str, ending: str = "\n") -> tuple[list[str], int]:
    """A wrapped header cell holds a line break, so a row may run on into the lines below."""
    lines = (text.replace("\r", " ") + ending for text in texts[start : start + 10])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        return next(reader, []), reader.line_num
    except csv.Error:
        # A cell is too long for the csv module, so this is not the delimiter, or the row is none of a table.
        return [], 1


def _width(header: list[str], rows: list[list[str]]) -> int:
    """Some programs end every row but the header with a delimiter."""
    widths = Counter(len(row) for row in rows)
    width = max(len(header), min(widths, default=0) if len(rows) > 1 else 0)
    if width > limits.MAX_COLUMNS:
        raise Unreadable(f"It has {width:,} columns, past the limit of {limits.MAX_COLUMNS:,}.")
    return width


def _batches(pieces: Iterator[bytes], delimiter: str, named: int, width: int, line: int) -> Iterator[pl.DataFrame]:
    for piece in pieces:
        # Several times quicker than `piece.count`, and other files are read meanwhile.
        count = int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n")))
        if last := piece[piece.rfind(b"\n") + 1 :].strip(b" \r"):
            _check_last_row(piece, last, delimiter, named, line + count)
        if piece and not piece.endswith(b"\n"):
            piece, count = piece + b"\n", count + 1
        if line + count > 2 * limits.MAX_ROWS + HEADER_SEARCH_ROWS:
            raise Unreadable(f"It has more rows than the limit of {limits.MAX_ROWS:,}. Split it.")
        for part, lines in _bounded(piece, count, width):
            if part.lstrip(b" \t\r\n" + delimiter.encode()):
                frame = _split_quickly(part, delimiter, named, width)
                if frame is not None and frame.height == lines:
                    yield frame.with_columns(line_numbers(line, lines))
                else:
                    yield from _split_slowly(part, delimiter, named, width, line)
            line += lines


def _bounded(piece: bytes, count: int, width: int) -> Iterator[tuple[bytes, int]]:
    """Parts of a piece, with their lines. A blank line takes one byte in the file, but a row of cells in memory."""
    middle = end_of_last_row(piece[: len(piece) // 2]) if count * width > MOST_BATCH_CELLS else 0
    if not middle and count * width > MOST_BATCH_CELLS:
        middle = piece.find(b"\n", len(piece) // 2, -1) + 1
    if not middle or not piece.lstrip(BLANKS):
        yield piece, count
        return
    above = piece.count(b"\n", 0, middle)
    yield from _bounded(piece[:middle], above, width)
    yield from _bounded(piece[middle:], count - above, width)


def _check_last_row(piece: bytes, last: bytes, delimiter: str, width: int, line: int) -> None:
    """A last row with no line break is cut off if it stops inside quotes, or is the shortest."""
    if last.count(b'"') % 2:
        if piece.count(b'"') % 2:
            raise Unreadable(CUT_OFF, line)
        return
    lines = piece[-SAMPLE_BYTES:].decode(errors="replace").split("\n")[-HEADER_SEARCH_ROWS:]
    *others, cells = [_cells(text, delimiter) for text in lines]
    # A footer is short too, but is not the start of a row like those above.
    if cells and looks_like_footer(cells[0]) and not any(row and row[0].startswith(cells[0]) for row in others):
        return
    if any(cells) and len(cells) < min([width, *(len(row) for row in others if any(row))]):
        raise Unreadable(CUT_OFF, line)


def _split_quickly(piece: bytes, delimiter: str, named: int, width: int) -> pl.DataFrame | None:
    if b'"' in piece and f'{delimiter} "'.encode() in piece[:SAMPLE_BYTES]:
        return None
    names = [cell_column(index) for index in range(width)]
    try:
        frame = pl.read_csv(
            b"".join((delimiter.join(names).encode(), b"\n", piece)),
            separator=delimiter,
            schema=dict.fromkeys(names, pl.String),
            truncate_ragged_lines=False,
        )
    except pl.exceptions.PolarsError:
        return None
    has_surplus = any(frame[name].null_count() < frame.height for name in names[named:])
    return None if has_surplus else frame.select(names[:named])


def _split_slowly(piece: bytes, delimiter: str, named: int, width: int, first_line: int) -> Iterator[pl.DataFrame]:
    text = re.sub(rf'" +(?=[{delimiter}\r\n])', '"', piece.decode())
    text = re.sub(r"\r+(?=\n|\Z)", "", text).replace("\r", " ")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    schema = {"line": pl.Int32, "fault": pl.String} | {cell_column(index): pl.String for index in range(named)}
    rows: list[list[object]] = []
    line = first_line
    try:
        for cells in reader:
            fault = None
            if any(cell.strip() for cell in cells[named:]) or (len(cells) > width and any(cells)):
                fault = (
                    f"The row has {len(cells)} cells but the header has {named}. "
                    f"Put quotes around any value that holds {delimiter!r}."
                )
            if cells:
                rows.append([line, fault, *cells[:named], *[None] * (named - len(cells))])
            line = first_line + reader.line_num
            if len(rows) == SLOW_BATCH_ROWS or len(rows) * named > MOST_BATCH_CELLS:
                yield pl.DataFrame(rows, schema=schema, orient="row")
                rows = []
    except csv.Error:
        raise Unreadable(
            "A quotation mark in this row is not closed where its cell ends. Mend it, or, if the file is cut "
            "off, copy it again.",
            line,
        ) from None
    yield pl.DataFrame(rows, schema=schema, orient="row")
