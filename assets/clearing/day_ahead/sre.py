"""Supplemental Resource Evaluation (4.2.4; 4.10 of 2001): long starts for days two to seven, for reliability only."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import polars as pl

from assets.clearing.day_ahead.bids import LONG_START_MINUTES, Bids, planned_limits_mw
from assets.clearing.day_ahead.forecasts import load_forecast
from assets.clearing.market.day import MarketDay
from assets.clearing.market.folder import Folder
from assets.clearing.market.offers import THIRTY_MINUTES
from assets.clearing.market.spans import HOUR, by_hour, seconds_in
from assets.clearing.market.tables import LONGEST_DAYS_AHEAD
from assets.clearing.model.problem import Problem, Product, Requirement, Units
from assets.clearing.model.program import Array
from assets.clearing.model.search import Effort
from assets.clearing.model.solve import solve
from assets.clearing.state import LongStart, Standing
from assets.common.clock import DAY
from assets.common.problems import Refusal


@dataclass(frozen=True)
class Outlook:
    """A later day's peak hour."""

    day: date
    # Forecast load and reserves, less net imports.
    need_mw: float
    capacity_mw: Array
    # That day's bids. The start is at the first hour that has one.
    start_up_usd: Array
    min_gen_mw: Array  # [R, hours]
    min_gen_usd_per_hour: Array


@dataclass(frozen=True)
class Evaluation:
    under_way: tuple[LongStart, ...] = ()
    aborted: tuple[LongStart, ...] = ()
    warnings: tuple[str, ...] = ()


def run_sre(
    folder: Folder, market: MarketDay, bids: Bids, mw: Array, at_midnight: Standing, begun: tuple[LongStart, ...]
) -> Evaluation:
    """`mw` and `at_midnight` are SCUC's for the dispatch day, which is day one."""
    lead_days = np.ceil(market.start_up_minutes / LONG_START_MINUTES).astype(int)
    is_idle = (lead_days > 1) & market.is_kind("generator") & ~at_midnight.on
    if not is_idle.any():
        return Evaluation()
    try:
        found = [_outlook(folder, market, bids, mw, ahead) for ahead in range(1, LONGEST_DAYS_AHEAD)]
        warnings = []
    except Refusal as refusal:
        if folder.days_of("load_forecasts"):
            raise
        found, warnings = [], [f"SRE had no forecast: {refusal}"]
    outlooks = [outlook for outlook in found if outlook]
    starts = {market.ids.index(each.resource_id): each for each in begun if each.resource_id in market.ids}
    starts = {unit: start for unit, start in starts.items() if start.ready > market.day}

    def lack_mw(outlook: Outlook, counted: dict[int, LongStart], further: Array | bool = False) -> float:
        is_there = ~is_idle | further
        is_there[[unit for unit, start in counted.items() if start.ready <= outlook.day]] = True
        return float(outlook.need_mw - outlook.capacity_mw @ is_there)

    aborted = []
    for unit in sorted(starts, key=lambda unit: -starts[unit].start_up_usd):
        others = {each: start for each, start in starts.items() if each != unit}
        days = [outlook for outlook in outlooks if outlook.day >= starts[unit].ready]
        is_foreseen = any(outlook.day == starts[unit].ready for outlook in days)
        if is_foreseen and not any(lack_mw(outlook, others) > 0 and outlook.capacity_mw[unit] for outlook in days):
            aborted.append(starts.pop(unit))

    for outlook in outlooks:
        ahead = (outlook.day - market.day).days
        # A unit that could still begin tomorrow is counted on, and not started yet.
        if (lacking := lack_mw(outlook, starts, lead_days < ahead)) > 0:
            can_begin = is_idle & (lead_days == ahead) & (outlook.capacity_mw > 0)
            can_begin[list(starts)] = False
            start_up_usd = outlook.start_up_usd + _colder_usd(bids, at_midnight.hours + 24 * (ahead - 1))
            for unit in _cheapest(outlook, np.flatnonzero(can_begin), start_up_usd, lacking):
                accepted = (start_up_usd, outlook.start_up_usd, outlook.min_gen_mw, outlook.min_gen_usd_per_hour)
                bid = (each[unit].tolist() for each in accepted)
                starts[unit] = LongStart(market.ids[unit], market.day, outlook.day, *bid)
            if (lacking := lack_mw(outlook, starts, lead_days < ahead)) > 0:
                warnings.append(f"SRE finds {outlook.day} short by {lacking:,.1f} MW, with every unit that can start.")
    return Evaluation(tuple(starts[unit] for unit in sorted(starts)), tuple(aborted), tuple(warnings))


