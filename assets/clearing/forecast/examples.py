"""Chooses the earlier days that a forecast learns from, and the weather that goes with each."""

from datetime import date

import numpy as np
from numpy.typing import NDArray

from assets.clearing.forecast.calendar_terms import day_off
from assets.clearing.forecast.history import DAYS_IN_FILE, DAYS_OBSERVED, Floats, History, mean_of_known
from assets.clearing.forecast.regression import calendar_covariance, predict
from assets.clearing.nyiso_files import LOAD, WEATHER
from assets.common.clock import DAY
from assets.common.problems import Problem

LOOKBACK_DAYS, RECENT_DAYS, SIMILAR_DAYS = 400, 70, 50
FEWEST_DAYS, SHORT_HISTORY_DAYS, STALEST_DAYS = 3, 14, 31
# In choosing similar days, a working day is this far from a day off.
DAY_OFF_F = 8
# Past the last forecast, each day keeps this share of the departure from the last fortnight's mean.
PERSISTENCE, NORMAL_DAYS = 0.6, 14


def forecast_day(known: History, day: date) -> tuple[dict[str, Floats], list[Problem]]:
    """MW by zone and clock hour, or no zones and the reason."""
    today, target = len(known.load_mw), (day - known.first).days
    morning = known.first + DAY * today

    def told(message: str) -> list[Problem]:
        return [Problem(f"{day} cannot be forecast: {message}", days=(day,))]

    weather = _weather_by_day(known.weather_f, target)
    if np.isnan(weather[target]).any():
        return {}, told(
            f"it needs the weather forecast of {morning:%Y%m%d}{WEATHER}.csv, which is absent or not whole."
        )
    span = np.arange(today - LOOKBACK_DAYS, today)
    zones = np.flatnonzero(np.isfinite(known.load_mw[span]).any((0, 1)))
    usable = np.isfinite(known.load_mw[span].sum(1) + weather[span].sum((1, 3)))
    if not len(zones):
        return {}, told(f"there is no {LOAD} file for the {LOOKBACK_DAYS} days to {morning - DAY}.")
    examples = _choose(span[usable[:, zones].any(1)], weather, known.first, target)
    whole = np.isfinite(known.load_mw[examples].sum(1))
    for zone in zones:
        days = examples[whole[:, zone]]
        if len(days) < FEWEST_DAYS or days[-1] < today - STALEST_DAYS:
            latest = f", the last on {known.first + DAY * int(days[-1])}" if len(days) else ""
            return {}, told(
                f"{known.zones[zone]} has both {LOAD} and {WEATHER} for {len(days)} whole day(s){latest}. "
                f"It needs {FEWEST_DAYS}, one of them in the {STALEST_DAYS} days to {morning - DAY}."
            )
    rows = np.r_[examples, target]
    calendar = calendar_covariance([known.first + DAY * int(row) for row in rows])
    by_zone = {
        known.zones[zone]: predict(calendar, weather[rows, :, zone], known.load_mw[examples, :, zone]) for zone in zones
    }
    doubts = []
    if (fewest := whole[:, zones].sum(0).min()) < SHORT_HISTORY_DAYS:
        doubts.append(f"it has only {fewest} whole days to learn from")
    if not usable[-1, zones].all():
        doubts.append(f"the load or weather of {morning - DAY} is absent or not whole")
    if absent := [zone for zone in known.zones if zone not in by_zone]:
        doubts.append(f"it leaves out {', '.join(absent)}, of which there is no load")
    message = f"The forecast of {day} is less sure than usual: {', and '.join(doubts)}."
    return by_zone, [Problem(message, days=(day,), severity="warning")] if doubts else []


def _choose(candidates: NDArray[np.intp], weather: Floats, first: date, target: int) -> NDArray[np.intp]:
    """The latest days, and the older ones most like the target in weather and kind. The cost stays flat."""
    older, recent = candidates[:-RECENT_DAYS], candidates[-RECENT_DAYS:]
    kinds = np.array([day_off(first + DAY * int(row)) for row in (*older, target)])
    distance = abs(weather[older, 0] - weather[target, 0]).mean((1, 2)) + DAY_OFF_F * abs(kinds[:-1] - kinds[-1])
    return np.r_[np.sort(older[np.argsort(distance, kind="stable")[:SIMILAR_DAYS]]), recent]


def _weather_by_day(files: Floats, target: int) -> Floats:
    """By day, days before it (0 to 2), zone and reading.

    A past day has the mean of what was observed and what had been forecast. The day to come has only a forecast, so
    a model that learnt from observations alone would trust it too much.
    """
    today = len(files) - 1
    observed = np.full((target + 1, *files.shape[2:]), np.nan)
    for within in reversed(range(DAYS_OBSERVED)):  # A later file may mend an earlier one's reading.
        seen = files[DAYS_OBSERVED - within :, within]
        observed[: len(seen)] = np.where(np.isnan(seen), observed[: len(seen)], seen)
    that_morning, day_before = observed.copy(), observed.copy()
    that_morning[: today + 1], day_before[1 : today + 2] = files[:, DAYS_OBSERVED], files[:, DAYS_IN_FILE - 1]
    day_before[today] = that_morning[today]
    own, previous = (mean_of_known(np.stack([observed, told]), 0) for told in (day_before, that_morning))
    normal = mean_of_known(own[today - NORMAL_DAYS : today + 2], 0)
    for day in range(today + 2, target + 1):
        own[day] = normal + PERSISTENCE * (own[day - 1] - normal)
    previous, observed = (np.where(np.isnan(each), own, each) for each in (previous, observed))
    lagged = [own]
    for lag, values in ((1, previous), (2, observed)):
        # After a gap, the next day stands in for the one before it.
        lagged.append(np.where(np.isnan(earlier := np.roll(values, lag, axis=0)), lagged[-1], earlier))
    return np.stack(lagged, axis=1)
