"""What has been read from the ledger, so that it need not be read again.

A version never changes, so its digests hold for good. Any other answer holds until the ledger's stamp changes.
"""

import tempfile
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from itertools import count
from typing import Any, TypeVar

from assets.common.sql import Connection, insert_rows, literal
from assets.reports.browse.stamps import ledger_stamp
from assets.store.home import Home
from assets.store.ledger.verify import refusing_faults
from assets.store.ledger.versions import Version
from assets.store.ledger.views import connect

MEMORY_LIMIT = "1GB"
MOST_ANSWERS = 128
MOST_BATCH_DAYS, MOST_BATCH_BYTES = 31, 100_000_000

# What one digest is of: a version, or an old and a new one of a day.
Unit = tuple[Version, ...]
Answer = TypeVar("Answer")


@dataclass(frozen=True, eq=False)
class Digest:
    # The columns of each of its tables. Every row is of an `operating_day`.
    tables: dict[str, str]
    # Given units of different days, a connection on which those tables can be read.
    opened: Callable[[Home, list[Unit]], AbstractContextManager[Connection]]


class Shelf:
    def __init__(self, home: Home) -> None:
        self.home = home
        self._spill = tempfile.TemporaryDirectory(prefix="nysettle-site-")
        self._database = connect()
        self._database.execute(f"set memory_limit = '{MEMORY_LIMIT}'; set temp_directory = {literal(self._spill.name)}")
        self._numbers = count()
        self._kept: dict[Hashable, int] = {}
        self._answers: OrderedDict[Hashable, Any] = OrderedDict()
        self._locks: dict[Digest, threading.Lock] = {}
        self._lock = threading.Lock()

    def close(self) -> None:
        self._database.close()
        self._spill.cleanup()

    @contextmanager
    def reading(self) -> Iterator["Reading"]:
        """For one question, on one thread. A file that is damaged or cannot be read is a Refusal."""
        with refusing_faults(lambda: self.home), self._cursor() as connection:
            yield Reading(self, connection, ledger_stamp(self.home))

    def remembered(self, key: Hashable, work_out: Callable[[], Answer]) -> Answer:
        with self._lock:
            if key in self._answers:
                self._answers.move_to_end(key)
                return self._answers[key]
        answer = work_out()
        with self._lock:
            self._answers[key] = answer
            if len(self._answers) > MOST_ANSWERS:
                self._answers.popitem(last=False)
        return answer

    def keep(self, digest: Digest, units: Sequence[Unit]) -> list[int]:
        """The number under which each unit's rows are kept. Those that are new are read now."""
        with self._lock:
            if digest not in self._locks:
                with self._cursor() as connection:
                    for name, columns in digest.tables.items():
                        connection.execute(f"create table kept_{name} (kept integer, operating_day date, {columns})")
                self._locks[digest] = threading.Lock()
        keys = {unit: (digest, *map(_identity, unit)) for unit in units}
        for batch in _batches([unit for unit, key in keys.items() if key not in self._kept]):
            with self._locks[digest]:
                if new := {unit: next(self._numbers) for unit in batch if keys[unit] not in self._kept}:
                    self._read(digest, new)
                    self._kept |= {keys[unit]: number for unit, number in new.items()}
        return [self._kept[key] for key in keys.values()]

    def _read(self, digest: Digest, numbers: dict[Unit, int]) -> None:
        """Rows of a batch that fails half-way are under numbers that nobody is given."""
        with digest.opened(self.home, list(numbers)) as source, self._cursor() as connection:
            connection.execute("create temp table batch (operating_day date, kept integer)")
            insert_rows(connection, "batch", [(unit[0].day, number) for unit, number in numbers.items()])
            for name in digest.tables:
                columns = ", ".join(connection.sql(f"select * exclude (kept) from kept_{name}").columns)
                connection.register("given", source.sql(f"select {columns} from {name}").to_arrow_table())
                # In order, so that a question about one day passes over the others' rows.
                rows = "from given inner join batch using (operating_day) order by kept"
                connection.execute(f"insert into kept_{name} by name {rows}")

    def _cursor(self) -> Connection:
        return self._database.cursor().execute("set TimeZone = 'UTC'")


@dataclass(frozen=True)
class Reading:
    shelf: Shelf
    # Its own temporary views and tables, over what the shelf keeps.
    connection: Connection
    stamp: int

    @property
    def home(self) -> Home:
        return self.shelf.home

    def remembered(self, key: Hashable, work_out: Callable[[], Answer]) -> Answer:
        """The answer is shared, so it must not be changed. Nor should it hold a Version, with its large manifest."""
        return self.shelf.remembered((self.stamp, key), work_out)

    def kept(self, digest: Digest, units: Sequence[Unit]) -> dict[str, str]:
        """A query of each of the digest's tables, for these units."""
        numbers = sorted(self.shelf.keep(digest, units))
        chosen = f"kept between {numbers[0]} and {numbers[-1]}" if numbers else "false"
        if numbers and len(numbers) <= numbers[-1] - numbers[0]:
            chosen += f" and kept in {tuple(numbers)}"
        return {name: f"(select * exclude (kept) from kept_{name} where {chosen})" for name in digest.tables}


def each_of(versions: Sequence[Version]) -> list[Unit]:
    return [(version,) for version in versions]


def _identity(version: Version) -> Hashable:
    """A home that is made again has other versions of the same numbers, and a lost file changes its folder's time."""
    facts = version.folder.stat()
    return version.day, version.number, facts.st_ino, facts.st_ctime_ns


def _batches(units: list[Unit]) -> Iterator[list[Unit]]:
    batch: dict[Any, Unit] = {}
    size_bytes = 0
    for unit in units:
        if unit[0].day in batch or len(batch) == MOST_BATCH_DAYS or size_bytes > MOST_BATCH_BYTES:
            yield list(batch.values())
            batch, size_bytes = {}, 0
        batch[unit[0].day] = unit
        size_bytes += sum(path.stat().st_size for path in unit[-1].folder.iterdir())
    if batch:
        yield list(batch.values())
