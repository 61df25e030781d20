"""NYISO's public load, weather, fuel and offer files in a market folder, daily or in a month's zip."""

import csv
import io
import math
import re
import zipfile
import zlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone
from functools import lru_cache
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, Generic, TypeVar

from assets.common.clock import EASTERN, month_end
from assets.common.problems import Refusal
from assets.ingest.inbox import BID_FILE_STEM, Entry, correction_label
from assets.reading import is_clutter
from assets.reading.limits import MAX_LINE_BYTES
from assets.tariff.seeds import read_seed

LOAD, WEATHER, FUEL_MIX, OFFERS, NYISO_FORECAST = "palIntegrated", "lfweather", "rtfuelmix", BID_FILE_STEM, "isolf"
STEMS = (LOAD, WEATHER, FUEL_MIX, OFFERS, NYISO_FORECAST)
AGAIN = "Download it again."
# A month of offers, the largest, is an eighth of this.
MAX_BYTES = 1024**3
MAX_MW = 1e6
OFFSETS = {"EST": timezone(timedelta(hours=-5)), "EDT": timezone(timedelta(hours=-4))}
STAMP_FORMATS = ("%m/%d/%Y %H:%M:%S", "%m/%d/%Y %H:%M", "%m/%d/%Y", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M", "%Y-%m-%d")
OLD_HEADERS = {"gen mwh": "gen mw"}
BLANKS = ("", "null")

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


def is_nyiso_history(name: str) -> bool:
    return any(stem.lower() in name.lower() for stem in STEMS)


def named_day(name: str) -> date | None:
    try:
        return date.fromisoformat(re.findall(r"(?<![0-9])(?:19|20)[0-9]{6}(?![0-9])", name)[0])
    except (IndexError, ValueError):
        return None


def visible_files(folder: Path) -> list[Entry]:
    paths = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    return [Entry(path, folder / path) for path in paths if not is_clutter(PurePosixPath(path))]


def find(folder: Path, stem: str, first: date = date.min, last: date = date.max) -> Iterator[Entry]:
    """The files that, by their names, may hold those days. One that is named for a later day is never opened."""

    def may_hold(name: str) -> bool:
        day = named_day(name)
        return day is None or (day <= last and first <= (month_end(day) if day.day == 1 else day))

    for entry in visible_files(folder):
        suffix, is_named = entry.location.suffix.lower(), stem.lower() in entry.name.lower()
        if suffix == ".csv" and is_named and may_hold(entry.name):
            yield entry
        elif suffix == ".zip" and (is_named or not is_nyiso_history(entry.name)) and may_hold(entry.name):
            with _naming_a_broken_zip(entry), zipfile.ZipFile(entry.location) as zipped:
                members = sorted(map(PurePosixPath, zipped.namelist()))
            for member in members:
                is_wanted = stem.lower() in member.name.lower() and member.suffix.lower() == ".csv"
                if is_wanted and not is_clutter(member) and may_hold(member.name):
                    yield Entry(f"{entry.path}/{member}", entry.location, str(member))


@contextmanager
def _naming_a_broken_zip(entry: Entry) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError):
        raise Refusal(f"{entry.path} is cut off or is no zip. {AGAIN}") from None


@contextmanager
def opened(entry: Entry) -> Iterator[IO[bytes]]:
    with _naming_a_broken_zip(entry) if entry.member else nullcontext(), entry.opened() as file:
        yield file


@dataclass(slots=True)
class Row:
    """The wanted cells of one line. Each way of reading a cell refuses it by file, line and column."""

    file: str
    line: int
    cells: dict[str, str]

    def refusal(self, column: str, wanted: str) -> Refusal:
        place = f"{self.file}, line {self.line}, column {column}"
        return Refusal(f"{place}: {self.cells[column][:40]!r} is not {wanted}. {AGAIN}")

    def number(self, column: str) -> float:
        """NaN for a blank, which NYISO may also write as `null`."""
        if self.cells[column].lower() in BLANKS:
            return math.nan
        try:
            value = float(self.cells[column])
        except ValueError:
            raise self.refusal(column, "a number") from None
        if not abs(value) < MAX_MW:
            raise self.refusal(column, "a possible value")
        return value

    def day(self, column: str) -> date:
        if (clock := _clock(self.cells[column])) is None:
            raise self.refusal(column, "a date like 12/31/2019")
        return clock.date()

    def moment(self) -> datetime:
        if (moment := _moment(self.cells["Time Stamp"], self.cells["Time Zone"])) is None:
            raise self.refusal("Time Stamp", f"a time of New York in the Time Zone {self.cells['Time Zone'][:9]!r}")
        return moment