def _outlook(folder: Folder, market: MarketDay, bids: Bids, mw: Array, ahead: int) -> Outlook | None:
    """Steps 1, 2 and 5. What the folder does not yet say of that day is taken from the dispatch day's same hour."""
    day = market.day + DAY * ahead
    forecast = load_forecast(folder, market, day, ahead + 1)
    if forecast is None or np.isnan(total := forecast.sum(axis=0)).all():
        return None
    peak = int(np.nanargmax(total))
    hour, numbers = min(peak, market.hours - 1), market.resources["resource_id", "unit"]

    def at_peak(rows: pl.DataFrame, column: str, otherwise: Array) -> Array:
        rows = rows.join(numbers, on="resource_id").drop_nulls(column)
        values = otherwise.copy()
        values[rows["unit"].to_numpy()] = 0
        rows = rows.filter(pl.col("start") <= peak * HOUR, pl.col("end") > peak * HOUR)
        values[rows["unit"].to_numpy()] = rows[column].to_numpy()
        return values

    offers, later = bids.offers, folder.rows("day_ahead_bids", day)
    # Once the loads have bid for a day, a unit with no bid has not offered itself.
    stands_in = not (later.height and folder.rows("block_bids", day).height)
    capacity = at_peak(later, "normal_uol_mw", (offers.units.max_mw * offers.has_bid)[:, hour] * stands_in)
    is_self_fixed = (offers.is_fixed & offers.is_self_committed)[:, hour]
    capacity = np.where(is_self_fixed, bids.problem.units.max_mw[:, hour], capacity)
    weather = np.where(market.is_kind("wind", "solar"), bids.problem.units.max_mw[:, hour], np.inf)
    outages = folder.rows("outages", day).join(numbers, on="resource_id")
    capacity = np.minimum(capacity, at_peak(folder.rows("output_forecasts", day), "mw", weather))
    capacity = np.minimum(capacity, planned_limits_mw(outages, len(capacity), seconds_in(day) // HOUR)[:, peak])
    is_quick = market.start_up_minutes <= THIRTY_MINUTES
    capacity *= market.is_supplier * (1 - is_quick * market.settings["quick_start_outage_share"])

    statewide = {each.name: each.mw[hour] for each in bids.problem.requirements if each.name.endswith("nyca")}
    margin = statewide.pop("regulation nyca", 0) + max(statewide.values(), default=0)
    is_traded = market.is_kind("import", "export") & (market.location < len(market.grid.ptids))
    costs = _commitment_bids(market, later.join(numbers, on="resource_id"), seconds_in(day) // HOUR)
    return Outlook(day, total[peak] + margin - is_traded @ mw[:, hour], capacity, *costs)


def _commitment_bids(market: MarketDay, later: pl.DataFrame, hours: int) -> tuple[Array, Array, Array]:
    """Step 4 weighs the bids that would be paid: the later day's, or where there are none yet the dispatch day's."""
    today = market.tables["day_ahead_bids"].filter(~pl.col("unit").is_in(later["unit"].to_list()))
    columns = ("start_up_usd", "min_gen_mw", "min_gen_usd_per_hour")
    rows = pl.concat([by_hour(each).select("unit", "hour", *columns) for each in (today, later)])
    values = np.full((len(columns), len(market.ids), max(hours, market.hours)), np.nan)
    values[:, rows["unit"].to_numpy(), rows["hour"].to_numpy()] = rows[columns].fill_null(0).to_numpy().T
    first_hour = np.isnan(values[0]).argmin(axis=1)
    # An hour that the dispatch day lacks, at a clock change, is taken as its last.
    extra = values[..., market.hours :]
    extra[...] = np.where(np.isnan(extra), values[..., market.hours - 1, None], extra)
    start_up_usd, min_gen_mw, min_gen_usd = np.nan_to_num(values[..., :hours])
    return start_up_usd[np.arange(len(first_hour)), np.minimum(first_hour, hours - 1)], min_gen_mw, min_gen_usd


def _colder_usd(bids: Bids, hours_off: Array) -> Array:
    """What so long a rest adds to a start-up bid."""
    units = bids.offers.units
    kind = (hours_off[:, None] >= units.start_after_hours).sum(axis=1) - 1
    return units.start_up_usd[np.arange(len(kind)), 0, kind] - units.start_up_usd[:, 0, 0]


def _cheapest(outlook: Outlook, choice: Array, start_up_usd: Array, lacking_mw: float) -> list[int]:
    """Steps 3 and 4: the least start-up and minimum generation cost that makes up the capacity."""
    if not len(choice):
        return []
    cost = (start_up_usd + outlook.min_gen_usd_per_hour.sum(axis=1))[choice, None]
    capacity = outlook.capacity_mw[choice, None]
    units = Units.of(
        len(choice),
        1,
        max_mw=capacity,
        step_mw=capacity[..., None],
        step_usd_per_mwh=0,
        min_gen_usd_per_hour=cost + 0.01,
    )
    needed = np.array([min(lacking_mw, capacity.sum())])
    requirement = Requirement("capacity", (Product.COMMITTED_CAPACITY,), np.ones(len(choice), bool), needed)
    solution = solve(Problem(np.ones(1), units, np.zeros((1, 1)), requirements=(requirement,)), Effort(gap=0))
    return choice[solution.on[:, 0]].tolist()
