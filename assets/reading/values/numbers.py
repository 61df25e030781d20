"""One number, as people write them."""

import re
from decimal import ROUND_HALF_EVEN, Context, Decimal
from typing import Literal

from assets.reading.results import BadValue, quoted

# None where nothing in the file shows whether its decimal mark is a point or a comma.
DecimalMark = Literal[".", ","] | None

PLACES = 9
TOO_LARGE = 10**9
# Our own context, so that a caller's precision and rounding change nothing.
EXACT = Context(prec=60, rounding=ROUND_HALF_EVEN)
MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2012\u2013", "-"))
GROUPING_SPACES = " \u00a0\u202f\u2009'\u2019"
SIGNED = re.compile(
    r"\$?\s*\(\s*\$?\s*(?P<bracketed>[^()]+?)\s*\)"
    r"|(?:(?P<sign>[-+])?\s*\$?|\$\s*(?P<late_sign>[-+]))\s*(?P<digits>[0-9.,].*?)\s*\$?(?P<trailing>-)?"
)
# How Excel's Accounting format shows zero. A dash with no currency may as well mean that a reading is missing.
ACCOUNTING_ZERO = re.compile(r"\$\s*[-\u2013\u2014]")
CREDIT_OR_DEBIT = re.compile(r"(?i)[0-9)]\s*[cd]r\.?$")


def _unsigned_pattern(mark: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<group>[{grouping}{GROUPING_SPACES}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    return re.compile(rf"(?:(?:{grouped}|[0-9]+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?")


UNSIGNED = {".": _unsigned_pattern(".", ","), ",": _unsigned_pattern(",", ".")}


def parse_number(text: str, mark: DecimalMark = ".") -> Decimal:
    """Exact to 9 decimals; more are rounded, since spreadsheets write 0.3 as 0.30000000000000004."""
    with_point, with_comma = _read(text, "."), _read(text, ",")
    if with_point is None and with_comma is None:
        if ACCOUNTING_ZERO.fullmatch(text):
            return Decimal(0)
        if CREDIT_OR_DEBIT.search(text):
            raise BadValue(f"{quoted(text)} is marked as a credit or a debit. Give it a sign instead.")
        raise BadValue(f"{quoted(text)} is not a number. Write it like 1234.5.")
    if mark is None and None not in (with_point, with_comma) and with_point != with_comma:
        raise BadValue(
            f"{quoted(text)} is ambiguous: nothing in the file shows whether it means {with_point} or "
            f"{with_comma}. Write numbers with a decimal point and no thousands separators, like 1234.5."
        )
    value = with_comma if mark == "," or (mark is None and with_point is None) else with_point
    if value is None:
        expected = "comma" if mark == "," else "point"
        raise BadValue(f"{quoted(text)} lacks the decimal {expected} of the file's other numbers. Use one mark.")
    if value.copy_abs() < TOO_LARGE:
        value = value.quantize(Decimal(f"1e-{PLACES}"), context=EXACT)
    if value.copy_abs() >= TOO_LARGE:
        raise BadValue(f"{quoted(text)} is too large. A number has at most nine digits before its decimals.")
    return value


def parse_integer(text: str, mark: DecimalMark = ".") -> int:
    value = parse_number(text, mark)
    if value != int(value):
        raise BadValue(f"{quoted(text)} is not a whole number.")
    return int(value)


def mark_shown_by(text: str) -> DecimalMark:
    """The decimal mark, if `text` is a number with only one of the two."""
    with_point, with_comma = _read(text, "."), _read(text, ",")
    if (with_point is None) == (with_comma is None):
        return None
    return "." if with_comma is None else ","


def _read(text: str, mark: str) -> Decimal | None:
    parts = SIGNED.fullmatch(text.translate(MINUS_SIGNS)) if len(text) <= 100 else None
    if not parts:
        return None
    signs = [sign for sign in parts.group("sign", "late_sign", "trailing") if sign]
    digits = UNSIGNED[mark].fullmatch(parts["bracketed"] or parts["digits"])
    if not digits or len(signs) > 1:
        return None
    value = Decimal(digits[0].replace(digits["group"] or " ", "").replace(",", "."))
    return value.copy_negate() if parts["bracketed"] or signs == ["-"] else value
