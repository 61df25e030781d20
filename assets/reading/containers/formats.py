"""Every format that is read: how a file is known to be of it, and how it is opened."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from assets.reading.containers.delimited import open_delimited
from assets.reading.containers.green_button import is_green_button, open_green_button
from assets.reading.containers.metering_json import open_metering_json
from assets.reading.containers.parquet_files import open_parquet
from assets.reading.names import suffix_of
from assets.reading.sheets import HeaderScore, Sheet

WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
PARQUET_START = b"PAR1"
GZIP_START = b"\x1f\x8b"


@dataclass(frozen=True)
class Format:
    # Given the content and the file's name.
    fits: Callable[[Path, str], bool]
    open: Callable[[Path, HeaderScore], list[Sheet]]


def starts_with(path: Path, start: bytes | tuple[bytes, ...]) -> bool:
    with path.open("rb") as file:
        return file.read(4).startswith(start)


def _open_workbook(path: Path, score: HeaderScore) -> list[Sheet]:
    from assets.reading.containers.workbooks import Workbook  # CSV need not wait for its libraries.

    book = Workbook(path)
    return [sheet for name in book.sheet_names if (sheet := book.open_sheet(name, score))]


# The first that fits is taken.
FORMATS = (
    WORKBOOK := Format(lambda path, _: starts_with(path, WORKBOOK_STARTS), _open_workbook),
    METERING_JSON := Format(lambda _, name: suffix_of(name) == ".json", lambda path, _: [open_metering_json(path)]),
    GREEN_BUTTON := Format(lambda path, _: is_green_button(path), lambda path, _: [open_green_button(path)]),
    PARQUET := Format(lambda path, _: starts_with(path, PARQUET_START), lambda path, _: [open_parquet(path)]),
    DELIMITED := Format(lambda *_: True, lambda path, score: [open_delimited(path, score)]),
)


def format_of(path: Path, name: str, among: Iterable[Format] = FORMATS) -> Format:
    return next(each for each in among if each.fits(path, name))
