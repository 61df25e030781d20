"""Places a written time in UTC, through both clock changes."""

import re
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from assets.common.clock import DAY, EASTERN, HOUR, day_end, day_start, operating_day
from assets.common.old_names import names_moved_from
from assets.reading.results import BadValue, NoSuchTime, quoted
from assets.reading.time.written_dates import DateOrder, Written, parse_day, parse_written
from assets.reading.zone_names import EASTERN_OFFSETS, fixed_offset, other_clock, plain_zone

__getattr__ = names_moved_from(__name__)

SECOND = timedelta(seconds=1)
FIRST_YEAR, LAST_YEAR = 1990, 2099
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
    if day_end(day) - day_start(day) <= DAY or plain_zone(zone) not in ("", *EASTERN_OFFSETS):
        raise NoSuchTime(f"{day} has no repeated hour. Leave this column blank.", day)
    if text.endswith("?"):
        raise BadValue("Numbered columns do not show which are the repeated autumn hour. Name them by the clock.", day)
    return Moment(day_start(day) + clock + HOUR, is_hour_25=True)


def parse_hour_of_day(
    day_text: str, text: str, zone: str, order: DateOrder, is_ending: bool, counted_days: tuple[int, ...] = ()
) -> Moment | None:
    """The beginning of a numbered hour, or None if `text` is no hour number.

    On days of the lengths in `counted_days`, the numbers run straight through the clock change.
    """
    parts = HOUR_NUMBER.fullmatch(text.lower())
    if not parts:
        return None
    day = parse_day(day_text, order)
    _check_year(day_text, day)
    number = int(parts[1])
    beginning = number - 1 if is_ending else number
    hours = (day_end(day) - day_start(day)) // HOUR
    if counted_days and plain_zone(zone) in ("", *EASTERN_OFFSETS) and not parts[2]:
        if hours in counted_days and 0 <= beginning < hours:
            return Moment(day_start(day) + beginning * HOUR)
        if beginning == 24 or (hours in counted_days and beginning == hours):
            raise NoSuchTime(f"{day} has no hour {text}: it has only {hours} hours.", day)
    if number == REPEATED_HOUR or (parts[2] and beginning == 1):
        if other_clock(plain_zone(zone)):
            raise BadValue(f"Hour {text} is read only on New York's clock. Give each time its UTC offset.", day)
        if fixed_offset(zone.lower()) is not None:
            raise NoSuchTime(f"A day in {zone.upper()} has no hour {text}: its clock never changes.", day)
        if hours <= 24:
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
    own = written.zone if ") " in written.zone else written.zone.strip("()")
    zones = [zone for zone in (plain_zone(own), plain_zone(zone_cell)) if zone]
    place = other_clock(zones[0]) if zones else None
    if zones and not place:
        moments = [(clock - _offset(zone, day)).replace(tzinfo=UTC) for zone in zones if not other_clock(zone)]
        # A cell in UTC beside a column that says EDT is no contradiction: the column only labels it.
        for zone in zones:
            _check_season(text, zone, moments[0], day)
        return Moment(moments[0])
    if not place and (offset := _steady_offset(clock.date())) is not None:
        return Moment(clock.replace(tzinfo=UTC) - offset)
    earlier, later = (clock.replace(tzinfo=place or EASTERN, fold=fold).astimezone(UTC) for fold in (0, 1))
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
        advice = "Use EST, EDT, UTC, an offset with its sign like -04:00, or a place like America/Chicago."
        raise BadValue(f"{quoted(zone.upper())} is not a time zone that is read here. {advice}", day)
    return offset


def _check_season(text: str, zone: str, moment: datetime, day: date) -> None:
    """EST in July may mean standard time all year or just "Eastern", which is an hour apart."""
    if zone not in EASTERN_OFFSETS:
        return
    if all(at.astimezone(EASTERN).utcoffset() != EASTERN_OFFSETS[zone] for at in (moment, moment - SECOND)):
        raise BadValue(
            f"{quoted(text)} is marked {zone.upper()}, but New York was then on "
            f"{moment.astimezone(EASTERN).tzname()}. Correct the mark, or give a UTC offset like -05:00. "
            'Or declare the file\'s time_zone: "America/New_York", or "-05:00" for standard time all year.',
            day,
        )
