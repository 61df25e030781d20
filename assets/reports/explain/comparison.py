"""For a real-time balancing row: which figure was above or below which, and what that did to the amount.

It is told from the stored determinants, so any version has it. The words depend only on a row's `Signs`, which lets
a statement word a hundred thousand rows from the few sets of signs that its query finds.
"""

from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from assets.common.sql import text_list


class Balance(NamedTuple):
    subject: str
    # The names of determinants: the two that are compared, and what each of them was before a rule changed it.
    mw: str | None
    against: str = "das_mw"
    actual: str | None = None
    day_ahead: str | None = None
    reference: str = "the day-ahead schedule"
    # 1 where MW above the reference are paid at a positive price, and -1 where they are charged.
    direction: int = 1
    # Negative MW are a withdrawal.
    is_two_way: bool = False
    # A penalty's row of zero is exempt, or within its limit, and its branch says so.
    is_penalty: bool = False
    price: str = "price"


class Signs(NamedTuple):
    """Each is -1, 0 or 1, or None where the row lacks a figure."""

    mw: int | None
    against: int | None
    actual: int | None
    day_ahead: int | None
    price: int | None
    amount: int | None
    mw_less_against: int | None
    mw_less_actual: int | None
    against_less_day_ahead: int | None


FIGURES = Signs._fields[:4]
DIFFERENCES = [name.split("_less_") for name in Signs._fields if "_less_" in name]
PRODUCTS = ("SPINNING_RESERVE", "NON_SYNCHRONIZED_RESERVE", "THIRTY_MINUTE_RESERVE", "REGULATION_CAPACITY")
AWARD = "the day-ahead award"
BALANCES = {
    code: balance
    for codes, balance in {
        ("RT_SUPPLY", "RT_REGULATION_ENERGY"): Balance(
            "output", "settled_mw", actual="actual_mw", day_ahead="market_das_mw", is_two_way=True
        ),
        ("RT_LOAD",): Balance("load", "actual_mw", day_ahead="market_das_mw", direction=-1),
        ("RT_IMPORT",): Balance("the import scheduled in real time", "scheduled_mw"),
        ("RT_EXPORT",): Balance("the export scheduled in real time", "scheduled_mw", direction=-1),
        ("RT_VIRTUAL_SUPPLY",): Balance("real-time supply", None),
        ("RT_VIRTUAL_LOAD",): Balance("real-time load", None, direction=-1),
        ("RT_LINE_INJECTION",): Balance("flow", "actual_mw"),
        ("RT_LINE_WITHDRAWAL",): Balance("flow", "actual_mw", direction=-1),
        ("RT_TUC",): Balance("the real-time schedule", "rts_mw", direction=-1, price="sink's price less the source's"),
        ("RT_CAPACITY_LIMITED_ENERGY",): Balance(
            "the approved obligation", "obligation_mw", reference="the day-ahead schedule, with any bilaterals,"
        ),
        ("RT_DEMAND_SIDE_SUPPLY",): Balance("reduction", "settled_mw", actual="actual_mw"),
        ("RT_ACTIVATED_REDUCTION",): Balance("reduction", "actual_mw"),
        ("RT_SPECIAL_CASE", "RT_EMERGENCY_REDUCTION"): Balance(
            "reduction", "actual_mw", "settled_mw", reference="the settled supply"
        ),
        ("RT_DR_SHORTFALL_LSE", "RT_DR_SHORTFALL_PROVIDER", "RT_DR_FORFEIT", "RT_DR_PENALTY"): Balance(
            "reduction", "verified_mw"
        ),
        ("FIC_IMPORT", "FIC_EXPORT"): Balance(
            "the flow", "flowed_mw", "rtc_mw", reference="the RTC schedule", is_penalty=True
        ),
        ("RT_UNDERGEN", "RT_UNDERGEN_OVERWITHDRAWAL"): Balance(
            "supply", "supplied_mw", "limit_mw", reference="the lagging limit", is_two_way=True, is_penalty=True
        ),
        tuple(f"RT_{product}" for product in PRODUCTS): Balance(
            "the real-time schedule", "rt_mw", "obligation_mw", day_ahead="da_mw", reference=AWARD
        ),
        tuple(f"RT_CAPACITY_LIMITED_{product}" for product in PRODUCTS): Balance(
            "the approved schedule", "obligation_mw", "da_mw", reference=AWARD
        ),
    }.items()
    for code in codes
}
# These settle whole MW, so there is nothing to compare, but a negative price turns their sign too.
UNBALANCED = ("RT_HUB", "RT_HOST_LOAD", "RT_DER_REDUCTION", "RT_DER_BUYBACK", "RT_DER_INJECTION", "RT_DER_WITHDRAWAL")
PRICED = {"price": "price_usd_per_mwh", "amount": "exact_amount"}
OUTCOMES = {1: "paid", -1: "charged"}


