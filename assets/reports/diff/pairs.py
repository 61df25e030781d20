"""Which two versions of each day `diff` compares."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from assets.common.problems import Refusal
from assets.common.sql import Connection
from assets.reports.as_of import Then, check_order, some_versions_then, versions_then
from assets.store.home import Home
from assets.store.ledger.adjustments import moves_its_book
from assets.store.ledger.versions import ISO, Version, in_book, versions_of
from assets.store.ledger.views import connect

Pair = tuple[Version, Version]


@dataclass(frozen=True)
class Compared:
    pairs: list[Pair] = field(default_factory=list)
    # The versions of days that had none at `since`.
    new_days: list[Version] = field(default_factory=list)
    # The days that have the same version as at `since`.
    unchanged: list[date] = field(default_factory=list)
    # The versions that a plain diff looked back past, since they moved no line of its book.
    passed_over: list[Version] = field(default_factory=list)

    @property
    def days(self) -> set[date]:
        return {*(new.day for _, new in self.pairs), *(each.day for each in self.new_days), *self.unchanged}


def compared(
    home: Home,
    first: date | None,
    last: date | None,
    old: int | None = None,
    new: int | None = None,
    since: Then | None = None,
    as_of: Then | None = None,
    book: str = ISO,
) -> Compared:
    """A side is named by a number or by a time. With neither, the new side is the latest version."""
    _refuse_conflicts(old, new, since, as_of)
    latest = in_book(some_versions_then(home, first, last, as_of), book)
    history = {each.day: {one.number: one for one in in_book(versions_of(home, each.day), book)} for each in latest}
    for number in (old, new):
        if number and all(number not in versions for versions in history.values()):
            raise Refusal(f"None of these days has a version {number}. `nysettle versions` lists them.")
    ends = [versions[new] for versions in history.values() if new in versions] if new else latest
    if since:
        starts = in_book(versions_then(home, first, last, since), book)
        if as_of:
            _refuse_going_back(starts, ends, since, as_of)
        return _since({each.day: each for each in starts}, ends)
    found = Compared()
    with connect() as connection:
        for end in ends:
            versions = history[end.day]
            chain = [each for number, each in versions.items() if number <= end.number]
            while not (old or new) and len(chain) > 1 and _repeats(connection, *chain[-2:]):
                found.passed_over.append(chain.pop())
            start = versions.get(old) if old else next(iter(chain[-2:-1]), None)
            if start and start != chain[-1]:
                found.pairs.append((start, chain[-1]))
    return found


def _repeats(connection: Connection, old: Version, new: Version) -> bool:
    """Nothing is known of that where a version between them, or a file, is lost."""
    files = old.table("lines_by_hour"), new.table("lines_by_hour")
    return new.number == old.number + 1 and all(map(Path.exists, files)) and not moves_its_book(connection, old, new)


def _refuse_conflicts(old: int | None, new: int | None, since: Then | None, as_of: Then | None) -> None:
    if old is not None and old == new:
        raise Refusal(f"--old and --new are both {old}. Name two versions.")
    if since and old is not None:
        raise Refusal("--since and --old both say what to compare from. Give one of the two.")
    if as_of and new is not None:
        raise Refusal("--as-of and --new both say what to compare to. Give one of the two.")
    check_order(since, as_of)


def _refuse_going_back(starts: list[Version], ends: list[Version], since: Then, as_of: Then) -> None:
    """What an invoice billed can tell the order where the clock cannot."""
    numbers = {each.day: each.number for each in ends}
    for start in starts:
        if start.number > numbers.get(start.day, 0):
            raise Refusal(
                f"--since, {since.text}, is later than --as-of, {as_of.text}: only the first has version "
                f"{start.number} of {start.day}."
            )


def _since(starts: dict[date, Version], ends: list[Version]) -> Compared:
    return Compared(
        pairs=[(starts[end.day], end) for end in ends if starts.get(end.day, end) != end],
        new_days=[end for end in ends if end.day not in starts],
        unchanged=[end.day for end in ends if starts.get(end.day) == end],
    )
