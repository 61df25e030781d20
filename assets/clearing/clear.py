"""From a market folder to an inbox: the order of the steps, and the way from one day to the next."""

import hashlib
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from assets.clearing import report, schemas
from assets.clearing.day_ahead.accepted import as_accepted
from assets.clearing.day_ahead.bids import read_bids
from assets.clearing.day_ahead.day import DayAhead, clear_day_ahead
from assets.clearing.market.checks import check_day
from assets.clearing.market.day import MarketDay, read_day
from assets.clearing.market.faults import some_names
from assets.clearing.market.folder import Folder
from assets.clearing.market.tables import LONGEST_DAYS_AHEAD
from assets.clearing.model.problem import Infeasible
from assets.clearing.model.search import Effort
from assets.clearing.model.solver import OutOfTime, SolverFailed
from assets.clearing.output.day import write_day
from assets.clearing.output.inbox import parts_folder, refuse_if_foreign, rewriting
from assets.clearing.output.models import write_models
from assets.clearing.output.postings import Postings
from assets.clearing.real_time.day import RealTime, clear_real_time
from assets.clearing.replay import is_replay, write_market
from assets.clearing.report import DayReport
from assets.clearing.state import State
from assets.common.clock import DAY, days_between
from assets.common.code_version import code_version
from assets.common.files import read_cached_dict, write_json
from assets.common.problems import Refusal
from assets.common.progress import log

DEFAULT_GAP = 0.005
STATE_FILE = "state.json"
# Given the draft of the inbox and a day in it. What it writes there is put in place with the day.
AddFiles = Callable[[Path, date], object]


@dataclass(frozen=True)
class Order:
    market: Path
    days: list[date]
    output: Path
    day_ahead_only: bool = False
    rulebook: str | None = None
    gap: float = DEFAULT_GAP
    # For each of SCUC's searches.
    time_limit_seconds: float | None = None
    # A folder or file whose rows override the market's.
    overlay: Path | None = None
    # A home that may lie inside the market folder.
    home: Path | None = None
    write_model: bool = False


class Stopwatch:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)

    @contextmanager
    def __call__(self, stage: str) -> Iterator[None]:
        started = time.process_time()
        yield
        self.seconds[stage] += time.process_time() - started


@dataclass(frozen=True)
class Opened:
    """A market that has passed every check that needs no solver."""

    order: Order
    folder: Folder
    # From the day on which the state is given to the last that is asked for. Each digest covers the days before too.
    digests: dict[date, str]
    warnings: list[str]
    seconds: float
    # Kept, so that an order for one day reads it once.
    last_day: MarketDay


def clear_market(order: Order, add_files: AddFiles | None = None) -> list[DayReport]:
    """Raises `Refusal`, and then leaves the output as it was."""
    with opened(order) as market:
        return clear_opened(market, add_files)


@contextmanager
def opened(order: Order, look_first: Callable[[Folder, Order], object] | None = None) -> Iterator[Opened]:
    """`look_first` may refuse the folder before any of its days is read."""
    started, root, output = time.process_time(), order.market.resolve(), order.output.resolve()
    if not 0 <= order.gap < 1:
        raise Refusal(f"The gap is a share from 0 to below 1, and cannot be {order.gap}. Write 1% as 0.01.")
    if order.time_limit_seconds is not None and not order.time_limit_seconds > 0:
        raise Refusal(f"The time limit must be above 0 seconds, and cannot be {order.time_limit_seconds}.")
    refuse_if_foreign(output, root)
    with tempfile.TemporaryDirectory(prefix="nysettle-market-") as scratch:
        skip = (output, *([order.home.resolve()] if order.home else []))
        folder = Folder(_translated(order, root, Path(scratch)), Path(scratch), skip, order.overlay)
        if look_first:
            look_first(folder, order)
        days = days_between(_first_needed(folder, order), order.days[-1])
        folder.refuse_if_unreadable(days_between(days[0], days[-1] + DAY * (LONGEST_DAYS_AHEAD - 1)))
        digests, digest = {}, ""
        for day in days:
            market = read_day(folder, day, order.rulebook)
            check_day(market, needs_real_time=not order.day_ahead_only)
            if day == days[0] or market.tables["initial_states"].height:
                read_bids(market, State.given(market))
                digest = f"{code_version()} {order.day_ahead_only} {order.gap} {order.time_limit_seconds}"
            digests[day] = digest = hashlib.sha256(f"{digest} {market.digest}".encode()).hexdigest()
        warnings = [str(each).removeprefix("warning: ") for each in folder.problems if each.severity == "warning"]
        yield Opened(order, folder, digests, warnings, time.process_time() - started, market)


