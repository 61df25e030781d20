"""Whether a cheat raised any make-whole payment of its own, against the same day run honestly.

Day-ahead guarantees may never rise. Real-time payments may rise only by the amounts worked out here. Each is for
something that the ISO ordered in the honest run too, or chose with the new bid before it.
"""

from collections import defaultdict
from dataclasses import dataclass

from tests.clearing.tight.case import DAY_AHEAD, REAL_TIME, Case
from tests.clearing.tight.cheats import Cheat
from tests.rules.make_whole.plain_inbox import midnight
from tests.rules.make_whole.unit_days import cost_of

PAYMENTS = {
    "day-ahead guarantee": ("DA_BPCG", "DA_BPCG_IMPORT", "DA_BPCG_DEMAND_REDUCTION", "BPCG_ABORTED_START"),
    "real-time guarantee": ("RT_BPCG", "RT_BPCG_SUPPLEMENTAL"),
    "margin assurance": ("DAMAP", "IMPORT_CURTAILMENT"),
}
# A step of rounding in each hour, at an everyday margin.
SLACK_USD = 25


@dataclass(frozen=True)
class Attempt:
    cheat: Cheat
    name: str
    what: str
    honest: Case
    cheating: Case


def payments_raised(attempt):
    honest, cheating, name = attempt.honest, attempt.cheating, attempt.name
    findings, allowed = [], _allowed_usd(attempt)
    if [row.mw for row in honest.series[DAY_AHEAD, name]] != [row.mw for row in cheating.series[DAY_AHEAD, name]]:
        findings.append(cheating.finding(name, cheating.days[0], f"{attempt.what}, and its day-ahead schedule changes"))
    for payment, codes in PAYMENTS.items():
        before, after = (sum(case.paid(name, *codes).values()) for case in (honest, cheating))
        if after > before + allowed[payment] + SLACK_USD:
            text = f"{attempt.what}: {payment} goes from ${before:,.2f} to ${after:,.2f}"
            findings.append(
                cheating.finding(name, cheating.days[0], f"{text}, and may rise by ${allowed[payment]:,.2f}")
            )
    return findings


def _allowed_usd(attempt):
    allowed = defaultdict(float)
    for old, new, hours in _side_by_side(attempt):
        allowed["margin assurance"] += _dearer_buy_back(old, new) * hours
        allowed["real-time guarantee"] += (_cheaper_sale(old, new) + _profit_missed(old, new)) * hours
        if attempt.cheat.is_raised_bid:
            allowed["real-time guarantee"] += _raise_accepted(old, new) * hours
    if attempt.cheat.is_raised_bid:
        allowed["real-time guarantee"] += _raise_accepted_on_starts(attempt)
    return allowed


def _side_by_side(attempt):
    """The two runs' intervals, cut where either ends. Their days differ only by the year."""
    runs = []
    for case in (attempt.honest, attempt.cheating):
        rows, origin = case.series[REAL_TIME, attempt.name], midnight(case.days[0])
        runs.append(
            [
                ((row.end - origin).total_seconds(), each)
                for row, each in zip(rows, case.units[attempt.name], strict=False)
            ]
        )
    start = 0
    while all(runs):
        end = min(run[0][0] for run in runs)
        yield runs[0][0][1], runs[1][0][1], (end - start) / 3600
        runs, start = [run[run[0][0] == end :] for run in runs], end


def _quantities(each):
    """By product: the MW sold day-ahead, the MW in real time, and the real-time price."""
    services = {product: (da, rt, price) for product, (da, rt, _, price) in each.services.items()}
    return services | {"energy": (each.das, each.rts, each.rt_price)}


def _in_both(old, new):
    before, after = _quantities(old), _quantities(new)
    return [(before[product], after[product]) for product in before.keys() & after.keys()]


def _dearer_buy_back(old, new):
    """The ISO takes the same MW away in both runs, at a higher price. The rise only repays the dearer buy-back."""
    return sum(
        max(sold - max(was, now), 0) * max(price - before, 0)
        for (sold, was, before), (_, now, price) in _in_both(old, new)
    )


def _cheaper_sale(old, new):
    """The ISO adds the same MW in both runs, at a lower price. The rise only replaces the revenue (4.6.6.3)."""
    return sum(
        max(min(was, now) - sold, 0) * max(before - price, 0)
        for (sold, was, before), (_, now, price) in _in_both(old, new)
    )


def _profit_missed(old, new):
    """The guarantee nets a day's real-time profits against its losses (4.6.6.3). One not made offsets nothing."""
    before, after = (
        sum(max(revenue - cost, 0) for _, revenue, cost in each.changes) / each.weight for each in (old, new)
    )
    return max(before - after, 0)


def _raise_accepted(old, new):
    """4.4.1.2.1 lets it bid anew for what it has not sold, and the guarantee is on the bid that the ISO then took."""
    mw, sold = new.rts, new.das
    is_added = abs(mw) > abs(sold) and mw * sold >= 0
    before, after = (cost_of(each.rt_bid, mw) - cost_of(each.rt_bid, sold) for each in (old, new))
    usd = max(after - before, 0) * is_added
    da_mw, rt_mw, *_ = new.services.get("regulation", (0, 0))
    for column, amount in (
        ("regulation_usd_per_mwh", rt_mw - da_mw),
        ("movement_usd_per_mw", new.movement / new.weight),
    ):
        before, after = (float(each.rt_bid.get(column) or 0) for each in (old, new))
        usd += max(amount, 0) * max(after - before, 0)
    return usd


def _raise_accepted_on_starts(attempt):
    """Likewise, for a start that the day-ahead market did not schedule."""
    case, name = attempt.cheating, attempt.name
    return sum(
        max(row.real_time_starts - row.day_ahead_starts, 0)
        * (case.bid(name, row.hour_beginning, REAL_TIME).start_up_usd - case.bid(name, row.hour_beginning).start_up_usd)
        for row in case.written("starts")
        if row.resource_id == name
    )
