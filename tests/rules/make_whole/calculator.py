"""The make-whole formulas in exact fractions, sharing no code with the models."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction


@dataclass(frozen=True)
class Bid:
    first_mw: Fraction
    min_gen_usd_per_hour: Fraction
    start_up_usd: Fraction
    steps: list[tuple[Fraction, Fraction]]

    def energy_cost(self, mw):
        """Of going from the start of the curve to `mw`."""
        cost, low = 0, self.first_mw
        for high, price in self.steps:
            cost += price * max(min(mw, high) - low, 0)
            low = high
        return cost

    def min_gen_cost(self, mw):
        return self.min_gen_usd_per_hour * min(mw / self.first_mw, 1) if mw > 0 and self.first_mw > 0 else 0

    def cost(self, mw):
        return self.energy_cost(mw) - self.energy_cost(0) + self.min_gen_cost(mw)

    def economic_mw(self, price, base_point):
        """The most profitable point on the curve, and of several the nearest to the base point."""
        points = [self.first_mw, *(mw for mw, _ in self.steps)]
        points.append(min(max(base_point, points[0]), points[-1]))
        return max(points, key=lambda mw: (mw * price - self.energy_cost(mw), -abs(mw - base_point)))


@dataclass(frozen=True)
class Interval:
    start: datetime
    end: datetime
    price: Fraction
    rts: Fraction
    actual: Fraction

    @property
    def hour(self):
        return self.start.replace(minute=0, second=0)

    @property
    def weight(self):
        return Fraction(int((self.end - self.start).total_seconds()), 3600)


@dataclass(frozen=True)
class Unit:
    """Bid ISO-committed flexible, the same all day. Schedules, prices and starts are by hour."""

    name: str
    day_ahead_bid: Bid
    real_time_bid: Bid
    das: dict
    day_ahead_prices: dict
    starts: dict
    intervals: list[Interval]

    @property
    def uol(self):
        return self.real_time_bid.steps[-1][0]


def cents(dollars):
    size = Fraction(int(abs(dollars) * 100 + Fraction(1, 2)), 100)
    return size if dollars >= 0 else -size


def day_ahead_cost(unit):
    bid = unit.day_ahead_bid
    return sum(map(bid.cost, unit.das.values())) + bid.start_up_usd * sum(da for da, _ in unit.starts.values())


def day_ahead_guarantee(unit):
    return max(day_ahead_cost(unit) - sum(mw * unit.day_ahead_prices[hour] for hour, mw in unit.das.items()), 0)


def real_time_guarantee(unit):
    bid = unit.real_time_bid
    total = bid.start_up_usd * sum(rt - da for da, rt in unit.starts.values())
    for each in unit.intervals:
        das, eop = unit.das[each.hour], bid.economic_mw(each.price, each.rts)
        if das == each.rts == 0:
            continue
        mw = min(max(each.actual, each.rts), eop) if eop > each.actual else max(min(each.actual, each.rts), eop)
        loss = bid.energy_cost(mw) + bid.min_gen_cost(each.actual) - bid.energy_cost(das) - bid.min_gen_cost(das)
        loss -= each.price * (mw - das)
        buys_back = mw < das if das > 0 else das < 0 and mw > das
        total += (min(loss, 0) if buys_back else loss) * each.weight
    return max(total, 0)


def margin_assurance(unit):
    """By hour, leaving out those with a scheduled withdrawal."""
    totals, limit = defaultdict(int), None
    withdrawing = {each.hour for each in unit.intervals if min(each.rts, unit.das[each.hour]) < 0}
    for each in unit.intervals:
        target, seconds = each.rts - unit.uol * Fraction(3, 100), each.weight * 3600
        lagging = target if limit is None else (900 * limit + seconds * target) / (900 + seconds)
        limit = round(max(0, min(target, lagging)), 8)
        das, rts, actual = unit.das[each.hour], each.rts, each.actual
        if das == 0 or each.hour in withdrawing or (limit > 0 and actual < limit):
            continue
        eop = unit.real_time_bid.economic_mw(each.price, rts)
        if rts < das:
            low = min(max(rts, min(actual, eop)), das) if rts < eop else min(rts, max(actual, eop), das)
            loss = (das - low) * each.price - (unit.day_ahead_bid.cost(das) - unit.day_ahead_bid.cost(low))
        else:
            high = max(min(rts, max(actual, eop)), das) if rts >= eop >= das else max(rts, min(actual, eop), das)
            loss = min(0, (das - high) * each.price + unit.real_time_bid.cost(high) - unit.real_time_bid.cost(das))
        totals[each.hour] += loss * each.weight
    return {hour: max(total, 0) for hour, total in totals.items()}


def payments(unit):
    """Every make-whole line that is not zero, by hour and charge code."""
    first_hour = unit.intervals[0].hour
    lines = {(hour, "DAMAP"): amount for hour, amount in margin_assurance(unit).items()}
    lines |= {(first_hour, "DA_BPCG"): day_ahead_guarantee(unit), (first_hour, "RT_BPCG"): real_time_guarantee(unit)}
    return {key: cents(amount) for key, amount in lines.items() if cents(amount)}