def clear_opened(opened: Opened, add_files: AddFiles | None = None) -> list[DayReport]:
    order, state, reports = opened.order, None, list[DayReport]()
    with rewriting(output := order.output.resolve(), order.days) as draft:
        for day, digest in opened.digests.items():
            saved = {} if day in order.days else read_cached_dict(parts_folder(output, day) / STATE_FILE)
            if saved.get("digest") == digest:
                state = State.from_json(saved)
                continue
            if day not in order.days:
                log.info("%s is cleared first and not written, as the next day begins where it ends", day)
            timed = Stopwatch()
            with timed("reading"):
                market = opened.last_day if day == opened.last_day.day else read_day(opened.folder, day, order.rulebook)
                schemas.validate({"resources": market.resources, **market.tables})
            if state is None or market.tables["initial_states"].height:
                state = State.given(market)
            market, held_to_bids = as_accepted(market, state.long_starts)
            at_first = state
            try:
                day_ahead, real_time, state = _clear_day(opened, market, state, timed)
            except OutOfTime:
                raise Refusal(f"SCUC found no schedule for {day} within the time limit. Give it longer.") from None
            except (Infeasible, SolverFailed) as cause:
                # Every rule that bids can break has a penalty, so only the arithmetic can have failed.
                advice = "Look for prices, MW or reactances that are very far apart in size."
                raise Refusal(f"The solver failed on {day} ({cause}). {advice}") from None
            if day in order.days:
                with timed("writing"):
                    postings = write_day(draft, market, day_ahead, real_time)
                    write_json(parts_folder(draft, day) / STATE_FILE, {"digest": digest, **asdict(state)})
                    if order.write_model:
                        write_models(draft, market, at_first, day_ahead, real_time)
                timed.seconds["reading"] += 0 if reports else opened.seconds
                told = [*([] if reports else opened.warnings), *(f"{day}: {each}" for each in held_to_bids)]
                reports.append(_report(market, day_ahead, real_time, postings, told, timed))
                if not (reports[-1].is_balanced and reports[-1].is_within_limits):
                    message = f"The schedules of {day} fail their own check of balance or limits. Nothing was written."
                    raise Refusal(message, result=reports)
                if add_files:
                    add_files(draft, day)
            elif saved:
                opened.warnings.append(f"{day} in {order.output} was cleared from other inputs. Clear it again too.")
    return reports


def _translated(order: Order, root: Path, scratch: Path) -> Path:
    """A replay of NYISO's own files becomes an ordinary market folder."""
    if not is_replay(root):
        return root
    if not order.day_ahead_only:
        raise Refusal(f"{root} holds only NYISO's own files, which can be replayed only with --day-ahead-only.")
    write_market(root, order.days, scratch / "replay")
    return scratch / "replay"


def _first_needed(folder: Folder, order: Order) -> date:
    """Back to a day whose state is given, or to the first of the days that have bids."""
    given, bid = folder.days_of("initial_states"), folder.days_of("day_ahead_bids")
    day = order.days[0]
    while day not in given and day in bid and day - DAY in bid:
        day -= DAY
    return day


def _clear_day(
    opened: Opened, market: MarketDay, state: State, timed: Stopwatch
) -> tuple[DayAhead, RealTime | None, State]:
    order = opened.order
    with timed("scuc"):
        effort = Effort(order.gap, order.time_limit_seconds or np.inf)
        day_ahead = clear_day_ahead(opened.folder, market, state, effort)
    real_time = None if order.day_ahead_only else clear_real_time(market, day_ahead, state, timed)
    scheduled = day_ahead.at_midnight
    if real_time:
        # Assumed: a store's owner foresees its level at midnight, and bids that as its Beginning Energy Level.
        scheduled = replace(scheduled, level_mwh=real_time.at_midnight.level_mwh)
    at_midnight = State(
        state.day_ahead | scheduled.by_id(market.ids),
        state.real_time | (real_time.at_midnight.by_id(market.ids) if real_time else {}),
        day_ahead.evaluation.under_way,
        **(real_time.handed_on if real_time else {}),
    )
    return day_ahead, real_time, at_midnight


def _report(
    market: MarketDay,
    day_ahead: DayAhead,
    real_time: RealTime | None,
    postings: Postings,
    of_folder: list[str],
    timed: Stopwatch,
) -> DayReport:
    commitments, records = day_ahead.commitments, [day_ahead.record, *([real_time.record] if real_time else [])]
    warnings = [*day_ahead.warnings, *report.shortfalls(postings)]
    if commitments.ran_out_of_time:
        warnings.insert(0, f"The time limit ended SCUC's search at a gap of {commitments.gap:.2%}. A rerun may differ.")
    if market.left_out:
        names = some_names(market.left_out)
        warnings.insert(0, f"{market.rulebook} has no such kind of resource, so these were left out: {names}.")
    return DayReport(
        day=market.day,
        rulebook=market.rulebook,
        cost_usd=commitments.solution.cost_usd,
        gap=commitments.gap,
        ran_out_of_time=commitments.ran_out_of_time,
        mean_lbmp_usd_per_mwh=report.mean_prices(postings),
        imbalance_mw=report.imbalance_mw(postings),
        unreported_overload_mw=max(float(record.unreported_overload_mw.max()) for record in records),
        rounding_mw=max(float(record.rounding_mw.max()) for record in records),
        warnings=(*of_folder, *(f"{market.day}: {warning}" for warning in warnings)),
        seconds=dict(timed.seconds),
    )
