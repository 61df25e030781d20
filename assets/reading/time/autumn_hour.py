"""Tells the two 01:00 hours of the autumn change apart where there is no zone: by hour 25, or by the rows' order."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise

import polars as pl

from assets.reading.findings import Findings
from assets.reading.sheet_layout import Layout, stamps_of
from assets.reading.time.row_times import AMBIGUOUS

HOUR_SECONDS = 3_600
REPEATED_COLUMNS = "The second columns of 01:00 to 02:00 are read as the repeated hour, in EST."
HOUR_25_READING = (
    "Hour 25 is read as the repeated hour, 01:00 to 02:00 EST, as in NYISO's upload files. If this file "
    'counts the day\'s hours straight through, give it a layout with hour_numbers = "straight".'
)
BY_ORDER = "The two 01:00 hours are told apart by the order of the rows, which run {}."
IS_OPEN = pl.col("is_ambiguous").fill_null(False) | pl.col("ends_ambiguously").fill_null(False)


def by_hour_25(layout: Layout, rows: pl.LazyFrame, findings: Findings) -> pl.LazyFrame:
    """Hour ending 2 is the first 01:00 hour on a day that numbers the second."""
    stamp = stamps_of(layout)[0]
    numbered = rows.filter("is_hour_25").group_by("operating_day").agg(pl.min("line")).collect().rows()
    for day, line in sorted(numbered) if not layout.is_by_clock else ():
        message = REPEATED_COLUMNS if stamp.step_seconds else HOUR_25_READING
        findings.add(message, line, stamp.header, [day], "warning")
    has_hour_25 = pl.col("operating_day").is_in(pl.Series([day for day, _ in numbered], dtype=pl.Date).implode())
    return rows.with_columns(is_ambiguous=pl.when(~has_hour_25).then("is_ambiguous"))


def by_row_order(key: Sequence[str], layout: Layout, rows: pl.LazyFrame, findings: Findings) -> pl.LazyFrame:
    """Each series is taken by itself, and failing that each of its channels. What is still open is refused."""
    header, days = stamps_of(layout)[0].header, rows.filter(IS_OPEN).select("operating_day").unique().collect()
    rows = rows.with_row_index("place")
    at = pl.coalesce("starts_at", "ends_at").dt.epoch("s")
    of_days = rows.filter(pl.col("operating_day").is_in(days.to_series().implode())).with_columns(at=at).collect()
    placed: list[int] = []
    later: list[int] = []
    told: dict[tuple[date, bool], int] = {}
    for series in of_days.partition_by(*key, "operating_day") if not layout.step_seconds else ():
        found = _order_of(series)
        parts = series.partition_by("channel") if found is None and layout.channel else [series]
        for part, order in [(part, found or _order_of(part)) for part in parts]:
            if order:
                placed += part["place"].to_list()
                later += order[1]
                told.setdefault((part["operating_day"][0], order[0]), part.filter("is_ambiguous")["line"][0])
    for (day, is_newest_first), line in told.items():
        way = "newest first" if is_newest_first else "oldest first"
        findings.add(BY_ORDER.format(way), line, header, [day], "warning")
    rows = findings.leave_out(rows, IS_OPEN & ~pl.col("place").is_in(placed), header, _refusal(layout))
    shift = pl.duration(hours=pl.col("place").is_in(later).cast(pl.Int64))
    return rows.with_columns(pl.col("starts_at", "ends_at") + shift)


def _refusal(layout: Layout) -> str:
    if layout.step_seconds and "start" in layout.times:
        return f"This hour {AMBIGUOUS} Or repeat that hour's columns."
    if "day" in layout.times and layout.times.keys() & {"hour_beginning", "hour_ending"}:
        return f'This hour {AMBIGUOUS} Or call the second one hour 25, or declare hour_numbers = "straight".'
    return f"This time {AMBIGUOUS} Or give both hours, with the day's rows in order of time."


def _order_of(series: pl.DataFrame) -> tuple[bool, list[int]] | None:
    """Whether the newest row is first, and the places of those in standard time. None if the order does not tell."""
    rows = series.select("at", pl.col("is_ambiguous").fill_null(False), "place").rows()
    for is_newest_first in (False, True):
        if later := _second_hour(rows[::-1] if is_newest_first else rows):
            return is_newest_first, later
    return None


def _second_hour(rows: list[tuple[int, bool, int]]) -> list[int]:
    """The clock must step back once, and by no less than leaves the day's other steps as they are."""
    repeated = [(at, place) for at, is_ambiguous, place in rows if is_ambiguous]
    backs = [index for index in range(1, len(repeated)) if repeated[index][0] <= repeated[index - 1][0]]
    if len(backs) != 1 or len(repeated) == len(rows):
        return []
    later = [place for _, place in repeated[backs[0] :]]
    moved = set(later)
    steps = {
        place: after + HOUR_SECONDS * (place in moved) - before - HOUR_SECONDS * (earlier in moved)
        for (before, _, earlier), (after, _, place) in pairwise(rows)
    }
    at_change = steps.pop(later[0])
    # Where most rows come twice, so may those of this hour.
    is_in_order = min(steps.values()) >= 0 and 3 * sum(step == 0 for step in steps.values()) < len(steps)
    return later if is_in_order and at_change <= max(steps.values()) else []
