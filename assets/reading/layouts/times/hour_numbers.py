"""Decides whether a file numbers the hours of a clock change by the clock, or straight through the day."""

from contextlib import suppress
from dataclasses import replace
from itertools import groupby

import polars as pl

from assets.common.clock import hours_of
from assets.reading.declared.declaration import BY_CLOCK, STRAIGHT
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.results import BadValue
from assets.reading.sheets import cell_column, peek
from assets.reading.time.utc_moments import HOUR_NUMBER
from assets.reading.time.written_dates import parse_day
from assets.reading.values.cells import clean

SPRING_HOURS, AUTUMN_HOURS = 23, 25
ADVICE = 'If that is wrong, give the file a layout with hour_numbers = "{}".'
AS_STRAIGHT = "The day's 25 hours are read as numbered straight through, as on NYISO's statements. "
AS_CLOCK = "Nothing shows how the day's 25 hours are numbered. They are read by the clock. "


def settle_hour_numbers(read: Interpretation) -> None:
    layout, declared = read.layout, read.declared.hour_numbers
    role = next((role for role in ("hour_beginning", "hour_ending") if role in layout.times), None)
    if not role or "day" not in layout.times:
        return
    layout.is_by_clock = declared == BY_CLOCK
    counted: tuple[int, ...] = (SPRING_HOURS, AUTUMN_HOURS) if declared == STRAIGHT else ()
    if not declared and layout.is_clock_time and _counts_autumn_hours(read, role):
        counted = (AUTUMN_HOURS,)
    layout.times[role] = replace(layout.times[role], counted_days=counted)


def _counts_autumn_hours(read: Interpretation, role: str) -> bool:
    """NYISO's statements do, and its upload files call the repeated hour 25 (Technical Bulletin 064)."""
    batch, read.sheet = peek(read.sheet)
    source, is_statement = read.layout.times[role], "amount_usd" in read.layout.columns
    dates, hours = (batch[cell_column(one.index)] for one in (read.layout.times["day"], source))
    # A full grid has columns for hours that its days lack.
    has_columns_to_24 = source.index in read.layout.folded and {"0", "24"} <= set(hours.head(AUTUMN_HOURS))
    verdicts = []
    for text in dates.drop_nulls().unique(maintain_order=True):
        with suppress(BadValue, OverflowError):
            day = parse_day(clean(text), read.notation.order)
            if day.month in (10, 11) and len(hours_of(day)) == AUTUMN_HOURS:
                verdict = _is_straight(hours.filter(dates == text), role == "hour_ending", is_statement)
                if is_statement and (verdict is None or (verdict and role == "hour_ending")):
                    message = AS_STRAIGHT + ADVICE.format(BY_CLOCK) if verdict else AS_CLOCK + ADVICE.format(STRAIGHT)
                    read.findings.add(message, None, source.header, [day], "warning")
                verdicts.append(verdict)
    return has_columns_to_24 or any(verdicts)


def _is_straight(cells: pl.Series, is_ending: bool, is_statement: bool) -> bool | None:
    """None where the day's rows would fit both ways."""
    found = [HOUR_NUMBER.fullmatch(clean(text).lower()) for text in cells.drop_nulls()]
    if not all(found) or any(parts[2] for parts in found if parts):
        return False
    beginnings = [number - is_ending for number, _ in groupby(int(parts[1]) for parts in found if parts)]
    if not is_ending and 25 in beginnings:
        return False
    if not is_statement:
        return not is_ending and {0, 24} <= set(beginnings)
    triples = set(zip(beginnings, beginnings[1:], beginnings[2:], strict=False))
    if 24 in beginnings:
        return not triples & {(1, 24, 2), (2, 24, 1)}
    # An hour 1 that is given once is refused as ambiguous, and one that is given twice is told by its order.
    return False if 1 in beginnings or max(beginnings, default=0) < 1 else None
