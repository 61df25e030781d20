"""From groups of stretches to issues: each one's cause, and the lines that only follow from it."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from assets.reports.reconcile.issues.joining import MOST_TRIED, charge_of, covers, join_stretches, resource_of
from assets.reports.reconcile.issues.lines import (
    AMOUNT,
    MISSING,
    MISSING_DAY,
    POOLED,
    QUANTITY,
    RATED,
    ROUNDING,
    SHIFTED,
    Flags,
    Lines,
    Rows,
)
from assets.reports.reconcile.issues.slopes import PER_MWH, Slope, common_slopes
from assets.reports.reconcile.issues.stretches import Stretch

# Within a longer error, a guarantee or penalty may well be wrong for a reason of its own.
MOST_DAYS_WITH_KNOCK_ONS = 3


@dataclass
class Issue:
    stretches: list[Stretch]
    cause: str
    # Those that hold for all its stretches.
    slopes: list[Slope] = field(default_factory=list)
    # The lines that show the error, and those that are out because of it.
    rows: list[Rows] = field(default_factory=list)
    knock_ons: list[Rows] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.rows += [each.rows for each in self.stretches]
        self.stretches.sort(key=lambda each: -len(each.rows))


def issues_of(lines: Lines, stretches: list[Stretch]) -> list[Issue]:
    groups = join_stretches([each for each in stretches if each.way != ROUNDING])
    issues = [_issue(lines, group) for group in groups]
    issues = issues if lines.are_periods else _with_knock_ons(issues)
    rounding = _share_out_cents(lines, [each for each in stretches if each.way == ROUNDING], issues)
    return issues + [Issue([], ROUNDING, rows=[rounding])] * bool(len(rounding))


def _issue(lines: Lines, group: list[Stretch]) -> Issue:
    rows, way = np.concatenate([each.rows for each in group]), group[0].way
    if way not in (AMOUNT, QUANTITY):
        return Issue(group, MISSING if way == MISSING_DAY else way)
    slopes = common_slopes(lines, rows) if len(group) > 1 or group[0].slopes else []
    cause = lines.causes[int(np.bincount(lines.cause[rows]).argmax())]
    codes, resources, rules = ({*map(key, group)} for key in (charge_of, resource_of, lambda each: each.series.rule))
    is_stated = any(each.way == QUANTITY for each in group)
    if len(codes) > 1 and (is_stated or (len(resources) == 1 and cause != "price")):
        cause = "share" if rules == {POOLED} else QUANTITY
    elif len(resources) > 1 and not is_stated and cause in (AMOUNT, "estimate", "share"):
        cause = "pool" if rules == {POOLED} else "price"
    elif cause in (AMOUNT, "estimate") and (bases := {slope.base for slope in slopes}):
        # Lines of one price are in proportion to their MWh and to their dollars alike.
        cause = "price" if bases == {PER_MWH} or (PER_MWH in bases and rules == {RATED}) else cause
    return Issue(group, cause, slopes)


def _with_knock_ons(issues: list[Issue]) -> list[Issue]:
    """A wrong meter or energy price moves that resource's guarantees and penalties, in those same hours."""
    sources = defaultdict(list)
    for issue in (each for each in issues if each.cause in (QUANTITY, "price")):
        for stretch in issue.stretches:
            if stretch.series.family == "energy" and stretch.last_day - stretch.first_day < MOST_DAYS_WITH_KNOCK_ONS:
                sources[resource_of(stretch)].append((issue, stretch))
    kept = []
    for issue in issues:
        near = (
            sources[resource_of(issue.stretches[0])] if all(each.series.is_derived for each in issue.stretches) else []
        )
        if source := next(
            (one for one, stretch in near if all(_follows(each, stretch) for each in issue.stretches)), None
        ):
            source.knock_ons += issue.rows
        else:
            kept.append(issue)
    return kept


def _follows(stretch: Stretch, source: Stretch) -> bool:
    # A guarantee that is left out is an error that happens by itself. A penalty comes and goes with the meter.
    may_be_lacking = stretch.series.family == "undergeneration" and stretch.way.startswith("missing from")
    is_within = source.first <= stretch.first and stretch.last <= source.last
    is_daily = "BPCG" in charge_of(stretch)
    is_near = resource_of(stretch) == resource_of(source) and (is_within or (is_daily and covers(source, stretch)))
    return is_near and (stretch.way in (AMOUNT, QUANTITY) or may_be_lacking)


def _share_out_cents(lines: Lines, cents: list[Stretch], issues: list[Issue]) -> Rows:
    """An error leaves small lines out by a cent or two. Gives the lines that no issue accounts for."""
    near: dict[Hashable, list[Issue]] = defaultdict(list)
    for issue in issues:
        key_of = resource_of if _is_meter(issue) else charge_of
        for key in {key_of(each) for each in issue.stretches}:
            near[key].append(issue)
    left = [np.empty(0, np.intp)]
    for stretch in cents:
        rows = stretch.rows
        for issue in (*near[charge_of(stretch)][:MOST_TRIED], *near[resource_of(stretch)][:MOST_TRIED]):
            is_its = _accounts_for(lines, issue, stretch, rows)
            issue.rows.append(rows[is_its])
            rows = rows[~is_its]
        left.append(rows)
    return np.concatenate(left)


def _is_meter(issue: Issue) -> bool:
    return issue.cause in (QUANTITY, "share") and len({*map(charge_of, issue.stretches)}) > 1


def _accounts_for(lines: Lines, issue: Issue, cents: Stretch, rows: Rows) -> Flags:
    leader, hours, days = issue.stretches[0], lines.hour[rows], lines.day[rows]
    is_during = (leader.first <= hours) & (hours <= leader.last)
    is_on_its_days = (leader.first_day <= days) & (days <= leader.last_day)
    if leader.way == SHIFTED:
        return is_during & lines.is_neighbours[rows]
    if leader.way not in (AMOUNT, QUANTITY):  # It too is missing, or has the other sign, and happens to be small.
        return is_on_its_days & (lines.cause[rows] == lines.cause[leader.rows[0]])
    if _is_meter(issue):
        least_mwh = np.nan_to_num(lines.apart_mwh[leader.rows]).min() / 2
        is_cheap = ~(lines.apart_mwh[rows] + lines.slack_mwh[rows] < least_mwh)
        return is_during & is_cheap & ~lines.has_quantity[rows] & cents.series.follows_meter
    if issue.slopes:
        slope = issue.slopes[0]
        is_same_way = np.sign(lines.difference_usd[rows] * getattr(lines, slope.base)[rows]) == np.sign(slope.high)
        return is_on_its_days & is_same_way & slope.fits(lines, rows)
    return is_during & any(each.series is cents.series for each in issue.stretches)
