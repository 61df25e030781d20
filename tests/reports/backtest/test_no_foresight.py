"""Later prices are changed, and nothing moves that was decided before they were known."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from assets.clearing.price_taker.trading import as_bid
from tests.reports.backtest.random_units import HOUR, random_quotes
from tests.reports.backtest.studies import Bids

# Prices change at twenty past this hour of the first day. By then the unit's runs have looked past midnight.
HOURS = {"battery": 23, "turbine": 22}


@dataclass
class Runs:
    moment: int
    usual: list
    # With other real-time prices from the moment on, and other day-ahead prices on the second day.
    changed: list
    # The day-ahead prices of each of the two, with no real-time price at all.
    day_ahead_only: list


def same(ours, theirs, periods=slice(None)):
    names = ("on", "mw", "reserves_mw")
    return all(np.array_equal(getattr(ours, x)[..., periods], getattr(theirs, x)[..., periods]) for x in names)


def usual_quotes(day, name):
    """That hour is dear, so the unit is selling as the prices change."""
    quotes = random_quotes(day, 1, minutes=20)
    if name == "turbine":
        # Between such hours SCUC cannot fit in its minimum run, so its start is RTC's choice.
        quotes.day_ahead[0, 20:] = -900
    quotes.day_ahead[0, HOURS[name]] = quotes.real_time[0, quotes.starts // HOUR == HOURS[name]] = 400
    return quotes


def turned(usd_per_mwh):
    """High for low."""
    return np.vstack([100 - usd_per_mwh[0], usd_per_mwh[1:, ::-1]])


@pytest.fixture(scope="module", params=["battery", "turbine"])
def runs(request, tmp_path_factory):
    bids = Bids(tmp_path_factory.mktemp(request.param), days=2)
    if request.param == "battery":
        bids.battery(10, round_trip=0.85, spinning_usd_per_mwh=1, regulation_usd_per_mwh=2)
    else:
        bids.turbine(min_run_hours=3)
    unit, moment = bids.read(), HOURS[request.param] * HOUR + 1200

    def run(quotes, day_ahead_only):
        return list(as_bid(unit, lambda day, _: quotes[bids.days.index(day)], day_ahead_only))

    usual = one, two = [usual_quotes(day, request.param) for day in bids.days]
    changed = [
        replace(one, real_time=np.where(one.starts >= moment, turned(one.real_time), one.real_time)),
        replace(two, day_ahead=turned(two.day_ahead), real_time=turned(two.real_time)),
    ]
    blind = ([replace(each, real_time=None) for each in quotes] for quotes in (usual, changed))
    return Runs(moment, run(usual, False), run(changed, False), [run(quotes, True) for quotes in blind])


def test_later_prices_move_no_earlier_dispatch(runs):
    before, after = runs.usual[0].delivered, runs.changed[0].delivered
    is_earlier = before.ends <= runs.moment
    assert before.mw[0, is_earlier][-1] > 0 and same(before, after, is_earlier)
    # The first interval with another price does move, and so does the next day.
    assert not same(before, after, before.starts == runs.moment)
    assert not same(runs.usual[1].delivered, runs.changed[1].delivered)


def test_the_next_days_prices_move_only_its_own_day_ahead_schedule(runs):
    assert [same(ours.sold, theirs.sold) for ours, theirs in zip(runs.usual, runs.changed, strict=True)] == [
        True,
        False,
    ]


def test_no_real_time_price_moves_a_day_ahead_schedule(runs):
    """Not even through the level or the output that real time leaves at midnight."""
    for days, blind in zip((runs.usual, runs.changed), runs.day_ahead_only, strict=True):
        assert all(
            ours.sold.mw.any() and same(ours.sold, theirs.sold) for ours, theirs in zip(days, blind, strict=True)
        )
