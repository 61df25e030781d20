"""Random units on random prices, cleared and not settled: no bid beats hindsight, and every limit holds."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby

import numpy as np
import pytest

from assets.clearing.price_taker.hindsight import in_hindsight
from assets.clearing.price_taker.trading import as_bid
from tests.reports.backtest.random_units import HOUR, KINDS, VIRTUAL_KINDS, WEATHER_KINDS, RandomUnit, random_quotes

# The second day of each is an ordinary one, the short one or the long one.
FIRST_DAYS = (date(2024, 7, 15), date(2025, 3, 8), date(2024, 11, 2))
# Real time is slow, so only these kinds go through it.
IN_BOTH_MARKETS = ("generator", "quick_start", "storage", "self_managed")
# A store's schedule is rounded to 0.1 MW, which is why its level, and so its next move, can be off the steps.
STEP_MW = 0.1


@dataclass
class Trial:
    unit: RandomUnit
    day_ahead_only: bool
    quotes: dict
    # The traded days of its own bids, of others with the same limits, and of hindsight on its own.
    own: list
    other: list
    hindsight: list

    def margins_usd(self, days):
        return self.unit.margins_usd(days, self.quotes, self.day_ahead_only)


def trials(folder, kind, seed, markets, minutes=30):
    unit, first = RandomUnit(kind, seed), FIRST_DAYS[seed % 3]
    own, other = (
        unit.bids(folder / name, first, 2, costs).read()
        for name, costs in (("own", unit.costs), ("other", unit.other_costs()))
    )
    quotes = {day: random_quotes(day, seed, kind not in VIRTUAL_KINDS and seed % 4 > 0, minutes) for day in own.terms}
    ways = ((as_bid, own), (as_bid, other), (in_hindsight, own))
    return [
        Trial(unit, only, quotes, *(list(trade(bids, lambda day, _: quotes[day], only)) for trade, bids in ways))
        for only in markets
    ]


def check_the_bound(trial):
    """Part by part, or hindsight's great gain from the gap would hide a fault in the rest."""
    for days in (trial.own, trial.other):
        assert (trial.margins_usd(days) <= trial.margins_usd(trial.hindsight) + 0.05).all()
    for days in (trial.own, trial.hindsight):
        cost_usd = trial.unit.cost_usd(days, trial.day_ahead_only)
        assert sum(each.bid_cost_usd for each in days) == pytest.approx(cost_usd, abs=0.01)


def check_the_limits(trial, days):
    unit = trial.unit
    mw, on, level_mwh = (
        np.hstack([getattr(x.delivered, name)[0] for x in days]) for name in ("actual_mw", "on", "level_mwh")
    )
    seconds = np.hstack([each.delivered.ends - each.delivered.starts for each in days])
    assert ((unit.least_mw * on <= mw) & (mw <= unit.ends_mw[-1] * on)).all()
    if unit.is_store:
        kept_mwh = unit.level_mwh - np.cumsum(np.where(mw > 0, mw, mw * unit.round_trip) * seconds / HOUR)
        # In real time, hindsight may turn round within an interval, and so lose more than its net MW show.
        may_lose = days is trial.hindsight and not trial.day_ahead_only
        assert (level_mwh <= kept_mwh + 0.01).all() and (may_lose or (level_mwh >= kept_mwh - 0.01).all())
        assert unit.lowest_mwh - 0.01 <= level_mwh.min() and level_mwh.max() <= unit.highest_mwh + 0.01
    # The weather, an outage and a level that runs out may each take a unit towards 0 faster than it responds.
    may_drop = unit.is_store or unit.kind in WEATHER_KINDS or (unit.has_outage and not trial.day_ahead_only)
    before = np.where(may_drop, np.clip(mw[1:], np.minimum(mw[:-1], 0), np.maximum(mw[:-1], 0)), mw[:-1])
    beyond_mw = np.abs(mw[1:] - before) - unit.mw_per_minute * seconds[1:] / 60
    assert beyond_mw[on[1:] & on[:-1]].max(initial=0) <= STEP_MW * unit.is_store + 1e-3


def check_the_minimum_times(unit, days):
    """Of the day-ahead schedule, from before the first day and over midnight. The last run may go on."""
    on = [unit.hours_on > 0] * abs(unit.hours_on) + [each for day in days for each in day.sold.on[0]]
    runs = [(is_on, len(list(hours))) for is_on, hours in groupby(on)]
    assert all(hours >= (unit.min_run_hours if is_on else unit.min_down_hours) for is_on, hours in runs[:-1])


def check(trial):
    check_the_bound(trial)
    if trial.unit.kind not in VIRTUAL_KINDS:
        for days in (trial.own, trial.other, trial.hindsight):
            check_the_limits(trial, days)
            if trial.unit.is_committed and trial.day_ahead_only:
                check_the_minimum_times(trial.unit, days)


# From this seed on, the kinds that go through real time are flexible, and most of them slow to respond.
@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS, 7)))
def test_no_bid_beats_hindsight_and_limits_hold(tmp_path, seed, kind):
    for trial in trials(tmp_path, kind, seed, (True, False)[: 1 + (kind in IN_BOTH_MARKETS)]):
        assert trial.margins_usd(trial.hindsight).sum() > 100, "These prices leave nothing to check."
        check(trial)


def test_hindsight_too_may_start_a_unit_that_an_outage_will_stop(tmp_path):
    [trial] = trials(tmp_path, "generator", 102, [False])
    assert trial.unit.outage[0] < trial.unit.min_run_hours and trial.own[0].delivered.on[0, 0]
    check(trial)


def test_a_range_that_is_solved_in_stretches_is_still_a_bound(tmp_path):
    unit = RandomUnit("generator", 7)
    own = unit.bids(tmp_path, date(2024, 10, 1), 60, unit.costs).read()
    quotes = {day: random_quotes(day, 7, minutes=60) for day in own.terms}
    traded, best = (list(trade(own, lambda day, _: quotes[day], True)) for trade in (as_bid, in_hindsight))
    check(Trial(unit, True, quotes, traded, traded, best))
    assert not best[0].doubts