@lru_cache(maxsize=1024)
def _clock(text: str) -> datetime | None:
    for layout in STAMP_FORMATS:
        try:
            clock = datetime.strptime(text, layout)
        except ValueError:
            continue
        return clock if 1990 <= clock.year < 2200 else None
    return None


@lru_cache(maxsize=1024)
def _moment(text: str, zone: str) -> datetime | None:
    if (clock := _clock(text)) is None or zone.upper() not in OFFSETS:
        return None
    moment = clock.replace(tzinfo=OFFSETS[zone.upper()]).astimezone(UTC)
    # A stamp that ends the last interval before a clock change may still be on the old clock.
    is_eastern = any((moment - timedelta(seconds=back)).astimezone(EASTERN).tzname() == zone.upper() for back in (0, 1))
    return moment if is_eastern else None


def rows_of(entry: Entry, columns: Sequence[str], may_matter: Callable[[str], object] = bool) -> Iterator[Row]:
    """A line for which `may_matter` is false is not parsed."""
    text = _lines(entry)
    first = next(text, "")
    # A last line with no line break is always parsed, to see whether the file was cut off.
    kept = (line if may_matter(line) or not line.endswith("\n") else "" for line in text)
    lines = csv.reader(chain([first], kept), delimiter=max(",;\t", key=first.count))
    try:
        header = [OLD_HEADERS.get(name, name) for name in (cell.strip().lower() for cell in next(lines))]
        if absent := [column for column in columns if column.lower() not in header]:
            raise Refusal(f"{entry.path}, line 1: it has no column {absent[0]!r}. {AGAIN}")
        places = {column: header.index(column.lower()) for column in columns}
        width = max(place for place, name in enumerate(header, 1) if name)
        for cells in lines:
            if not "".join(cells).strip(" \x1a") or cells[0].strip("\ufeff ").lower() == header[0]:
                continue
            if len(cells) < width:
                raise csv.Error
            yield Row(entry.path, lines.line_num, {column: cells[place].strip() for column, place in places.items()})
    except csv.Error:
        raise Refusal(f"{entry.path}, line {lines.line_num}: it is cut off or damaged. {AGAIN}") from None


def _lines(entry: Entry) -> Iterator[str]:
    with opened(entry) as file:
        encoding = "utf-16" if file.read(2) in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        file.seek(0)
        text, size = io.TextIOWrapper(file, encoding, errors="replace"), 0
        while line := text.readline(MAX_LINE_BYTES):
            if (size := size + len(line)) > MAX_BYTES or len(line) == MAX_LINE_BYTES:
                raise Refusal(f"{entry.path} is past {MAX_BYTES:,} bytes in all or {MAX_LINE_BYTES:,} in a line.")
            yield line


class Agreed(Generic[Key, Value]):
    """As in the inbox: equal rows count once, the last correction wins, and other rows must agree."""

    def __init__(self) -> None:
        self._by_label: dict[str | None, dict[Key, tuple[Value, str, int]]] = {}
        self._label_of = lru_cache(maxsize=None)(correction_label)

    def add(self, key: Key, value: Value, row: Row) -> None:
        rows = self._by_label.setdefault(self._label_of(row.file), {})
        known, file, line = rows.setdefault(key, (value, row.file, row.line))
        if known is not value and repr(known) != repr(value):  # NaN equals nothing, but reads the same.
            raise Refusal(
                f"{row.file}, line {row.line} disagrees with {file}, line {line}. "
                "Remove one, or move the right one under corrections/<label>/."
            )

    def values(self) -> dict[Key, Value]:
        labels = sorted(self._by_label, key=lambda label: (label is not None, label))
        return {key: value for label in labels for key, (value, _, _) in self._by_label[label].items()}


def load_zones() -> dict[str, str]:
    """The names of zones A to K, by PTID."""
    return {row["ptid"]: row["zone_name"] for row in read_seed("locations") if len(row["zone"]) == 1}


def read_load(folder: Path, first: date, last: date) -> dict[tuple[datetime, str], float]:
    """MW by hour and zone name. A blank is left out."""
    load: Agreed[tuple[datetime, str], float] = Agreed()
    zones = load_zones()
    for entry in find(folder, LOAD, first, last):
        for row in rows_of(entry, ("Time Stamp", "Time Zone", "PTID", "Integrated Load")):
            hour = row.moment()
            if not first <= hour.astimezone(EASTERN).date() <= last:
                continue
            if hour.minute or hour.second:
                raise row.refusal("Time Stamp", "the beginning of an hour")
            if row.cells["PTID"] not in zones:
                raise row.refusal("PTID", "one of the eleven zones")
            if not math.isnan(mw := row.number("Integrated Load")):
                load.add((hour, zones[row.cells["PTID"]]), mw, row)
    return load.values()
