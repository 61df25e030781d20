"""Load, wind, sun and water: as forecast, and as they turn out."""

import math
from datetime import date, datetime, timedelta
from random import Random

from assets.common.clock import EASTERN, HOUR, hours_of
from assets.sample.new_york.fleet import Unit
from assets.sample.new_york.system import LOAD_SHAPE, ZONES
from assets.sample.new_york.tables import Tables

FIVE_MINUTES = timedelta(minutes=5)
WEATHER_KINDS = ("wind", "solar", "run_of_river")


class Weather:
    """Smooth in time, so that it runs on over midnight, and the same for a moment whichever days are written."""

    def __init__(self, seed: int) -> None:
        self.seed = seed

    def wave(self, name: str, moment: datetime, *periods_hours: float) -> float:
        """Between -1 and 1."""
        random, hours = Random(f"{self.seed} {name}"), moment.timestamp() / 3600
        waves = [math.sin(2 * math.pi * (hours / period + random.random())) for period in periods_hours]
        return sum(waves) / len(waves)

    def forecast_load_mw(self, zone: str, moment: datetime) -> float:
        clock = moment.astimezone(EASTERN)
        # Each hour's share stands at its middle.
        hour, part = divmod(clock.hour + clock.minute / 60 - 0.5, 1)
        share = LOAD_SHAPE[int(hour)] * (1 - part) + LOAD_SHAPE[(int(hour) + 1) % 24] * part
        return ZONES[zone][0] * share * (0.975 + 0.025 * self.wave("heat", moment, 131, 211))

    def load_mw(self, zone: str, moment: datetime) -> float:
        error = 0.018 * self.wave("load", moment, 9, 17) + 0.008 * self.wave(zone, moment, 3.1, 7)
        return self.forecast_load_mw(zone, moment) * (1 + error)

    def forecast_share(self, unit: Unit, moment: datetime) -> float:
        if unit.plant.kind == "solar":
            clock = moment.astimezone(EASTERN)
            return 0.8 * max(math.sin(math.pi * (clock.hour + clock.minute / 60 - 6) / 14), 0) * (6 <= clock.hour < 20)
        swing = 0.25 if unit.plant.kind == "wind" else 0.04
        return (0.35 if unit.plant.kind == "wind" else 0.7) + swing * self.wave(unit.plant.kind, moment, 19, 43)

    def share(self, unit: Unit, moment: datetime) -> float:
        swing = 0.02 if unit.plant.kind == "run_of_river" else 0.25
        return self.forecast_share(unit, moment) * (
            1 + swing * self.wave(f"{unit.plant.kind} {unit.zone}", moment, 2.3, 11)
        )


def add_load_forecast(
    tables: Tables, weather: Weather, day: date, days_ahead: int | None = None, scale: float = 1
) -> None:
    for hour in hours_of(day):
        for zone in ZONES:
            mw = round(weather.forecast_load_mw(zone, hour + HOUR / 2) * scale)
            tables.add("load_forecasts", zone=zone, hour_beginning=hour, mw=mw, days_ahead=days_ahead)


def add_actuals(
    tables: Tables, weather: Weather, day: date, fleet: list[Unit], loads: dict[str, tuple[str, float]]
) -> None:
    """`loads` has each load's zone and its share of it."""
    at_mercy = [unit for unit in fleet if unit.plant.kind in WEATHER_KINDS]
    sites = {(unit.plant.kind, unit.zone): unit for unit in at_mercy}
    random = Random(f"{weather.seed} {day} noise")
    for hour in hours_of(day):
        for unit in at_mercy:
            mw = round(unit.mw * weather.forecast_share(unit, hour + HOUR / 2), 1)
            tables.add("output_forecasts", resource_id=unit.name, hour_beginning=hour, mw=mw)
        for start in (hour + FIVE_MINUTES * step for step in range(12)):
            span, middle = {"start": start, "end": start + FIVE_MINUTES}, start + FIVE_MINUTES / 2
            by_zone = {zone: weather.load_mw(zone, middle) for zone in ZONES}
            for name, (zone, share) in loads.items():
                mw = by_zone[zone] * share
                tables.add("actuals", resource_id=name, **span, mw=mw * random.gauss(1, 0.004), forecast_mw=mw)
            shares = {site: weather.share(unit, middle) for site, unit in sites.items()}
            for unit in at_mercy:
                mw = round(unit.mw * shares[unit.plant.kind, unit.zone], 1)
                tables.add("actuals", resource_id=unit.name, **span, mw=mw)
