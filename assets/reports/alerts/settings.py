"""Whom to tell, and of what. An address holds a secret, so it is only ever named by its place in the list."""

import os
import re
from decimal import Decimal, InvalidOperation
from importlib.util import find_spec

from assets.common.problems import Refusal

NOTIFY_VARIABLE = "NYSETTLE_NOTIFY"
TRUE_UP_VARIABLE, DEFAULT_TRUE_UP_USD = "NYSETTLE_NOTIFY_TRUE_UP_USD", Decimal(1000)
MISSING_VARIABLE, DEFAULT_MISSING_HOURS = "NYSETTLE_NOTIFY_MISSING_HOURS", 12
DEADLINE_VARIABLE, DEFAULT_DEADLINE_DAYS = "NYSETTLE_NOTIFY_DEADLINE_DAYS", 14
NOT_SET = f"${NOTIFY_VARIABLE} is not set, so nobody is told."
NOT_INSTALLED = (
    f"${NOTIFY_VARIABLE} is set, but Apprise is not installed, so nobody is told. "
    "Install nysettle with its extra `notify`: pip install '.[notify]'"
)
# As Apprise has it: an address may itself hold commas and spaces, so the next starts only where a scheme does.
BETWEEN_ADDRESSES = re.compile(r"[\s,;]+(?=[A-Za-z0-9]+://)")


def addresses() -> list[str]:
    pieces = (piece.strip(" \t\r\n,;") for piece in BETWEEN_ADDRESSES.split(os.environ.get(NOTIFY_VARIABLE, "")))
    return list(dict.fromkeys(filter(None, pieces)))


def lacks_apprise() -> bool:
    return bool(addresses()) and find_spec("apprise") is None


def true_up_threshold_usd() -> Decimal:
    try:
        usd = Decimal(os.environ.get(TRUE_UP_VARIABLE) or DEFAULT_TRUE_UP_USD)
    except InvalidOperation:
        usd = Decimal("NaN")
    if not usd.is_finite() or usd < 0:
        # Not quoted: an address may have been given to the wrong one of these like-named variables.
        raise Refusal(f"${TRUE_UP_VARIABLE} must be dollars, 0 or more, written as 1000 or 250.50.")
    return usd


def missing_hours() -> int:
    return _whole_number(MISSING_VARIABLE, DEFAULT_MISSING_HOURS, most=720)


def deadline_days() -> int:
    return _whole_number(DEADLINE_VARIABLE, DEFAULT_DEADLINE_DAYS, most=366)


def _whole_number(variable: str, default: int, most: int) -> int:
    text = os.environ.get(variable) or str(default)
    if not re.fullmatch(r"[0-9]{1,3}", text) or int(text) > most:
        raise Refusal(f"${variable} must be a whole number from 0 to {most}.")
    return int(text)
