"""An inbox's plain CSV files as exact fractions, read without the product's code."""

import csv
from bisect import bisect_right
from collections import defaultdict
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from functools import cache
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

EASTERN, HOUR = ZoneInfo("America/New_York"), timedelta(hours=1)
ZONE_PTIDS = {letter: str(61752 + n) for n, letter in enumerate("ABCDEFGHIJK")}
ZONE_NAMES = "WEST,GENESE,CENTRL,NORTH,MHK VL,CAPITL,HUD VL,MILLWD,DUNWOD,N.Y.C.,LONGIL"
ZONE_PTIDS |= dict(zip(ZONE_NAMES.split(","), list(ZONE_PTIDS.values()), strict=True))


@cache
def moment(text):
    clock = datetime.fromisoformat(text)
    return (clock if clock.tzinfo else clock.replace(tzinfo=EASTERN)).astimezone(UTC)


def midnight(day):
    return datetime(day.year, day.month, day.day, tzinfo=EASTERN).astimezone(UTC)


@cache
def _fraction(text):
    exact = Fraction(text or 0)
    return exact.numerator if exact.denominator == 1 else exact  # Whole numbers are far quicker.


def number(row, column):
    """A blank, an absent column and an absent row are all nothing."""
    return _fraction((row or {}).get(column))


class PlainInbox:
    """Rows are found by the end of an RTD interval. Corrections are not applied."""

    def __init__(self, folder):
        self.paths = sorted(Path(folder).rglob("*.csv"))
        self._series, self._prices, self._rows = {}, {}, {}

    def rows(self, table):
        if table not in self._rows:
            self._rows[table] = [row for path in self.paths if path.name.startswith(table) for row in _read(path)]
        return self._rows[table]

    def valid_rows(self, table, day):
        first, last = str(date.min), str(date.max)
        return [
            row
            for row in self.rows(table)
            if (row.get("valid_from") or first) <= str(day) <= (row.get("valid_to") or last)
        ]

    def at(self, table, resource_id, end):
        """The row of a table whose spans do not overlap, or None."""
        ends, spans = self._of(table).get(resource_id, ([], []))
        index = bisect_right(ends, end - timedelta(seconds=1))
        if index < len(ends) and (spans[index][0] < end if spans[index][0] else ends[index] == end):
            return spans[index][2]
        return None

    def all_at(self, table, resource_id, end):
        """The rows that name this resource or none."""
        spans = [span for key in (resource_id, "") for span in self._of(table).get(key, ([], []))[1]]
        return [row for start, last, row in spans if start < end <= last]

    def _of(self, table):
        if table not in self._series:
            spans = defaultdict(list)
            for row in self.rows(table):
                spans[row.get("resource_id", "")].append((*_span(row), row))
            ordered = {key: sorted(own, key=lambda span: span[1]) for key, own in spans.items()}
            self._series[table] = {key: ([span[1] for span in own], own) for key, own in ordered.items()}
        return self._series[table]

    def prices(self, stem, day, ptid):
        """NYISO's rows by their stamps. A stamp that does not rise is in the repeated hour."""
        if (stem, day) not in self._prices:
            found = self._prices[stem, day] = defaultdict(dict)
            for path in (path for path in self.paths if path.name.startswith(f"{day:%Y%m%d}{stem}")):
                latest = {}
                for row in _read(path):
                    stamp = _stamp(row["Time Stamp"], 0)
                    if row["PTID"] in latest and stamp <= latest[row["PTID"]]:
                        stamp = _stamp(row["Time Stamp"], 1)
                    found[row["PTID"]][stamp], latest[row["PTID"]] = row, stamp
        return self._prices[stem, day].get(ptid, {})

    def intervals(self, day, ptid):
        return list(pairwise([midnight(day), *sorted(self.prices("realtime", day, ptid))]))


@cache
def _stamp(text, fold):
    clock = datetime.strptime(f"{text}:00"[:19], "%m/%d/%Y %H:%M:%S")
    return clock.replace(tzinfo=EASTERN, fold=fold).astimezone(UTC)


def _read(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _span(row):
    if row.get("hour_beginning"):
        return moment(row["hour_beginning"]), moment(row["hour_beginning"]) + HOUR
    if row.get("interval_end"):
        return None, moment(row["interval_end"])
    return moment(row["start"]), moment(row["end"])
