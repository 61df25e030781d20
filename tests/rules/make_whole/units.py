"""Random units and units that follow real prices, and the files that describe them."""

import csv
from collections import defaultdict
from datetime import UTC, datetime
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from assets.common.clock import EASTERN, HOUR, day_end, day_start, hours_of
from assets.sample.model import Market
from tests.rules.make_whole.calculator import Bid, Interval, Unit

PTID = 61761


def read_prices(folder, day):
    """N.Y.C.'s day-ahead prices by hour, and its real-time intervals as start, end and price."""

    def stamped(stem):
        with (folder / f"{day:%Y%m%d}{stem}_zone.csv").open(newline="") as file:
            rows = [row for row in csv.DictReader(file) if row["PTID"] == str(PTID)]
        for row in rows:
            clock = datetime.strptime(f"{row['Time Stamp']}:00"[:19], "%m/%d/%Y %H:%M:%S")
            yield clock.replace(tzinfo=EASTERN).astimezone(UTC), Fraction(row["LBMP ($/MWHr)"])

    stamps = [(day_start(day), None), *stamped("realtime")]
    return dict(stamped("damlbmp")), [(start, end, price) for (start, _), (end, price) in pairwise(stamps)]


def random_bid(random, first_mw, last_mw, prices):
    """Some steps are priced at exactly an LBMP, where the curve meets it over a range."""
    count = random.randint(1, 11)
    ends = [*sorted(random.sample(range(first_mw * 10 + 1, last_mw * 10), count - 1)), last_mw * 10]
    asks = sorted(random.choice((random.choice(prices), Fraction(random.randint(-900, 12000), 100))) for _ in ends)
    min_gen_usd = max(first_mw, 0) * Fraction(random.randint(1000, 9000), 100)
    steps = [(Fraction(end, 10), ask) for end, ask in zip(ends, asks, strict=True)]
    return Bid(Fraction(first_mw), min_gen_usd, Fraction(random.choice((0, 3000, 90000)) * (first_mw > 0)), steps)


def random_unit(name, random, prices, sells_day_ahead, strays):
    day_ahead_prices, spans = prices
    first_mw, last_mw = random.choice((-30, 0, 10, 25, 40)), random.randint(50, 200)
    bids = [random_bid(random, first_mw, last_mw, [price for *_, price in spans]) for _ in range(2)]
    bids[1] = random.choice((bids[0], bids[0], bids[1]))

    def any_mw():
        return Fraction(random.randint(min(first_mw, 0) * 10, last_mw * 10), 10)

    das = {hour: random.choice((0, any_mw())) * sells_day_ahead for hour in day_ahead_prices}
    intervals = []
    for start, end, price in spans:
        scheduled = das[start.replace(minute=0, second=0)]
        rts = random.choice((scheduled, scheduled, any_mw(), bids[1].economic_mw(price, scheduled)))
        stray = Fraction(random.randint(-80, 80), 10) if strays and rts else 0
        intervals.append(Interval(start, end, price, rts, rts + stray))
    hours = random.sample(sorted(das), 2)
    starts = {hour: (random.randint(0, 1) * sells_day_ahead, random.randint(1, 2)) for hour in hours}
    return Unit(name, *bids, das, day_ahead_prices, starts, intervals)


def peaker(prices):
    """Committed day-ahead for the evening, held to its minimum for part of it, and started again in the morning."""
    day_ahead_prices, spans = prices
    bid = Bid(Fraction(20), Fraction(1100), Fraction(900), [(Fraction(35), Fraction(18)), (Fraction(50), Fraction(21))])
    hours = sorted(day_ahead_prices)
    das = {hour: 50 * (17 <= n < 21) for n, hour in enumerate(hours)}
    base_points = {3: 30, 4: 30, 17: 50, 18: 20, 19: 20, 20: 50}
    intervals = [Interval(*span, mw, mw) for span in spans for mw in [base_points.get(_clock_hour(span[0]), 0)]]
    return Unit("PEAKER", bid, bid, das, day_ahead_prices, {hours[3]: (0, 1), hours[17]: (1, 1)}, intervals)


def battery(prices):
    """It charges at night, is held back from its evening sale, and is run at a loss in the morning."""
    day_ahead_prices, spans = prices
    bids = [Bid(Fraction(-10), 0, 0, [(0, Fraction(5)), (8, Fraction(12)), (10, Fraction(ask))]) for ask in (12, 495)]
    das = {hour: {1: -10, 2: -10, 3: -10, 18: 8, 19: 8}.get(_clock_hour(hour), 0) for hour in day_ahead_prices}
    base_points = {1: -10, 2: -10, 3: -10, 5: 10, 6: 10, 18: 3, 19: 8}
    intervals = [Interval(*span, mw, mw) for span in spans for mw in [base_points.get(_clock_hour(span[0]), 0)]]
    return Unit("BATTERY", *bids, das, day_ahead_prices, {}, intervals)


def _clock_hour(moment):
    return moment.astimezone(EASTERN).hour


def write_units(inbox, day, units):
    files = defaultdict(list)

    def add(file, **values):
        exact = {k: Decimal(v.numerator) / v.denominator for k, v in values.items() if isinstance(v, Fraction)}
        files[file].append({"resource_id": unit.name} | values | exact)

    for unit in units:
        first_mw = unit.real_time_bid.first_mw
        limits = {"uol_mw": unit.uol, "lol_mw": first_mw, "valid_from": day, "valid_to": day}
        add("resources", customer_id="ACME", kind="storage" if first_mw < 0 else "generator", ptid=PTID, **limits)
        for file, bid in (("day_ahead_bids", unit.day_ahead_bid), ("real_time_bids", unit.real_time_bid)):
            columns = {"bid_mode": "iso_committed_flexible", "normal_uol_mw": unit.uol, "emergency_uol_mw": unit.uol}
            columns |= {"lol_mw": first_mw, "min_gen_mw": max(first_mw, 0), "start_up_usd": bid.start_up_usd}
            columns |= {"min_gen_usd_per_hour": bid.min_gen_usd_per_hour}
            for number, (mw, price) in enumerate(bid.steps, 1):
                columns |= {f"step_{number}_mw": mw, f"step_{number}_usd_per_mwh": price}
            add(file, start=day_start(day), end=day_end(day), **columns)
        for hour in hours_of(day):
            add("day_ahead_schedules", start=hour, end=hour + HOUR, mw=unit.das[hour])
        for hour, (day_ahead, real_time) in unit.starts.items():
            add("starts", hour_beginning=hour, day_ahead_starts=day_ahead, real_time_starts=real_time)
        for each in unit.intervals:
            add("real_time_schedules", start=each.start, end=each.end, mw=each.rts)
            add("meter", start=each.start, end=each.end, mw=each.actual)
    for name, rows in files.items():
        Market.write_records(inbox / f"{name}_{day}.csv", rows)
