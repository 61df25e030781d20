"""The make-whole formulas in exact fractions, sharing no code with the models."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from itertools import pairwise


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
            if mw > low:
                cost += price * max(min(mw, high) - low, 0)
            low = high
        return cost

    def min_gen_cost(self, mw):
        return self.min_gen_usd_per_hour * min(mw / self.first_mw, 1) if mw > 0 and self.first_mw > 0 else 0

    def cost(self, mw):
        return self.energy_cost(mw) - self.energy_cost(0) + self.min_gen_cost(mw)

    def economic_mw(self, price, base_point):
        """The most profitable point on the curve, and of several the nearest to the base point."""
        nearest = min(max(base_point, self.first_mw), self.steps[-1][0])
        points = [*self.corners, (nearest, self.energy_cost(nearest))]
        return max(points, key=lambda point: (point[0] * price - point[1], -abs(point[0] - base_point)))[0]

    @cached_property
    def corners(self):
        """As (MW, energy cost)."""
        return [(mw, self.energy_cost(mw)) for mw in (self.first_mw, *(mw for mw, _ in self.steps))]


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


def _loss(bid, price, start_mw, mw):
    return bid.cost(mw) - bid.cost(start_mw) - price * (mw - start_mw)


def real_time_guarantee(unit):
    bid, gains = unit.real_time_bid, 0
    total = bid.start_up_usd * sum(rt - da for da, rt in unit.starts.values())
    for each in unit.intervals:
        das, eop = unit.das[each.hour], bid.economic_mw(each.price, each.rts)
        if das == each.rts == 0:
            continue
        cap = each.rts + unit.uol * Fraction(3, 100) * (each.rts > 0)
        made = each.actual if each.price < 0 else min(each.actual, max(cap, 0))
        mw = min(max(made, each.rts), eop) if eop > made else max(min(made, each.rts), eop)
        obeyed = max(min(made, each.rts), 0)
        if obeyed < min(bid.first_mw, mw) and _loss(bid, each.price, obeyed, mw) > 0:
            mw = obeyed
        loss = _loss(bid, each.price, das, mw)
        buys_back = mw < das if das > 0 else das < 0 and mw > das
        total += (min(loss, 0) if buys_back else loss) * each.weight
        gains -= min(loss, 0) * each.weight
    unassured = sum(
        max(sum(max(loss, 0) for loss in losses), 0) - max(sum(losses), 0) for losses in _margin_losses(unit).values()
    )
    day_ahead_profit = sum(mw * unit.day_ahead_prices[hour] for hour, mw in unit.das.items()) - day_ahead_cost(unit)
    return max(total + max(min(unassured, gains) - max(day_ahead_profit, 0), 0), 0)


def _raised_its_bid(unit, das):
    bids = unit.day_ahead_bid, unit.real_time_bid
    points = sorted({0, das, *(mw for bid in bids for mw in (bid.first_mw, *dict(bid.steps)) if 0 < mw < das)})
    return any(_loss(bids[1], 0, *stretch) > _loss(bids[0], 0, *stretch) for stretch in pairwise(points))


def _margin_losses(unit):
    """By hour, what each interval counts for. Where it is not assured, only a gain does."""
    losses, limit = defaultdict(list), None
    withdrawing = {each.hour for each in unit.intervals if min(each.rts, unit.das[each.hour]) < 0}
    raised = {hour for hour, das in unit.das.items() if das > 0 and _raised_its_bid(unit, das)}
    for each in unit.intervals:
        target, seconds = each.rts - unit.uol * Fraction(3, 100), each.weight * 3600
        lagging = target if limit is None else (900 * limit + seconds * target) / (900 + seconds)
        limit = round(max(0, min(target, lagging)), 8)
        das, rts, actual = unit.das[each.hour], each.rts, each.actual
        if das == 0 or each.hour in withdrawing:
            continue
        eop = unit.real_time_bid.economic_mw(each.price, rts)
        if rts < das:
            low = min(max(rts, min(actual, eop)), das) if rts < eop else min(rts, max(actual, eop), das)
            loss = min(_loss(unit.day_ahead_bid, each.price, das, mw) for mw in (low, min(low, rts)))
        else:
            high = max(min(rts, max(actual, eop)), das) if rts >= eop >= das else max(rts, min(actual, eop), das)
            loss = min(0, _loss(unit.real_time_bid, each.price, das, high))
        dearer_start = rts == 0 and unit.real_time_bid.start_up_usd > unit.day_ahead_bid.start_up_usd
        is_own_doing = each.hour in raised or dearer_start or (limit > 0 and actual < limit)
        losses[each.hour].append((min(loss, 0) if is_own_doing else loss) * each.weight)
    return losses


def margin_assurance(unit):
    return {hour: max(sum(losses), 0) for hour, losses in _margin_losses(unit).items()}


def payments(unit):
    """Every make-whole line that is not zero, by hour and charge code."""
    first_hour = unit.intervals[0].hour
    lines = {(hour, "DAMAP"): amount for hour, amount in margin_assurance(unit).items()}
    lines |= {(first_hour, "DA_BPCG"): day_ahead_guarantee(unit), (first_hour, "RT_BPCG"): real_time_guarantee(unit)}
    return {key: cents(amount) for key, amount in lines.items() if cents(amount)}