def comparison_of(row: dict[str, Any]) -> str:
    """`row` is one of `rule_lines`."""
    code = row.get("charge_code", "")
    if code not in BALANCES and code not in UNBALANCED:
        return ""
    values = {name: row.get(column) for name, column in _columns(code).items()}
    if code in BALANCES and BALANCES[code].mw is None:
        values["mw"] = Decimal(0)

    def sign(one: str, other: str | None = None) -> int | None:
        first, second = values.get(one), values.get(other) if other else Decimal(0)
        return int(first.compare(second)) if isinstance(first, Decimal) and isinstance(second, Decimal) else None

    signs = Signs(*map(sign, (*FIGURES, *PRICED)), *(sign(*pair) for pair in DIFFERENCES))
    figures = {name: f"{abs(value).normalize():f}" for name, value in values.items() if isinstance(value, Decimal)}
    return wording(code, bool(row.get("is_estimate")), signs).format_map(figures)


def comparison_columns(stored: Collection[str]) -> str:
    """The same in SQL, over rule rows with these columns: `compared_mw` and the other figures, and `signs`."""
    chosen = []
    for name in (*FIGURES, *PRICED):
        codes = defaultdict(list)
        for code in (*BALANCES, *UNBALANCED):
            if (column := _columns(code).get(name)) in stored:
                codes[column].append(code)
            elif name == "mw" and code in BALANCES and column is None:
                codes["0"].append(code)
        kind = "decimal(38, 16)" if name == "amount" else "decimal(18, 8)"
        cases = [
            f"when list_contains({text_list(v)}, charge_code) then try_cast({k} as {kind})" for k, v in codes.items()
        ]
        chosen.append(f"case when false then null::{kind} {' '.join(cases)} end as compared_{name}")
    signs = [f"sign(compared_{name})" for name in (*FIGURES, *PRICED)]
    signs += [f"sign(compared_{one} - compared_{other})" for one, other in DIFFERENCES]
    return f"{', '.join(chosen)}, [{', '.join(signs)}] as signs"


def _columns(code: str) -> dict[str, str]:
    named = {name: getattr(BALANCES.get(code), name, None) for name in FIGURES}
    return {name: column for name, column in named.items() if column} | PRICED


@cache
def wording(code: str, is_estimate: bool, signs: Signs) -> str:
    """The sentence, with a place such as `{mw}` for each of FIGURES, which is put there without its sign."""
    if code in UNBALANCED and signs.price == -1 and signs.amount:
        return f"The price was negative, so this is {OUTCOMES[signs.amount]}, not {OUTCOMES[-signs.amount]}."
    balance = BALANCES.get(code)
    if balance is None or signs.mw_less_against is None or (balance.is_penalty and not signs.amount):
        return ""
    if not any(signs[: len(FIGURES)]):
        return ""
    told = _compared(balance, is_estimate, signs, signs.mw_less_against)
    return told[0].upper() + told[1:] + _outcome(balance, signs, balance.direction * signs.mw_less_against)


def _compared(balance: Balance, is_estimate: bool, signs: Signs, side: int) -> str:
    def mw(name: str, says_output: bool = False) -> str:
        sign = getattr(signs, name)
        if balance.is_two_way:
            return f"{{{name}}} MW" + (" of withdrawal" if sign < 0 else " of output" * (says_output and sign > 0))
        return "-" * (sign < 0) + f"{{{name}}} MW"

    withdraws = balance.is_two_way and (signs.mw == -1 or (signs.mw == 0 and signs.against == -1))
    subject, figure = ("withdrawal", "{mw} MW") if withdraws else (balance.subject, mw("mw"))
    if signs.mw_less_actual:
        subject = f"settled {subject}"
        figure += f" ({'estimated' if is_estimate else 'actual'}: {mw('actual', withdraws)})"
    elif is_estimate and balance.mw in ("settled_mw", "actual_mw", "verified_mw", "supplied_mw"):
        subject = f"estimated {subject}"
    if balance.is_two_way and {signs.mw, signs.against} == {1, -1}:
        relation = "against"
    else:
        relation = ("equal to", "above", "below")[-side if withdraws else side]
    against = f"{balance.reference} of {mw('against', withdraws)}"
    if signs.against_less_day_ahead:
        cause = "its capacity limit" if balance.reference == AWARD else "bilaterals and capacity limits"
        against = f"the adjusted schedule of {mw('against', withdraws)} "
        against += f"(day-ahead: {mw('day_ahead', withdraws)}, before {cause})"
    return f"{subject} was {figure}, {relation} {against}"


def _outcome(balance: Balance, signs: Signs, usual: int) -> str:
    """Nothing is said of an amount that is not simply the gap at its price."""
    if not usual or signs.price is None or signs.amount != usual * signs.price:
        return "."
    if signs.price == 0:
        return f". The {balance.price} was zero, so nothing is due."
    if signs.price < 0:
        return f". The {balance.price} was negative, so the gap is {OUTCOMES[-usual]}, not {OUTCOMES[usual]}."
    return f", so the gap is {OUTCOMES[usual]}."
