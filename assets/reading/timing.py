"""Turns a batch's time cells into `operating_day`, `last_day`, `starts_at` and `ends_at`."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

import polars as pl

from assets.common.clock import HOUR
from assets.reading.cells import BLANK, by_distinct, nulls
from assets.reading.dates import DateOrder, parse_day, parse_month
from assets.reading.headers import Source
from assets.reading.moments import Moment, day_of, parse_hour_of_day, parse_moment
from assets.reading.plain_times import plain_times
from assets.reading.results import BadValue, quoted
from assets.reading.sheets import cell_column
from assets.tariff.datasets.model import Dataset, Timing

TIMESTAMP = pl.Datetime("us", "UTC")
# The flags are null or true. Steps that need the whole file act on them, and they are not written out.
FLAGS = ("is_ambiguous", "is_hour_25", "lacks_seconds")
STAMP_FIELDS = {"at": pl.Int64, "day": pl.Date, "message": pl.String} | dict.fromkeys(FLAGS, pl.Boolean)
MICROSECONDS = 1_000_000
HOUR_MICROSECONDS = 3_600 * MICROSECONDS
# A workbook gives a cell with only a time of day the date on which its calendar starts, and 24:00 the next.
TIME_OF_DAY = re.compile(r"(?:1899-12-3[01] )?([0-9]{1,2}(?::[0-9:.]+ ?[A-Za-z.]*| ?[AaPp][Mm]))")
WITH_SECONDS = re.compile(r":[0-9]{2}:[0-9]{2}|^[0-9.,]+$")
AMBIGUOUS = (
    "is ambiguous: the clock shows 01:00 to 01:59 twice that night. "
    "Give the UTC offset, or add a time_zone column with EDT or EST."
)

# The header of the column at fault, and each row's message or null.
Flaw = tuple[str | None, pl.Series]
Columns = dict[str, pl.Series]


def type_times(
    dataset: Dataset, times: dict[str, Source], batch: pl.DataFrame, order: DateOrder
) -> tuple[Columns, list[Flaw]]:
    if not dataset.has_times:
        return _type_days(dataset.timing, times, batch, order)
    roles = [role for role in times if role not in ("day", "time_zone")]
    stamps = {role: _stamps(dataset, role, times, batch, order) for role in roles}
    flaws: list[Flaw] = [(times[role].header, got["message"]) for role, got in stamps.items() if "message" in got]
    first, last = (stamps["start"], stamps["end"]) if "start" in stamps else (stamps[roles[0]],) * 2
    starts_at, ends_at = first["at"], last["at"]
    if "start" in stamps:
        checks = [(ends_at <= starts_at, "The end is not after the start. Swap or correct them.")]
        if dataset.timing is Timing.HOURS:
            is_no_hour = (starts_at % HOUR_MICROSECONDS != 0) | (ends_at - starts_at != HOUR_MICROSECONDS)
            checks = [(is_no_hour, f"A row of {dataset.name} must be exactly one clock hour.")]
        flaws += [flaw for is_bad, message in checks for flaw in flaw_where(is_bad, times["end"].header, message)]
    elif roles == ["interval_end"] and dataset.timing is not Timing.HOURS:
        starts_at = nulls(pl.Int64, batch.height)
    else:
        ends_at = starts_at + HOUR_MICROSECONDS
    columns = {
        "operating_day": first["day"],
        "last_day": last["day"],
        "starts_at": starts_at.cast(TIMESTAMP),
        "ends_at": ends_at.cast(TIMESTAMP),
    }
    return columns | {flag: first[flag] for flag in FLAGS if flag in first}, flaws


def flaw_where(is_bad: pl.Series, header: str | None, message: str) -> list[Flaw]:
    return [(header, pl.select(pl.when(is_bad).then(pl.lit(message))).to_series())] if is_bad.any() else []


def _stamps(dataset: Dataset, role: str, times: dict[str, Source], batch: pl.DataFrame, order: DateOrder) -> Columns:
    """`at` is the hour's beginning for rows that are hours, and otherwise the moment written."""
    present = [name for name in (role, "day", "time_zone") if name in times]
    is_hour = role.startswith("hour") or (role == "interval_end" and dataset.timing is Timing.HOURS)
    is_end = role in ("end", "interval_end", "hour_ending")

    def parse(*cells: str) -> tuple[Any, ...]:
        named = dict(zip(present, cells, strict=True))
        text = cells[0]
        try:
            moment, is_numbered = _moment(
                text, named.get("day", ""), named.get("time_zone", ""), order, is_hour, is_end
            )
        except BadValue as cause:
            return None, cause.day, str(cause), None, None, None
        day = day_of(moment.at, is_end and not is_hour)
        message = None
        if moment.is_ambiguous and not (dataset.nyiso or is_numbered):
            return None, day, f"{quoted(text)} {AMBIGUOUS}", None, None, None
        if is_hour and (moment.at.minute or moment.at.second) and not dataset.nyiso:
            message = f"{quoted(text)} is not on the hour. For other spans, use start and end."
            if dataset.timing is Timing.HOURS:
                message = f"{quoted(text)} is not on the hour. A row of {dataset.name} is one clock hour."
        lacks_seconds = bool(dataset.nyiso) and not is_hour and not WITH_SECONDS.search(text)
        at = int(moment.at.timestamp()) * MICROSECONDS
        return at, day, message, moment.is_ambiguous or None, moment.is_hour_25 or None, lacks_seconds or None

    parse_many = partial(plain_times, order=order, is_hour=is_hour, is_end=is_end)
    texts = [batch[cell_column(times[name].index)] for name in present]
    parsed = by_distinct(texts, parse, STAMP_FIELDS, parse_many if len(texts) == 1 and not dataset.nyiso else None)
    return {"at": nulls(pl.Int64, batch.height), "day": nulls(pl.Date, batch.height)} | parsed


