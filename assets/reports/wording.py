"""Phrases that invoices, statements and reconciliations share."""

from decimal import Decimal

from assets.common.clock import days_text as days_text
from assets.common.clock import span_text as span_text
from assets.tariff.charges import charges

SIGN_NOTE = "Positive is paid to the customer; negative is charged."


def marks(is_assumption: bool, is_estimate: bool, is_incomplete: bool = False) -> str:
    return ", ".join(["assumed rule"] * is_assumption + ["estimate"] * is_estimate + ["incomplete"] * is_incomplete)


def is_assumed(charge_code: str) -> bool:
    """An old version may hold a code that the catalogue no longer has."""
    return charge_code in charges() and charges()[charge_code].is_assumption


def page_number(value: Decimal | float | None, places: int = 2) -> str:
    return "" if value is None else f"{value:z,.{places}f}".replace("-", "\u2212")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
