"""What must hold of make-whole payments, whatever their formulas. See "What always holds" in docs/make-whole.md.

    verdict = check(inbox, lines)
    assert not verdict.faults

`inbox` is a folder of plain CSV files, and `lines` the rows of `nysettle export` by hour, as text or as values.
`verdict.tested` counts the cases that met each property's premise. The last two properties compare two
settlements of one unit: see `raised_payments`. The 2001 text has no margin assurance, so a unit that it moved down
is promised nothing.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction
from itertools import groupby

from tests.rules.make_whole.plain_inbox import PlainInbox, moment
from tests.rules.make_whole.unit_days import unit_days

GUARANTEES = ("DA_BPCG", "RT_BPCG", "RT_BPCG_SUPPLEMENTAL")
MAKE_WHOLE = (*GUARANTEES, "DAMAP")
SERVICES = ("SPINNING_RESERVE", "NON_SYNCHRONIZED_RESERVE", "THIRTY_MINUTE_RESERVE", "REGULATION_CAPACITY")
MARKET = (
    *(f"{market}_{service}" for market in ("DA", "RT") for service in ("SUPPLY", *SERVICES)),
    *(f"{service}_AVAILABILITY" for service in SERVICES),
    *("RT_REGULATION_ENERGY", "RT_REGULATION_MOVEMENT", "REGULATION_REVENUE_ADJUSTMENT"),
)
PICKUPS = {"large_reserve_pickup", "max_gen_pickup"}
OWN_LIMITS = {"uol_reduced", "own_limit"}
# Each line is rounded by up to this much.
HALF_A_CENT = Fraction(1, 200)


@dataclass
class Verdict:
    faults: list[str] = field(default_factory=list)
    tested: Counter = field(default_factory=Counter)

    def at_least(self, name, subject, excess_usd, lines):
        self.tested[name] += 1
        if excess_usd < -HALF_A_CENT * (len(lines) + 1):
            self.faults.append(f"{subject} {name}: off by {float(excess_usd):.2f}")


@dataclass(frozen=True)
class Line:
    hour: object
    code: str
    usd: Fraction


def check(inbox, lines):
    own, verdict, spans = _by_unit_and_day(lines), Verdict(), defaultdict(list)
    unassured_days = {date.fromisoformat(str(row["operating_day"])) for row in lines if row["rulebook"] == "scd-2001"}
    for unit in unit_days(PlainInbox(inbox), sorted({day for _, day in own}), {name for name, _ in own}):
        paid = own[unit.resource_id, unit.day]
        _never_assured_its_own_loss(verdict, unit, paid)
        if unit.day not in unassured_days:
            _keeps_each_hours_margin(verdict, unit, paid)
        elif any(each.is_reduced for each in unit.slices):
            continue
        if all(each.follows for each in unit.slices):
            _ends_on_its_bids(verdict, unit, paid)
            spans[unit.resource_id].append(unit)
    for days in spans.values():
        for _, stretch in groupby(enumerate(days), key=lambda pair: pair[1].day - timedelta(pair[0])):
            _covered_once(verdict, [unit for _, unit in stretch], own)
    return verdict


def raised_payments(before, after, twins):
    """`twins` maps a unit in the lines `after` to the one in `before` of which it is a copy that did worse, or that
    lost eligibility. Gives those whose make-whole payments rose."""
    old, new = _make_whole_by_unit(before), _make_whole_by_unit(after)
    return [
        f"{twin} gets {float(sum(new[twin])):.2f}, and {unit} {float(sum(old[unit])):.2f}"
        for twin, unit in twins.items()
        if sum(new[twin]) - sum(old[unit]) > HALF_A_CENT * (len(new[twin]) + len(old[unit]))
    ]


def _make_whole_by_unit(lines):
    amounts = defaultdict(list)
    for (name, _), own in _by_unit_and_day(row for row in lines if row["charge_code"] in MAKE_WHOLE).items():
        amounts[name] += [line.usd for line in own if line.usd]
    return amounts


def _by_unit_and_day(lines):
    own = defaultdict(list)
    for row in lines:
        if row["charge_code"] in MARKET + MAKE_WHOLE:
            line = Line(moment(str(row["hour_beginning"])), row["charge_code"], Fraction(row["amount_usd"]))
            own[row["resource_id"], date.fromisoformat(str(row["operating_day"]))].append(line)
    return own


def _total(lines, *codes):
    return sum(line.usd for line in lines if line.code in codes)


def _is_assured(unit, each):
    return (
        each.is_flexible
        and bool(each.da_bid)
        and unit.kind not in ("wind", "solar")
        and min(each.das, each.rts) >= 0
        and not each.bids_own_reduction
        and each.events.isdisjoint({*OWN_LIMITS, "energy_limited"})
    )


def _hours(unit):
    return [(hour, list(slices)) for hour, slices in groupby(unit.slices, key=lambda each: each.hour)]


def _ends_on_its_bids(verdict, unit, paid):
    active = [each for each in unit.slices if each.is_active]
    reduced_hours = [slices for _, slices in _hours(unit) if any(each.is_reduced for each in slices)]
    if not (
        active
        and all(each.is_committed_by_iso and not each.bids_own_reduction for each in active)
        and all(_is_assured(unit, each) for slices in reduced_hours for each in slices)
    ):
        return
    cost = sum(each.cost for each in unit.slices) + unit.starts_made * min(unit.start_up_bids)
    profit = _total(paid, *MARKET, *MAKE_WHOLE) + unit.voltage_support_usd - cost
    subject = f"{unit.resource_id} on {unit.day}"
    verdict.at_least("ends no lower than its bids", subject, profit, paid)
    sold_day_ahead_only = all(each.is_as_scheduled and not each.movement for each in active)
    sold_real_time_only = not any(each.das or any(da for da, *_ in each.services.values()) for each in active)
    # The tariff nets neither reserves that need no running unit nor one interval of a pickup against another.
    has_pickup = any(PICKUPS & each.events for each in unit.slices) or _total(paid, "RT_BPCG_SUPPLEMENTAL")
    is_netted = all(each.services.keys() <= {"spinning", "regulation"} for each in active) and not has_pickup
    is_paid = _total(paid, "DA_BPCG", "RT_BPCG") > 0
    if (sold_day_ahead_only or sold_real_time_only) and is_paid and is_netted and len(unit.start_up_bids) == 1:
        verdict.at_least("ends exactly on its bids", subject, -profit, paid)


def _keeps_each_hours_margin(verdict, unit, paid):
    # Energy that a store does not sell in one hour it has for another, so its gains there count.
    gains = (sum(revenue - cost for each in slices for _, revenue, cost in each.changes) for _, slices in _hours(unit))
    spare = sum(max(usd, 0) for usd in gains) if unit.kind == "storage" else 0
    for hour, slices in _hours(unit):
        if any(each.is_reduced for each in slices) and all(each.follows and _is_assured(unit, each) for each in slices):
            lines = [line for line in paid if line.hour == hour]
            result = _total(lines, *MARKET, "DAMAP") - sum(each.cost for each in slices)
            # A loss on what it was given beyond its schedule is the day's guarantee's to pay.
            result += sum(max(cost - revenue, 0) for each in slices for more, revenue, cost in each.changes if more)
            margin = sum(sum(each.day_ahead_margins) for each in slices)
            made_up = min(spare, max(margin - result, 0))
            result, spare = result + made_up, spare - made_up
            verdict.at_least("keeps its day-ahead margin", f"{unit.resource_id} at {hour}", result - margin, lines)


def _never_assured_its_own_loss(verdict, unit, paid):
    for hour, slices in _hours(unit):
        if any(each.is_reduced for each in slices) and all(
            each.bids_own_reduction or (OWN_LIMITS & each.events and "energy_limited" not in each.events)
            for each in slices
        ):
            assured = _total([line for line in paid if line.hour == hour], "DAMAP")
            verdict.at_least("is not assured its own loss", f"{unit.resource_id} at {hour}", -assured, [])


def _covered_once(verdict, days, own):
    """All that is paid over a stretch of days is no more than every loss in it, each taken once."""
    slices = [each for unit in days for each in unit.slices]
    losses = sum(unit.starts_made * max(unit.start_up_bids) for unit in days)
    losses += sum(max(-margin, 0) for each in slices for margin in each.day_ahead_margins)
    losses += sum(max(cost - revenue, 0) for each in slices for _, revenue, cost in each.changes)
    lines = [line for unit in days for line in own[unit.resource_id, unit.day] if line.code in MAKE_WHOLE and line.usd]
    if lines:
        subject = f"{days[0].resource_id} from {days[0].day}"
        verdict.at_least("has no cost covered twice", subject, losses - _total(lines, *MAKE_WHOLE), lines)
