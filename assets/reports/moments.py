"""Reading a time that a person typed."""

from datetime import UTC, datetime

from assets.common.clock import EASTERN, eastern_text
from assets.common.problems import Refusal

OFFSETS = {" EST": "-05:00", " EDT": "-04:00"}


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
