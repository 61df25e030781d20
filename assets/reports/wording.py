"""Phrases that invoices, statements and reconciliations share."""

from decimal import Decimal

from assets.common.clock import days_text as days_text
from assets.common.clock import span_text as span_text
from assets.store.ledger.versions import BOTH, ISO, OWN
from assets.tariff.charges import charges

SIGN_NOTE = "Positive is paid to the customer; negative is charged."
BOOK_NAMES = {ISO: "the ISO's bill", OWN: "the own book", BOTH: "either book"}
# Why a statement is not the ISO's bill.
BOOK_NOTES = {
    ISO: "",
    OWN: "It holds only the company's own book, such as contracts and running costs, and nothing that the ISO bills.",
    BOTH: "Its totals add the company's own book, such as contracts and running costs, to what the ISO bills.",
}


def marks(is_assumption: bool, is_estimate: bool, is_incomplete: bool = False) -> str:
    return ", ".join(["assumed rule"] * is_assumption + ["estimate"] * is_estimate + ["incomplete"] * is_incomplete)


def page_number(value: Decimal | float | None, places: int = 2) -> str:
    return "" if value is None else f"{value:z,.{places}f}".replace("-", "\u2212")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def is_assumed(charge_code: str) -> bool:
    """Of our own codes. A version's `catalogue` knows the added ones too."""
    return charge_code in charges() and charges()[charge_code].is_assumption
