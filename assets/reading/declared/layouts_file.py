"""Reads `layouts.toml`, and says which of its layouts a file has."""

import hashlib
import json
import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from fnmatch import fnmatchcase
from itertools import combinations
from pathlib import Path
from typing import Any

from assets.common.problems import Problem
from assets.reading.declared.declaration import LAYOUTS_FILE, STATEMENT, Declaration
from assets.reading.declared.keys import READERS, declaration_of
from assets.reading.declared.patterns import matches
from assets.reading.limits import MAX_LAYOUTS_BYTES, size_text
from assets.reading.names import Datasets
from assets.reading.results import BadValue, Unreadable, quoted


@dataclass(frozen=True)
class FileLayouts:
    """One file's layout, or one for each of several sheets."""

    declarations: tuple[Declaration, ...]
    # All of the `layouts.toml` that they are from, for the archive.
    source: bytes = field(default=b"", compare=False, repr=False)

    @property
    def text(self) -> str:
        return "\n\n".join(one.text for one in self.declarations)

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.source).hexdigest()


@dataclass
class LayoutsFile:
    source: bytes = b""
    declarations: list[Declaration] = field(default_factory=list)
    # Each layout that cannot be used: its patterns, as far as they can be read, and why.
    faulty: list[tuple[tuple[str, ...], str]] = field(default_factory=list)
    # Set where the file itself cannot be read.
    problem: Problem | None = None

    def of_file(self, path: str, used: set[tuple[str, ...]]) -> FileLayouts | None:
        """Raises Unreadable where the file's layout is faulty, or it has two. Their patterns are added to `used`."""
        own = [one for one in self.declarations if any(matches(pattern, path) for pattern in one.files)]
        faulty = {patterns: fault for patterns, fault in self.faulty if any(matches(one, path) for one in patterns)}
        used.update(faulty, (one.files for one in own))
        for fault in faulty.values():
            raise Unreadable(f"It is not read, since its layout in {LAYOUTS_FILE} {fault}")
        for one, other in combinations(own, 2):
            if not (one.sheet and other.sheet) or is_sheet(one, other.sheet) or is_sheet(other, one.sheet):
                raise Unreadable(
                    f"Two layouts in {LAYOUTS_FILE} fit it: those for {one.files[0]} and for {other.files[0]}. "
                    "Narrow one's pattern, or give each its own sheet."
                )
        return FileLayouts(tuple(own), self.source) if own else None

    def problems(self, used: set[tuple[str, ...]]) -> list[Problem]:
        """Those that no file has been told. A mistyped pattern would leave its files to be read without their sign."""
        faults = [Problem(f"A layout {fault}", LAYOUTS_FILE) for files, fault in self.faulty if files not in used]
        unused = [
            Problem(f"The layout for {' and '.join(one.files)} fits no file.", LAYOUTS_FILE, severity="warning")
            for one in self.declarations
            if one.files not in used and one.table != STATEMENT
        ]
        return [*filter(None, [self.problem]), *faults, *unused]


def is_sheet(declared: Declaration, sheet_name: str) -> bool:
    return fnmatchcase(sheet_name.strip().casefold(), declared.sheet.casefold() or "*")


def layouts_file_in(folder: Path) -> Path | None:
    with suppress(OSError):  # Whoever lists the folder says so.
        return min((path for path in folder.iterdir() if path.name.lower() == LAYOUTS_FILE), default=None)
    return None


def open_layouts(path: Path, datasets: Datasets = None) -> LayoutsFile:
    if not path.is_file():
        return LayoutsFile(problem=Problem("is a broken link or no ordinary file. Replace it.", path.name))
    try:
        with path.open("rb") as file:
            return parse_layouts(file.read(MAX_LAYOUTS_BYTES + 1), datasets)
    except OSError as error:
        return LayoutsFile(problem=Problem(f"cannot be read: {error.strerror}.", path.name))


def parse_layouts(source: bytes, datasets: Datasets = None) -> LayoutsFile:
    layouts = LayoutsFile(source)
    try:
        tables = _tables(source)
    except Unreadable as cause:
        return LayoutsFile(source, problem=Problem(str(cause), LAYOUTS_FILE, cause.line))
    for number, given in enumerate(tables, start=1):
        try:
            layouts.declarations.append(declaration_of(given, datasets))
        except BadValue as cause:
            patterns: tuple[str, ...] = ()
            with suppress(BadValue, KeyError):
                patterns = READERS["files"](given["files"])
            layouts.faulty.append((patterns, f"(number {number}) {cause}"))
    return layouts


def _tables(source: bytes) -> list[dict[str, Any]]:
    if len(source) > MAX_LAYOUTS_BYTES:
        raise Unreadable(f"It is past the limit of {size_text(MAX_LAYOUTS_BYTES)}.")
    try:
        # Windows' editors add a byte-order mark, or save UTF-16.
        text = source.decode(json.detect_encoding(source))
        document = tomllib.loads(re.sub("\r\n?", "\n", text), parse_float=Decimal)
    except UnicodeError:
        raise Unreadable("It is not UTF-8. Save it as that.") from None
    except (ValueError, ArithmeticError, RecursionError) as cause:
        line = re.search(r"at line ([0-9]+)", str(cause))
        advice = "Put each text in straight quotes, write paths with /, and begin each layout with [[layout]]."
        raise Unreadable(f"It is not TOML: {str(cause)[:200]}. {advice}", int(line[1]) if line else None) from None
    tables = document.pop("layout", [])
    if document or not isinstance(tables, list) or not all(isinstance(one, dict) for one in tables):
        stray = quoted(next(iter(document), "layout"))
        raise Unreadable(f"{stray} stands outside a layout. Begin each with [[layout]], in double brackets.")
    return tables
