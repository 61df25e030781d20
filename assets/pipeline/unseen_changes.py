"""The published days whose rows in the inbox are not those that they were settled from, though no run has seen that.

Hashes tell which files differ, and only those are opened. Nothing is written.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, Literal

from assets.common.clock import DAY, days_between, month_end
from assets.common.extensions import per_extensions
from assets.common.problems import Problem
from assets.common.progress import log
from assets.ingest.archived import Item, ParsedFiles, as_item, content_of, file_label
from assets.ingest.catalog import InputFile
from assets.ingest.glance import Glance
from assets.ingest.inbox import correction_label
from assets.ingest.inputs import Input
from assets.pipeline.first_look import PRICED, PRICES
from assets.pipeline.plan import REAL_TIME_PRICES
from assets.pipeline.row_differences import Rows, Sides, differing_files
from assets.pipeline.staleness import furthest
from assets.reading import day_in_name
from assets.store.home import Home
from assets.store.ledger.freshness import confirmed_inputs
from assets.store.ledger.versions import Version, latest_version
from assets.store.ledger.views import connect
from assets.tariff.datasets import all_datasets
from assets.tariff.other_days import earliest_day_read, first_day_read

# Tables of files, by `content_of`.
Items = dict[tuple[Any, ...], Item]
SCHEDULES_AND_METERS = PRICED | {"revenue_meter"}


@dataclass(frozen=True, order=True)
class UnseenChange:
    file: str
    how: Literal["is new", "has changed", "is gone", "has an error"]
    # The day itself, or an earlier one that it rests on.
    changed_day: date


@dataclass(frozen=True)
class _Suspect:
    """A table whose files differ for one of the days that a published day reads."""

    day: date
    changed_day: date
    table: str
    old: Items
    new: Items
    # Whether rows that are gone count. They do not on a day that was cleared away.
    counts_losses: bool


class _Inbox:
    def __init__(self, files: list[InputFile]) -> None:
        self.items: Items = {}
        self.parquet: dict[tuple[Any, ...], Path] = {}
        self.by_day: dict[tuple[str, date | None], Items] = defaultdict(dict)
        self.paths = {file.path for file in files}
        for file in files:
            for table in file.tables:
                item = as_item(Input(0, file.path, file.sha256, 0, table, file.layouts))
                self.items[key := content_of(item)], self.parquet[key] = item, table.parquet
                for day in (None,) if table.days is None else table.days:
                    self.by_day[table.dataset, day][key] = item

    def on(self, table: str, day: date) -> Items:
        return self.by_day.get((table, None), {}) | self.by_day.get((table, day), {})

    def is_cleared(self, day: date, had: frozenset[str]) -> bool:
        """Whether all the day's prices have left, or all its schedules and meters. Corrections do not count."""
        return any(
            not any(correction_label(item["path"]) is None for name in kind for item in self.on(name, day).values())
            for kind in (PRICES, SCHEDULES_AND_METERS)
            if kind is PRICES or kind & had
        )


def unseen_changes(home: Home, inbox: Path, versions: list[Version]) -> dict[date, list[UnseenChange]]:
    if not versions or not inbox.is_dir():
        return {}
    inputs = {version.day: confirmed_inputs(home, version) for version in versions}
    used = {item["path"].rpartition("/")[2] for items in inputs.values() for item in items}
    with closing(Glance(home)) as glance:
        files, problems = glance.files(inbox, min(inputs) - furthest(), max(inputs), used)
        errors = [each for file in files for each in file.problems if each.severity == "error"]
        _warn_of_unknown_days([*problems, *errors])
        now, found = _Inbox(files), defaultdict(set)
        suspects = [each for day, items in inputs.items() for each in _suspects(now, day, items)]
        suspects = list(_not_seen_by_a_run(home, now, suspects))
        for day, change in _confirmed(home, glance, now, suspects, inputs) if suspects else ():
            found[day].add(change)
    for day, name in {(day, each.file or "") for each in errors for day in inputs.keys() & set(each.days)}:
        found[day] = {each for each in found[day] if each.file != name} | {UnseenChange(name, "has an error", day)}
    return {day: sorted(changes) for day, changes in found.items()}


def _warn_of_unknown_days(problems: list[Problem]) -> None:
    for problem in problems:
        if problem.severity == "error" and not problem.days:
            log.warning("warning: the next run will be refused: %s", str(problem).removeprefix("error: "))


