"""Load and weather as arrays by day, and what of them was known on a given morning."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from assets.clearing.nyiso_files import WEATHER, Agreed, find, load_zones, named_day, read_load, rows_of
from assets.common.clock import DAY, EASTERN, days_between, hours_of

Floats = NDArray[np.float64]

READINGS = ("Max Temp", "Min Temp", "Max Wet Bulb", "Min Wet Bulb")
# A file has three days observed, then forecasts for its own day and the next.
DAYS_OBSERVED, DAYS_IN_FILE = 3, 5
STATIONS = {
    "WEST": ("BUF", "IAG", "ELZ"),
    "GENESE": ("ROC",),
    "CENTRL": ("SYR", "BGM", "ELM", "ITH"),
    "NORTH": ("MSS", "PLB", "SLK"),
    "MHK VL": ("UCA", "ART", "MSV", "BGM"),
    "CAPITL": ("ALB", "GFL"),
    "HUD VL": ("POU", "SWF"),
    "MILLWD": ("HPN", "POU", "SWF"),
    "DUNWOD": ("HPN", "LGA"),
    "N.Y.C.": ("LGA", "JFK", "NYC"),
    "LONGIL": ("ISP", "FRG", "FOK"),
}
# Real files hold broken sensors, such as 129 °F. A reading this far from the state's median is dropped.
FARTHEST_READING_F = 30
POSSIBLE_F = (-60, 120)


@dataclass(frozen=True)
class History:
    """NaN is what no file says. Row 0 of each array is the day `first`."""

    first: date
    zones: list[str]
    # Day, clock hour, zone.
    load_mw: Floats
    # The day of the file, the day within the file, zone, reading.
    weather_f: Floats

    def known_on(self, morning: date) -> "History":
        """Load to the end of yesterday, and weather files up to today's. A forecast is given nothing else."""
        today = (morning - self.first).days
        return History(self.first, self.zones, self.load_mw[:today], self.weather_f[: today + 1])


def read_history(market: Path, first: date, last_morning: date) -> History:
    zones = list(load_zones().values())
    load = _load(market, first, last_morning - DAY, zones)
    return History(first, zones, load, _weather(market, first, last_morning, zones))


def mean_of_known(values: Floats, axis: int) -> Floats:
    counts = np.isfinite(values).sum(axis)
    return np.where(counts, np.nansum(values, axis) / np.maximum(counts, 1), np.nan)


def _load(market: Path, first: date, last: date, zones: list[str]) -> Floats:
    days = days_between(first, last)
    # The last axis tells autumn's two 01:00 hours apart.
    both = np.full((len(days), 24, len(zones), 2), np.nan)
    for (hour, zone), mw in read_load(market, first, last).items():
        clock = hour.astimezone(EASTERN)
        if mw > 0:  # A zone never uses nothing: that is a failed meter.
            both[(clock.date() - first).days, clock.hour, zones.index(zone), clock.fold] = mw
    load = mean_of_known(both, 3)
    for index, day in enumerate(days):
        if len(hours_of(day)) == 23:
            load[index, 2] = (load[index, 1] + load[index, 3]) / 2
    return load


def _weather(market: Path, first: date, last: date, zones: list[str]) -> Floats:
    agreed: Agreed[tuple[int, int, str], tuple[float, ...]] = Agreed()
    for entry in find(market, WEATHER, first, last):
        named = named_day(entry.name) or date.min
        for row in rows_of(entry, ("Forecast Date", "Vintage Date", "Station ID", *READINGS)):
            made = max(row.day("Forecast Date"), named)
            within = (row.day("Vintage Date") - made).days + DAYS_OBSERVED
            if first <= made <= last and 0 <= within < DAYS_IN_FILE:
                key = ((made - first).days, within, row.cells["Station ID"].upper())
                agreed.add(key, tuple(map(row.number, READINGS)), row)
    stations = sorted({station for zone in zones for station in STATIONS[zone]})
    readings = np.full(((last - first).days + 1, DAYS_IN_FILE, len(stations), len(READINGS)), np.nan)
    for (made_index, within, station), values in agreed.values().items():
        if station in stations:
            readings[made_index, within, stations.index(station)] = values
    readings[(readings < POSSIBLE_F[0]) | (readings > POSSIBLE_F[1])] = np.nan
    median = np.ma.median(np.ma.masked_invalid(readings), axis=2, keepdims=True).filled(np.nan)
    readings[abs(readings - median) > FARTHEST_READING_F] = np.nan
    own = [mean_of_known(readings[:, :, [stations.index(each) for each in STATIONS[zone]]], 2) for zone in zones]
    # A zone whose stations are all silent takes the state's mean.
    return np.stack([np.where(np.isnan(each), mean_of_known(readings, 2), each) for each in own], axis=2)
