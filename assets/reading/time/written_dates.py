"""One date or time, as people write them. Nothing here depends on the host's locale or zone."""

import re
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from assets.reading.results import BadValue, quoted

# How to read 01/02/2024. None where the file leaves that open.
DateOrder = Literal["month_first", "day_first"] | None

MONTHS = "january february march april may june july august september october november december"
MONTH_NUMBERS = {
    spelling: number
    for number, month in enumerate(MONTHS.split(), 1)
    for spelling in (month, month[:3], "sept" if number == 9 else month)
}
YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
EITHER_ORDER = re.compile(rf"(?P<month>[0-9]{{1,2}})([-/])(?P<day>[0-9]{{1,2}})\2{YEAR}(?![0-9])")
DATE_FORMS = (
    re.compile(r"(?P<year>[0-9]{4})([-/.])(?P<month>[0-9]{1,2})\2(?P<day>[0-9]{1,2})(?![0-9])"),
    EITHER_ORDER,
    re.compile(rf"(?P<day>[0-9]{{1,2}})\.(?P<month>[0-9]{{1,2}})\.{YEAR}(?![0-9])"),
    re.compile(r"(?P<year>(?:19|20|99)[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})(?![0-9])"),
    re.compile(rf"{WEEKDAY}(?P<day>[0-9]{{1,2}})[- /]?(?P<month>[a-z]{{3,9}})\.?,?[- /]?{YEAR}(?![0-9])"),
    re.compile(rf"{WEEKDAY}(?P<month>[a-z]{{3,9}})\.?[- ](?P<day>[0-9]{{1,2}})(?:st|nd|rd|th)?,?[- ]{YEAR}(?![0-9])"),
)
MONTH_FORMS = (
    re.compile(r"(?P<year>(?:19|20)[0-9]{2})(?:[-/. ]|(?=[0-9]{2}))(?P<month>[0-9]{1,2}|[a-z]{3,9})"),
    re.compile(r"(?P<month>[0-9]{1,2})[-/.](?P<year>[0-9]{4})"),
    re.compile(rf"(?P<month>[a-z]{{3,9}})\.?,?[-/ ]?{YEAR}"),
)
CLOCK = re.compile(
    r"(?P<hour>[0-9]{1,2})(?:(:?)(?P<minute>[0-9]{2})(?:\2(?P<second>[0-9]{2})(?:[.,](?P<fraction>[0-9]+))?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>[-+a-z(].*)?"
)
SERIAL = re.compile(r"[3-7][0-9]{4}(?:[.,](?P<fraction>[0-9]{1,20}))?")
SERIAL_EPOCH = datetime(1899, 12, 30)


class Written(NamedTuple):
    """A time as the cell gives it, not yet placed in UTC."""

    day: date
    # Since midnight on the clock, up to 24 hours. None for a bare date.
    clock: timedelta | None = None
    zone: str = ""


def parse_written(text: str, order: DateOrder = "month_first") -> Written:
    plain = " ".join(text.lower().split())
    if serial := SERIAL.fullmatch(plain):
        return _from_serial(serial)
    parts = next(filter(None, (form.match(plain) for form in DATE_FORMS)), None)
    if not parts:
        raise BadValue(f"{quoted(text)} is not a date. Write it like 2024-07-01 or 2024-07-01T14:05:00-04:00.")
    day = _date(text, parts, order)
    rest = plain[parts.end() :]
    if not rest:
        return Written(day)
    try:
        return Written(day, *_clock_and_zone(rest))
    except BadValue as cause:
        raise BadValue(f"{quoted(text)} {cause}", day) from None


def parse_day(text: str, order: DateOrder = "month_first") -> date:
    written = parse_written(text, order)
    if written.clock:
        raise BadValue(f"{quoted(text)} has a time of day. Give the day alone, like 2024-07-01.")
    return written.day


def parse_month(text: str, order: DateOrder = "month_first") -> date:
    """The month's first day. Spreadsheets turn 2024-07 into Jul-24 or 7/1/2024."""
    plain = " ".join(text.lower().split())
    parts = next(filter(None, (form.fullmatch(plain) for form in MONTH_FORMS)), None)
    try:
        first = date(_year(parts["year"]), _month(parts["month"]), 1) if parts else parse_day(text, order)
    except ValueError:
        first = None
    if not first or first.day != 1:
        raise BadValue(f"{quoted(text)} is not a month. Write it like 2024-07.")
    return first


def order_shown_by(text: str) -> DateOrder:
    parts = EITHER_ORDER.match(text.strip())
    if not parts or (int(parts["month"]) > 12) == (int(parts["day"]) > 12):
        return None
    return "day_first" if int(parts["month"]) > 12 else "month_first"


def _date(text: str, parts: re.Match[str], order: DateOrder) -> date:
    month, day = _month(parts["month"]), int(parts["day"])
    if parts.re is EITHER_ORDER and order == "day_first":
        month, day = day, month
    if parts.re is EITHER_ORDER and order is None and month != day and max(month, day) <= 12:
        raise BadValue(
            f"{quoted(text)} is ambiguous: this file may put the day first or the month first. "
            "Write dates like 2024-07-01."
        )
    try:
        return date(_year(parts["year"]), month, day)
    except ValueError:
        raise BadValue(f"{quoted(text)} is not a day of the calendar. Write dates like 2024-07-01.") from None


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 70 else 1900)


def _month(text: str) -> int:
    return int(text) if text.isdigit() else MONTH_NUMBERS.get(text, 0)


# Every day has much the same times of day.
@lru_cache(maxsize=8_192)
def _clock_and_zone(after_date: str) -> tuple[timedelta, str]:
    joint = re.match(r"t|,? (?:at )?|[_:]", after_date)
    parts = CLOCK.fullmatch(after_date, joint.end()) if joint else None
    if not parts or not (parts["minute"] or parts["half"] or after_date[0] == "t"):
        raise BadValue("has no readable time of day. Write it like 14:05:00.")
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if (parts["fraction"] or "").strip("0"):
        raise BadValue("has a fraction of a second. Give whole seconds.")
    is_valid = minute < 60 and second < 60 and (hour, minute, second) <= (24, 0, 0)
    if parts["half"]:
        is_valid = is_valid and 1 <= hour <= 12
        hour = hour % 12 + (12 if parts["half"] == "p" else 0)
    if not is_valid:
        raise BadValue("is not a time of day. Write it like 14:05:00.")
    return timedelta(hours=hour, minutes=minute, seconds=second), parts["zone"] or ""


def _from_serial(serial: re.Match[str]) -> Written:
    """A spreadsheet's count of days, left when a date cell loses its format."""
    seconds = Fraction(serial[0].replace(",", ".")) * 86_400
    moment = SERIAL_EPOCH + timedelta(seconds=round(seconds))
    # Five decimals of a day are the fewest that tell seconds apart.
    if len(serial["fraction"] or "") < 5 and seconds % 60:
        raise BadValue(
            f"{quoted(serial[0])} is a spreadsheet's date number with too few decimals to give the second. "
            "Format the column as a date and time.",
            moment.date(),
        )
    return Written(moment.date(), moment - datetime.combine(moment, time()))
