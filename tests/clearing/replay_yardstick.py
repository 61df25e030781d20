"""A replay's prices against the real ones and a merit-order baseline. It reads NYISO's files by itself."""

import csv
import io
import shutil
import zipfile
from collections import defaultdict
from datetime import UTC, datetime, timedelta

import numpy as np

from assets.clearing.clear import Order, clear_market
from assets.common.clock import EASTERN


def _rows(folder, stem, days):
    for day in days:
        with next(folder.rglob(f"{day:%Y%m%d}{stem}.csv")).open(newline="") as file:
            yield from csv.DictReader(file)


def weighted_prices(price_folder, load_folder, days):
    """The load-weighted day-ahead LBMP of each hour, on days with no clock change."""
    loads = {(row["Time Stamp"][:16], row["PTID"]): row for row in _rows(load_folder, "palIntegrated", days)}
    hours = defaultdict(list)
    for row in _rows(price_folder, "damlbmp_zone", days):
        if load := loads.get((row["Time Stamp"][:16], row["PTID"])):
            hours[row["Time Stamp"]].append((float(row["LBMP ($/MWHr)"]), float(load["Integrated Load"])))
    return np.array([np.average(np.array(zones)[:, 0], weights=np.array(zones)[:, 1]) for zones in hours.values()])


def replayed_prices(nyiso, days, scratch):
    """From a folder with no price in it."""
    market, inbox = scratch / "market", scratch / "inbox"
    market.mkdir()
    for path in [*nyiso.glob("bids/*"), *nyiso.glob("replay/*palIntegrated*"), *nyiso.glob("replay/*rtfuelmix*")]:
        shutil.copyfile(path, market / path.name)
    clear_market(Order(market, days, inbox, day_ahead_only=True))
    return weighted_prices(inbox, nyiso / "replay", days)


def merit_order_prices(nyiso, days):
    """Each unit's cost made convex, and all stacked against in-state generation."""
    made = defaultdict(lambda: defaultdict(float))
    for row in _rows(nyiso / "replay", "rtfuelmix", days):
        end = datetime.strptime(row["Time Stamp"], "%m/%d/%Y %H:%M:%S").replace(tzinfo=EASTERN).astimezone(UTC)
        made[f"{end - timedelta(seconds=1):%d%b%Y:%H}:00:00".upper()][end] += float(row["Gen MW"])
    stacks = {hour: [] for hour in made}
    with zipfile.ZipFile(next(nyiso.glob("bids/*.zip"))) as zipped:
        lines = io.TextIOWrapper(zipped.open(zipped.namelist()[0]))
        header = next(lines).strip().split(",")
        for line in lines:
            if " DAM," in line and (hour := line.split(",", 2)[1].strip()) in stacks:
                stacks[hour] += _blocks(dict(zip(header, map(str.strip, line.split(",")), strict=True)))
    prices = []
    for hour, stack in stacks.items():
        price, mw = np.array(sorted(stack)).T
        prices.append(price[np.searchsorted(mw.cumsum(), np.mean(list(made[hour].values())))])
    return np.array(prices)


def _blocks(row):
    limit = float(row["Upper Oper Limit"])
    at = min(float(row["Self Commit MW1"] or 0), limit)
    yield -np.inf, at
    if row["Bid SCHD Type Id"] == "5.0" or limit <= 0:
        return
    mw, usd = [0, min(float(row["Fixed Min Gen MW"] or 0), limit)], [0, float(row["Fixed Min Gen Cost"] or 0)]
    for point in range(1, 13):
        if row[f"Dispatch MW{point}"] and (end := min(float(row[f"Dispatch MW{point}"]), limit)) > mw[-1]:
            usd.append(usd[-1] + (end - mw[-1]) * float(row[f"Dispatch $/MW{point}"]))
            mw.append(end)
    spent = np.interp(at, mw, usd) if at else 0
    while ahead := [((y - spent) / (x - at), x, y) for x, y in zip(mw, usd, strict=True) if x > at]:
        price, end, spent = min(ahead)
        yield price, end - at
        at = end
