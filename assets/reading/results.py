"""What reading gives, and the two ways in which it fails."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from assets.common.problems import Problem


@dataclass(frozen=True)
class Table:
    dataset: str
    sheet: str | None
    parquet: Path
    rows: int
    # Every operating day that a row touches. None where rows hold for open ranges of days.
    days: tuple[date, ...] | None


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


class BadValue(ValueError):
    """One cell cannot be read. `day` is its operating day, where that much is clear."""

    def __init__(self, message: str, day: date | None = None) -> None:
        super().__init__(message)
        self.day = day


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")
