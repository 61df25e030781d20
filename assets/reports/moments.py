"""Reading a day, a month or a time that a person typed."""

from datetime import UTC, date, datetime, time

from assets.common.clock import EASTERN, eastern_text
from assets.common.problems import Refusal

OFFSETS = {" EST": "-05:00", " EDT": "-04:00"}


def as_day(value: date | str) -> date:
    if isinstance(value, datetime):
        if value.tzinfo or value.time() != time():
            raise Refusal(f"{value} is a moment, and an operating day is wanted. Give a date.")
        value = value.date()
    try:
        day = value if isinstance(value, date) else date.fromisoformat(value)
    except (TypeError, ValueError):
        raise Refusal(f"{value!r} is not a day. Write it as 2024-04-29.") from None
    if not 1999 <= day.year <= 2199:
        raise Refusal(f"{day} is not a day of NYISO's market, which opened in 1999.")
    return day


def as_month(value: date | str) -> date:
    """Its first day."""
    try:
        day = value if isinstance(value, date) else datetime.strptime(value, "%Y-%m")
    except (TypeError, ValueError):
        raise Refusal(f"{value!r} is not a month. Write it as 2024-07.") from None
    return as_day(day).replace(day=1)


def parse_moment(text: str, advice: str) -> datetime:
    """ISO 8601 with an offset, or Eastern clock time, as UTC. `advice` follows the refusal of other text."""
    written = text.strip().upper()
    for name, offset in OFFSETS.items():
        written = written.replace(name, offset)
    try:
        moment = datetime.fromisoformat(written)
    except ValueError:
        raise Refusal(f"{text!r} is not a time. {advice}") from None
    if not 1999 <= moment.year <= 2199:
        raise Refusal(f"{text!r} is not a time of NYISO's market, which opened in 1999.")
    if moment.tzinfo:
        return moment.astimezone(UTC)
    first, second = (moment.replace(tzinfo=EASTERN, fold=fold).astimezone(UTC) for fold in (0, 1))
    if first < second:
        raise Refusal(f"{text} happens twice that day. Write {eastern_text(first)} or {eastern_text(second)}.")
    if first > second:
        raise Refusal(f"{text} does not exist in New York: the clocks go from 02:00 to 03:00 that day.")
    return first