def _moment(text: str, day: str, zone: str, order: DateOrder, is_hour: bool, is_end: bool) -> tuple[Moment, bool]:
    """The moment, and whether it was given as the number of an hour."""
    if not text:
        raise BadValue("The time is blank. Fill it in, or remove the row if it holds totals, units or notes.")
    time_of_day = TIME_OF_DAY.fullmatch(text.replace("1900-01-01 00:", "24:"))
    if day and time_of_day:
        text = time_of_day[1]
    if day and is_hour and (numbered := parse_hour_of_day(day, text, zone, order, is_end)):
        return numbered, True
    if day and time_of_day:
        text = f"{parse_day(day, order)} {text}"
    elif len(text) <= 2 or time_of_day:
        raise BadValue(f"{quoted(text)} has no date. Write date and time together, or fill in a date column.")
    moment = parse_moment(text, zone, order, is_end)
    return moment._replace(at=moment.at - HOUR) if is_hour and is_end else moment, False


def _type_days(
    timing: Timing, times: dict[str, Source], batch: pl.DataFrame, order: DateOrder
) -> tuple[Columns, list[Flaw]]:
    flaws: list[Flaw] = []

    def days(role: str, parse_one: Callable[[str], date | None]) -> pl.Series:
        def parse(text: str) -> tuple[date | None, str | None]:
            if not text:
                return None, None if timing is Timing.VALIDITY else BLANK
            try:
                return parse_one(text), None
            except BadValue as cause:
                return None, str(cause)

        if role not in times:
            return nulls(pl.Date, batch.height)
        parsed = by_distinct([batch[cell_column(times[role].index)]], parse, {"day": pl.Date, "message": pl.String})
        if "message" in parsed:
            flaws.append((times[role].header, parsed["message"]))
        return parsed.get("day", nulls(pl.Date, batch.height))

    def last_valid_day(text: str) -> date | None:
        # Databases write "no end" as the calendar's last day.
        return day if (day := parse_day(text, order)) < date.max else None

    if timing is Timing.DAY:
        first = last = days("day", lambda text: parse_day(text, order))
    elif timing is Timing.MONTH:
        first = days("month", lambda text: parse_month(text, order))
        last = first.dt.month_end()
    else:
        first, last = (
            days("valid_from", lambda text: parse_day(text, order)),
            days("valid_to", last_valid_day),
        )
        flaws += flaw_where(last < first, "valid_to", "valid_to is before valid_from. Swap or correct them.")
    return {"operating_day": first, "last_day": last}, flaws
