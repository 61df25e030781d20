"""A resource's days, read and checked before any is cleared."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import polars as pl

from assets.clearing.day_ahead.accepted import as_accepted
from assets.clearing.day_ahead.bids import LONG_START_MINUTES, Offered, read_offered, with_past
from assets.clearing.market.aggregations import reduces_from_mw
from assets.clearing.market.checks import check_rows
from assets.clearing.market.day import MarketDay, read_day
from assets.clearing.market.faults import Faults, some_names
from assets.clearing.market.qualification import RESERVE_BIDS, doubts
from assets.clearing.market.spans import seconds_in
from assets.clearing.market.zones import ZONE_OF_PTID, ZONE_PTIDS, ZONES
from assets.clearing.output.settlement import declared, with_limits
from assets.clearing.price_taker.folder import BIDS, OF_ONE_UNIT, REGISTERED, RULES, VIRTUAL_KINDS, UnitFolder
from assets.clearing.state import State
from assets.common.clock import days_text
from assets.common.problems import Refusal
from assets.tariff.datasets.model import SUPPLIER_KINDS
from assets.tariff.rulebooks import calendar_rulebook

WEATHER_KINDS = ("wind", "solar", "run_of_river")
NEAR_MWH = 0.001


@dataclass(frozen=True, eq=False)
class Terms:
    """A day's bids and all that goes with them. Days that say the same share one, whose `market` is of the first."""

    market: MarketDay
    offered: Offered
    # The resource's rows of the `REGISTERED` tables, as settlement takes them.
    registered: dict[str, pl.DataFrame]

    @cached_property
    def is_virtual(self) -> bool:
        return not self.market.is_supplier[0]

    @cached_property
    def place(self) -> tuple[int, int | None]:
        """The PTID of its energy, and of the zone whose reserve prices it gets."""
        ptid, zone = self.registered["resources"]["ptid", "zone"].row(0)
        return ptid, dict(zip(ZONES, ZONE_PTIDS, strict=True)).get(zone or ZONE_OF_PTID.get(ptid, ""))

    @cached_property
    def bids_reserves(self) -> bool:
        bids = self.market.all_bids.select(*RESERVE_BIDS, "regulation_usd_per_mwh")
        return bids.null_count().sum_horizontal().item() < bids.height * bids.width

    def refuse_level_beyond_limits(self, state: State, day: date) -> None:
        """The model would take it to be at the limit, and so make energy or lose it."""
        for name, lowest, highest in self.market.stores["resource_id", "lower_storage_mwh", "upper_storage_mwh"].rows():
            for level in (known[name][-1] for known in (state.day_ahead, state.real_time) if name in known):
                if level is not None and not lowest - NEAR_MWH <= level <= highest + NEAR_MWH:
                    raise Refusal(
                        f"{name} begins {day} with {level:,.1f} MWh, outside that day's storage limits of {lowest:g} to "
                        f"{highest:g}. Begin a range on that day, with a level between them."
                    )


@dataclass(frozen=True)
class Unit:
    terms: dict[date, Terms]
    at_first: State
    warnings: list[str]

    @property
    def is_virtual(self) -> bool:
        return any(each.is_virtual for each in self.terms.values())


def read_unit(folder: UnitFolder, rulebook: str | None) -> Unit:
    days, day_ahead_only = folder.days, folder.day_ahead_only
    folder.refuse_if_unreadable(days)
    _refuse_if_absent(folder)
    known, terms, unbid = dict[object, Terms](), dict[date, Terms](), list[date]()
    given = [name for name in (*OF_ONE_UNIT, *RULES) if folder.has_rows(name)]
    for day in days:
        tables = {name: folder.rows(name, day) for name in given}
        if not any(tables[name].height for name in BIDS if name in tables):
            unbid.append(day)
        elif not unbid:
            content = (rows.drop("file", "line").write_csv() for rows in tables.values())
            if (key := (seconds_in(day), calendar_rulebook(day), hash(tuple(content)))) not in known:
                known[key] = _read_terms(folder, day, rulebook)
            terms[day] = known[key]
    if unbid:
        raise Refusal(
            f"{folder.resource_id} has no {'day-ahead ' * day_ahead_only}bid on {days_text(unbid)}. "
            "Add rows for those days, or take others. To stay out of the market, bid an upper limit of 0."
        )
    first = terms[days[0]]
    standing = with_past(first.market, first.offered, State.given(first.market)).standing.by_id(first.market.ids)
    first.refuse_level_beyond_limits(at_first := State(standing, standing), days[0])
    return Unit(terms, at_first, _warnings(folder, terms))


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
    if np.isfinite(reduces_from_mw(market)[0]) and not market.tables["net_benefit_thresholds"].height:
        advice = "Add it to net_benefit_thresholds in the inbox, or compute it with `nysettle net-benefits`."
        raise Refusal(f"{name} reduces demand, and there is no threshold for {day:%Y-%m}. {advice}")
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
        f"{name} needs over a day to start. The ISO starts it only for reliability, which prices do not show.": (
            market.start_up_minutes[0] > LONG_START_MINUTES
        ),
    }
    return [*doubts(market), *(words for words, holds in found.items() if holds)]
