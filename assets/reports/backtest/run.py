"""A backtest's steps, in order. All that can be refused is, before the first day is cleared."""

import time
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import numpy as np

from assets.clearing.market.faults import MOST_PROBLEMS_TOLD, BadMarket
from assets.clearing.market.spans import HOUR
from assets.clearing.model.problem import Infeasible
from assets.clearing.model.solver import SolverFailed
from assets.clearing.price_taker.folder import REGISTERED, RULES, UnitFolder
from assets.clearing.price_taker.hindsight import in_hindsight, refuse_unless_one_program
from assets.clearing.price_taker.tables import registered_tables, traded_tables
from assets.clearing.price_taker.trading import Traded, as_bid
from assets.clearing.price_taker.unit import Unit, read_unit
from assets.common.files import draft_in, sweep_drafts
from assets.common.problems import Problem, Refusal
from assets.common.progress import log, stage
from assets.ingest.catalog import InputFile
from assets.ingest.raw.load import load_raw
from assets.ingest.request import Request
from assets.pipeline.plan import numbered
from assets.reports.backtest import doubts
from assets.reports.backtest.bills import Actual, Bills, read_actual, settle, told
from assets.reports.backtest.days import Unbilled, actual_share, billed, share_of, without_price_gap
from assets.reports.backtest.inbox import Inbox
from assets.reports.backtest.prices import DAY_AHEAD_PRICES, REAL_TIME_PRICES, PriceBook
from assets.reports.backtest.result import Findings, Prices, Series, Tried
from assets.reports.wording import counted
from assets.store.home import Home, TrialHome
from assets.store.warehouse import new_warehouse

MOST_DAYS = 1_096
# Hindsight is one program, which in real time has a period for each five minutes.
MOST_DAYS_OF_REAL_TIME_HINDSIGHT = 366
MOST_BIDS = 20
PROGRESS_EVERY_SECONDS = 5
# Settlement reads these as they stand in the inbox.
SHARED_TABLES = (*RULES, "load_rates", "fuel_prices")


@dataclass(frozen=True)
class Question:
    inbox: Path
    resource_id: str
    bids: list[Path]
    days: list[date]
    day_ahead_only: bool = False
    hindsight: bool = False
    rulebook: str | None = None


@dataclass(frozen=True)
class _Way:
    """One set of bids, traded as bid or in hindsight."""

    name: str
    unit: Unit
    is_hindsight: bool
    # What is added to the resource's id to settle it.
    suffix: str
    days: list[Unbilled] = field(default_factory=list)


def backtest(home: Home, question: Question) -> Findings:
    """The home's ledger is only read."""
    _refuse_past_limits(question)
    actual = read_actual(home, question.resource_id, question.days)
    sweep_drafts(home.cache)
    with draft_in(home.cache) as folder:
        folder.mkdir()
        inbox = Inbox(TrialHome(folder, real=home), Request(question.inbox, question.days, question.rulebook))
        with stage("Reading the bids"):
            units = _read_units(question, inbox)
        ways = [
            _Way(
                name,
                unit,
                is_hindsight,
                f" (bids {index + 1}{', hindsight' * is_hindsight})" * bool(index or is_hindsight),
            )
            for index, (name, unit) in enumerate(units.items())
            for is_hindsight in (False, True)[: 1 + question.hindsight]
        ]
        for way in ways:
            inbox.add(registered_tables(way.unit), way.suffix)
        with stage("Reading the prices"):
            book, price_files = _read_prices(question, inbox, list(units.values()))
        for way in ways:
            with stage(f"Clearing {way.name}{' in hindsight' * way.is_hindsight}"):
                inbox.add(traded_tables(_noted(way, _traded(way, book, question.day_ahead_only), book)), way.suffix)
        bills = settle(inbox.scratch, inbox.plan([*price_files, *inbox.files(SHARED_TABLES)]))
        unused = (f"\nwarning: {each}" for unit in units.values() for each in unit.warnings if "was not used" in each)
        _refuse(f"The schedules could not be settled.{''.join(unused)}", bills.problems)
    found = _findings(question, ways, book, bills, actual)
    return replace(found, warnings=[*found.warnings, *doubts.of_inbox(inbox.tables)])


def _refuse_past_limits(question: Question) -> None:
    count, is_long = len(question.days), question.hindsight and not question.day_ahead_only
    if count > MOST_DAYS:
        raise Refusal(f"The range has {count:,} days, and the limit is {MOST_DAYS:,}. Take it in parts.")
    if is_long and count > MOST_DAYS_OF_REAL_TIME_HINDSIGHT:
        raise Refusal(
            f"The range has {count:,} days, and the limit for --hindsight in both markets is "
            f"{MOST_DAYS_OF_REAL_TIME_HINDSIGHT}. Take it in parts, or add --day-ahead-only."
        )
    if not 0 < len(question.bids) <= MOST_BIDS:
        raise Refusal(f"Give from 1 to {MOST_BIDS} sets of bids, not {len(question.bids)}.")
    if len({path.resolve() for path in question.bids}) < len(question.bids):
        raise Refusal("The same bids are named twice. Keep one.")
    for path in question.bids:
        if not (path.is_file() or path.is_dir()):
            raise Refusal(f"There are no bids at {path}.")


