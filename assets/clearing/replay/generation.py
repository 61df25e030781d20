"""What New York's generators really made, from `rtfuelmix`."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

from assets.clearing.nyiso_files import FUEL_MIX, Agreed, find, rows_of

WIND = "Wind"


def read_generation(market: Path, days: Sequence[date]) -> dict[datetime, dict[str, float]]:
    """MW by hour and fuel: the mean of the readings, each stamped at the end of its interval."""
    readings: Agreed[tuple[datetime, str], float] = Agreed()
    for entry in find(market, FUEL_MIX, min(days), max(days)):
        for row in rows_of(entry, ("Time Stamp", "Time Zone", "Fuel Category", "Gen MW")):
            if not math.isnan(mw := row.number("Gen MW")):
                readings.add((row.moment(), row.cells["Fuel Category"]), mw, row)
    by_hour: dict[datetime, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for (end, fuel), mw in readings.values().items():
        by_hour[(end - timedelta(seconds=1)).replace(minute=0, second=0)][fuel].append(mw)
    return {hour: {fuel: math.fsum(mw) / len(mw) for fuel, mw in fuels.items()} for hour, fuels in by_hour.items()}
