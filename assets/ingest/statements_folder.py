"""Telling the ISO's statements from the input tables that an inbox may keep in the same folder."""

from functools import lru_cache
from pathlib import Path

from assets.reading.names import WORKBOOK_SUFFIXES, dataset_named, is_price_report, may_hold_input, suffix_of
from assets.tariff.datasets import tariff_datasets

STATEMENTS = "statements"


def is_in_statements(path: str) -> bool:
    folder, _, below = path.partition("/")
    return folder.casefold() == STATEMENTS and bool(below)


def is_named_for_input(name: str) -> bool:
    """Not for a table of the own book or an extension: a statement may well be called Charges."""
    return dataset_named(name, tariff_datasets()) is not None or is_price_report(name)


def holds_input(name: str, location: Path | None) -> bool:
    """Of a file with no layout. A zip's member has no location, so only its name can clear it."""
    if not may_hold_input(name, tariff_datasets()):
        return False
    if location is None or suffix_of(name) not in WORKBOOK_SUFFIXES or is_named_for_input(name):
        return True
    try:
        status = location.stat()
    except OSError:
        return False
    return location.is_file() and _has_input_sheet(location, status.st_size, status.st_ctime_ns)


@lru_cache(maxsize=1_024)
def _has_input_sheet(location: Path, *stamp: int) -> bool:
    """A workbook that cannot be opened must not hold up the days. Reconciling it names the fault."""
    from assets.reading.containers.gzipped import unpacked
    from assets.reading.containers.workbook_guard import Package

    try:
        with unpacked(location) as content:
            if not (names := list(Package(content).members)):
                from assets.reading.containers.workbooks import Workbook  # Only the older formats need its libraries.

                names = Workbook(content).sheet_names
    except Exception:
        return False
    return any(map(is_named_for_input, names))
