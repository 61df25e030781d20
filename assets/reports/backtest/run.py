"""A backtest's steps, in order. All that can be refused is, before the first day is cleared."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace

from assets.clearing.market.faults import MOST_PROBLEMS_TOLD, BadMarket
from assets.clearing.model.problem import Infeasible
from assets.clearing.model.solver import SolverFailed
from assets.clearing.price_taker.folder import REGISTERED, RULES, UnitFolder
from assets.clearing.price_taker.hindsight import in_hindsight
from assets.clearing.price_taker.hindsight.limits import refuse_unless_one_program
from assets.clearing.price_taker.tables import registered_tables, traded_tables
from assets.clearing.price_taker.trading import Traded, as_bid
from assets.clearing.price_taker.unit import Unit, read_unit
from assets.common.files import draft_in, sweep_drafts
from assets.common.problems import Problem, Refusal
from assets.common.progress import Throttled, log, stage
from assets.ingest.catalog import InputFile
from assets.ingest.raw.load import load_raw
from assets.ingest.request import Request
from assets.pipeline.plan import numbered
from assets.reports.backtest import doubts
from assets.reports.backtest.bills import read_actual, settle, told
from assets.reports.backtest.days import Unbilled
from assets.reports.backtest.findings import Way, findings_of
from assets.reports.backtest.inbox import Inbox
from assets.reports.backtest.prices import DAY_AHEAD_PRICES, REAL_TIME_PRICES, PriceBook
from assets.reports.backtest.question import Question, refuse_past_limits, short_names
from assets.reports.backtest.result import Findings
from assets.reports.wording import counted
from assets.store.home import Home, TrialHome
from assets.store.warehouse import new_warehouse

# Settlement reads these as they stand in the inbox.
SHARED_TABLES = (*RULES, "load_rates", "fuel_prices")


def backtest(home: Home, question: Question) -> Findings:
    """The home's ledger is only read."""
    refuse_past_limits(question)
    actual = read_actual(home, question.resource_id, question.days)
    sweep_drafts(home.cache)
    with draft_in(home.cache) as folder:
        folder.mkdir()
        inbox = Inbox(TrialHome(folder, real=home), Request(question.inbox, question.days, question.rulebook))
        with stage("Reading the bids"):
            units = _read_units(question, inbox)
        ways = [
            Way(name, unit, is_hindsight, index + 1)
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
    found = findings_of(question, ways, book, bills, actual)
    return replace(found, warnings=[*found.warnings, *doubts.of_inbox(inbox.tables)])


def _read_units(question: Question, inbox: Inbox) -> dict[str, Unit]:
    files, units = inbox.files((*REGISTERED, *RULES)), {}
    problems = [*inbox.problems, *(each for file in files for each in file.problems)]
    _refuse("The inbox cannot be read.", [each for each in problems if any(map(each.touches, question.days))])
    for index, (name, path) in enumerate(zip(short_names(question.bids), question.bids, strict=True)):
        try:
            scratch, asked = inbox.scratch.root / f"bids {index}", (question.days, question.day_ahead_only)
            folder = UnitFolder(path, scratch, question.resource_id, numbered(files), *asked)
            units[name] = read_unit(folder, question.rulebook)
            if question.hindsight:
                refuse_unless_one_program(units[name], question.day_ahead_only)
        except BadMarket as bad:
            _refuse(f"{path} cannot be tried.", bad.problems)
        except Refusal as refusal:
            raise Refusal(f"{path} cannot be tried. {refusal}", refusal.problems) from None
    return units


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


def _traded(way: Way, book: PriceBook, day_ahead_only: bool) -> Iterator[Traded]:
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


def _noted(way: Way, days: Iterable[Traded], book: PriceBook) -> Iterator[Traded]:
    progress = Throttled()
    for traded in days:
        way.days.append(Unbilled.of(traded, book.quotes(traded.day, traded.terms)))
        progress.info("%s: %s, day %d of %d", way.name, traded.day, len(way.days), len(way.unit.terms))
        yield traded


def _refuse(heading: str, problems: list[Problem]) -> None:
    if errors := [each for each in problems if each.severity == "error"]:
        more = [f"error: {len(errors) - MOST_PROBLEMS_TOLD:,} more."] * (len(errors) > MOST_PROBLEMS_TOLD)
        raise Refusal("\n".join([heading, *map(str, errors[:MOST_PROBLEMS_TOLD]), *more]), errors)
