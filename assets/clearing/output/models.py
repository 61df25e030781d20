"""The programs of a day's runs, for `--write-model`. They are built again, so that clearing need keep none."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR
from assets.clearing.model.formulation import Formulation
from assets.clearing.model.network import Limit
from assets.clearing.model.problem import Problem
from assets.clearing.model.program import Array
from assets.clearing.output.lp_format import labels_for, legend, lp_lines
from assets.clearing.output.postings import POSTINGS
from assets.clearing.real_time.commitment import Committer
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.day import RealTime
from assets.clearing.real_time.dispatch import Dispatcher
from assets.clearing.real_time.horizon import Horizon
from assets.clearing.real_time.plan import Plan
from assets.clearing.real_time.supplemental import Evaluator
from assets.clearing.state import State
from assets.common.clock import EASTERN, day_start

HOW_TO_READ = (
    "A time is the Eastern clock time at which a period begins. Quantities are MW, unless a comment says otherwise.",
    "A unit makes minimum * on + output, so output counts from its minimum. A buyer's minimum is below zero.",
    "What was decided beforehand is no variable here. It is in the right-hand sides, and in the cost's last number.",
)


class Run(NamedTuple):
    """Each begins at midnight."""

    name: str
    title: str
    problem: Problem
    on: Array | None
    limits: Sequence[Limit]


def write_models(inbox: Path, market: MarketDay, state: State, day_ahead: DayAhead, real_time: RealTime | None) -> None:
    """`state` is the one that the day began with."""
    problem, solution = day_ahead.bids.problem, day_ahead.commitments.solution
    runs = [
        Run("scuc", "SCUC's commitment for bid load", problem, None, solution.limits),
        Run("scuc-dispatch", "SCUC's dispatch, with every commitment fixed", problem, solution.on, solution.limits),
    ]
    if real_time and not market.runs_scd:
        runs += _first_real_time_runs(market, state, day_ahead, real_time)
    (folder := inbox / POSTINGS / market.day.isoformat() / "model").mkdir()
    for run in runs:
        with (folder / f"{run.name}.lp").open("w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in _lines(market, run))


class _Remembering(Committer):
    first: Run | None = None

    def _adopt(self, problem: Problem, horizon: Horizon) -> None:
        super()._adopt(problem, horizon)
        self.first = self.first or Run("rtc", "The day's first RTC", problem, None, self.plan.watched)


def _first_real_time_runs(market: MarketDay, state: State, day_ahead: DayAhead, real_time: RealTime) -> list[Run]:
    """The day's first moment over again, in the order of `clear_real_time`."""
    conditions, standing = Conditions(market, day_ahead), real_time.standing
    plan = Plan(conditions, day_ahead.commitments.solution.limits)
    evaluator, committer, dispatcher = (
        Evaluator(conditions, plan),
        _Remembering(conditions, plan),
        Dispatcher(conditions, plan),
    )
    evaluator.catch_up(0, standing)
    conditions.finish_runs(np.isin(market.ids, state.supplemental), standing)
    committer.catch_up(0, standing)
    assert committer.first
    if real_time.actions[0]:
        return [committer.first]
    run = dispatcher.regular(0, standing)
    if evaluator.puts_off_stops(0, standing, run):
        run = dispatcher.regular(0, standing)
    return [committer.first, Run("rtd", "The day's first RTD", run.problem, run.physical.on, run.physical.limits)]


def _lines(market: MarketDay, run: Run) -> Iterator[str]:
    problem, network = run.problem, run.problem.network
    texts = {
        "unit": market.ids,
        "requirement": [each.name for each in problem.requirements],
        "limit": [" after ".join(filter(None, (network.name(x), network.contingency_name(x)))) for x in run.limits],
    }
    periods = [_clock(market, hours) for hours in np.cumsum(problem.hours) - problem.hours]
    most_steps = max([problem.units.step_mw.shape[2], *(len(each.shortage_steps) for each in problem.requirements)])
    labels = {kind: labels_for(each) for kind, each in texts.items()} | {
        "limit": dict(zip(run.limits, labels_for(texts["limit"]), strict=True)),
        "location": labels_for(market.grid.names),
        "period": periods,
        "stop": [f"stop_{each}" for each in (*periods, "earlier")],
        "step": [str(step + 1) for step in range(most_steps)],
    }
    heading = [f"{run.title}: {market.day}, under {market.rulebook}.", *HOW_TO_READ]
    heading += [line for each in texts.values() for line in legend(each)]
    return lp_lines(Formulation(problem, run.on, run.limits).program, labels, heading)


def _clock(market: MarketDay, hours: float) -> str:
    """The format allows no colon. On the day that repeats an hour, the time zone tells the two apart."""
    moment = day_start(market.day) + timedelta(seconds=round(hours * HOUR))
    return f"{moment.astimezone(EASTERN):%Hh%M{'%Z' if market.hours > 24 else ''}}"
