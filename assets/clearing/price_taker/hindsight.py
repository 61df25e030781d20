"""The most that a resource could have earned: its whole range as one program, with every price known.

Its bids are taken as its costs and its limits, and not as orders, so no bid mode or self-schedule binds it. Where the
runs of a market keep a limit only roughly, the looser reading is taken, so that this stays an upper bound.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
import polars as pl

from assets.clearing.day_ahead.bids import with_past, within_what_is_known
from assets.clearing.market.aggregations import least_paid_usd_per_mwh, reduces_from_mw
from assets.clearing.market.day import MarketDay
from assets.clearing.market.needs import stores
from assets.clearing.market.offers import THIRTY_MINUTES, Offers, derated, narrowed, read_offers, split_at
from assets.clearing.market.spans import FIVE_MINUTES, HOUR, by_hour, means
from assets.clearing.market.tables import BID_TABLES, DAY_AHEAD, REAL_TIME
from assets.clearing.model.problem import SOLD, Problem, Storage, Units
from assets.clearing.model.program import Array
from assets.clearing.model.search import Effort
from assets.clearing.model.solve import solve
from assets.clearing.output.frames import rounded
from assets.clearing.output.starts import bid_cost_usd, starts_in
from assets.clearing.price_taker.day_ahead import EXACT, idle_on_a_tie
from assets.clearing.price_taker.quotes import Quotes, at_prices
from assets.clearing.price_taker.trading import QuotesOf, Traded
from assets.clearing.price_taker.unit import Terms, Unit
from assets.clearing.real_time.bids import real_time_bids
from assets.clearing.real_time.horizon import SLOTS_PER_HOUR, Profile
from assets.clearing.record import Schedule
from assets.clearing.state import Standing, State, standing_of
from assets.common.problems import Refusal

# A short program is solved to the cent, and a longer one to a thousandth of a percent. A store that would gain by
# going both ways at once has so many schedules of nearly one worth that no search could end but for the limit.
MOST_EXACT_PERIODS = 200
LONG = Effort(gap=1e-5, most_nodes=1, is_posted=False)
SHORT = replace(EXACT, most_nodes=1_000)
# Each period is tied to all those within its minimum times. So many pairs take about 2 GB: a year of five-minute
# intervals with twelve hours of minimum times. A pair for a warm start is a variable, and takes far more.
MOST_PAIRS_OF_PERIODS = 366 * 288 * 144
WARM_START_WEIGHT = 10
METER_PLACES = 4
# A day's problem, the prices that it is solved at, and where its periods end.
Part = tuple[Problem, Array, Array]


def refuse_unless_one_program(unit: Unit, day_ahead_only: bool) -> None:
    first, *others = dict.fromkeys(unit.terms.values())
    units, per_hour = first.offered.offers.units, 1 if day_ahead_only else SLOTS_PER_HOUR
    warm_hours = units.start_after_hours.max() * day_ahead_only
    reach = per_hour * (units.min_run_hours[0] + units.min_down_hours[0] + WARM_START_WEIGHT * warm_hours)
    if len(unit.terms) > (most_days := int(MOST_PAIRS_OF_PERIODS / (24 * per_hour * max(reach, 1)))):
        raise Refusal(
            f"The range has {len(unit.terms):,} days. With the minimum times and starts of {first.market.ids[0]}, "
            f"the limit for --hindsight is {most_days:,}. Take it in parts."
        )
    for terms in others:
        pairs = zip(_constants(first).items(), _constants(terms).values(), strict=True)
        if changed := [name for (name, before), now in pairs if not np.array_equal(before, now)]:
            raise Refusal(
                f"The {changed[0]} of {first.market.ids[0]} is another on {terms.market.day} than on "
                f"{first.market.day}, and hindsight takes one for its whole range. Take those days apart."
            )


def _constants(terms: Terms) -> dict[str, Array]:
    units, market = terms.offered.offers.units, terms.market
    return {
        "kind": market.resources["ruled_as"].to_numpy(),
        "round trip": market.stores["round_trip_efficiency"].to_numpy(),
        "minimum run time": units.min_run_hours,
        "minimum down time": units.min_down_hours,
        "start-up time": market.start_up_minutes,
        "time off after which a start costs more": units.start_after_hours,
    }


def in_hindsight(unit: Unit, quotes_of: QuotesOf, day_ahead_only: bool) -> Iterator[Traded]:
    """With two markets, a day-ahead position is only financial, and earns the gap between their prices."""
    days, offers_of = [(terms, quotes_of(day, terms)) for day, terms in unit.terms.items()], cache(_free_offers)
    name, first = DAY_AHEAD if day_ahead_only else REAL_TIME, days[0][0].market
    standing = standing_of(first, unit.at_first.real_time, np.zeros(1, bool))
    positions = outputs = None
    if unit.is_virtual or not day_ahead_only:
        positions = _best([_position(terms, quotes, offers_of(terms, DAY_AHEAD)) for terms, quotes in days], None)
    if not unit.is_virtual:
        units_of = cache(lambda terms: _running_units(terms, offers_of(terms, name), name, unit.at_first))
        outputs = _best([_output(terms, quotes, units_of(terms), name) for terms, quotes in days], standing)
    for (day, terms), sold, made in zip(
        unit.terms.items(), positions or outputs or (), outputs or positions or (), strict=True
    ):
        if not outputs:
            yield Traded(day, terms, sold, replace(sold, mw=0 * sold.mw, actual_mw=0 * sold.mw), 0)
            continue
        units = offers_of(terms, name)[1].units
        units = units if day_ahead_only else _always_hot(units)
        yield Traded(day, terms, sold, made, bid_cost_usd(made, units, starts_in(made, standing, units), made.mw).sum())
        standing = standing.after(made.on, (made.ends - made.starts) / HOUR, made.mw[:, -1], made.level_mwh[:, -1])


def cost_of_output_usd(terms: Terms, mw: Array, standing: Standing, day_ahead_only: bool) -> tuple[float, Standing]:
    """What these hourly MW would have cost as bid, or NaN beyond its curve, and how they leave the resource."""
    units = _free_offers(terms, DAY_AHEAD if day_ahead_only else REAL_TIME)[1].units
    starts, mw = np.arange(len(mw)) * HOUR, mw[None]
    mw = np.where(units.min_mw < 0, mw, mw.clip(0))
    on = (mw > 0) | (units.must_run & ~units.must_stop)
    made = Schedule(starts, starts + HOUR, starts, on, mw, mw, np.zeros((len(SOLD), *mw.shape)), mw)
    # A meter may read a little over. That much costs what the last step does.
    is_beyond = (mw > np.where(units.must_stop, 0, units.step_mw[..., -1]) * 1.05 + 0.05).any()
    ends = np.where(units.step_mw == units.step_mw[..., -1:], np.inf, units.step_mw)
    usd = bid_cost_usd(made, replace(units, step_mw=ends), starts_in(made, standing, units), mw).sum()
    return np.nan if is_beyond else usd, standing.after(on, np.ones(len(starts)), mw[:, -1], standing.level_mwh)


def _free_offers(terms: Terms, name: str) -> tuple[MarketDay, Offers]:
    tables = dict(terms.market.tables) | {"self_schedules": terms.market.tables["self_schedules"].clear()}
    tables |= {each: tables[each].with_columns(bid_mode=pl.lit("iso_committed_flexible")) for each in BID_TABLES}
    market = replace(terms.market, tables=tables)
    bids = (
        by_hour(tables["day_ahead_bids"]) if name == DAY_AHEAD else real_time_bids(market, np.zeros((1, market.hours)))
    )
    return market, read_offers(market, bids, by_hour(tables["block_bids"]), name)


def _position(terms: Terms, quotes: Quotes, free: tuple[MarketDay, Offers]) -> Part:
    """Any MW within its limits, hour by hour, at no cost."""
    units = within_what_is_known(*free, False)
    nothing = {name: 0 * array for name, array in vars(units).items() if "usd" in name or name.startswith("min_run")}
    unlimited = dict.fromkeys(("ramp_up_mw_per_hour", "ramp_down_mw_per_hour"), np.full(units.min_mw.shape, np.inf))
    units = replace(units, **nothing, **unlimited, min_down_hours=np.zeros(1))
    gap = quotes.day_ahead - quotes.hourly_real_time
    ends = (np.arange(terms.market.hours) + 1) * HOUR
    # Reserves have no bid left to break a tie with.
    return _problem(units, ends, None), gap - np.sign(np.arange(len(gap)))[:, None] * 1e-6, ends


def _running_units(terms: Terms, free: tuple[MarketDay, Offers], name: str, state: State) -> Units:
    """By the hour. It starts and stops as its own bids let it, and moves at the fastest of its response rates."""
    (market, offers), own = free, with_past(terms.market, terms.offered, state).problem.units
    units = within_what_is_known(market, offers, False) if name == DAY_AHEAD else offers.units
    rate = units.ramp_up_mw_per_hour * offers.bands.pace.max(axis=(0, 1), initial=1)
    units = replace(units, ramp_up_mw_per_hour=rate, ramp_down_mw_per_hour=rate, start_up_mw=own.start_up_mw)
    if name == DAY_AHEAD:
        return replace(units, shut_down_mw=own.shut_down_mw)
    # 4.4.1.4: RTC runs a unit that it starts for an hour at most.
    most_hours = 1 if market.start_up_minutes[0] <= THIRTY_MINUTES and not market.runs_scd else np.inf
    return _always_hot(replace(units, min_run_hours=np.minimum(units.min_run_hours, most_hours)))


def _always_hot(units: Units) -> Units:
    """To tell warm starts from cold ones by the five minutes would make a program many times as large."""
    return replace(units, start_up_usd=units.start_up_usd[..., :1], start_after_hours=units.start_after_hours[:, :1])


def _output(terms: Terms, quotes: Quotes, units: Units, name: str) -> Part:
    market, prices, ends = terms.market, quotes.day_ahead, (np.arange(terms.market.hours) + 1) * HOUR
    if name == REAL_TIME:
        prices, ends = quotes.real_time, quotes.ends
        units = _as_it_happened(market, units.during(quotes.starts // HOUR), quotes.starts, ends)
    if np.isfinite(from_mw := reduces_from_mw(market)[0]):
        # 4.5.7.2: under the threshold a reduction is paid nothing, which is as if it cost the price more.
        units = split_at(units, np.full(units.min_mw.shape, from_mw))
        unpaid = np.where(prices[0] < least_paid_usd_per_mwh(market) - 1e-9, prices[0].clip(0), 0)[None, :, None]
        units = replace(units, step_usd_per_mwh=units.step_usd_per_mwh + unpaid * (units.step_mw > from_mw))
    return _problem(units, ends, stores(market, np.ones(1, bool), np.zeros(1), len(ends))), prices, ends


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
    return Problem(hours, units, np.zeros((1, len(ends))), storage=storage, starts_use_ramp=bool((hours == 1).all()))


def _best(parts: list[Part], standing: Standing | None) -> list[Schedule]:
    """A schedule for each part. Its MW are not rounded to the tariff's steps, which would put it under the bound."""
    problems, rows = [at_prices(problem, prices) for problem, prices, _ in parts], max(len(part[1]) for part in parts)
    prices = np.hstack([np.pad(each, ((0, rows - len(each)), (0, 0))) for _, each, _ in parts])
    units = replace(Units.joined([each.units for each in problems]), location=np.zeros(1, int))
    storage, hours = problems[0].storage, np.concatenate([each.hours for each in problems])
    if standing:
        units = replace(units, **standing.as_initial())
    if standing and storage:
        lowest, highest = (
            np.hstack([getattr(each.storage, name) for each in problems]) for name in ("lowest_mwh", "highest_mwh")
        )
        level_mwh = np.clip(standing.level_mwh, lowest[:, 0], highest[:, 0])
        storage = replace(storage, initial_mwh=level_mwh, lowest_mwh=lowest, highest_mwh=highest)
    whole = replace(problems[0], hours=hours, units=idle_on_a_tie(units), load_mw=0 * hours[None], storage=storage)
    best = solve(at_prices(whole, prices), SHORT if len(hours) <= MOST_EXACT_PERIODS else LONG)
    print("GAP", best.gap, best.cost_usd)
    mw, level_mwh = rounded(best.mw, METER_PLACES), best.level_mwh if storage else np.full(best.mw.shape, np.nan)
    cuts = np.cumsum([len(ends) for *_, ends in parts])[:-1]
    arrays = (best.on, mw, mw, rounded(best.reserves_mw, METER_PLACES), level_mwh)
    return [
        Schedule(np.r_[0, ends[:-1]], ends, np.full(len(ends), "hindsight"), *own)
        for (*_, ends), *own in zip(parts, *(np.split(each, cuts, axis=-1) for each in arrays), strict=True)
    ]
