"""Which files each day rests on, and so which days need settling at all."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import lru_cache
from pathlib import Path

from assets.common.clock import DAY, days_between, month_end
from assets.common.code_version import code_version
from assets.common.extensions import refuse_code_in
from assets.common.problems import Problem, Refusal
from assets.common.sql import literal, parquet_rows
from assets.ingest.catalog import Catalog, InputFile
from assets.ingest.file_days import note_file_days
from assets.ingest.inbox import COMPUTED_PREFIX as COMPUTED_PREFIX
from assets.ingest.inbox import Entry, Listing, computed_entries, correction_label, list_inbox, tables_offered
from assets.ingest.inputs import DayPlan, Input, Plan
from assets.ingest.request import STAGES, Request
from assets.pipeline.stopped_schedules import stopped_schedules
from assets.reading import Table, day_in_name
from assets.store.home import Home
from assets.store.ledger.freshness import is_current
from assets.store.ledger.versions import check_format
from assets.store.ledger.views import connect
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import RowWith
from assets.tariff.other_days import tables_of_day_before
from assets.tariff.rulebooks import calendar_rulebook, known_rulebook, opening_day, parameter_value

REAL_TIME_PRICES = "real_time_prices"


def make_plan(home: Home, request: Request, meanwhile: Callable[[], object] | None = None) -> Plan:
    check_request(request)
    check_format(home)
    seen_at = datetime.now(UTC)
    listing = list_inbox(request.inbox, skip=home.outermost)
    files = read_needed_files(home, request, listing, Catalog(home, meanwhile))
    return plan_of(home, request, files, listing.problems, seen_at)


def plan_of(home: Home, request: Request, files: list[InputFile], problems: list[Problem], seen_at: datetime) -> Plan:
    inputs = numbered(files)
    problems_by_day: dict[date | None, list[Problem]] = defaultdict(list)
    for problem in problems + [problem for file in files for problem in _reaching(file)]:
        for day in problem.days or (None,):
            problems_by_day[day].append(problem)
    stopped = stopped_schedules(home, request, inputs)
    days, with_history = [], [item for item in inputs if all_datasets()[item.table.dataset].reads_history]
    datasets = {item.table.dataset for item in inputs}
    for day in request.days:
        needs_from = _needs_from(day, files)
        eve, wanted = day - DAY, _of_day_before(day, [item.table for item in inputs if item.touches(day, day)])
        has_eve = bool(wanted) and _can_be_read(eve, wanted, files)
        readers = frozenset(item.table.dataset for item in with_history if item.is_needed_for(needs_from, day))
        reach = DayPlan(day, needs_from, [], [], "", False, wanted if has_eve else frozenset(), has_eve, readers)
        spans = {name: reach.span_of(name) for name in datasets}
        needed = [item for item in inputs if item.touches(*spans[item.table.dataset])]
        found = [p for key in (None, *days_between(needs_from, day)) for p in problems_by_day[key]]
        fingerprint = _fingerprint(request, needed)
        has_error = any(problem.severity == "error" for problem in found)
        is_due = request.force or has_error or not is_current(home, day, fingerprint)
        # Rows that could not be read are missing for a cause that is told already.
        stops = () if has_error else tuple(stopped[day])
        told = [*dict.fromkeys(found), *(stop.warning for stop in stops)]
        days.append(DayPlan(day, needs_from, needed, told, fingerprint, is_due, wanted, has_eve, readers, stops))
    return Plan(request, seen_at, inputs, days)


def check_request(request: Request) -> None:
    refuse_code_in(request.inbox)
    calendar_rulebook(min(request.days))
    if request.rulebook:
        known_rulebook(request.rulebook)
    if request.stage not in (None, *STAGES):
        raise Refusal(f"There is no billing stage {request.stage!r}. Choose from {', '.join(STAGES)}.")
    for name, text in request.parameters.items():
        parameter_value(name, text)


def read_needed_files(home: Home, request: Request, listing: Listing, catalog: Catalog) -> list[InputFile]:
    """A price file says its day in its name, so those of other days need not be opened."""
    entries = listing.entries + computed_entries(home)
    catalog.sweep()
    asked = {None, *request.days}
    files = catalog.read_all([entry for entry in entries if day_in_name(entry.name) in asked])
    wanted = {each for day in request.days for each in days_between(_needs_from(day, files), day)}
    earlier = wanted - asked
    files += catalog.read_all([entry for entry in entries if day_in_name(entry.name) in earlier])
    priced = {(table.dataset, day) for file in files for table in file.tables if table.days for day in table.days}
    if any((name, day) not in priced for name in (REAL_TIME_PRICES, "day_ahead_prices") for day in wanted):
        # Several days may have been joined into one file under the first one's name.
        others = [e for e in entries if e.member is None and day_in_name(e.name) not in (None, *wanted)]
        files += catalog.read_all(others)
    done = {file.path for file in files}
    files += catalog.read_all([e for e in _prices_of_eves(request.days, files, entries) if e.path not in done])
    note_file_days(home, listing, files, catalog.hashes)
    return sorted(files, key=lambda file: file.path)


def _prices_of_eves(days: list[date], files: list[InputFile], entries: list[Entry]) -> list[Entry]:
    """The real-time files of each day before one that reads it, or else the last that it may be joined to."""
    own_tables: dict[date, list[Table]] = defaultdict(list)
    for table in (table for file in files for table in file.tables):
        for day in days if table.days is None else table.days:
            own_tables[day].append(table)
    eves = [day - DAY for day in days if _of_day_before(day, own_tables[day])]
    named: dict[date, list[Entry]] = defaultdict(list)
    for entry in entries if eves else ():
        if (named_day := day_in_name(entry.name)) and REAL_TIME_PRICES in tables_offered(entry.path, entry.layouts):
            named[named_day].append(entry)
    nearest = {max((day for day in named if day <= eve), default=eve) for eve in eves}
    return [entry for day in sorted(nearest) for entry in named[day]]


def _can_be_read(eve: date, wanted: frozenset[str], files: list[InputFile]) -> bool:
    """Real-time prices show that the inbox holds the day. A bad row may be the very one that runs on."""
    is_priced = any(t.dataset == REAL_TIME_PRICES and eve in (t.days or ()) for file in files for t in file.tables)
    is_spoilt = any(
        not wanted.isdisjoint([*tables_offered(file.path, file.layouts), *(table.dataset for table in file.tables)])
        for file in files
        if any(problem.severity == "error" and problem.touches(eve) for problem in file.problems)
    )
    return is_priced and not is_spoilt and eve >= opening_day()


def _needs_from(day: date, files: list[InputFile]) -> date:
    if day != month_end(day):
        return day
    tables = [table for file in files for table in file.tables if table.days is None or day in table.days]
    has_monthly_rule = any(
        dataset.needs_whole_month or _has_row(day, tables, dataset.needs_whole_month_with)
        for dataset in {all_datasets()[table.dataset] for table in tables}
    )
    return day.replace(day=1) if has_monthly_rule else day


def _of_day_before(day: date, tables: list[Table]) -> frozenset[str]:
    """What a day that has these tables reads of the one before."""
    reads = {table.dataset: all_datasets()[table.dataset].reads_day_before for table in tables}
    idle = {
        name for name, read in reads.items() if read and read.only_where and not _has_row(day, tables, read.only_where)
    }
    return tables_of_day_before(reads.keys() - idle)


def _has_row(day: date, tables: list[Table], wanted: RowWith | None) -> bool:
    since = day.replace(day=1) if wanted and wanted.in_month else day
    own = [table.parquet for table in tables if wanted and table.dataset == wanted.table]
    return any(first <= day and last >= since for path in own for first, last in _spans_with(path, wanted))


@lru_cache(maxsize=256)
def _spans_with(parsed: Path, wanted: RowWith) -> list[tuple[date, date]]:
    """A parsed file is named for its content, so the answer holds."""
    query = f"""
        select distinct coalesce(operating_day, date '{date.min}'), coalesce(last_day, date '{date.max}')
        from {parquet_rows([parsed])}
        where {wanted.column} {"is not null" if wanted.value is None else f"= {literal(wanted.value)}"}
    """
    with connect() as connection:
        return connection.execute(query).fetchall()


def _reaching(file: InputFile) -> list[Problem]:
    """A bad row also spoils the later days that look back at it."""
    lookback = max((all_datasets()[table.dataset].lookback_days for table in file.tables), default=0)
    return [
        replace(problem, days=tuple({day + DAY * n for day in problem.days for n in range(lookback + 1)}))
        for problem in file.problems
    ]


def numbered(files: list[InputFile]) -> list[Input]:
    labels = sorted({label for file in files if (label := correction_label(file.path)) is not None})
    layers = {None: 0} | {label: layer for layer, label in enumerate(labels, start=1)}
    tables = [(file, table) for file in files for table in file.tables]
    return [
        Input(file_id, file.path, file.sha256, layers[correction_label(file.path)], table, file.layouts)
        for file_id, (file, table) in enumerate(tables, start=1)
    ]


def _fingerprint(request: Request, inputs: list[Input]) -> str:
    options = [request.rulebook, request.parameters, request.estimate]
    files = [(item.label, item.sha256, item.layouts and item.layouts.text) for item in inputs]
    content = [code_version(), options, files]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
