"""NYISO's masked day-ahead offers, from `biddata_genbids`."""

import math
import re
from collections.abc import Sequence
from datetime import UTC, date, datetime
from pathlib import Path
from typing import NamedTuple

from assets.clearing.nyiso_files import OFFERS, Agreed, Row, find, rows_of
from assets.common.clock import hours_of

UNIT, BIDDER, STAMP, LIMIT = "Masked Gen ID", "Masked Bidder ID", "Date Time", "Upper Oper Limit"
MIN_GEN_MW, MIN_GEN_COST, ON_DISPATCH = "Fixed Min Gen MW", "Fixed Min Gen Cost", "On Dispatch"
# NYISO does not say what its numbers mean. This one looks like ISO-Committed Flexible [A].
MODE, ISO_COMMITTED_FLEXIBLE = "Bid SCHD Type Id", 3
POINTS = [(f"Dispatch MW{number}", f"Dispatch $/MW{number}") for number in range(1, 13)]
QUARTERS = [f"Self Commit MW{number}" for number in range(1, 5)]
COLUMNS = (
    *(UNIT, BIDDER, STAMP, "Duration", "Market", LIMIT, MIN_GEN_MW, MIN_GEN_COST, ON_DISPATCH, MODE),
    *(column for point in POINTS for column in point),
    *QUARTERS,
)
MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
STAMP_PATTERN = re.compile(rf"[0-9]{{2}}(?:{'|'.join(MONTHS)})[0-9]{{4}}:[0-9]{{2}}:00:00")


class Offer(NamedTuple):
    bidder: str
    limit_mw: float
    min_gen_mw: float
    min_gen_usd_per_hour: float
    # None where the ISO commits it.
    self_committed_mw: float | None
    is_dispatched: bool
    # The MW at which each step ends, and its price.
    steps: tuple[tuple[float, float], ...]
    is_iso_flexible: bool = False


def read_offers(market: Path, days: Sequence[date]) -> dict[tuple[datetime, str], Offer]:
    """By hour and masked unit."""
    # The stamps are in UTC: a winter month's first is at 05:00.
    hours = {_stamp(hour): hour for day in days for hour in hours_of(day)}

    def may_matter(line: str) -> bool:
        return "HAM" not in line and ((stamp := STAMP_PATTERN.search(line)) is None or stamp[0] in hours)

    offers: Agreed[tuple[datetime, str], Offer] = Agreed()
    for entry in find(market, OFFERS, min(days), max(days)):
        for row in rows_of(entry, COLUMNS, may_matter):
            if not STAMP_PATTERN.fullmatch(row.cells[STAMP]):
                raise row.refusal(STAMP, "an hour like 01DEC2019:05:00:00")
            if row.cells["Market"] == "DAM" and row.cells[STAMP] in hours:
                offers.add((hours[row.cells[STAMP]], row.cells[UNIT]), _offer(row), row)
    return offers.values()


def _stamp(hour: datetime) -> str:
    hour = hour.astimezone(UTC)
    return f"{hour:%d}{MONTHS[hour.month - 1]}{hour:%Y:%H}:00:00"


def _offer(row: Row) -> Offer:
    def number(column: str, if_blank: float | None = None) -> float:
        if not math.isnan(value := row.number(column)):
            return value
        if if_blank is None:
            raise row.refusal(column, "a number")
        return if_blank

    if number("Duration") != 1:
        raise row.refusal("Duration", "one hour")
    if not row.cells[UNIT].isdecimal():
        raise row.refusal(UNIT, "a number")
    steps: list[tuple[float, float]] = []
    for mw, price in POINTS:
        if row.cells[mw] or row.cells[price]:
            steps.append((number(mw), number(price)))
            if len(steps) > 1 and steps[-1][0] < steps[-2][0]:
                raise row.refusal(mw, "above the point before")
    quarters = [number(column) for column in QUARTERS if row.cells[column]]
    return Offer(
        bidder=row.cells[BIDDER],
        limit_mw=number(LIMIT),
        min_gen_mw=number(MIN_GEN_MW, 0),
        min_gen_usd_per_hour=number(MIN_GEN_COST, 0),
        self_committed_mw=sum(quarters) / len(quarters) if quarters else None,
        is_dispatched=row.cells[ON_DISPATCH] != "N",
        steps=tuple(steps),
        is_iso_flexible=row.number(MODE) == ISO_COMMITTED_FLEXIBLE,
    )
