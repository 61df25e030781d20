"""Turns a batch's time cells into `operating_day`, `last_day`, `starts_at` and `ends_at`."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from typing import Any

import polars as pl

from assets.common.clock import EASTERN, HOUR
from assets.reading.results import BadValue, NoSuchTime, quoted
from assets.reading.sheet_layout import Source
from assets.reading.sheets import cell_column
from assets.reading.time.plain_times import plain_times
from assets.reading.time.utc_moments import Moment, day_of, parse_hour_of_day, parse_moment, parse_slot
from assets.reading.time.written_dates import DateOrder, parse_day, parse_month
from assets.reading.values.cells import BLANK, NEVER_CALCULATED, UNCALCULATED, by_distinct, nulls
from assets.reading.zone_names import clock_name
from assets.tariff.datasets.model import Dataset, Timing

TIMESTAMP = pl.Datetime("us", "UTC")
# The flags are null or true. Steps that need the whole file act on them, and they are not written out.
FLAGS = ("is_ambiguous", "is_hour_25", "lacks_seconds")
# Where a row has a start and an end, this one is of its end.
ENDS_AMBIGUOUSLY = "ends_ambiguously"
NO_SUCH_TIME = "is_no_time"
STAMP_FIELDS = {"at": pl.Int64, "day": pl.Date, "message": pl.String} | dict.fromkeys(
    (*FLAGS, NO_SUCH_TIME), pl.Boolean
)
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
    dataset: Dataset, times: dict[str, Source], batch: pl.DataFrame, order: DateOrder, is_in_order: bool = False
) -> tuple[Columns, list[Flaw]]:
    """With `is_in_order`, a time of the repeated autumn hour is only flagged, to be placed by its row's place."""
    if not dataset.has_times:
        return _type_days(dataset.timing, times, batch, order)
    if dataset.may_be_daily and times.keys() == {"day"}:
        return _whole_days(*_type_days(Timing.DAY, times, batch, order))
    columns, flaws = _type_stamps(dataset, times, batch, order, is_in_order)
    if not (dataset.may_be_daily and {"day", "start", "end"} <= times.keys()):
        return columns, flaws
    # Each row may give its time either way.
    cells = (pl.col(cell_column(times[role].index)).fill_null("").str.strip_chars() for role in ("start", "end"))
    is_daily = batch.select(pl.all_horizontal(cell == "" for cell in cells)).to_series()
    days, day_flaws = _whole_days(*_type_days(Timing.DAY, times, batch, order))
    columns |= {name: days[name].zip_with(is_daily, columns[name]) for name in days}
    return columns, [
        (header, pl.select(pl.when(counts).then(messages)).to_series())
        for counts, found in ((~is_daily, flaws), (is_daily, day_flaws))
        for header, messages in found
    ]


def _type_stamps(
    dataset: Dataset, times: dict[str, Source], batch: pl.DataFrame, order: DateOrder, is_in_order: bool
) -> tuple[Columns, list[Flaw]]:
    roles = [role for role in times if role not in ("day", "end_day", "time_zone")]
    stamps = {role: _stamps(dataset, role, times, batch, order, is_in_order) for role in roles}
    flaws: list[Flaw] = [(times[role].header, got["message"]) for role, got in stamps.items() if "message" in got]
    first, last = (stamps["start"], stamps["end"]) if "end" in stamps else (stamps[roles[0]],) * 2
    starts_at, ends_at = first["at"], last["at"]
    if "end" in stamps:
        if (ends_at <= starts_at).any():
            last = _wrapped(first, last, times["end"].zone)
        ends_at = _through_autumn_hour(first, last) if is_in_order else last["at"]
        if is_in_order and "is_ambiguous" in first:
            is_long = first["is_ambiguous"] & (last["at"] - starts_at > 2 * HOUR_MICROSECONDS)
            flaws += flaw_where(is_long.fill_null(False), times["start"].header, f"This time {AMBIGUOUS}")
        checks = [(ends_at <= starts_at, "The end is not after the start. Swap or correct them.")]
        if dataset.timing is Timing.HOURS:
            is_inclusive = (starts_at + HOUR_MICROSECONDS - ends_at).is_in([MICROSECONDS, 60 * MICROSECONDS])
            ends_at = (starts_at + HOUR_MICROSECONDS).zip_with(is_inclusive.fill_null(False), ends_at)
            is_no_hour = (starts_at % HOUR_MICROSECONDS != 0) | (ends_at - starts_at != HOUR_MICROSECONDS)
            checks = [(is_no_hour, f"A row of {dataset.name} must be exactly one clock hour.")]
        flaws += [flaw for is_bad, message in checks for flaw in flaw_where(is_bad, times["end"].header, message)]
    elif roles == ["start"]:
        step_seconds = times["start"].step_seconds
        ends_at = starts_at + step_seconds * MICROSECONDS if step_seconds else nulls(pl.Int64, batch.height)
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
    if "end" in stamps and "is_ambiguous" in last:
        columns[ENDS_AMBIGUOUSLY] = last["is_ambiguous"]
    return columns | {flag: first[flag] for flag in (*FLAGS, NO_SUCH_TIME) if flag in first}, flaws


def _whole_days(days: Columns, flaws: list[Flaw]) -> tuple[Columns, list[Flaw]]:
    start = days["operating_day"].cast(pl.Datetime("us")).dt.replace_time_zone(EASTERN.key)
    edges = {"starts_at": start, "ends_at": start.dt.offset_by("1d")}
    return days | {name: edge.dt.convert_time_zone("UTC") for name, edge in edges.items()}, flaws


