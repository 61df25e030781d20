"""Which of a table's old and new files hold rows of a day that the other side lacks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from assets.common.sql import Connection, insert_rows, literal, parquet_rows
from assets.tariff.datasets.model import Dataset

# They bound the memory and the length of one query.
ROWS_AT_ONCE, FILES_AT_ONCE = 2_000_000, 50


@dataclass(frozen=True)
class Rows:
    parquet: Path
    # Its correction's label, if it is one.
    layer: str | None


@dataclass(frozen=True)
class Sides:
    day: date
    old: frozenset[Rows]
    new: frozenset[Rows]


def differing_files(connection: Connection, dataset: Dataset, compared: set[Sides]) -> dict[Sides, set[Rows]]:
    """The order of rows, their repeats, and how they are shared among files make no difference."""
    sums = _sums(connection, dataset, _days_by_file([(each.day, each.old ^ each.new) for each in compared]))

    def total(day: date, files: frozenset[Rows]) -> list[int]:
        return [sum(sums.get((file, day), (0, 0))[index] for file in files) for index in (0, 1)]

    # Most files that change have only grown by other days. Their sums show that, without holding any rows.
    totals = {each: (total(each.day, each.old - each.new), total(each.day, each.new - each.old)) for each in compared}
    doubtful = {each: old[0] + new[0] for each, (old, new) in totals.items() if old != new}
    found: dict[Sides, set[Rows]] = {}
    for batch in _batches(doubtful):
        found |= _compare(connection, dataset, batch)
    return found


def _batches(counts: dict[Sides, int]) -> Iterator[list[Sides]]:
    batch: list[Sides] = []
    rows = 0
    for sides in sorted(counts, key=lambda each: each.day):
        batch.append(sides)
        if (rows := rows + counts[sides]) > ROWS_AT_ONCE or len(batch) == FILES_AT_ONCE:
            yield batch
            batch, rows = [], 0
    if batch:
        yield batch


def _days_by_file(wanted: list[tuple[date, frozenset[Rows]]]) -> dict[Rows, list[date]]:
    days = defaultdict(list)
    for day, files in wanted:
        for file in files:
            days[file].append(day)
    return days


def _hashed(dataset: Dataset, days: dict[Rows, list[date]]) -> str:
    """A query of each row's hash, once for each of its days. `file` counts the keys of `days`."""
    values = [f'"{each.name}"' for each in dataset.columns if each.name != "price_version"]
    columns = ", ".join([*values, *["starts_at", "ends_at"] * dataset.has_times])
    return " union all ".join(
        f"""
        select {number} as file, hash({literal(file.layer)}::varchar, {columns}) as row_hash,
            date '{first}' + unnest(range(
                greatest(operating_day, date '{first}') - date '{first}',
                least(last_day, date '{last}') - date '{first}' + 1
            ))::integer as day
        from {parquet_rows([file.parquet])}
        where (operating_day <= '{last}' or operating_day is null) and (last_day >= '{first}' or last_day is null)
        """
        for number, (file, own) in enumerate(days.items())
        for first, last in [(min(own), max(own))]
    )


def _sums(
    connection: Connection, dataset: Dataset, days: dict[Rows, list[date]]
) -> dict[tuple[Rows, date], tuple[int, int]]:
    """How many rows each file has on each day, and the sum of their hashes."""
    sums: dict[tuple[Rows, date], tuple[int, int]] = {}
    every = list(days)
    for files in (every[start : start + FILES_AT_ONCE] for start in range(0, len(every), FILES_AT_ONCE)):
        rows = _hashed(dataset, {file: days[file] for file in files})
        found = connection.execute(f"select file, day, count(*), sum(row_hash) from ({rows}) group by all").fetchall()
        sums |= {(files[number], day): (count, total) for number, day, count, total in found}
    return sums


def _compare(connection: Connection, dataset: Dataset, batch: list[Sides]) -> dict[Sides, set[Rows]]:
    days = _days_by_file([(each.day, each.old | each.new) for each in batch])
    files, numbers = list(days), {file: number for number, file in enumerate(days)}
    connection.execute("create or replace table sides (pair integer, day date, file integer, is_new boolean)")
    members = [
        (pair, each.day, numbers[file], is_new)
        for pair, each in enumerate(batch)
        for is_new, side in ((False, each.old), (True, each.new))
        for file in side
    ]
    insert_rows(connection, "sides", members)
    found = defaultdict(set)
    for pair, number in connection.execute(f"""
        select distinct pair, file from (
            select pair, min(file) as file from ({_hashed(dataset, days)}) inner join sides using (file, day)
            group by pair, row_hash having bool_and(is_new) = bool_or(is_new)
        )
    """).fetchall():
        found[batch[pair]].add(files[number])
    return found
