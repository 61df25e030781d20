"""Reads a clean CSV inbox. Moments are whole seconds since the epoch; numbers are fractions."""

import csv
import io
import zipfile
from bisect import bisect_right
from collections import defaultdict
from datetime import datetime, time, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

EASTERN = ZoneInfo("America/New_York")
HOUR = 3600
ZONE_NAMES = "WEST,GENESE,CENTRL,NORTH,MHK VL,CAPITL,HUD VL,MILLWD,DUNWOD,N.Y.C.,LONGIL".split(",")  # noqa: SIM905
ZONE_PTIDS = {label: 61752 + index for labels in (ZONE_NAMES, "ABCDEFGHIJK") for index, label in enumerate(labels)}


def rounded(value, places):
    """Half away from zero."""
    units = int(abs(value) * 10**places + Fraction(1, 2))
    return Fraction(units if value >= 0 else -units, 10**places)


def midnight(day):
    return int(datetime.combine(day, time(), EASTERN).timestamp())


def hours_of(day):
    return range(midnight(day), midnight(day + timedelta(days=1)), HOUR)


def eastern(second):
    return datetime.fromtimestamp(second, EASTERN)


def moment(row, column):
    given = datetime.fromisoformat(row[column])
    if given.tzinfo is None:
        given = given.replace(tzinfo=EASTERN, fold=int(row.get("time_zone") == "EST"))
    return int(given.timestamp())


def number(row, column):
    return Fraction(row[column]) if row.get(column) else None


def participant_rows(inbox, name):
    for path in sorted(inbox.rglob("*.csv")):
        if path.name.lower().startswith(name):
            if "corrections" in path.relative_to(inbox).parts:
                raise NotImplementedError(f"The reference does not apply corrections: {path}")
            yield from csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig")))


def _price_texts(inbox, day, stem):
    for place in ("zone", "gen"):
        name = f"{day:%Y%m%d}{stem}_{place}.csv"
        yield from (path.read_text() for path in inbox.rglob(name))
        for path in inbox.rglob(f"{day:%Y%m}01{stem}_{place}_csv.zip"):
            with zipfile.ZipFile(path) as archive:
                if name in archive.namelist():
                    yield archive.read(name).decode()


def read_prices(inbox, day, stem):
    """PTID -> stamp -> (LBMP, losses, congestion with the tariff's sign)."""
    prices = defaultdict(dict)
    for text in _price_texts(inbox, day, stem):
        previous = defaultdict(int)
        for stamp, _, ptid, lbmp, losses, published in list(csv.reader(text.splitlines()))[1:]:
            iso = f"{stamp[6:10]}-{stamp[:2]}-{stamp[3:5]}{stamp[10:]}"
            clock = datetime.fromisoformat(iso).replace(tzinfo=EASTERN)
            second = int(clock.timestamp())
            if second <= previous[ptid]:
                second = int(clock.replace(fold=1).timestamp())
            previous[ptid] = second
            prices[int(ptid)][second] = (Fraction(lbmp), Fraction(losses), -Fraction(published))
    return dict(prices)


class Series:
    """One file kind's rows, as spans by resource."""

    def __init__(self, inbox, name):
        spans = defaultdict(dict)
        for row in participant_rows(inbox, name):
            if row.get("hour_beginning"):
                start = moment(row, "hour_beginning")
                end = start + HOUR
            elif row.get("interval_end"):
                start, end = None, moment(row, "interval_end")
            else:
                start, end = moment(row, "start"), moment(row, "end")
            spans[row["resource_id"]][end] = (start, row)
        self._spans = defaultdict(list)
        for resource_id, by_end in spans.items():
            previous = 0
            for end, (start, row) in sorted(by_end.items()):
                if start is None:
                    start = max(previous, midnight(eastern(end - 1).date()))
                self._spans[resource_id].append((start, end, row))
                previous = end

    def overlaps(self, resource_id, start, end):
        """(seconds, row) of every row that holds during part of the span."""
        spans = self._spans[resource_id]
        index = bisect_right(spans, start, key=lambda span: span[1])
        while index < len(spans) and spans[index][0] < end:
            first, last, row = spans[index]
            yield min(last, end) - max(first, start), row
            index += 1

    def mean(self, resource_id, start, end, column="mw", absent_is_zero=False):
        """To 4 decimals; None unless every second has a value."""
        parts = [(s, number(row, column)) for s, row in self.overlaps(resource_id, start, end)]
        parts = [(seconds, value) for seconds, value in parts if value is not None]
        if not absent_is_zero and sum(seconds for seconds, _ in parts) != end - start:
            return None
        return rounded(Fraction(sum(seconds * value for seconds, value in parts), end - start), 4)