def _wrapped(first: Columns, last: Columns, zone: str) -> Columns:
    """23:45 to 00:00 of one date ends at the midnight after it."""
    start, end = (pl.lit(one["at"]).cast(TIMESTAMP).dt.convert_time_zone(clock_name(zone)) for one in (first, last))
    wraps = (end == start.dt.truncate("1d")) & (end < start)
    mended = pl.when(wraps).then(end.dt.offset_by("1d")).otherwise(end)
    day = (mended - pl.duration(seconds=1)).dt.convert_time_zone(EASTERN.key).dt.date()
    return last | pl.select(at=mended.dt.epoch("us"), day=day.fill_null(pl.lit(last["day"]))).to_dict()


def _through_autumn_hour(first: Columns, last: Columns) -> pl.Series:
    """A row that starts in the repeated hour is as long as its two clock times are apart, within the hour."""
    if "is_ambiguous" not in first:
        return last["at"]
    length = (last["at"] - first["at"] - 1) % HOUR_MICROSECONDS + 1
    return (first["at"] + length).zip_with(first["is_ambiguous"].fill_null(False), last["at"])


def flaw_where(is_bad: pl.Series, header: str | None, message: str) -> list[Flaw]:
    return [(header, pl.select(pl.when(is_bad).then(pl.lit(message))).to_series())] if is_bad.any() else []


def _stamps(
    dataset: Dataset, role: str, times: dict[str, Source], batch: pl.DataFrame, order: DateOrder, is_in_order: bool
) -> Columns:
    """`at` is the hour's beginning for rows that are hours, and otherwise the moment written."""
    source = times[role]
    day_role = "end_day" if role == "end" and "end_day" in times else "day"
    present = [name for name in (role, day_role, "time_zone") if name in times]
    is_hour = role.startswith("hour") or (role == "interval_end" and dataset.timing is Timing.HOURS)
    is_end = role in ("end", "interval_end", "hour_ending")
    needs_seconds = bool(dataset.nyiso) and not is_hour

    def parse(*cells: str) -> tuple[Any, ...]:
        named = dict(zip(present, cells, strict=True))
        text, day_text, zone = cells[0], named.get(day_role, ""), named.get("time_zone", "")
        try:
            if UNCALCULATED in cells:
                raise BadValue(NEVER_CALCULATED)
            if source.step_seconds:
                moment, is_numbered = parse_slot(day_text, text, zone.lower() or source.zone, order), True
            else:
                moment, is_numbered = _moment(text, day_text, zone, source, order, is_hour, is_end)
        except BadValue as cause:
            return None, cause.day, str(cause), None, None, None, isinstance(cause, NoSuchTime) or None
        day = day_of(moment.at, is_end and not is_hour)
        message = None
        if moment.is_ambiguous and not (dataset.nyiso or is_numbered or is_in_order):
            return None, day, f"{quoted(text)} {AMBIGUOUS}", None, None, None, None
        if is_hour and (moment.at.minute or moment.at.second) and not dataset.nyiso:
            message = f"{quoted(text)} is not on the hour. For other spans, use start and end."
            if dataset.timing is Timing.HOURS:
                message = f"{quoted(text)} is not on the hour. A row of {dataset.name} is one clock hour."
        lacks_seconds = needs_seconds and not WITH_SECONDS.search(text)
        at = int(moment.at.timestamp()) * MICROSECONDS
        return at, day, message, moment.is_ambiguous or None, moment.is_hour_25 or None, lacks_seconds or None, None

    parse_many = partial(
        plain_times, order=order, is_hour=is_hour, is_end=is_end, zone=source.zone, needs_seconds=needs_seconds
    )
    texts = [batch[cell_column(times[name].index)] for name in present]
    is_whole = day_role not in present and not source.step_seconds
    parsed = by_distinct(texts, parse, STAMP_FIELDS, parse_many if is_whole else None)
    return {"at": nulls(pl.Int64, batch.height), "day": nulls(pl.Date, batch.height)} | parsed


def _moment(
    text: str, day: str, zone: str, source: Source, order: DateOrder, is_hour: bool, is_end: bool
) -> tuple[Moment, bool]:
    """The moment, and whether it was given as the number of an hour."""
    if not text:
        raise BadValue("The time is blank. Fill it in, or remove the row if it holds totals, units or notes.")
    time_of_day = TIME_OF_DAY.fullmatch(text.replace("1900-01-01 00:", "24:"))
    if day and time_of_day:
        text = time_of_day[1]
    is_midnight = is_end and re.fullmatch("0?0:00(?::00)?", text)
    if day and is_hour and not is_midnight:
        numbered = parse_hour_of_day(day, text, zone or source.zone, order, is_end, source.counted_days)
        if numbered:
            return numbered, True
    if day and time_of_day:
        text = f"{parse_day(day, order)} {text}"
    elif len(text) <= 2 or time_of_day:
        raise BadValue(f"{quoted(text)} has no date. Write date and time together, or fill in a date column.")
    moment = parse_moment(text, zone, order, is_end, source.zone)
    if not (is_hour and is_end):
        return moment, False
    # An hour may be said to end at 00:59 or 00:59:59.
    lack = {(59, 0): 60, (59, 59): 1}.get((moment.at.minute, moment.at.second), 0)
    return moment._replace(at=moment.at + timedelta(seconds=lack) - HOUR), False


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
