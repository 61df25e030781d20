"""4.2.2: the load forecast by zone, from NYISO's `palIntegrated` and `lfweather`. The method is ours [A]."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandera.polars as pa
import polars as pl

from assets.clearing.forecast.examples import LOOKBACK_DAYS, forecast_day
from assets.clearing.forecast.history import read_history
from assets.clearing.nyiso_files import LOAD, WEATHER, find
from assets.common.clock import DAY, EASTERN, hours_of
from assets.common.problems import Problem, Refusal
from assets.common.progress import log

MOST_DAYS_AHEAD = 7
COLUMNS = pl.Schema({"hour_beginning": pl.Datetime("us", "UTC"), "zone": pl.String(), "mw": pl.Float64()})
FORECAST = pa.DataFrameSchema(
    {
        "hour_beginning": pa.Column(COLUMNS["hour_beginning"]),
        "zone": pa.Column(pl.String),
        "mw": pa.Column(pl.Float64, pa.Check.in_range(0, 1e7)),
    },
    unique=["hour_beginning", "zone"],
    strict=True,
)


@dataclass(frozen=True)
class Forecast:
    """A day with an error has no rows."""

    load: pl.DataFrame
    problems: list[Problem]


def can_forecast(market: Path) -> bool:
    return any(find(market, LOAD))


def forecast(market: Path, days: Sequence[date], ahead: int = 1) -> Forecast:
    """Each day as it could have been forecast at 8 a.m., `ahead` days before it."""
    if not 1 <= ahead <= MOST_DAYS_AHEAD:
        raise Refusal(f"A forecast is made 1 to {MOST_DAYS_AHEAD} days ahead, not {ahead}.")
    if absent := [stem for stem in (LOAD, WEATHER) if not any(find(market, stem, last=max(days) - DAY * ahead))]:
        raise Refusal(
            f"{market} has no {' and no '.join(absent)} files from before {max(days)}, so load cannot be forecast. "
            "Add NYISO's, daily or as monthly zips."
        )
    # The oldest example needs the weather of the days before it.
    history = read_history(market, min(days) - DAY * (ahead + LOOKBACK_DAYS + 3), max(days) - DAY * ahead)
    rows, problems = [], []
    for day in days:
        by_zone, found = forecast_day(history.known_on(day - DAY * ahead), day)
        problems += found
        for hour in hours_of(day):
            rows += [(hour, zone, np.round(mw[hour.astimezone(EASTERN).hour], 1)) for zone, mw in by_zone.items()]
        if len(days) > 31 and (day + DAY).day == 1:
            log.info("Forecast to %s", day)
    return Forecast(FORECAST.validate(pl.DataFrame(rows, COLUMNS, orient="row")), problems)


def forecast_load(market: Path, days: Sequence[date], ahead: int = 1) -> pl.DataFrame:
    """The same for a caller that needs every day: the first error is a refusal, and warnings are logged."""
    result = forecast(market, days, ahead)
    for problem in result.problems:
        if problem.severity == "error":
            raise Refusal(problem.message)
        log.warning("%s", problem)
    return result.load
