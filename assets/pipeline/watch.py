"""Which days the inbox has moved away from, for the sensor. Only files count here, never the code's version."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any

from assets.common.clock import DAY
from assets.common.sql import column, parquet_rows
from assets.ingest.archived import Item, as_item, layout_text
from assets.ingest.catalog import Catalog
from assets.ingest.inbox import list_inbox
from assets.ingest.inputs import DayPlan
from assets.ingest.request import Request
from assets.pipeline.plan import make_plan
from assets.pipeline.unattended import days_under, reasons_to_wait
from assets.reading import day_in_name
from assets.store.home import Home
from assets.store.ledger.freshness import last_confirmation
from assets.store.ledger.versions import Version, latest_version, published_days
from assets.store.ledger.views import connect
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import SUPPLIER_KINDS
from assets.tariff.seeds import read_seed

METERS = {"meter", "revenue_meter"}


@dataclass(frozen=True)
class Options:
    rulebook: str | None = None
    estimate: bool = False


@dataclass(frozen=True)
class Range:
    first: date
    last: date
    options: Options


def inbox_stamp(home: Home, inbox: Path) -> str:
    """Changes whenever a file is added, removed or written to. No file is read."""
    listing = list_inbox(inbox, skip=home.outermost)
    stamps: list[Any] = [str(inbox), [str(problem) for problem in listing.problems if problem.severity == "error"]]
    stamps += [listing.layouts.source.hex()] * bool(listing.layouts.source)
    for path in sorted({*(entry.location for entry in listing.entries), *home.computed_inputs.glob("*.csv")}):
        status = path.stat()
        stamps.append([str(path), status.st_size, status.st_mtime_ns, status.st_ctime_ns])
    return _digest(stamps)


def watched_days(home: Home, inbox: Path, today: date) -> tuple[list[date], bool]:
    """The days that are published or that the participant's files cover, and whether it schedules day-ahead."""
    entries = [entry for entry in list_inbox(inbox, skip=home.outermost).entries if not day_in_name(entry.name)]
    tables = [table for file in Catalog(home).read_all(entries) for table in file.tables]
    covered = {day for table in tables if _is_participants_series(table.dataset) and table.days for day in table.days}
    opened = min(date.fromisoformat(row["first_day"]) for row in read_seed("rulebook_calendar"))
    days = sorted(day for day in covered.union(published_days(home)) if opened <= day < today)
    return days, any(table.dataset == "day_ahead_schedules" for table in tables)


def touched_ranges(
    home: Home,
    inbox: Path,
    days: list[date],
    schedules_day_ahead: bool,
    launched: dict[str, str],
    waiting: dict[date, str] | None = None,
) -> tuple[list[Range], dict[str, str]]:
    """The runs to launch, and `launched` brought up to date.

    `launched` has the files with which a day was last tried, until the ledger shows the same. It is what keeps a
    refused day, or one whose lines did not change, from being tried again and again. A day that would lose
    something is not launched; `waiting` gets the reason.
    """
    launched, touched, waiting = dict(launched), {}, {} if waiting is None else waiting
    changed: list[tuple[DayPlan, Options]] = []
    versions = {day: latest_version(home, day) for day in days}
    groups: dict[Options, list[date]] = defaultdict(list)
    for day, version in versions.items():
        groups[options_of(version)].append(day)
    for options, own in groups.items():
        for plan in make_plan(home, Request(inbox, own, options.rulebook, estimate=options.estimate)).days:
            version, key, now = versions[plan.day], plan.day.isoformat(), _signature_of_plan(plan)
            published = _signature_of_version(version) if version else None
            if now == launched.get(key, published):
                if now == published:
                    launched.pop(key, None)
            elif _has_files(plan) if version else _is_complete(plan, schedules_day_ahead):
                # A run from the command line may have seen these files first. One of ours may still be on its way.
                if plan.is_due or key in launched:
                    changed.append((plan, options))
                else:
                    launched[key] = now
    waiting |= reasons_to_wait(home, [plan for plan, _ in changed])
    losing = set(waiting)
    for plan, options in changed:
        if earlier := losing.intersection(days_under(plan)):
            waiting.setdefault(plan.day, f"the bill rests on {min(earlier)}, which waits.")
        if plan.day not in waiting:
            touched[plan.day], launched[plan.day.isoformat()] = options, _signature_of_plan(plan)
    return ranges_of(touched), launched


def is_settled_since(home: Home, day: date, moment: datetime) -> bool:
    """Whether a run that read the inbox after this moment has published the day, or found it right."""
    version = latest_version(home, day)
    return version is not None and datetime.fromisoformat(last_confirmation(home, version)["inputs_seen_at"]) > moment


def options_of(version: Version | None) -> Options:
    """Once every meter has arrived, one that goes missing is an error again."""
    if version is None:
        return Options()
    return Options(version.manifest["options"]["rulebook"], version.manifest["is_estimate"])


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]


def _signature_of_plan(plan: DayPlan) -> str:
    errors = sorted(str(problem) for problem in plan.problems if problem.severity == "error")
    return _digest([_files(map(as_item, plan.inputs)), errors])


def _signature_of_version(version: Version) -> str:
    return _digest([_files(version.manifest["inputs"]), []])


def _files(items: Iterable[Item]) -> list[tuple[str, ...]]:
    return sorted({(item["path"], item["sha256"], *filter(None, [layout_text(item)])) for item in items})


def _is_participants_series(dataset: str) -> bool:
    return all_datasets()[dataset].has_times and not all_datasets()[dataset].nyiso


def _tables_of(plan: DayPlan) -> set[str]:
    return {item.table.dataset for item in plan.inputs if item.touches(plan.day, plan.day)}


def _has_files(plan: DayPlan) -> bool:
    """A day whose prices, schedules and meters have all been cleared away is done with, not withdrawn."""
    return any(all_datasets()[name].has_times for name in _tables_of(plan))


def _is_complete(plan: DayPlan, schedules_day_ahead: bool) -> bool:
    """Whether each kind of file is there. The run's checks say whether each row is."""
    tables = _tables_of(plan)
    needed = {"resources", "real_time_prices", "day_ahead_prices", *["day_ahead_schedules"] * schedules_day_ahead}
    if not needed <= tables:
        return False
    if tables & METERS and "real_time_schedules" in tables:
        return True
    registers = parquet_rows(item.table.parquet for item in plan.inputs if item.table.dataset == "resources")
    with connect() as connection:
        query = f"""
            select kind from {registers}
            where coalesce(operating_day <= $day, true) and coalesce(last_day >= $day, true)
        """
        kinds = set(column(connection, query, {"day": plan.day}))
    return bool(kinds) and kinds.isdisjoint(SUPPLIER_KINDS) and ("load" not in kinds or bool(tables & METERS))


def ranges_of(touched: dict[date, Options]) -> list[Range]:
    ranges: list[Range] = []
    for day, options in sorted(touched.items()):
        is_joined = bool(ranges) and (ranges[-1].last + DAY, ranges[-1].options) == (day, options)
        ranges.append(Range(ranges.pop().first if is_joined else day, day, options))
    return ranges
