"""Real-Time Commitment (4.4.1), and the Balancing Market Evaluation that came before it (4.14 of 2001)."""

from dataclasses import replace

import numpy as np

from assets.clearing.market.offers import NUDGE_USD_PER_MWH
from assets.clearing.market.spans import HOUR, QUARTER
from assets.clearing.model.duals import uneven
from assets.clearing.model.problem import SOLD, Problem, Units
from assets.clearing.model.solve import solve
from assets.clearing.model.solver import Solver, is_large
from assets.clearing.real_time.advice import Advice
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.dispatch import NOTHING_MW
from assets.clearing.real_time.horizon import Horizon
from assets.clearing.real_time.plan import EFFORT, Plan
from assets.clearing.state import Standing

RTC_QUARTERS = 10
BME_LEAD_SECONDS = 90 * 60
# An assumption: the 2001 text does not say how far BME looked.
BME_HOURS = 3
RESERVE_PRICES = tuple(f"{product.name.lower()}_usd_per_mwh" for product in SOLD)


class Committer:
    """Runs each evaluation as its time comes. Those that were due before midnight run as the day begins."""

    def __init__(self, conditions: Conditions, plan: Plan) -> None:
        self.conditions, self.plan, self.solver = conditions, plan, Solver(is_reused=True)
        market = conditions.market
        # BME determines no prices (4.14 of 2001).
        self.effort = replace(EFFORT, gives_advice=conditions.is_whole_market and not market.runs_scd)
        self.advice = Advice()
        self.next_start, self.day_end = 0, market.hours * HOUR
        # 4.4.4: every other transaction keeps one schedule for the hour.
        self.is_hourly = conditions.is_trade & ~market.is_variably_scheduled
        if not (conditions.is_whole_market or market.runs_scd or conditions.is_quick.any()):
            # One resource that it can neither start nor fix leaves it nothing to decide.
            self.day_end *= bool(conditions.offers.is_fixed.any())

    def catch_up(self, now: int, standing: Standing) -> None:
        lead, step = (BME_LEAD_SECONDS, HOUR) if self.conditions.market.runs_scd else (QUARTER, QUARTER)
        while self.next_start < self.day_end and self.next_start - lead <= now:
            run = self._run_bme if self.conditions.market.runs_scd else self._run_rtc
            run(self.next_start, self._projected(standing, now, self.next_start))
            self.next_start += step

    def _run_rtc(self, start: int, standing: Standing) -> None:
        """It begins half an hour before its first period, and posts a quarter of an hour before it (4.4.1.4)."""
        conditions, plan, quarter = self.conditions, self.plan, start // QUARTER
        horizon = Horizon(start + QUARTER * np.arange(RTC_QUARTERS + 1), max(start - 2 * QUARTER, -1))
        problem = self._problem(horizon, standing)
        must_run, must_stop = problem.units.must_run.copy(), problem.units.must_stop.copy()
        if quarter:
            # Whether a thirty-minute unit starts in the first period was for the run before to say.
            is_decided = conditions.is_quick & ~conditions.is_ten_minute & ~standing.on & ~must_run[:, 0]
            must_run[:, 0] |= is_decided & plan.on[:, quarter]
            must_stop[:, 0] |= is_decided & ~plan.on[:, quarter]
        is_level = self.is_hourly[:, None] & (horizon.starts % HOUR != 0)
        up, down = np.where(is_level, 0, [problem.units.ramp_up_mw_per_hour, problem.units.ramp_down_mw_per_hour])
        units = replace(
            problem.units, must_run=must_run, must_stop=must_stop, ramp_up_mw_per_hour=up, ramp_down_mw_per_hour=down
        )
        self._adopt(replace(problem, units=_with_reserves_apart(units) if is_large(problem) else units), horizon)
        # 4.4.1.3: the run that posts at a quarter past schedules the next hour's hourly transactions.
        plan.open_from = np.where(self.is_hourly, 4 * ((quarter + 2) // 4 + 1), quarter + 1)

    def _run_bme(self, start: int, standing: Standing) -> None:
        edges = np.arange(start, min(start + BME_HOURS * HOUR, self.day_end) + 1, HOUR)
        horizon = Horizon(edges, max(start - BME_LEAD_SECONDS, -1))
        # A minimum run time is honoured only until midnight.
        is_from_yesterday = standing.on & (standing.hours > start / HOUR)
        self._adopt(
            self._problem(horizon, replace(standing, hours=np.where(is_from_yesterday, np.inf, standing.hours))),
            horizon,
        )

    def _problem(self, horizon: Horizon, standing: Standing) -> Problem:
        conditions, plan, quarters = self.conditions, self.plan, horizon.starts // QUARTER
        is_frozen = conditions.is_trade[:, None] & (quarters < plan.open_from[:, None])
        problem = conditions.problem(horizon, standing, np.where(is_frozen, plan.mw[:, quarters], np.nan))
        must_run = problem.units.must_run | plan.started(horizon)
        must_stop = problem.units.must_stop | (~must_run & ~conditions.is_quick[:, None])
        min_run_hours = plan.min_run_hours * conditions.is_quick
        return replace(
            problem, units=replace(problem.units, must_run=must_run, must_stop=must_stop, min_run_hours=min_run_hours)
        )

    def _adopt(self, problem: Problem, horizon: Horizon) -> None:
        plan, units = self.plan, problem.units
        solution = solve(problem, self.effort, plan.watched, solver=self.solver if is_large(problem) else None)
        if self.effort.gives_advice:
            self.advice.take_rtc(self.conditions, horizon.edges, units.initial_on, solution)
        trades, mw = self.conditions.is_trade, solution.mw.copy()
        step = float(str(self.conditions.market.rules["trade_increment_mw"])) or 1e-4
        limits = (units.min_mw * solution.on)[trades], (units.max_mw * solution.on)[trades]
        # Each is rounded alone, so that equal quarters stay equal.
        mw[trades] = (
            np.clip(
                np.round(mw[trades] / step + 1e-6), np.ceil(limits[0] / step - 1e-6), np.floor(limits[1] / step + 1e-6)
            )
            * step
        )
        quarters = np.arange(horizon.edges[0] // QUARTER, horizon.edges[-1] // QUARTER)
        period = np.searchsorted(horizon.ends, quarters * QUARTER, side="right")
        is_frozen = trades[:, None] & (quarters < plan.open_from[:, None])
        plan.mw[:, quarters] = np.where(is_frozen, plan.mw[:, quarters], mw[:, period])
        plan.on[:, quarters], plan.reserves_mw[..., quarters] = (
            solution.on[:, period],
            solution.reserves_mw[..., period],
        )
        plan.watched = solution.limits
        plan.falls_short = bool(solution.unserved_mw.sum() + solution.overload_mw.sum() > NOTHING_MW)

    def _projected(self, standing: Standing, now: int, start: int) -> Standing:
        """How the units will stand by then, if they follow the plan."""
        if start <= now:
            return standing
        horizon = Horizon(np.array([now, *range(now // QUARTER * QUARTER + QUARTER, start + 1, QUARTER)]), now)
        on = self.plan.running(horizon) & (self.conditions.available_mw(horizon) > 0)
        last = start // QUARTER - 1
        mw = np.where(self.conditions.market.is_supplier & self.plan.on[:, last], self.plan.mw[:, last], np.nan)
        planned_mw = np.nan_to_num(self.plan.mw[:, horizon.starts // QUARTER]) * on
        gain_mwh = self.conditions.stores.gain_mwh(planned_mw, horizon.hours).sum(axis=1)
        return standing.after(on, horizon.hours, mw, standing.level_mwh + gain_mwh)


def _with_reserves_apart(units: Units) -> Units:
    """Reserves are all offered at zero. With their ties settled alike each time, a run can start from the last one."""
    shares = (uneven(len(SOLD) * len(units.location)) - 1).reshape(len(SOLD), -1, 1)
    nudges = zip(RESERVE_PRICES, shares * NUDGE_USD_PER_MWH / 2, strict=True)
    return replace(units, **{name: getattr(units, name) + nudge for name, nudge in nudges})
