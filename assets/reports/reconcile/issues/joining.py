"""Joining stretches: a rate moves one charge of many resources, and a meter many charges of one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable

import numpy as np

from assets.reports.reconcile.issues.lines import (
    AMOUNT,
    MISSING_DAY,
    OLDER,
    POOLED,
    QUANTITY,
    RATED,
    UNKNOWN,
)
from assets.reports.reconcile.issues.slopes import BASES, PER_MWH, ranges
from assets.reports.reconcile.issues.stretches import Stretch

# So many resources that are out in the same hours are no coincidence. It takes more where the MWh may be at fault.
CROWD, CROWD_WITH_NO_MWH = 3, 5
# These keep the work in proportion to the lines.
MOST_TRIED, MOST_HOURS_TRIED = 24, 8
WHOLE = -1
Test = Callable[[Stretch, Stretch], bool]


class Groups:
    def __init__(self, stretches: list[Stretch]) -> None:
        self.of = {each: [each] for each in stretches}

    def join(self, stretches: Iterable[Stretch]) -> None:
        largest, *others = sorted({id(self.of[each]): self.of[each] for each in stretches}.values(), key=len)[::-1]
        for stretch in (each for other in others for each in other):
            largest.append(stretch)
            self.of[stretch] = largest

    def join_alike(
        self, stretches: Iterable[Stretch], key: Callable[[Stretch], Hashable], test: Test, least_resources: int = 1
    ) -> None:
        for bucket in _by(stretches, key).values():
            for cluster in _clusters(bucket, test):
                if len({*map(resource_of, cluster)}) >= least_resources:
                    self.join(cluster)

    def lone(self, stretches: Iterable[Stretch]) -> list[Stretch]:
        return [each for each in stretches if len(self.of[each]) == 1]

    def all(self) -> list[list[Stretch]]:
        return list({id(group): group for group in self.of.values()}.values())


def join_stretches(stretches: list[Stretch]) -> list[list[Stretch]]:
    """Those with the most lines first."""
    groups, by_way = Groups(stretches), _by(stretches, lambda each: each.way)
    _join_amounts(groups, by_way.pop(AMOUNT, []), by_way.pop(QUANTITY, []))
    for way, own in by_way.items():
        if way in (OLDER, MISSING_DAY):
            groups.join(own)
        elif way == UNKNOWN:
            for of_code in _by(own, charge_of).values():
                groups.join(of_code)
        else:
            groups.join_alike(own, charge_of, Stretch.coincides)
            groups.join_alike(own, resource_of, Stretch.coincides)
    return sorted(groups.all(), key=lambda group: -sum(len(each.rows) for each in group))


def _join_amounts(groups: Groups, amounts: list[Stretch], quantities: list[Stretch]) -> None:
    groups.join_alike(amounts, lambda each: each.series.priced_by, _have_one_price, least_resources=2)
    unstated = [each for each in groups.lone(amounts) if not each.lines.has_quantity[each.rows].any()]
    groups.join_alike([*quantities, *unstated], resource_of, _have_one_meter)
    # As where kWh are taken for MWh.
    groups.join_alike([each for each in quantities if each.slopes], charge_of, _have_one_price, CROWD)
    if not amounts or amounts[0].lines.are_periods:
        return
    meters = _by([*quantities, *(each for each in unstated if len(groups.of[each]) > 1)], resource_of)
    for stretch in groups.lone(unstated):
        # Its own MWh may not show it: under a wrong rate, in a pool that the meter has moved, or in a penalty.
        if stretch.series.follows_meter:
            groups.join(
                [stretch, *[each for each in meters.get(resource_of(stretch), []) if covers(each, stretch)][:1]]
            )
    of_meters = {each for own in meters.values() for meter in own for each in groups.of[meter]}
    # A price that is wrong in one interval moves each resource by its own MW in that interval.
    uneven = [each for each in amounts if each not in of_meters and not each.slopes]
    least = CROWD if amounts[0].lines.has_quantity.any() else CROWD_WITH_NO_MWH
    groups.join_alike(uneven, lambda each: each.series.priced_by, Stretch.coincides, least)


def charge_of(stretch: Stretch) -> str:
    return stretch.series.charge_code


def resource_of(stretch: Stretch) -> tuple[str, str]:
    return stretch.series.party, stretch.series.resource_id


def _by(stretches: Iterable[Stretch], key: Callable[[Stretch], Hashable]) -> dict[Hashable, list[Stretch]]:
    found = defaultdict(list)
    for stretch in stretches:
        found[key(stretch)].append(stretch)
    return dict(found)


def _clusters(stretches: list[Stretch], test: Test) -> list[list[Stretch]]:
    """Each joins the longest before it, on one of its days, that it passes the test with."""
    clusters: list[list[Stretch]] = []
    on_day: dict[int, list[list[Stretch]]] = defaultdict(list)
    for stretch in sorted(stretches, key=lambda each: -len(each.rows)):
        whole = [WHOLE] * stretch.is_whole
        days = [(stretch.first_day + stretch.last_day) // 2, stretch.first_day, stretch.last_day, *whole]
        near = {id(cluster): cluster for day in days for cluster in on_day[day][:MOST_TRIED]}
        if cluster := next((each for each in near.values() if test(each[0], stretch)), None):
            cluster.append(stretch)
        else:
            clusters.append([stretch])
            for day in (*range(stretch.first_day, stretch.last_day + 1), *whole):
                on_day[day].append(clusters[-1])
    return clusters


def _have_one_price(one: Stretch, other: Stretch) -> bool:
    if not one.coincides(other):
        return False
    bases = BASES if charge_of(one) == charge_of(other) else (PER_MWH,)
    if one.slopes and other.slopes:
        return any(mine.base in bases and mine.meets(theirs) for mine in one.slopes for theirs in other.slopes)
    lines = one.lines
    _, mine, theirs = np.intersect1d(lines.hour[one.rows], lines.hour[other.rows], True, return_indices=True)
    step = len(mine) // MOST_HOURS_TRIED + 1
    for base in bases if len(mine) else ():
        low, high = ranges(lines, one.rows[mine[::step]], base)
        other_low, other_high = ranges(lines, other.rows[theirs[::step]], base)
        if ((low <= other_high) & (other_low <= high)).all():
            return True
    return False


def _have_one_meter(one: Stretch, other: Stretch) -> bool:
    if not one.coincides(other):
        return False
    (low, high), (other_low, other_high) = one.apart_mwh, other.apart_mwh
    # Two charges at one market price are out by the same MWh when that price is wrong, too.
    is_rated = not {one.series.rule, other.series.rule}.isdisjoint((RATED, POOLED))
    has_same_mwh = is_rated and min(low, other_low) > 0 and low <= other_high and other_low <= high
    has_same_share = any(mine.base != PER_MWH and mine.meets(theirs) for mine in one.slopes for theirs in other.slopes)
    return one.way == other.way == QUANTITY or has_same_mwh or has_same_share


def covers(one: Stretch, other: Stretch) -> bool:
    """By days, since a daily charge stands in one hour of its day."""
    return one.first_day <= other.first_day and other.last_day <= one.last_day
