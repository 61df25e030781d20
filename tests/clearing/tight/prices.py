"""Penalties show in prices only where they apply, and a corner is priced by the last MW served."""

from collections import defaultdict
from itertools import pairwise

from tests.clearing.price_sums import parts_that_do_not_add_up
from tests.clearing.tight.case import DAY_AHEAD, RESERVES, grouped, hour_of, steps_of
from tests.rules.make_whole.plain_inbox import HOUR

# The defaults of `market_settings`.
UNSERVED, SURPLUS, OVERLOAD, SHORTAGE = 10_000, 2_000, 4_000, 750
# A penalty is still seen in a price from which a bid or two has been taken.
NEAR, CENT = 200, 0.011


def penalties_out_of_place(case):
    found = defaultdict(list)
    prices, limits, needs = (
        grouped(rows, "market", "start")
        for rows in (case.prices(), case.posted("constraints"), case.posted("requirements"))
    )
    # All four requirements short, and a bid on top, come to less than an overload. But a stored MWh can be the
    # reserve of several hours.
    scarce = UNSERVED - NEAR if _has_managed_store(case) else OVERLOAD - NEAR
    for total in case.posted("totals"):
        key = total.market, total.start
        is_over = any(row.overload_mw for row in limits[key])
        is_short = total.unserved_mw > 0 or is_over
        is_strained = is_short or total.surplus_mw > 0
        lacks_reserve = any(row.shortage_mw for row in needs[key])
        lowest = -SURPLUS if total.surplus_mw > 0 or is_over else NEAR - SURPLUS
        highest = UNSERVED if is_short else scarce if lacks_reserve else SURPLUS - NEAR
        ranges = [(f"zone {row.zone}", row.lbmp_usd_per_mwh, lowest, highest) for row in prices[key]]
        for row in needs[key]:
            ranges.append((row.product, row.usd_per_mwh, 0, SHORTAGE if lacks_reserve or is_strained else SHORTAGE - 1))
        for row in limits[key]:
            ranges.append((row.constraint, row.shadow_usd_per_mwh, 0, OVERLOAD if is_strained else OVERLOAD - 1))
        state = f"{total.unserved_mw} MW unserved, {total.surplus_mw} in surplus" + ", an overload" * is_over
        for subject, usd, low, high in ranges:
            if not low - CENT <= usd <= high + CENT:
                found[total.market, subject, hour_of(total.start)].append((total.start, f"${usd:,.2f} with {state}"))
    return [
        case.finding(f"{market} {subject}", own[0][0], f"{own[0][1]}, in {len(own)} periods")
        for (market, subject, _), own in found.items()
    ]


def prices_off_their_parts(case):
    folders = [case.folder / "inbox" / "postings" / str(day) for day in case.days]
    return [f"{case.name}: {finding}" for folder in folders for finding in parts_that_do_not_add_up(folder)]


def equal_hours_priced_apart(case):
    """Two hours in a row of one day, with the same inputs and schedules as each other and as their neighbours."""
    prices, findings = grouped(case.prices(DAY_AHEAD), "start"), []
    states = {hour: _state(case, hour) for hour in prices}
    for first, second in pairwise(prices):
        around = (first - HOUR, first, second, second + HOUR)
        is_equal = all(states.get(hour) == states[first] and case.day_of(hour) == case.day_of(first) for hour in around)
        if is_equal and not any(_is_at_a_limit(case, row) for row in case.periods[DAY_AHEAD, first]):
            findings += [
                case.finding(f"zone {one.zone}", second, f"{column} goes from {one[column]} to {other[column]}")
                for one, other in zip(prices[first], prices[second], strict=True)
                for column in one
                if column.endswith("usd_per_mwh") and abs(getattr(one, column) - getattr(other, column)) > CENT
            ]
    return findings


def _is_at_a_limit(case, row):
    """A store that is empty or full. What it could do for reserves depends on how many of the equal hours are left."""
    bid = case.bid(row.resource_id, row.start)
    is_bounded = row.level_mwh in (bid.lower_storage_mwh, bid.upper_storage_mwh)
    return bid.energy_level_mode == "iso_managed" and is_bounded and bool(case.given("reserve_requirements"))


def _state(case, hour):
    return [
        (
            [row[column] for column in ("mw", "is_on", "level_mwh", *RESERVES)],
            case.bid(row.resource_id, hour),
            case.available_mw(row.resource_id, hour, DAY_AHEAD),
            case.covering("self_schedules", row.resource_id, hour),
        )
        for row in case.periods[DAY_AHEAD, hour]
    ]


def corners_not_priced_by_the_last_mw(case):
    """Where each hour stands alone: at one node, with no reserves, no storage that the ISO manages, and no ramp met."""
    if case.given("buses") or case.given("reserve_requirements") or _has_managed_store(case):
        return []
    findings = []
    for total in case.posted("totals", DAY_AHEAD):
        rows = case.periods[DAY_AHEAD, total.start]
        saved = [usd for row in rows if (usd := _last_mw_usd(case, row)) is not None]
        if saved and not (total.unserved_mw or total.surplus_mw or any(_is_ramping(case, row) for row in rows)):
            usd = next(row.lbmp_usd_per_mwh for row in rows if row.kind == "load")
            if abs(usd - max(saved)) > CENT:
                findings.append(
                    case.finding("the price", total.start, f"is ${usd}, and the last MW cost ${max(saved)}")
                )
    return findings


def _has_managed_store(case):
    return any(bid.energy_level_mode == "iso_managed" for bid in case.given("day_ahead_bids"))


def _last_mw_usd(case, row):
    """What one MW less from it would save, or None if it cannot give less."""
    bid = case.bid(row.resource_id, row.start)
    if row.kind == "import":
        return bid.decremental_usd_per_mwh if row.mw > 0 else None
    if row.kind == "demand_reduction":
        return bid.reduction_usd_per_mwh if row.mw > 1 else None
    own = [each.mw for each in case.covering("self_schedules", row.resource_id, row.start)]
    if bid and bid.bid_mode != "self_committed_fixed" and row.mw > max([bid.lol_mw or bid.min_gen_mw, *own]):
        return next(usd for mw, usd in steps_of(bid) if row.mw <= mw)
    return None


def _is_ramping(case, row):
    reach_mw = 60 * case.slowest(row.resource_id, case.bid(row.resource_id, row.start))
    others = [case.scheduled.get((row.resource_id, row.start + step), row) for step in (-HOUR, HOUR)]
    return any(abs(row.mw - other.mw) >= reach_mw for other in others)
