"""Looks inside a workbook before the reader, which holds each sheet whole in memory and trusts it, opens it."""

import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree
from xml.parsers import expat

import assets.reading.limits as limits
from assets.reading.results import Unreadable

# Kept for programs that import them. Sheets are parsed as XML, since these miss cells with a prefix.
FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]+)"[^>/]*>')
BARE_FORMULA = re.compile(rb'<c r="([A-Z]{1,3})([0-9]+)"(?![^>]*"str")[^>/]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
BLOCK_BYTES = 4 * limits.MIB
DIGITS = "0123456789"
# The formats that are not XML cannot be measured first, so they are tried where an abort does no harm.
TRIAL = """
import sys, fastexcel
book = fastexcel.read_excel(open(sys.argv[1], "rb").read())
for name in book.sheet_names:
    sheet = book.load_sheet(name, header_row=None, skip_rows=0, n_rows=None, dtypes="string")
    if sheet.width * sheet.total_height > int(sys.argv[2]):
        sys.exit(3)
"""
Cell = tuple[int, int]


@dataclass
class Formulas:
    """By row and column, from 0."""

    uncalculated: list[Cell] = field(default_factory=list)
    # Those that hold 0 where that may be their writer's placeholder, and may be their value.
    doubtful: list[Cell] = field(default_factory=list)


class Package:
    """What a workbook's own XML says. Raises Unreadable for one past the limits."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.members: dict[str, str] = {}
        self.counts_from_1904 = self.asks_for_calculation = self.was_calculated = False
        if not zipfile.is_zipfile(path):
            _check_size(path.stat().st_size)
            _try_apart(path)
            return
        with zipfile.ZipFile(path) as archive:
            _check_size(max(path.stat().st_size, sum(member.file_size for member in archive.infolist())))
            parts = {PurePosixPath(name).name.lower(): name for name in archive.namelist()}
            if {"workbook.xml", "workbook.xml.rels"} <= parts.keys():
                self._read_index(archive, parts)
            elif parts.keys() & {"workbook.bin", "content.xml"}:
                _try_apart(path)
            else:
                raise Unreadable("It is a zip that holds no workbook. If it holds tables, end its name in .zip.")

    def _read_index(self, archive: zipfile.ZipFile, parts: dict[str, str]) -> None:
        links, book = (_small_xml(archive, parts[name]) for name in ("workbook.xml.rels", "workbook.xml"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        names = {name.lower(): name for name in archive.namelist()}
        for sheet in book.iterfind(".//{*}sheet"):
            target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))].lstrip("/")
            self.members[sheet.get("name", "")] = names[("xl/" + target.removeprefix("xl/")).lower()]

        def setting(tag: str, name: str) -> str:
            return next((one.get(name, "") for one in book.iterfind(f"{{*}}{tag}")), "")

        self.counts_from_1904 = setting("workbookPr", "date1904") in ("1", "true")
        self.asks_for_calculation = setting("calcPr", "fullCalcOnLoad") in ("1", "true")
        self.was_calculated = "calcchain.xml" in parts or setting("fileVersion", "appName") == "Calc"
        if "sharedstrings.xml" in parts:
            with archive.open(parts["sharedstrings.xml"]) as file:
                root = next((element for _, element in ElementTree.iterparse(file, ("start",))), None)
            # The reader makes room for as many as it is promised.
            if root is not None and int(root.get("uniqueCount") or 0) > limits.MAX_SHEET_CELLS:
                raise Unreadable("Its list of texts is damaged. Save it again as .xlsx or CSV.")

    def inspect_sheet(self, name: str) -> Formulas:
        if name not in self.members:
            return Formulas()
        cells = _Cells()
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.StartDoctypeDeclHandler = cells.start, _refuse_doctype
        cells.parser = parser
        with zipfile.ZipFile(self.path) as archive, archive.open(self.members[name]) as file:
            while block := file.read(BLOCK_BYTES):
                parser.Parse(block)
        cells.close()
        cells.check_spread(name)
        return self._judge(cells)

    def _judge(self, cells: "_Cells") -> Formulas:
        """Programs that write formulas without calculating them leave no value, or 0 and a request to calculate."""
        placeholders = [cell for cell in cells.zeros if cell[1] not in cells.calculated_columns]
        if self.asks_for_calculation and not self.was_calculated:
            return Formulas(cells.empty + placeholders, [] if placeholders else cells.zeros)
        is_doubtful = self.asks_for_calculation or not (self.was_calculated or cells.calculated_columns)
        return Formulas(cells.empty, placeholders if is_doubtful else [])


class _Cells:
    """Follows a sheet's XML. Its tags may have any prefix, and a row or cell need not say where it is."""

    parser: expat.XMLParserType

    def __init__(self) -> None:
        self.row = self.column = self.rows = self.columns = self.filled = 0
        self.farthest = (0, 0)
        self.kind, self.is_in_cell = "", False
        # The text of the value of the formula that is being read. None outside one.
        self.value: list[str] | None = None
        self.empty: list[Cell] = []
        self.zeros: list[Cell] = []
        self.calculated_columns: set[int] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.close()
            if place := attributes.get("r"):
                letters = place.rstrip(DIGITS)
                self.row, self.column = int(place[len(letters) :]), _column_number(letters)
            else:
                self.column += 1
            self.kind, self.is_in_cell = attributes.get("t", ""), True
        elif tag in ("v", "is"):
            self.filled += 1
            if self.row > self.rows or self.column > self.columns:
                self.rows, self.columns = max(self.rows, self.row), max(self.columns, self.column)
                self.farthest = (self.row, self.column)
            if self.value is not None:
                self.parser.CharacterDataHandler = self.value.append
        elif tag == "f" and self.is_in_cell:
            self.value = []
        elif tag == "row":
            self.close()
            self.row, self.column = int(attributes.get("r") or self.row + 1), 0
        elif tag not in ("t", "r", "rPr"):
            # Validations and conditional formats, after the cells, have formulas too.
            self.close()
            self.is_in_cell = False

    def close(self) -> None:
        if self.value is None:
            return
        text, cell = "".join(self.value).strip(), (self.row - 1, self.column - 1)
        if text in ("0", "0.0"):
            self.zeros.append(cell)
        elif text:
            self.calculated_columns.add(cell[1])
        elif self.kind != "str":
            self.empty.append(cell)
        self.value = self.parser.CharacterDataHandler = None

    def check_spread(self, name: str) -> None:
        area = self.rows * self.columns
        is_sparse = area > limits.MAX_SPARSE_SHEET_CELLS and area > 100 * self.filled
        if is_sparse or area > limits.MAX_SHEET_CELLS:
            limit = limits.MAX_SHEET_CELLS if area > limits.MAX_SHEET_CELLS else limits.MAX_SPARSE_SHEET_CELLS
            raise Unreadable(
                f"Sheet {name} spreads over {self.rows:,} rows and {self.columns:,} columns, past the limit of "
                f"{limit:,} cells. Delete stray cells far from the table, such as {cell_name(*self.farthest)}."
            )


def inspect_workbook(path: Path) -> dict[str, list[Cell]]:
    """Refuses a workbook past the limits. Gives the row and column of each formula with no value."""
    package = Package(path)
    return {name: package.inspect_sheet(name).uncalculated for name in package.members}


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column:
        column, place = divmod(column - 1, 26)
        letters = chr(ord("A") + place) + letters
    return f"{letters}{row}"


@cache
def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _refuse_doctype(*_: object) -> None:
    raise Unreadable("Its XML declares a document type, which no workbook does. Save it again.")


def _check_size(size_bytes: int) -> None:
    if size_bytes > limits.MAX_WORKBOOK_UNZIPPED_BYTES:
        raise Unreadable(
            f"The workbook unzips to {limits.size_text(size_bytes)}, past the limit of "
            f"{limits.size_text(limits.MAX_WORKBOOK_UNZIPPED_BYTES)}. Save its tables as CSV or Parquet."
        )


def _try_apart(path: Path) -> None:
    command = [sys.executable, "-P", "-c", TRIAL, str(path), str(limits.MAX_SHEET_CELLS)]
    # Status 1 is an error that the reader raises in good order, and will raise again.
    if subprocess.run(command, capture_output=True, check=False).returncode not in (0, 1):
        raise Unreadable(
            f"A sheet is damaged, or spreads past the limit of {limits.MAX_SHEET_CELLS:,} cells. Delete stray cells "
            "far from the table, and save it as .xlsx or CSV."
        )


def _small_xml(archive: zipfile.ZipFile, member: str) -> ElementTree.Element:
    with archive.open(member) as file:
        return ElementTree.fromstring(file.read(4 * BLOCK_BYTES))
