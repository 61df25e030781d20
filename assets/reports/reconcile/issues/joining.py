"""Joining stretches into issues: a rate moves one charge of many resources, and a meter many charges of one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field

import numpy as np

from assets.reports.reconcile.issues.lines import (
    AMOUNT,
    MISSING_DAY,
    OLDER,
    POOLED,
    QUANTITY,
    RATED,
    ROUNDING,
    UNKNOWN,
    Lines,
    Rows,
)
from assets.reports.reconcile.issues.slopes import BASES, PER_MWH, Slope, common_slopes, ranges
from assets.reports.reconcile.issues.stretches import Stretch

# So many resources that are out in the same hours are no coincidence.
CROWD = 3
# These keep the work in proportion to the lines.
MOST_TRIED, MOST_HOURS_TRIED = 24, 8
WHOLE = -1
Test = Callable[[Stretch, Stretch], bool]


@dataclass
class Issue:
    rows: Rows
    cause: str
    # Those that hold for all its lines.
    slopes: list[Slope] = field(default_factory=list)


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
                if len({each.series.resource_id for each in cluster}) >= least_resources:
                    self.join(cluster)

    def lone(self, stretches: Iterable[Stretch]) -> list[Stretch]:
        return [each for each in stretches if len(self.of[each]) == 1]

    def all(self) -> list[list[Stretch]]:
        return list({id(group): group for group in self.of.values()}.values())


def issues_of(lines: Lines, stretches: list[Stretch]) -> list[Issue]:
    by_way = _by(stretches, lambda each: each.way)
    cents = by_way.pop(ROUNDING, [])
    groups = Groups([each for own in by_way.values() for each in own])
    _join_amounts(groups, by_way.pop(AMOUNT, []), by_way.pop(QUANTITY, []))
    for way, own in by_way.items():
        if way in (OLDER, MISSING_DAY):
            groups.join(own)
        elif way == UNKNOWN:
            for of_code in _by(own, _charge).values():
                groups.join(of_code)
        else:
            groups.join_alike(own, _charge, Stretch.coincides)
            groups.join_alike(own, _resource, Stretch.coincides)
    found = sorted(groups.all(), key=lambda group: -sum(len(each.rows) for each in group))
    issues = [_issue(lines, group) for group in found]
    rounding = _share_out_cents(lines, cents, found, issues)
    return issues + [Issue(rounding, ROUNDING)] * bool(len(rounding))


def _join_amounts(groups: Groups, amounts: list[Stretch], quantities: list[Stretch]) -> None:
    groups.join_alike(amounts, lambda each: each.series.priced_by, _have_one_price, least_resources=2)
    unstated = [each for each in groups.lone(amounts) if not each.lines.has_quantity[each.rows].any()]
    groups.join_alike([*quantities, *unstated], _resource, _have_one_meter)
    meters = _by([*quantities, *(each for each in unstated if len(groups.of[each]) > 1)], _resource)
    for stretch in groups.lone(unstated):
        # Its own MWh may not show it, under a wrong rate or a pool that the meter has moved.
        if stretch.series.rule in (RATED, POOLED):
            groups.join([stretch, *[each for each in meters.get(_resource(stretch), []) if _covers(each, stretch)][:1]])
    of_meters = {each for own in meters.values() for meter in own for each in groups.of[meter]}
    # A price that is wrong in one interval moves each resource by its own MW in that interval.
    uneven = [each for each in amounts if each not in of_meters and not each.slopes]
    groups.join_alike(uneven, lambda each: each.series.priced_by, Stretch.coincides, CROWD)
    # As where kWh are taken for MWh.
    groups.join_alike([each for each in quantities if each.slopes], _charge, _have_one_price, CROWD)


def _charge(stretch: Stretch) -> str:
    return stretch.series.charge_code


def _resource(stretch: Stretch) -> tuple[str, str]:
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
    bases = BASES if _charge(one) == _charge(other) else (PER_MWH,)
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
    has_same_mwh = min(low, other_low) > 0 and low <= other_high and other_low <= high
    has_same_share = any(mine.base != PER_MWH and mine.meets(theirs) for mine in one.slopes for theirs in other.slopes)
    return one.way == other.way == QUANTITY or has_same_mwh or has_same_share


def _covers(one: Stretch, other: Stretch) -> bool:
    """By days, since a daily charge stands in one hour of its day."""
    return one.first_day <= other.first_day and other.last_day <= one.last_day


def _issue(lines: Lines, group: list[Stretch]) -> Issue:
    rows, way = np.concatenate([each.rows for each in group]), group[0].way
    if way not in (AMOUNT, QUANTITY):
        return Issue(rows, lines.causes[lines.cause[rows[0]]] if way == MISSING_DAY else way)
    slopes = common_slopes(lines, rows) if len(group) > 1 or group[0].slopes else []
    counts = np.bincount(lines.cause[rows], minlength=len(lines.causes))
    cause = lines.causes[int(counts.argmax())]
    codes, resources, rules = ({*map(key, group)} for key in (_charge, _resource, lambda each: each.series.rule))
    is_stated = any(each.way == QUANTITY for each in group)
    if len(codes) > 1 and (is_stated or len(resources) == 1):
        cause = "share" if rules == {POOLED} else QUANTITY
    elif len(resources) > 1 and not is_stated and cause in (AMOUNT, "estimate", "share"):
        cause = "pool" if rules == {POOLED} else "price"
    elif cause in (AMOUNT, "estimate") and (bases := {slope.base for slope in slopes}):
        # Lines of one price are in proportion to their MWh and to their dollars alike.
        cause = "price" if bases == {PER_MWH} or (PER_MWH in bases and rules == {RATED}) else cause
    return Issue(rows, cause, slopes)


def _share_out_cents(lines: Lines, cents: list[Stretch], groups: list[list[Stretch]], issues: list[Issue]) -> Rows:
    """An error leaves small lines out by a cent or two. Gives the lines that no issue accounts for."""
    near: dict[Hashable, list[tuple[Issue, list[Stretch]]]] = defaultdict(list)
    for group, issue in zip(groups, issues, strict=True):
        is_meter = issue.cause in (QUANTITY, "share") and len({*map(_charge, group)}) > 1
        for key in {*map(_resource, group)} if is_meter else {*map(_charge, group)}:
            near[key].append((issue, group))
    left, taken = [np.empty(0, np.intp)], defaultdict(list)
    for stretch in cents:
        rows = stretch.rows
        for issue, group in (*near[_charge(stretch)][:MOST_TRIED], *near[_resource(stretch)][:MOST_TRIED]):
            is_its = _accounts_for(lines, issue, group, stretch, rows)
            taken[id(issue)].append(rows[is_its])
            rows = rows[~is_its]
        left.append(rows)
    for issue in issues:
        issue.rows = np.concatenate([issue.rows, *taken[id(issue)]])
    return np.concatenate(left)


def _accounts_for(lines: Lines, issue: Issue, group: list[Stretch], cents: Stretch, rows: Rows) -> np.ndarray:
    leader, hours = max(group, key=lambda each: len(each.rows)), lines.hour[rows]
    is_during = (leader.first <= hours) & (hours <= leader.last)
    if leader.way not in (AMOUNT, QUANTITY):
        # The line is itself missing, or has the other sign, and happens to be small.
        is_alike = lines.cause[rows] == lines.cause[leader.rows[0]]
        is_near = (leader.first_day <= lines.day[rows]) & (lines.day[rows] <= leader.last_day)
        return (is_alike & is_near) | (lines.is_neighbours[rows] & is_during & (leader.way == issue.cause != "sign"))
    if issue.cause in (QUANTITY, "share") and _resource(leader) == _resource(cents):
        return is_during & ~lines.has_quantity[rows]
    if issue.slopes:
        is_near = (leader.first_day <= lines.day[rows]) & (lines.day[rows] <= leader.last_day)
        slope = issue.slopes[0]
        is_same_way = np.sign(lines.difference_usd[rows] * getattr(lines, slope.base)[rows]) == np.sign(slope.high)
        return is_near & is_same_way & slope.fits(lines, rows)
    return is_during & any(each.series is cents.series for each in group)
