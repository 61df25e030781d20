"""The day-ahead market of one day, from its bids to its schedules in the tariff's steps."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.day_ahead.bids import Bids, read_bids
from assets.clearing.day_ahead.forecasts import load_forecast
from assets.clearing.day_ahead.reductions import Reductions, granted_reductions
from assets.clearing.day_ahead.scuc import Commitments, run_scuc
from assets.clearing.day_ahead.sre import Evaluation, run_sre
from assets.clearing.market.day import MarketDay
from assets.clearing.market.folder import Folder
from assets.clearing.market.needs import local_requests, requested_output_mw
from assets.clearing.market.qualification import doubts, is_under_real_time_floor
from assets.clearing.market.spans import HOUR, by_hour, hours_text
from assets.clearing.market.tables import DAY_AHEAD
from assets.clearing.model.program import Array
from assets.clearing.model.search import Effort
from assets.clearing.model.solution import Solution
from assets.clearing.record import Record, capability_mw, priced, served_share, unreported_overload_mw, unwheeled
from assets.clearing.rounding import in_steps, reserves_in_steps
from assets.clearing.state import Standing, State, standing_of


@dataclass(frozen=True)
class DayAhead:
    bids: Bids
    forecast_mw: Array | None
    commitments: Commitments
    record: Record
    at_midnight: Standing
    evaluation: Evaluation
    reductions: Reductions
    warnings: list[str]


def clear_day_ahead(folder: Folder, market: MarketDay, state: State, effort: Effort) -> DayAhead:
    bids = read_bids(market, state)
    forecast_mw = load_forecast(folder, market, market.day, 1)
    commitments = run_scuc(market, bids, forecast_mw, effort)
    is_short = commitments.solution.unserved_mw.sum(axis=0) > 1e-4
    if (is_short & (bids.offers.emergency_mw > bids.offers.units.max_mw)[market.is_supplier]).any():
        bids = read_bids(market, state, is_emergency=is_short)
        commitments = run_scuc(market, bids, forecast_mw, effort)
    solution = commitments.solution
    record = record_of(market, bids, solution)
    level_mwh = np.where(np.isnan(record.level_mwh[:, -1]), bids.standing.level_mwh, record.level_mwh[:, -1])
    at_midnight = bids.standing.after(solution.on, bids.problem.hours, solution.mw[:, -1], level_mwh)
    evaluation = run_sre(folder, market, bids, solution.mw, at_midnight, state.long_starts)
    reductions = granted_reductions(market, bids.offers, record)
    warnings = [
        *doubts(market),
        *_unreal_levels(market, bids, state),
        *_unmet_requests(market, bids, solution),
        *evaluation.warnings,
        *reductions.warnings,
        *_underbids(market, record),
    ]
    return DayAhead(bids, forecast_mw, commitments, record, at_midnight, evaluation, reductions, warnings)


def record_of(market: MarketDay, bids: Bids, solution: Solution) -> Record:
    problem, units, on = bids.problem, bids.problem.units, solution.on
    rules = {
        name: float(str(value))
        for name, value in market.rules.items()
        if name.endswith(("schedule_mw", "increment_mw"))
    }
    step = np.where(market.is_kind("import", "export"), rules["trade_increment_mw"], rules["schedule_increment_mw"])
    is_small = market.is_kind("storage", "der_aggregation")
    smallest = np.where(is_small, rules["minimum_storage_schedule_mw"], rules["minimum_schedule_mw"])
    is_load = market.is_kind("load")[:, None]
    fixed_load = bids.unpriced_mw * is_load + bids.bilateral_load_mw
    fixed_load *= served_share(market, fixed_load, solution)
    lowest, highest = np.where(is_load, -np.inf, units.min_mw * on), units.max_mw * on
    mw = in_steps(solution.mw - fixed_load, step, lowest, highest, smallest)
    room_mw = np.where(on, units.max_mw + units.room_above_mw - mw, units.max_mw)
    level_mwh = np.full(mw.shape, np.nan)
    if problem.storage:
        level_mwh[problem.storage.unit] = solution.level_mwh
    starts = np.arange(market.hours) * HOUR
    return Record(
        **priced(problem.network, solution, solution, starts, starts + HOUR),
        run=np.full(market.hours, "scuc"),
        on=on,
        mw=unwheeled(market, mw),
        actual_mw=np.full(mw.shape, np.nan),
        reserves_mw=reserves_in_steps(solution.reserves_mw, rules["schedule_increment_mw"], room_mw, smallest),
        level_mwh=level_mwh,
        capability_mw=capability_mw(market, units, on),
        required_mw=np.reshape([each.mw for each in problem.requirements], (-1, market.hours)),
        control_error_mw=np.zeros(market.hours),
        unreported_overload_mw=unreported_overload_mw(market, problem.network, mw, solution),
        rounding_mw=np.abs(mw + fixed_load - solution.mw).sum(axis=0),
    )


def _unreal_levels(market: MarketDay, bids: Bids, state: State) -> list[str]:
    real_mwh = standing_of(market, state.day_ahead, bids.standing.on).level_mwh
    return [
        f"{market.ids[unit]} bids a beginning_energy_mwh of {bids.standing.level_mwh[unit]:,.1f}, but holds "
        f"{real_mwh[unit]:,.1f} MWh. The day-ahead market goes by the bid."
        for unit in np.flatnonzero(np.abs(bids.standing.level_mwh - real_mwh) > 0.1)
    ]


def _underbids(market: MarketDay, record: Record) -> list[str]:
    rows = by_hour(market.tables["real_time_bids"])
    rows = rows.filter(is_under_real_time_floor(market, rows, record.reserves_mw))
    least = market.rules["least_demand_side_bid_usd_per_mwh"]
    return [
        f"{name}'s real-time bid is rejected where it has no award, as its energy is under ${least} (4.4.1.2.1)."
        for name in rows["resource_id"].unique(maintain_order=True)
    ]


def _unmet_requests(market: MarketDay, bids: Bids, solution: Solution) -> list[str]:
    starts, on = np.arange(market.hours) * HOUR, solution.on
    is_too_low = solution.mw < requested_output_mw(market, DAY_AHEAD, starts, starts + HOUR) - 1e-6
    is_asked, zonal = local_requests(market, DAY_AHEAD, starts, starts + HOUR)
    unmet = [(market.ids[unit], hours) for unit, hours in enumerate((is_asked & ~on) | is_too_low)]
    unmet += [(f"Zone {each.name}", each.units @ (bids.problem.units.max_mw * on) < each.mw - 1e-6) for each in zonal]
    return [
        f"The local reliability request for {name} cannot be met in {hours_text(market.day, hours)}."
        for name, hours in unmet
        if hours.any()
    ]
