"""Where a row ends, when only the rows around it show that: inclusive ends, midnights and the spring change."""

from calendar import SUNDAY
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl

from assets.common.clock import EASTERN, HOUR, days_between, hours_of, operating_day
from assets.reading.findings import Findings
from assets.reading.sheet_layout import Layout, stamps_of
from assets.reading.time.row_lengths import SHORTEST_REACH
from assets.reading.zone_names import clock_name
from assets.tariff.datasets.model import Dataset, Type

SECOND = timedelta(seconds=1)
MICROSECONDS = 1_000_000
# RTD's own stamps fall a second or a minute short of the grid far less often than this.
SHORT_SHARE = 0.01
# Of rows in no order, half step back in time. Their places then say nothing about a midnight.
MOST_STEPS_BACK = 0.25
STARTS, ENDS = pl.col("starts_at"), pl.col("ends_at")


class Ends:
    """Each batch is shown to `survey`, so that a file with nothing odd costs no further pass."""

    def __init__(self, dataset: Dataset, layout: Layout, findings: Findings) -> None:
        self.dataset, self.layout, self.findings = dataset, layout, findings
        self.key = [pl.col(name) for name in dataset.key] or [pl.col("line").is_null()]
        self.may_be_inclusive = self.may_turn_back = self.may_meet_spring = False
        self._last_end: list[int] = []
        self._long_steps: set[int] = set()
        self._has_short_step = False

    @property
    def header(self) -> str:
        return stamps_of(self.layout)[-1].header

    @property
    def zone(self) -> str:
        return clock_name(stamps_of(self.layout)[-1].zone)

    @property
    def may_change_step(self) -> bool:
        return len(self._long_steps) + self._has_short_step > 1

    def survey(self, rows: pl.DataFrame) -> None:
        roles = self.layout.times.keys()
        if self.dataset.nyiso or not rows.height or not roles & {"interval_end", "end", "hour_ending"}:
            return
        ends = rows["ends_at"].to_physical().to_numpy() // MICROSECONDS
        odd = ends[ends // 300 * 300 != ends]
        short = odd[(odd % 60 == 59) | (odd % 300 == 240)]
        self.may_be_inclusive |= len(short) > SHORT_SHARE * len(ends) or bool((short % 3_600 >= 3_540).any())
        if "end" in roles:
            self.may_be_inclusive |= rows["starts_at"].to_physical()[0] // MICROSECONDS % 300 in (1, 60)
            return
        before = np.concatenate([self._last_end or ends[:1], ends[:-1]])
        self._last_end = [int(ends[-1])]
        steps = np.abs(ends - before)
        self._long_steps.update(np.unique(steps[(steps > SHORTEST_REACH) & (steps <= 3_600)]).tolist())
        self._has_short_step = self._has_short_step or bool(((steps > 0) & (steps <= SHORTEST_REACH)).any())
        # The rows leap some hours, and the earlier side of the leap is a midnight.
        leaps = np.flatnonzero(steps > 2 * 3_600)
        earlier = np.unique(np.minimum(ends[leaps], before[leaps]))
        clocks = (datetime.fromtimestamp(at, ZoneInfo(self.zone)) for at in earlier[earlier % 3_600 == 0].tolist())
        self.may_turn_back |= any(clock.hour == 0 for clock in clocks)
        if self.layout.is_clock_time:
            first, last = (operating_day(datetime.fromtimestamp(int(at), UTC)) for at in (ends.min(), ends.max()))
            days = (day for day in days_between(first, last) if day.month in (3, 4) and day.weekday() == SUNDAY)
            self.may_meet_spring |= any(len(hours_of(day)) < 24 for day in days)

    def mend(self, rows: pl.LazyFrame) -> pl.LazyFrame:
        if self.may_turn_back:
            rows = self._midnights_that_end_their_date(rows)
        if self.may_be_inclusive:
            rows = self._inclusive(rows)
        if "day" in self.layout.times and self.layout.times.keys() & {"interval_end", "hour_ending"}:
            self._name_opening_midnight(rows)
        if self.may_meet_spring:
            rows = self._without_spring_zero(rows)
        return rows

    def _is_midnight(self, at: pl.Expr) -> pl.Expr:
        local = at.dt.convert_time_zone(self.zone)
        return local == local.dt.truncate("1d")

    def _midnights_that_end_their_date(self, rows: pl.LazyFrame) -> pl.LazyFrame:
        """After 11:00 PM, 12:00 AM of the same date is that date's end. Newest first, it stands before."""
        later = ENDS.dt.convert_time_zone(self.zone).dt.offset_by("1d").dt.convert_time_zone("UTC")

        series = [*self.key, pl.col("twin")]

        def row(offset: int) -> pl.Expr:
            return ENDS.shift(offset).over(series)

        def in_date(at: pl.Expr) -> pl.Expr:
            return at.is_between(ENDS, later, closed="none").fill_null(False)

        def opens(way: int) -> pl.Expr:
            return in_date(row(-way)) | row(way).is_between(ENDS - 3 * HOUR, ENDS, closed="left").fill_null(False)

        def is_in_order(way: int) -> pl.Expr:
            steps_back = pl.when(~self._is_midnight(ENDS) & ~self._is_midnight(row(way))).then(row(way) > ENDS)
            return steps_back.mean().fill_null(0) <= MOST_STEPS_BACK

        shows = {
            1: in_date(row(1)) & (row(2) < row(1)).fill_null(row(1) >= later - HOUR),
            -1: in_date(row(-1)) & in_date(row(-2)) & (row(-2) < row(-1)),
        }
        # Where a stamp has a row for each direction, the first rows are one series and the second another.
        twin = pl.int_range(pl.len()).over([*self.key, ENDS]) if self.layout.channel else pl.lit(0)
        midnights = (
            rows.select("line", *self.dataset.key, ENDS, twin=twin)
            .with_columns((shows[way] & is_in_order(way)).alias(f"shows {way}") for way in shows)
            .with_columns(opens(way).alias(f"opens {way}") for way in shows)
            .filter(self._is_midnight(ENDS))
            .collect()
        )
        # One midnight that shows the habit speaks for those whose date has too few rows to show anything.
        ways = [way for way in shows if (midnights[f"shows {way}"] & ~midnights[f"opens {way}"]).any()]
        lines = midnights.filter(~pl.col(f"opens {ways[0]}") if ways else pl.lit(False))["line"]
        if lines.is_empty():
            return rows
        self.findings.warn(
            "Midnight is read as the end of the date that it is written with, since it stands after that "
            "date's other rows.",
            self.header,
        )
        self.findings.reach_next_day()
        is_moved = pl.col("line").is_in(lines.implode())
        day = (later - SECOND).dt.convert_time_zone(EASTERN.key).dt.date()
        moved = {"starts_at": later - (ENDS - STARTS), "ends_at": later, "operating_day": day, "last_day": day}
        return rows.with_columns(pl.when(is_moved).then(new).otherwise(name).alias(name) for name, new in moved.items())

    def _name_opening_midnight(self, rows: pl.LazyFrame) -> None:
        """Sorted by date and time, a date's own last row would stand first, and nothing else would show it."""
        if rows.select(self._is_midnight(ENDS.min()) & ~self._is_midnight(ENDS.max())).collect().item():
            self.findings.warn(
                "Its first row is stamped midnight, which ends the day before its date. If that is the date's own "
                "last row, write it 24:00. If the times begin their spans, rename the column.",
                self.header,
            )

    def _inclusive(self, rows: pl.LazyFrame) -> pl.LazyFrame:
        """00:14 and 00:14:59 mean 00:15 where all of a series' ends are like that, and so does a last 23:59."""
        start, end = STARTS.dt.epoch("s"), ENDS.dt.epoch("s")
        lack = pl.when(end % 60 == 59).then(1).when(end % 300 == 240).then(60).otherwise(0)
        full = ENDS + pl.duration(seconds=lack)
        count = pl.len().over(self.key)
        if "end" in self.layout.times:
            is_short = (lack > 0) & (start % pl.when(lack == 1).then(60).otherwise(300) == 0)
            is_habit = is_short.all().over(self.key) & ((count > 1) | ((end + lack) % 3_600 == 0))
            is_late = (start % 300).is_in([1, 60]) & (end % 300 == 0)
            early = pl.when(is_late.all().over(self.key) & (count > 2)).then(start % 300).otherwise(0)
        else:
            is_habit = (lack > 0).all().over(self.key) & (count > 2)
            early = pl.lit(0)
        # In a series by the minute, or on RTD's stamps, 23:59 is a time like any other.
        is_in_last_minutes = (end + 299) // 300
        is_alone = ENDS.n_unique().over([*self.key, is_in_last_minutes.alias("slot")]) == 1
        is_last = self._is_midnight(full) & is_alone & (STARTS.is_null() | (start % 300 == 0))
        may_be_last = rows.filter(lack > 0).select(self._is_midnight(full).any()).collect().item()
        is_inclusive = is_habit | is_last if may_be_last else is_habit
        judged = rows.with_columns(lack=pl.when(is_inclusive).then(lack).otherwise(0), early=early)
        if not judged.select(((pl.col("lack") > 0) | (pl.col("early") > 0)).any()).collect().item():
            return rows
        self.findings.warn(
            "Its spans are read as inclusive: one that ends at 00:14 or 23:59:59 lasts until 00:15 or midnight, "
            "and one that starts at 00:01 does so at 00:00.",
            self.header,
        )
        return judged.with_columns(ENDS + pl.duration(seconds="lack"), STARTS - pl.duration(seconds="early"))

    def _without_spring_zero(self, rows: pl.LazyFrame) -> pl.LazyFrame:
        """On a grid that ignores the change, 02:00 and 03:00 are one moment, and one of them is filled with 0."""
        local = ENDS.dt.convert_time_zone(EASTERN.key)
        is_change = local.dt.dst_offset() > (local - SECOND).dt.dst_offset()
        numbers = [pl.col(column.name) for column in self.dataset.values if column.type is Type.NUMBER]
        if not numbers:
            return rows
        is_filled = pl.any_horizontal((number != 0).fill_null(False) for number in numbers)
        at_change = rows.filter(is_change).collect()
        lines = at_change.filter(~is_filled & is_filled.any().over([*self.key, ENDS]))["line"]
        if lines.is_empty():
            return rows
        return rows.filter(~(is_change & pl.col("line").is_in(lines.implode())))
