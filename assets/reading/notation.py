"""Decides from a file's own cells how it writes decimals and dates."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import polars as pl

from assets.reading.cells import NUMBER, clean
from assets.reading.dates import DateOrder, order_shown_by, parse_written
from assets.reading.numbers import DecimalMark, mark_shown_by
from assets.reading.results import BadValue

SAMPLE_CELLS = 2_000
# One to three digits, a point or comma, three digits: a decimal in one country, thousands in another.
EITHER_WAY = r"^[^0-9.,]*[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9.,]*$"


@dataclass(frozen=True)
class Notation:
    mark: DecimalMark
    order: DateOrder


def find_notation(
    numbers: Sequence[pl.Series], times: Sequence[pl.Series], delimiter: str | None, named_day: date | None
) -> Notation:
    mark = _decimal_mark(
        pl.concat(numbers).drop_nulls() if numbers else pl.Series(dtype=pl.String), delimiter
    )
    # ISO dates settle nothing and need nothing, so the clean path skips the search.
    dated = [texts for texts in times if not _is_iso(texts)]
    distinct = [clean(text) for texts in dated for text in texts.drop_nulls().unique().to_list()]
    return Notation(mark, _date_order(distinct, delimiter == ";" or mark == ",", named_day))


def _is_iso(texts: pl.Series) -> bool:
    return texts.gather_every(len(texts) // SAMPLE_CELLS + 1).str.slice(4, 1).eq("-").all()


def _decimal_mark(texts: pl.Series, delimiter: str | None) -> DecimalMark:
    has_comma = texts.str.contains(",", literal=True)
    if delimiter != ";" and not has_comma.any():
        return "."
    telling = texts.filter(texts.str.contains("[.,]") & ~texts.str.contains(EITHER_WAY))
    sample = telling.gather_every(len(telling) // SAMPLE_CELLS + 1).to_list()
    votes = Counter(mark_shown_by(clean(text)) for text in sample)
    if votes["."] or votes[","]:
        return "," if votes[","] > votes["."] else "."
    has_point = texts.str.contains(".", literal=True).any()
    if delimiter == ";":
        # Spreadsheets choose semicolons because the comma is their decimal mark.
        return None if has_point else ","
    # 950 beside 1,050 in a comma-separated file shows thousands; 1,050 alone shows nothing.
    has_plain_number = texts.cast(NUMBER, strict=False).is_not_null().any()
    return "." if delimiter == "," and has_plain_number and not has_point else None


def _date_order(texts: list[str], looks_european: bool, named_day: date | None) -> DateOrder:
    shown = {order_shown_by(text) for text in texts}
    if "month_first" in shown:
        return "month_first"
    if "day_first" in shown:
        return "day_first"
    orders: tuple[DateOrder, ...] = ("month_first", "day_first")
    for order in orders if named_day else ():
        if any(_day(text, order) == named_day for text in texts):
            return order
    return None if looks_european else "month_first"


def _day(text: str, order: DateOrder) -> date | None:
    try:
        return parse_written(text, order).day
    except BadValue:
        return None
