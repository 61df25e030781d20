"""Looks inside a workbook's zip before the reader, which holds each sheet whole in memory, opens it."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

from assets.reading import limits
from assets.reading.results import Unreadable

FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]+)"[^>/]*>')
# Programs that write formulas without calculating them leave no value, or an empty one.
BARE_FORMULA = re.compile(rb'<c r="([A-Z]{1,3})([0-9]+)"(?![^>]*"str")[^>/]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
BLOCK_BYTES = 4 * limits.MIB


def inspect_workbook(path: Path) -> dict[str, list[tuple[int, int]]]:
    """Refuses a workbook past the limits. Gives the row and column of each formula with no value."""
    if not zipfile.is_zipfile(path):
        _check_size(path.stat().st_size)
        return {}
    with zipfile.ZipFile(path) as archive:
        _check_size(max(path.stat().st_size, sum(member.file_size for member in archive.infolist())))
        return {name: _inspect_sheet(archive, name, member) for name, member in _sheet_members(archive)}


def _check_size(size_bytes: int) -> None:
    if size_bytes > limits.MAX_WORKBOOK_UNZIPPED_BYTES:
        raise Unreadable(
            f"The workbook unzips to {limits.size_text(size_bytes)}, past the limit of "
            f"{limits.size_text(limits.MAX_WORKBOOK_UNZIPPED_BYTES)}. Save its tables as CSV or Parquet."
        )


def _sheet_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    members = {PurePosixPath(name).name: name for name in archive.namelist()}
    if not {"workbook.xml", "workbook.xml.rels"} <= members.keys():
        return
    links, book = (_small_xml(archive, members[name]) for name in ("workbook.xml.rels", "workbook.xml"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in book.iterfind(".//{*}sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        yield sheet.get("name", ""), target[1:] if target.startswith("/") else f"xl/{target}"


def _small_xml(archive: zipfile.ZipFile, member: str) -> ElementTree.Element:
    with archive.open(member) as file:
        return ElementTree.fromstring(file.read(4 * BLOCK_BYTES))


def _inspect_sheet(archive: zipfile.ZipFile, name: str, member: str) -> list[tuple[int, int]]:
    rows = columns = 0
    formulas: list[tuple[int, int]] = []
    rest = b""
    with archive.open(member) as file:
        while block := file.read(BLOCK_BYTES):
            text, end, rest = (rest[-BLOCK_BYTES:] + block).rpartition(b"</c>")
            if cells := FILLED_CELL.findall(text):
                rows = max(rows, int(cells[-1][1]))
                columns = max(columns, *map(_column_number, {letters for letters, _ in cells}))
            if b"<f" in text:
                formulas += [(int(row) - 1, _column_number(at) - 1) for at, row in BARE_FORMULA.findall(text + end)]
            if rows * columns > limits.MAX_SHEET_CELLS:
                raise Unreadable(
                    f"Sheet {name} spreads over {rows:,} rows and {columns:,} columns, past the limit of "
                    f"{limits.MAX_SHEET_CELLS:,} cells. Delete stray cells far from the table."
                )
    return formulas


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
