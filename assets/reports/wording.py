"""Phrases that invoices, statements and reconciliations share."""

from collections.abc import Iterable
from datetime import date

from assets.common.clock import DAY
from assets.tariff.charges import charges

SIGN_NOTE = "Positive is paid to the customer; negative is charged."


def marks(is_assumption: bool, is_estimate: bool) -> str:
    return ", ".join(["assumed rule"] * is_assumption + ["estimate"] * is_estimate)


def is_assumed(charge_code: str) -> bool:
    """An old version may hold a code that the catalogue no longer has."""
    return charge_code in charges() and charges()[charge_code].is_assumption


def span_text(first: date, last: date) -> str:
    return str(first) if first == last else f"{first} to {last}"


def days_text(days: Iterable[date]) -> str:
    """Every day, with runs shortened: 2024-07-01 to 2024-07-28, 2024-07-30."""
    runs: list[list[date]] = []
    for day in sorted(set(days)):
        if runs and runs[-1][1] + DAY == day:
            runs[-1][1] = day
        else:
            runs.append([day, day])
    return ", ".join(span_text(first, last) for first, last in runs)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
