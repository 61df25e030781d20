"""Our forecast and NYISO's `isolf` against the real statewide load. It reads the files by itself."""

import csv
import io
import zipfile
from collections import Counter
from datetime import datetime

from assets.clearing.forecast import forecast_load
from assets.common.clock import EASTERN


def _rows(folder, stem):
    for path in sorted(folder.glob(f"*{stem}_csv.zip")):
        with zipfile.ZipFile(path) as zipped:
            for name in zipped.namelist():
                yield from ((name[:8], row) for row in csv.DictReader(io.StringIO(zipped.read(name).decode())))


def errors(folder, days):
    """For each hour: its day, and the absolute error of ours and of NYISO's as shares of the real load."""
    real, ours = Counter(), Counter()
    for _, row in _rows(folder, "palIntegrated"):
        real[row["Time Stamp"][:16], row["Time Zone"]] += float(row["Integrated Load"])
    theirs = {
        row["Time Stamp"]: float(row["NYISO"])
        for made, row in _rows(folder, "isolf")
        if row["Time Stamp"].startswith(f"{made[4:6]}/{made[6:]}/")
    }
    for hour, _, mw in forecast_load(folder, days).iter_rows():
        clock = hour.astimezone(EASTERN)
        ours[f"{clock:%m/%d/%Y %H:%M}", clock.tzname()] += mw
    return [
        (
            datetime.strptime(key[0][:10], "%m/%d/%Y").date(),
            abs(mw / real[key] - 1),
            abs(theirs[key[0]] / real[key] - 1),
        )
        for key, mw in ours.items()
    ]
