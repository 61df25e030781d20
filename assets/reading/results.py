"""What reading gives, and the ways in which it fails."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from assets.common.problems import Problem


@dataclass(frozen=True)
class Understanding:
    """How a table was read, in words for people. What does not apply is empty."""

    unit: str = ""
    zone: str = ""
    step: str = ""
    left_out: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    # The layout that read it, by name, and the one that says the same as all that was declared or worked out.
    layout: str = ""
    declaration: str = ""


@dataclass(frozen=True)
class Table:
    dataset: str
    sheet: str | None
    parquet: Path
    rows: int
    # Every operating day that a row touches. None where rows hold for open ranges of days.
    days: tuple[date, ...] | None
    understanding: Understanding = Understanding()


@dataclass(frozen=True)
class Reading:
    tables: list[Table]
    problems: list[Problem]


class Unreadable(Exception):
    """No row of this file or sheet can be trusted."""

    def __init__(self, message: str, line: int | None = None, column: str | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class Unclear(Unreadable):
    """The file does not say what it holds, and a layout could."""


class Unnamed(Unclear):
    """Nothing says whose readings these are."""


class NoInput(Unreadable):
    """The file is sound but holds nothing that is settled, such as gas. It is passed over with a warning."""


class BadValue(ValueError):
    """One cell cannot be read. `day` is its operating day, where that much is clear."""

    def __init__(self, message: str, day: date | None = None) -> None:
        super().__init__(message)
        self.day = day


class NoSuchTime(BadValue):
    """The clock skips this time, or the day has no repeated hour. A full grid has a blank or a zero there."""


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")
