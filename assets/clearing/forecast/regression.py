"""One zone's day from its earlier days, by Gaussian-process regression on the logarithm of load.

The covariance of two days is a sum of named effects, each as large as its constant says (0.01 is 1% of load). The
model is fitted again for every day, and gaps need no filling: a missing day is only one example fewer.
"""

from collections.abc import Sequence
from datetime import date

import numpy as np

from assets.clearing.forecast.calendar_terms import is_summer_time, kind_of_day, season
from assets.clearing.forecast.history import Floats

# For each quarter of the day: its hours, the weight of the day's high against its low, and that of the days before.
QUARTERS = ((slice(0, 6), 0.15, 0.45), (slice(6, 12), 0.4, 0.3), (slice(12, 18), 0.7, 0.2), (slice(18, 24), 0.6, 0.2))

KIND_OF_DAY, KIND_BY_SEASON, KIND_BY_TEMPERATURE, WEEKDAY, CLOCK = 0.08, 0.015, 0.02, 0.005, 0.015
SLOW_DRIFT, SLOW_DRIFT_DAYS, FAST_DRIFT, FAST_DRIFT_DAYS = 0.04, 60, 0.012, 3
DEGREES, DEGREES_BY_SEASON, TEMPERATURE_CURVE, TEMPERATURE_WIDTH_F = 0.1, 0.02, 0.05, 12
WEATHER_DETAIL, SUNSHINE, SIMILAR_WEATHER, SIMILAR_WEATHER_WIDTH_F = 0.001, 0.012, 0.02, 25
SEASON_WIDTH, NOISE = 0.6, 0.016
COOLING_ABOVE_F, HEATING_BELOW_F = 62, 55
# What is believed before any history, so that a few days of it are enough.
USUAL_DAY_OFF, USUAL_COOLING, USUAL_HEATING = -0.05, 0.15, 0.12


def calendar_covariance(days: Sequence[date]) -> tuple[Floats, Floats, Floats, Floats]:
    """What all zones share: the covariance that weather has no part in, likeness of kind and season, and days off."""
    kinds = np.array([kind_of_day(day) for day in days])
    numbers = np.array([day.toordinal() for day in days])
    summer = np.array([is_summer_time(day) for day in days])
    apart = abs(numbers[:, None] - numbers)
    same_kind, same_season = kinds @ kinds.T, _nearness(np.array([season(day) for day in days]), SEASON_WIDTH)
    covariance = (
        1  # The level is left to the data.
        + same_kind * (KIND_OF_DAY**2 + KIND_BY_SEASON**2 * same_season)
        + WEEKDAY**2 * (apart % 7 == 0)
        + CLOCK**2 * (summer[:, None] == summer)
        + SLOW_DRIFT**2 * np.exp(-apart / SLOW_DRIFT_DAYS)
        + FAST_DRIFT**2 * np.exp(-apart / FAST_DRIFT_DAYS)
        + NOISE**2 * np.eye(len(days))
    )
    return covariance, same_kind, same_season, kinds[:, 0]


def predict(calendar: tuple[Floats, Floats, Floats, Floats], weather_f: Floats, load_mw: Floats) -> Floats:
    """The 24 clock hours of the last day.

    `weather_f` is by day, days before it (0 to 2) and reading. `load_mw` is by day and hour, for all days but the last.
    """
    by_calendar, same_kind, same_season, day_off = calendar
    today, yesterday, before = weather_f[:, 0], weather_f[:, 1], weather_f[:, 2]
    lingering_f = 0.75 * _felt(yesterday, 0.5) + 0.25 * before[:, :2].mean(1)
    readings = _centred(np.c_[today, yesterday, before[:, :2].mean(1)])
    detail = readings - readings.mean(1, keepdims=True)
    # The files have no cloud cover. A wide range and dry air stand in for sunshine on rooftop panels.
    sunshine = _centred(np.c_[(today[:, 0] - today[:, 1]) / 10, (today[:, 0] - today[:, 2]) / 6])
    all_day = by_calendar + SIMILAR_WEATHER**2 * _nearness(readings, SIMILAR_WEATHER_WIDTH_F)
    at_like_temperature = (
        TEMPERATURE_CURVE**2
        + KIND_BY_TEMPERATURE**2 * same_kind
        + WEATHER_DETAIL**2 * (detail @ detail.T)
        + SUNSHINE**2 * (sunshine @ sunshine.T)
    )
    forecast = np.empty(24)
    for hours, high_share, lingering_share in QUARTERS:
        felt_f = (1 - lingering_share) * _felt(today, high_share) + lingering_share * lingering_f
        degrees = np.c_[_above(felt_f - COOLING_ABOVE_F) / 10, _above(HEATING_BELOW_F - felt_f) / 25]
        covariance = (
            all_day
            + (degrees @ degrees.T) * (DEGREES**2 + DEGREES_BY_SEASON**2 * same_season)
            + at_like_temperature * _nearness(felt_f[:, None], TEMPERATURE_WIDTH_F)
        )
        usual = degrees @ (USUAL_COOLING, USUAL_HEATING) + USUAL_DAY_OFF * day_off
        known = np.flatnonzero(np.isfinite(load_mw[:, hours]).all(1))
        surprise = np.log(load_mw[known, hours]) - usual[known, None]
        weights = np.linalg.solve(covariance[np.ix_(known, known)], covariance[known, -1])
        forecast[hours] = np.exp(usual[-1] + surprise.mean(0) + weights @ _centred(surprise))
    return forecast


def _felt(readings: Floats, high_share: float) -> Floats:
    """Between the day's high and low, and between dry and wet bulb."""
    low_share = 1 - high_share
    return readings @ (0.7 * high_share, 0.7 * low_share, 0.3 * high_share, 0.3 * low_share)


def _above(degrees_f: Floats) -> Floats:
    """max(x, 0) with its corner rounded, since buildings do not all switch at one temperature."""
    return 4 * np.logaddexp(0, degrees_f / 4)


def _centred(values: Floats) -> Floats:
    return values - values.mean(0)


def _nearness(points: Floats, width: float) -> Floats:
    squares = (points**2).sum(1)
    return np.exp((points @ points.T - (squares[:, None] + squares) / 2) / width**2)