def _suspects(now: _Inbox, day: date, items: list[Item]) -> Iterator[_Suspect]:
    old = {content_of(item): item for item in items}
    had = frozenset(item["dataset"] for item in items)
    gone: dict[str, Items] = defaultdict(dict)
    for key in old.keys() - now.items.keys():
        gone[old[key]["dataset"]][key] = old[key]
    is_cleared = cache(lambda each: now.is_cleared(each, had))
    for table, reach in _reaches(now, day, items, had).items():
        if is_cleared(day) and not all_datasets()[table].has_times:
            continue
        for changed_day in [day] if not reach or is_cleared(day) else days_between(day - DAY * reach, day):
            new = now.on(table, changed_day)
            if new.keys() - old.keys() or (table in gone and not is_cleared(changed_day)):
                kept = {key: item for key, item in new.items() if key in old}
                before = kept | {key: item for key, item in gone.get(table, {}).items() if _may_hold(item, changed_day)}
                if before.keys() != new.keys():
                    yield _Suspect(day, changed_day, table, before, new, not is_cleared(changed_day))


def _may_hold(item: Item, day: date) -> bool:
    """A price file may have later days joined to it, but no earlier ones."""
    return (day_in_name(item["path"].rpartition("/")[2]) or day) <= day


def _reaches(now: _Inbox, day: date, items: list[Item], had: frozenset[str]) -> dict[str, int]:
    """How many days back the day reads each table."""
    if not now.on(REAL_TIME_PRICES, day - DAY):  # A run would not read the day before.
        had = frozenset(name for name in had & all_datasets().keys() if not all_datasets()[name].reads_day_before)
    if day != month_end(day):
        return _reaches_on(date(2024, 1, 15), had, False)  # They are the same for all such days.
    named = (day_in_name(item["path"].rpartition("/")[2]) for item in items if item["dataset"] == "day_ahead_prices")
    return _reaches_on(day, had, len(set(named)) > 1)


@per_extensions
def _reaches_on(day: date, had: frozenset[str], has_read_its_month: bool) -> dict[str, int]:
    first_read = earliest_day_read if has_read_its_month else first_day_read
    return {name: (day - first_read(name, day, had)).days for name in all_datasets()}


def _not_seen_by_a_run(home: Home, now: _Inbox, suspects: list[_Suspect]) -> Iterator[_Suspect]:
    """A run of an earlier day has marked the days that rest on it. Those others may differ only by newer code."""

    @cache
    def settled_from(day: date) -> Items | None:
        version = latest_version(home, day)
        return {content_of(item): item for item in confirmed_inputs(home, version)} if version else None

    for each in suspects:
        theirs = settled_from(each.changed_day) if each.changed_day < each.day else None
        own = {key for key, item in (theirs or {}).items() if item["dataset"] == each.table}
        if theirs is None or not each.new.keys() <= own <= now.items.keys():
            yield each


def _confirmed(
    home: Home, glance: Glance, now: _Inbox, suspects: list[_Suspect], inputs: dict[date, list[Item]]
) -> Iterator[tuple[date, UnseenChange]]:
    with closing(ParsedFiles(home)) as archived, connect() as connection:
        known: dict[tuple[Any, ...], Rows | None] = {}
        present = list(now.items.values())

        def rows_of(items: Items, among: list[Item]) -> dict[Rows | None, Item]:
            for key in items.keys() - known.keys():
                fresh = now.parquet.get(key)
                parquet = fresh if fresh and glance.is_fresh(fresh) else archived.parquet(items[key], among) or fresh
                known[key] = Rows(parquet, correction_label(items[key]["path"])) if parquet else None
            return {known[key]: item for key, item in items.items()}

        for table in {each.table for each in suspects}:
            sides = [
                (each, rows_of(each.old, inputs[each.day]), rows_of(each.new, present))
                for each in suspects
                if each.table == table
            ]
            pairs = [Sides(each.changed_day, _readable(old), _readable(new)) for each, old, new in sides]
            differing = differing_files(connection, all_datasets()[table], set(pairs))
            for (each, old, new), pair in zip(sides, pairs, strict=True):
                # Where the archive has lost an old file, nothing can show that its rows are still there.
                for rows in {*differing.get(pair, ()), *[None] * (None in old)}:
                    if rows in new or each.counts_losses:
                        item = (old | new)[rows]
                        how = _how(item["path"], now, inputs[each.day])
                        yield each.day, UnseenChange(file_label(item), how, each.changed_day)


def _readable(files: Iterable[Rows | None]) -> frozenset[Rows]:
    return frozenset(filter(None, files))


def _how(path: str, now: _Inbox, old: list[Item]) -> Literal["is new", "has changed", "is gone"]:
    if path not in now.paths:
        return "is gone"
    return "has changed" if any(item["path"] == path for item in old) else "is new"
