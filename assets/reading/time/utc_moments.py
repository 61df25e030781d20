"""Places a written time in UTC, through both clock changes."""

import re
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from assets.common.clock import DAY, EASTERN, HOUR, day_end, day_start, operating_day
from assets.reading.results import BadValue, NoSuchTime, quoted
from assets.reading.time.written_dates import DateOrder, Written, parse_day, parse_written

SECOND = timedelta(seconds=1)
FIRST_YEAR, LAST_YEAR = 1990, 2099
EASTERN_OFFSETS = {"est": -5 * HOUR, "edt": -4 * HOUR}
PREVAILING_ZONES = ("", "et", "ept", "eastern", "eastern time", "america/new_york", "us/eastern")
# As a column of offsets may have them: in hours, minutes or seconds.
OFFSET_NUMBERS = {
    text: hours * HOUR
    for hours in (-5, -4, 0)
    for text in (f"{hours}", f"{hours}.0", f"{hours * 60}", f"{hours * 3_600}", f"{hours:+03}:00:00")
}
OFFSET = re.compile(r"(?:z|utc|gmt)|(?:utc|gmt)? ?([-+])(0?[0-9]|1[0-4])(?::?([0-5][0-9]))?")
HOUR_NUMBER = re.compile(r"(?:h[eb]? ?)?([0-9]{1,2})(?:\.0+|:00(?::00)?|00)? ?([*x])?")
# NYISO's upload files number the second 01:00 hour of the autumn change 25.
REPEATED_HOUR = 25


class Moment(NamedTuple):
    at: datetime
    # The clock shows this time twice and nothing says which is meant. `at` is the earlier.
    is_ambiguous: bool = False
    is_hour_25: bool = False


def parse_moment(
    text: str, zone: str = "", order: DateOrder = "month_first", is_end: bool = False, usual_zone: str = ""
) -> Moment:
    """`usual_zone` is the file's, and counts only where neither the text nor its row has one."""
    written = parse_written(text, order)
    return _place(text, written, zone or ("" if written.zone else usual_zone), is_end)


def parse_slot(day_text: str, text: str, zone: str, order: DateOrder) -> Moment:
    """The start of one column of a day's row. `*` marks the repeated autumn hour, and `?` a column to spare."""
    day = parse_day(day_text, order)
    _check_year(day_text, day)
    clock = timedelta(hours=int(text[:2]), minutes=int(text[3:5]))
    if len(text) == 5:
        return _place(f"{day} {text}", Written(day, clock), zone, is_end=False)
    if day_end(day) - day_start(day) <= DAY or fixed_offset(zone) is not None:
        raise NoSuchTime(f"{day} has no repeated hour. Leave this column blank.", day)
    if text.endswith("?"):
        raise BadValue("Numbered columns do not show which are the repeated autumn hour. Name them by the clock.", day)
    return Moment(day_start(day) + clock + HOUR, is_hour_25=True)


def fixed_offset(zone: str) -> timedelta | None:
    """None for New York's own clock, and for what is no zone."""
    if zone in OFFSET_NUMBERS:
        return OFFSET_NUMBERS[zone]
    if not (parts := OFFSET.fullmatch(zone)):
        return None
    size = timedelta(hours=int(parts[2] or 0), minutes=int(parts[3] or 0))
    return -size if parts[1] == "-" else size


def parse_hour_of_day(day_text: str, text: str, zone: str, order: DateOrder, is_ending: bool) -> Moment | None:
    """The beginning of a numbered hour, or None if `text` is no hour number."""
    parts = HOUR_NUMBER.fullmatch(text.lower())
    if not parts:
        return None
    day = parse_day(day_text, order)
    _check_year(day_text, day)
    number = int(parts[1])
    beginning = number - 1 if is_ending else number
    if number == REPEATED_HOUR or (parts[2] and beginning == 1):
        if fixed_offset(zone.lower()) is not None:
            raise NoSuchTime(f"A day in {zone.upper()} has no hour {text}: its clock never changes.", day)
        if day_end(day) - day_start(day) <= DAY:
            raise NoSuchTime(f"{day} has no hour {text}: only the day of the autumn clock change does.", day)
        return Moment(day_start(day) + 2 * HOUR, is_hour_25=True)
    if parts[2] or not 0 <= beginning <= 23:
        numbers = "ending runs from 1 to 24" if is_ending else "beginning runs from 0 to 23"
        raise BadValue(f"{quoted(text)} is no hour of {day}: an hour {numbers}.", day)
    label = f"{day} hour {'ending' if is_ending else 'beginning'} {number}"
    return _place(label, Written(day, beginning * HOUR), zone, is_end=False)


def day_of(moment: datetime, is_end: bool) -> date:
    """Midnight ends the day before."""
    return operating_day(moment - SECOND if is_end else moment)


def _check_year(text: str, day: date) -> None:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise BadValue(f"{quoted(text)} is not in the years {FIRST_YEAR} to {LAST_YEAR}. Check the year.")


def _place(text: str, written: Written, zone_cell: str, is_end: bool) -> Moment:
    _check_year(text, written.day)
    clock = datetime.combine(written.day, time()) + (written.clock or timedelta())
    day = (clock - SECOND).date() if is_end else clock.date()
    zones = [zone for zone in (written.zone.strip("()"), zone_cell.lower()) if zone not in PREVAILING_ZONES]
    if zones:
        moments = [(clock - _offset(zone, day)).replace(tzinfo=UTC) for zone in zones]
        # A cell in UTC beside a column that says EDT is no contradiction: the column only labels it.
        for zone in zones:
            _check_season(text, zone, moments[0], day)
        return Moment(moments[0])
    if (offset := _steady_offset(clock.date())) is not None:
        return Moment(clock.replace(tzinfo=UTC) - offset)
    earlier, later = (clock.replace(tzinfo=EASTERN, fold=fold).astimezone(UTC) for fold in (0, 1))
    # The hour that begins at 01:00 may be said to end at 02:00, though the clock then jumps to 03:00.
    if earlier > later and not (is_end and clock.time() == time(2)):
        raise NoSuchTime(
            f"{quoted(text)} does not exist: that night the clock goes from 02:00 straight to 03:00. "
            "Leave its value blank or 0, or give times with their UTC offset.",
            day,
        )
    return Moment(earlier, is_ambiguous=earlier < later)


@lru_cache(maxsize=4_096)
def _steady_offset(day: date) -> timedelta | None:
    """None on the days of the clock changes."""
    start = day_start(day)
    return start.astimezone(EASTERN).utcoffset() if day_end(day) - start == DAY else None


def _offset(zone: str, day: date) -> timedelta:
    if zone in EASTERN_OFFSETS:
        return EASTERN_OFFSETS[zone]
    if (offset := fixed_offset(zone)) is None:
        advice = "Use EST, EDT, UTC or an offset with its sign, like -04:00."
        raise BadValue(f"{quoted(zone.upper())} is not a time zone that is read here. {advice}", day)
    return offset


def _check_season(text: str, zone: str, moment: datetime, day: date) -> None:
    """EST in July may mean standard time all year or just "Eastern", which is an hour apart."""
    if zone not in EASTERN_OFFSETS:
        return
    if all(at.astimezone(EASTERN).utcoffset() != EASTERN_OFFSETS[zone] for at in (moment, moment - SECOND)):
        raise BadValue(
            f"{quoted(text)} is marked {zone.upper()}, but New York was then on "
            f"{moment.astimezone(EASTERN).tzname()}. Correct the mark, or give a UTC offset like -05:00.",
            day,
        )
