"""A resource's days, read and checked before any is cleared."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from assets.clearing.day_ahead.accepted import as_accepted
from assets.clearing.day_ahead.bids import LONG_START_MINUTES, read_offered, with_past
from assets.clearing.market.checks import check_rows
from assets.clearing.market.day import read_day
from assets.clearing.market.faults import Faults, some_names
from assets.clearing.market.qualification import doubts
from assets.clearing.market.spans import seconds_in
from assets.clearing.output.settlement import declared, with_limits
from assets.clearing.price_taker.folder import BIDS, OF_ONE_UNIT, REGISTERED, RULES, VIRTUAL_KINDS, UnitFolder
from assets.clearing.price_taker.terms import Terms
from assets.clearing.state import State
from assets.common.clock import days_text
from assets.common.problems import Refusal
from assets.common.progress import Throttled
from assets.tariff.datasets.model import SUPPLIER_KINDS
from assets.tariff.rulebooks import calendar_rulebook

WEATHER_KINDS = ("wind", "solar", "run_of_river")


@dataclass(frozen=True)
class Unit:
    terms: dict[date, Terms]
    at_first: State
    warnings: list[str]

    @property
    def is_virtual(self) -> bool:
        return any(each.is_virtual for each in self.terms.values())


def read_unit(folder: UnitFolder, rulebook: str | None) -> Unit:
    folder.refuse_if_unreadable(days := folder.days)
    _refuse_if_absent(folder)
    given = [name for name in (*OF_ONE_UNIT, *RULES) if folder.has_rows(name)]
    said = {day: _all_that_is_said(folder, given, day) for day in days}
    if unbid := [day for day in days if said[day] is None]:
        raise Refusal(
            f"{folder.resource_id} has no {'day-ahead ' * folder.day_ahead_only}bid on {days_text(unbid)}. "
            "Add rows for those days, or take others. To stay out of the market, bid an upper limit of 0."
        )
    known, terms, progress = dict[str | None, Terms](), dict[date, Terms](), Throttled()
    for day in days:
        progress.info("Reading the bids: %s, day %d of %d", day, len(terms) + 1, len(days))
        if said[day] not in known:
            known[said[day]] = _read_terms(folder, day, rulebook)
        terms[day] = known[said[day]]
    first = terms[days[0]]
    standing = with_past(first.market, first.offered, State.given(first.market)).standing.by_id(first.market.ids)
    first.refuse_level_beyond_limits(at_first := State(standing, standing), days[0])
    return Unit(terms, at_first, _warnings(folder, terms))


def _all_that_is_said(folder: UnitFolder, names: list[str], day: date) -> str | None:
    """A digest that like days share. None on a day with no bid."""
    tables = {name: folder.rows(name, day) for name in names}
    if not any(tables[name].height for name in BIDS if name in tables):
        return None
    content = [seconds_in(day), calendar_rulebook(day), *(rows.drop("file", "line").rows() for rows in tables.values())]
    return hashlib.sha256(repr(content).encode()).hexdigest()


def _refuse_if_absent(folder: UnitFolder) -> None:
    name, unused = folder.resource_id, "".join(f"\n{each}" for each in folder.problems)
    if not folder.has_rows("resources"):
        known = some_names(sorted(folder.others.get("resources", ()))) or "none"
        raise Refusal(
            f"There is no resource {name!r}. The resources are: {known}. "
            "Add it to resources.csv, in the inbox or in a folder of bids."
        )
    if not any(map(folder.has_rows, BIDS)):
        bidders = some_names(sorted(set().union(*(folder.others.get(table, ()) for table in BIDS)) - {name}))
        raise Refusal(f"It has no bid of {name}'s to clear{f', but only of {bidders}' * bool(bidders)}.{unused}")


def _read_terms(folder: UnitFolder, day: date, rulebook: str | None) -> Terms:
    name, kind = folder.resource_id, folder.rows("resources", day)["kind"].item()
    if kind not in (*SUPPLIER_KINDS, *VIRTUAL_KINDS):
        raise Refusal(f"{name} is of kind {kind}. A backtest is for {', '.join((*SUPPLIER_KINDS, *VIRTUAL_KINDS))}.")
    market = read_day(folder, day, rulebook)
    if market.left_out:
        raise Refusal(f"{market.rulebook}, the rulebook of {day}, has no {kind}. Choose a later one with --rulebook.")
    check_rows(market, needs_real_time=True, faults=Faults())
    market, _ = as_accepted(market, ())
    offered = read_offered(market)
    registered = {table: declared(table, folder.as_given(table, day)) for table in REGISTERED}
    limits = with_limits(market, offered.offers.units)["uol_mw", "lol_mw"]
    return Terms(market, offered, registered | {"resources": registered["resources"].with_columns(limits)})


def _warnings(folder: UnitFolder, terms: dict[date, Terms]) -> list[str]:
    name, doubted = folder.resource_id, defaultdict[str, list[date]](list)
    of_terms = {each: _doubts(each, folder.day_ahead_only) for each in dict.fromkeys(terms.values())}
    for day, each in terms.items():
        for words in of_terms[each]:
            doubted[words].append(day)
        if folder.registered_day(day) != day:
            doubted[f"{name} is not registered, and is taken as it is on the nearest day on which it is."].append(day)
    return [
        *(str(each).removeprefix("warning: ") for each in folder.problems if each.severity == "warning"),
        *(words if len(days) == len(terms) else f"{days_text(days)}: {words}" for words, days in doubted.items()),
    ]


def _doubts(terms: Terms, day_ahead_only: bool) -> list[str]:
    market, name = terms.market, terms.market.ids[0]
    has_forecast = market.tables["output_forecasts"].height
    found = {
        f"{name} has no output_forecasts, so it is taken to give its bid's upper limit in every hour.": (
            market.is_kind(*WEATHER_KINDS)[0] and not has_forecast
        ),
        f"{name} manages its own level, so day-ahead may sell energy that it lacks, which it then buys back.": (
            not day_ahead_only and (market.tables["day_ahead_bids"]["energy_level_mode"] == "self_managed").any()
        ),
        f"{name} bids self_committed_fixed with no self_schedules, so it is held at its minimum.": (
            (market.all_bids["bid_mode"] == "self_committed_fixed").any() and not market.tables["self_schedules"].height
        ),
        f"{name} needs over a day to start. The ISO starts it only for reliability, which prices do not show.": (
            market.start_up_minutes[0] > LONG_START_MINUTES
        ),
    }
    return [*doubts(market), *(words for words, holds in found.items() if holds)]
