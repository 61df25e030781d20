"""Made-up prices. A day's depend only on its date and the seed. Floats shape them; they leave here as whole cents."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise
from pathlib import Path
from random import Random

from assets.common.clock import EASTERN, HOUR, day_end, day_start, hours_of
from assets.sample.model import Interval, Market, Price
from assets.sample.nyiso_files import PriceRow, write_price_file

CENT = Decimal("0.01")
STEP = timedelta(minutes=5)
# PTID: name, loss factor, share of the afternoon's downstate congestion, share of the night's bottled wind.
ZONES = {
    61752: ("WEST", -0.03, 0.05, 0.2),
    61753: ("GENESE", -0.02, 0.05, 0.2),
    61754: ("CENTRL", 0.0, 0.1, 0.3),
    61755: ("NORTH", -0.04, 0.0, 1.0),
    61756: ("MHK VL", 0.02, 0.1, 0.7),
    61757: ("CAPITL", 0.05, 0.6, 0.0),
    61758: ("HUD VL", 0.07, 0.6, 0.0),
    61759: ("MILLWD", 0.08, 0.7, 0.0),
    61760: ("DUNWOD", 0.08, 0.7, 0.0),
    61761: ("N.Y.C.", 0.09, 1.0, 0.0),
    61762: ("LONGIL", 0.1, 1.4, 0.0),
    61844: ("H Q", -0.02, 0.0, 0.9),
    61845: ("NPX", 0.06, 0.6, 0.0),
    61846: ("O H", -0.04, 0.0, 0.2),
    61847: ("PJM", 0.02, 0.3, 0.0),
}
BUSES = {
    990001: ("SAMPLE_COMBINED_CYCLE", 0.045, 0.55, 0.0),
    990002: ("SAMPLE_PEAKER", 0.095, 1.1, 0.0),
    990003: ("SAMPLE_WIND", -0.05, 0.0, 1.1),
    990004: ("SAMPLE_BATTERY", 0.105, 1.5, 0.0),
}
LOCATIONS = ZONES | BUSES


def demand_shape(clock_hours: float) -> float:
    """From 0 before dawn to 1 in the late afternoon."""
    return ((1 + math.cos((clock_hours - 16.5) * math.pi / 12)) / 2) ** 2


def make_market(days: list[date], seed: int = 0) -> Market:
    names = {ptid: location[0] for ptid, location in LOCATIONS.items()}
    market = Market(days, {}, {}, names, {}, {}, seed)
    for day in days:
        random = market.random("prices", day)
        if day.day % 3 == 0:
            start = datetime.combine(day, time(17, 12, 40), EASTERN).astimezone(day_start(day).tzinfo)
            market.pickups[day] = Interval(start, start + timedelta(minutes=22, seconds=20))
        pickup = market.pickups.get(day)
        market.intervals[day] = _intervals(day, pickup, random)
        heat = random.uniform(0.9, 1.2)
        for hour in hours_of(day):
            clock_hours = hour.astimezone(EASTERN).hour + 0.5
            for ptid, price in _prices(clock_hours, heat, wind_usd=14, scarcity_usd=0):
                market.day_ahead_prices[ptid, hour] = price
        drift = 0.0
        for interval in market.intervals[day]:
            drift = 0.85 * drift + random.gauss(0, 0.07)
            spike = random.uniform(550, 900) if pickup and pickup.start < interval.end <= pickup.end else 0
            for ptid, price in _prices(interval.clock_hours, heat + drift, random.uniform(26, 42), spike):
                market.real_time_prices[ptid, interval.end] = price
    return market


def _intervals(day: date, pickup: Interval | None, random: Random) -> list[Interval]:
    start = day_start(day)
    grid = [start + STEP * index for index in range((day_end(day) - start) // STEP + 1)]
    off_grid = [stamp + timedelta(seconds=random.randint(20, 280)) for stamp in random.sample(grid[40:-12], 3)]
    stamps = {*grid, *off_grid, *([pickup.start] if pickup else [])}
    return [Interval(*pair) for pair in pairwise(sorted(stamps))]


def _prices(clock_hours: float, heat: float, wind_usd: float, scarcity_usd: float) -> Iterator[tuple[int, Price]]:
    demand = demand_shape(clock_hours)
    energy = 20 + 34 * demand * heat + 6 * (heat - 1) + scarcity_usd
    downstate = max(demand * heat - 0.4, 0) * 40 + scarcity_usd / 5
    bottled = wind_usd * max(1 - abs(clock_hours - 3) / 3, 0)
    for ptid, (_, loss_factor, downstate_share, wind_share) in LOCATIONS.items():
        losses = _cents(energy * loss_factor)
        published = _cents(bottled * wind_share - downstate * downstate_share)
        yield ptid, Price(_cents(energy) + losses - published, losses, published)


def _cents(usd: float) -> Decimal:
    return round(usd * 100) * CENT


def _columns(price: Price) -> tuple[Decimal, ...]:
    return price.lbmp_usd_per_mwh, price.losses_usd_per_mwh, price.published_congestion_usd_per_mwh


def _hourly_rows(market: Market, day: date, ptid: int) -> Iterator[PriceRow]:
    totals: dict[datetime, list[Decimal]] = defaultdict(lambda: [Decimal(0)] * 3)
    for interval in market.intervals[day]:
        for index, value in enumerate(_columns(market.real_time_prices[ptid, interval.end])):
            totals[interval.hour_beginning][index] += value * interval.seconds
    for hour, sums in totals.items():
        means = [(total / HOUR.seconds).quantize(CENT, ROUND_HALF_UP) for total in sums]
        yield hour, market.location_names[ptid], ptid, means


def write_day_ahead_prices(folder: Path, market: Market, ptids: Collection[int]) -> None:
    """Of the zones, or of the buses."""
    for day in market.days:
        rows = _rows(market, market.day_ahead_prices, hours_of(day), ptids)
        write_price_file(folder, day, f"damlbmp_{'zone' if ptids == ZONES else 'gen'}", rows)


def write_prices(folder: Path, market: Market) -> None:
    for place, ptids in (("zone", ZONES), ("gen", BUSES)):
        write_day_ahead_prices(folder, market, ptids)
        for day in market.days:
            ends = [interval.end for interval in market.intervals[day]]
            write_price_file(folder, day, f"realtime_{place}", _rows(market, market.real_time_prices, ends, ptids))
            hourly = [row for ptid in ptids for row in _hourly_rows(market, day, ptid)]
            write_price_file(folder, day, f"rtlbmp_{place}", hourly)


def _rows(
    market: Market, prices: dict[tuple[int, datetime], Price], stamps: list[datetime], ptids: Collection[int]
) -> list[PriceRow]:
    return [(at, market.location_names[ptid], ptid, _columns(prices[ptid, at])) for at in stamps for ptid in ptids]
