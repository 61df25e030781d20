"""The names of time zones. Within the reading layer a zone is in lower case, and New York's clock is blank."""

import re
from datetime import timedelta
from functools import cache, lru_cache
from zoneinfo import ZoneInfo, available_timezones

from assets.common.clock import EASTERN, HOUR
from assets.reading.results import BadValue, quoted

EASTERN_OFFSETS = {"est": -5 * HOUR, "edt": -4 * HOUR}
PREVAILING_ZONES = ("", "et", "ept", "eastern", "eastern time", "america/new_york", "us/eastern")
# As a column of offsets may have them: in hours, minutes or seconds.
OFFSET_NUMBERS = {
    text: hours * HOUR
    for hours in (-5, -4, 0)
    for text in (f"{hours}", f"{hours}.0", f"{hours * 60}", f"{hours * 3_600}", f"{hours:+03}:00:00")
}
OFFSET = re.compile(r"(?:z|utc|gmt)|(?:utc|gmt)? ?([-+])(0?[0-9]|1[0-4])(?::?([0-5][0-9]))?")
# Windows puts the winter's offset before a zone's name, all year.
WINDOWS_NAME = re.compile(r"(?:\((?:utc|gmt)(?:[-+][0-9:]+)?\) ?)?(?P<name>.*?)(?: \(us (?:&|&amp;|and) canada\))?")
SPELLED_OUT = {
    **dict.fromkeys(("eastern prevailing time", "est5edt", "est/edt"), ""),
    **dict.fromkeys(("coordinated universal time", "etc/utc"), "utc"),
    "eastern standard time": "est",
    "eastern daylight time": "edt",
    "central time": "america/chicago",
    "mountain time": "america/denver",
    "pacific time": "america/los_angeles",
}


@lru_cache(maxsize=256)
def plain_zone(text: str) -> str:
    """What is no zone's name comes back as it is, in lower case."""
    zone = " ".join(text.lower().replace("\u2212", "-").split())
    name = parts["name"] if (parts := WINDOWS_NAME.fullmatch(zone)) and parts["name"] else zone
    return "" if name in PREVAILING_ZONES else SPELLED_OUT.get(name, zone)


def declared_zone(text: str) -> str:
    """Whoever declares EST means it all year, as the time zone database does."""
    zone = plain_zone(text)
    if text.lower().endswith("standard time"):
        raise BadValue(
            f'{quoted(text)} is Windows\' name for a clock that changes. Write "America/New_York" or "-05:00".'
        )
    zone = {"est": "-05:00", "edt": "-04:00"}.get(zone, zone)
    if zone and fixed_offset(zone) is None and not other_clock(zone):
        raise BadValue(f'{quoted(text)} is no time zone. Write it like "UTC", "-05:00" or "America/Chicago".')
    return "utc" if fixed_offset(zone) == timedelta() else zone


def fixed_offset(zone: str) -> timedelta | None:
    """None for a clock that changes, and for what is no zone."""
    if zone in OFFSET_NUMBERS:
        return OFFSET_NUMBERS[zone]
    if not (parts := OFFSET.fullmatch(zone)):
        return None
    size = timedelta(hours=int(parts[2] or 0), minutes=int(parts[3] or 0))
    return -size if parts[1] == "-" else size


def other_clock(zone: str) -> ZoneInfo | None:
    """One that is named by its place, like America/Chicago."""
    return ZoneInfo(_places()[zone]) if "/" in zone and zone in _places() else None


def clock_name(zone: str) -> str:
    """The time zone database's name for the clock whose midnights a file has."""
    offset = fixed_offset(zone)
    if offset is not None and not offset % HOUR and -12 <= offset // HOUR <= 14:
        return f"Etc/GMT{-(offset // HOUR):+}" if offset else "UTC"
    return (other_clock(zone) or EASTERN).key


@cache
def _places() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}
