"""What New York's generators really made, from `rtfuelmix`."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from pathlib import Path
from statistics import fmean

from assets.clearing.nyiso_files import FUEL_MIX, Agreed, find, rows_of

WIND = "Wind"
LONG_AGO = datetime.min.replace(tzinfo=UTC)


def read_generation(market: Path, days: Sequence[date]) -> dict[datetime, dict[str, float]]:
    """MW by hour and fuel: the mean over time. A reading is stamped at the end of an RTD interval, of any length."""
    readings: Agreed[tuple[datetime, str], float] = Agreed()
    ends: set[datetime] = set()
    for entry in find(market, FUEL_MIX, min(days), max(days)):
        for row in rows_of(entry, ("Time Stamp", "Time Zone", "Fuel Category", "Gen MW")):
            ends.add(end := row.moment())
            if not math.isnan(mw := row.number("Gen MW")):
                readings.add((end, row.cells["Fuel Category"]), mw, row)
    # No interval crosses the hour.
    starts = {end: max(before, _hour_of(end)) for before, end in pairwise([LONG_AGO, *sorted(ends)])}
    by_hour: dict[datetime, dict[str, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    for (end, fuel), mw in readings.values().items():
        by_hour[_hour_of(end)][fuel].append((mw, (end - starts[end]).total_seconds()))
    return {
        hour: {fuel: fmean(*zip(*mw_and_seconds, strict=True)) for fuel, mw_and_seconds in fuels.items()}
        for hour, fuels in by_hour.items()
    }


def _hour_of(end: datetime) -> datetime:
    return (end - timedelta(seconds=1)).replace(minute=0, second=0)
