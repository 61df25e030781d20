"""The parts of a report's file name."""

import hashlib
import re
from datetime import date

from assets.common.clock import month_end, span_text

LONGEST_NAME = 60


def safe_name(text: str, among: list[str]) -> str:
    """A name that had to change, or that differs from another only by case, gets a hash so that none collide."""
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", text)[:LONGEST_NAME]
    if name == text and sum(other.lower() == text.lower() for other in among) == 1:
        return name
    return f"{name.strip('_')}~{hashlib.sha256(text.encode(errors='surrogatepass')).hexdigest()[:8]}"


def period_name(days: list[date]) -> str:
    if days[0].day == 1 and days[-1] == month_end(days[0]):
        return f"{days[0]:%Y-%m}"
    return span_text(days[0], days[-1]).replace(" ", "_")
