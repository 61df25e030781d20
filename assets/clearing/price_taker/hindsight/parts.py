"""Each day's part of hindsight's programs.

The bids are taken as costs and limits, and not as orders. Where the runs of a market keep a limit only roughly, the
looser reading is taken, so that this stays an upper bound.
"""

from dataclasses import replace

import numpy as np

from assets.clearing.day_ahead.bids import with_past, within_what_is_known
from assets.clearing.market.aggregations import least_paid_usd_per_mwh, reduces_from_mw
from assets.clearing.market.day import MarketDay
from assets.clearing.market.needs import stores
from assets.clearing.market.offers import THIRTY_MINUTES, derated, narrowed, split_at
from assets.clearing.market.spans import FIVE_MINUTES, HOUR, means
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.problem import Problem, Storage, Units
from assets.clearing.model.program import Array
from assets.clearing.price_taker.quotes import Quotes
from assets.clearing.price_taker.terms import Terms
from assets.clearing.real_time.horizon import Profile
from assets.clearing.state import State

# A day's problem, the prices that it is solved at, and where its periods end.
Part = tuple[Problem, Array, Array]


def position(terms: Terms, quotes: Quotes) -> Part:
    """Any MW within its limits, hour by hour, at no cost."""
    units = within_what_is_known(*terms.as_costs[DAY_AHEAD], False)
    nothing = {name: 0 * array for name, array in vars(units).items() if "usd" in name or name.startswith("min_run")}
    unlimited = dict.fromkeys(("ramp_up_mw_per_hour", "ramp_down_mw_per_hour"), np.full(units.min_mw.shape, np.inf))
    units = replace(units, **nothing, **unlimited, min_down_hours=np.zeros(1))
    gap = quotes.day_ahead - quotes.hourly_real_time
    ends = (np.arange(terms.market.hours) + 1) * HOUR
    # Reserves have no bid left to break a tie with.
    return _problem(units, ends, None), gap - np.sign(np.arange(len(gap)))[:, None] * 1e-6, ends


def running_units(terms: Terms, name: str, state: State) -> Units:
    """By the hour. It starts and stops as its own bids let it, and moves at the fastest of its response rates."""
    (market, offers), own = terms.as_costs[name], with_past(terms.market, terms.offered, state).problem.units
    units = within_what_is_known(market, offers, False) if name == DAY_AHEAD else offers.units
    rate = units.ramp_up_mw_per_hour * offers.bands.pace.max(axis=(0, 1), initial=1)
    units = replace(units, ramp_up_mw_per_hour=rate, ramp_down_mw_per_hour=rate, start_up_mw=own.start_up_mw)
    if (own.must_run & (units.min_mw == 0) & (units.min_gen_usd_per_hour == 0)).all():
        # To stop would save it nothing, and only get it round its response rate.
        units = replace(units, must_run=own.must_run)
    if name == DAY_AHEAD:
        return replace(units, shut_down_mw=own.shut_down_mw)
    # 4.4.1.4: RTC runs a unit that it starts for an hour at most.
    most_hours = 1 if market.start_up_minutes[0] <= THIRTY_MINUTES and not market.runs_scd else np.inf
    return always_hot(replace(units, min_run_hours=np.minimum(units.min_run_hours, most_hours)))


def always_hot(units: Units) -> Units:
    """To tell warm starts from cold ones by the five minutes would make a program many times as large."""
    return replace(units, start_up_usd=units.start_up_usd[..., :1], start_after_hours=units.start_after_hours[:, :1])


def output(terms: Terms, quotes: Quotes, units: Units, name: str) -> Part:
    market, prices, ends = terms.market, quotes.day_ahead, (np.arange(terms.market.hours) + 1) * HOUR
    if name == REAL_TIME:
        prices, ends = quotes.real_time, quotes.ends
        units = _as_it_happened(market, units.during(quotes.starts // HOUR), quotes.starts, ends)
    if np.isfinite(from_mw := reduces_from_mw(market)[0]):
        # 4.5.7.2: under the threshold a reduction is paid nothing, which is as if it cost the price more.
        units = split_at(units, np.full(units.min_mw.shape, from_mw))
        unpaid = np.where(prices[0] < least_paid_usd_per_mwh(market) - 1e-9, prices[0].clip(0), 0)[None, :, None]
        units = replace(units, step_usd_per_mwh=units.step_usd_per_mwh + unpaid * (units.step_mw > from_mw))
    storage = stores(market, np.ones(1, bool), np.zeros(1), len(ends))
    return _problem(units, ends, storage and replace(storage, may_turn=name == REAL_TIME)), prices, ends


def _as_it_happened(market: MarketDay, units: Units, starts: Array, ends: Array) -> Units:
    """Within the weather, and within the outages that hold as each interval begins."""
    rows = market.tables["actuals" if market.tables["actuals"].height else "output_forecasts"]
    weather_mw = Profile(means(rows, "unit", "mw", 1, market.day, FIVE_MINUTES)).mean(starts, ends)
    left_mw = np.full(weather_mw.shape, np.inf)
    for start, end, mw in market.tables["outages"]["start", "end", "available_mw"].rows():
        left_mw = np.minimum(left_mw, np.where((start <= starts) & (starts < end), mw, np.inf))
    units = replace(units, min_mw=np.fmin(units.min_mw, weather_mw))
    return derated(narrowed(units, np.full(weather_mw.shape, np.nan), weather_mw), left_mw)


def _problem(units: Units, ends: Array, storage: Storage | None) -> Problem:
    hours = np.diff(ends, prepend=0) / HOUR
    problem = Problem(hours, units, np.zeros((1, len(ends))), storage=storage, may_start_in_vain=True)
    return replace(problem, starts_use_ramp=bool((hours == 1).all()))