def _read_units(question: Question, inbox: Inbox) -> dict[str, Unit]:
    files, units = inbox.files((*REGISTERED, *RULES)), {}
    problems = [*inbox.problems, *(each for file in files for each in file.problems)]
    _refuse("The inbox cannot be read.", [each for each in problems if any(map(each.touches, question.days))])
    for index, (name, path) in enumerate(zip(_short_names(question.bids), question.bids, strict=True)):
        try:
            scratch = inbox.scratch.root / f"bids {index}"
            folder = UnitFolder(
                path, scratch, question.resource_id, numbered(files), question.days, question.day_ahead_only
            )
            units[name] = read_unit(folder, question.rulebook)
            if question.hindsight:
                refuse_unless_one_program(units[name], question.day_ahead_only)
        except BadMarket as bad:
            _refuse(f"{path} cannot be tried.", bad.problems)
        except Refusal as refusal:
            raise Refusal(f"{path} cannot be tried. {refusal}", refusal.problems) from None
    return units


def _short_names(paths: list[Path]) -> list[str]:
    """As few of each path's last parts as tell them all apart, from each other and from any hindsight."""
    parts = [path.absolute().parts for path in paths]
    depth = next(
        depth for depth in range(1, max(map(len, parts)) + 1) if len({each[-depth:] for each in parts}) == len(parts)
    )
    names = [Path(*each[-depth:]).as_posix() for each in parts]
    return ["./" * name.casefold().endswith("in hindsight") + name for name in names]


def _read_prices(question: Question, inbox: Inbox, units: list[Unit]) -> tuple[PriceBook, list[InputFile]]:
    """A virtual delivers nothing, and so always buys back at real-time prices."""
    needs_real_time = not question.day_ahead_only or any(unit.is_virtual for unit in units)
    tables = (*DAY_AHEAD_PRICES, *REAL_TIME_PRICES * needs_real_time)
    files, scratch = inbox.files(tables), inbox.scratch
    with closing(new_warehouse(scratch)) as warehouse:
        load_raw(warehouse, inbox.plan(files), scratch.day_files)
        query = "select message, file, line, column_name from raw.problems where severity = 'error' order by all"
        book = PriceBook(warehouse, units, tables)
        _refuse("The prices cannot be used.", told([Problem(*row) for row in warehouse.execute(query).fetchall()]))
        _refuse("The prices are not whole.", book.gaps(units))
        return book, [*files, *book.stand_ins(warehouse, scratch.root, question.days)]


def _traded(way: _Way, book: PriceBook, day_ahead_only: bool) -> Iterator[Traded]:
    if way.is_hindsight:
        log.info("%s: solving %s in hindsight", way.name, counted(len(way.unit.terms), "day"))
    try:
        yield from (in_hindsight if way.is_hindsight else as_bid)(way.unit, book.quotes, day_ahead_only)
    except (Infeasible, SolverFailed) as cause:
        day = list(way.unit.terms)[len(way.days)]
        where = "in hindsight" if way.is_hindsight else f"on {day}"
        raise Refusal(f"{way.name} has no schedule {where} that keeps all its limits ({cause}).") from None
    except Refusal as refusal:
        raise Refusal(f"{way.name} cannot be tried. {refusal}") from None


def _noted(way: _Way, days: Iterable[Traded], book: PriceBook) -> Iterator[Traded]:
    told_at = time.monotonic()
    for traded in days:
        way.days.append(Unbilled.of(traded, book.quotes(traded.day, traded.terms)))
        if time.monotonic() - told_at >= PROGRESS_EVERY_SECONDS:
            log.info("%s: %s, day %d of %d", way.name, traded.day, len(way.days), len(way.unit.terms))
            told_at = time.monotonic()
        yield traded


def _refuse(heading: str, problems: list[Problem]) -> None:
    if errors := [each for each in problems if each.severity == "error"]:
        more = [f"error: {len(errors) - MOST_PROBLEMS_TOLD:,} more."] * (len(errors) > MOST_PROBLEMS_TOLD)
        raise Refusal("\n".join([heading, *map(str, errors[:MOST_PROBLEMS_TOLD]), *more]), errors)


def _findings(question: Question, ways: list[_Way], book: PriceBook, bills: Bills, actual: Actual) -> Findings:
    tried, warnings = (
        list[Tried](),
        [*actual.warnings, *(str(each).removeprefix("warning: ") for each in bills.problems)],
    )
    for index, way in enumerate(ways):
        days = billed(way.unit, way.days, question.resource_id + way.suffix, bills)
        if not way.is_hindsight:
            tried.append(Tried(way.name, days, [_prices(book, day, way.unit) for day in question.days]))
            prefix = f"{way.name}: " * (len(question.bids) > 1)
            own = (*way.unit.warnings, *book.unpriced_reserves(way.unit), *doubts.of_days(way.days, days))
            warnings += [prefix + each for each in own]
            continue
        share, has_output = share_of(tried[-1].as_bid, days), not (question.day_ahead_only or way.unit.is_virtual)
        tried[-1] = replace(
            tried[-1],
            hindsight=days,
            share=share,
            actual_share=actual_share(way.unit, actual, days, question.day_ahead_only),
            real_time_share=without_price_gap(share, ways[index - 1].days, way.days) if has_output else None,
        )
    return Findings(question.resource_id, question.days, question.day_ahead_only, tried, actual.revenue, warnings)


def _prices(book: PriceBook, day: date, unit: Unit) -> Prices:
    quotes = book.quotes(day, unit.terms[day])
    hours = (np.arange(quotes.day_ahead.shape[1]) + 1) * HOUR
    real_time = Series(quotes.ends, quotes.real_time[0]) if REAL_TIME_PRICES[0] in book.tables else None
    return Prices(Series(hours, quotes.day_ahead[0]), real_time)
