"""Decides whether downloaded bytes are the whole of one day's prices."""

import csv
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from pathlib import Path

from assets.common.clock import DAY, EASTERN, hours_of
from assets.fetch.download import Unusable
from assets.tariff.datasets.model import NyisoLayout

FORECAST_STEP = timedelta(seconds=900)
PRICE = re.compile(r"-?\d*\.?\d+")
# NYISO writes cents and ends every line. A file that ends in neither was cut inside its last number.
WHOLE_ENDING = re.compile(rb'(\.\d\d"?|[\r\n])\Z')


def zip_member(archive: Path | bytes, name: str, max_bytes: int) -> bytes | None:
    try:
        with zipfile.ZipFile(io.BytesIO(archive) if isinstance(archive, bytes) else archive) as opened:
            if name not in opened.namelist():
                return None
            with opened.open(name) as member:
                content = member.read(max_bytes + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise Unusable(f"is not a readable zip ({error})") from error
    if len(content) > max_bytes:
        raise Unusable(f"unpacks to more than {max_bytes:,} bytes")
    return content


def csv_rows(content: bytes) -> Iterator[list[str]]:
    try:
        yield from filter(None, csv.reader(io.StringIO(content.decode("utf-8-sig", "replace"), newline="")))
    except csv.Error as error:
        raise Unusable(f"is not a CSV file ({error})") from error


def require_whole_day(content: bytes, day: date, layout: NyisoLayout) -> None:
    rows_by_stamp = _count_rows(content)
    stamps = sorted(rows_by_stamp)
    midnight = datetime.combine(day, time())
    hours = {hour.astimezone(EASTERN).replace(tzinfo=None) for hour in hours_of(day)}
    last = midnight + DAY if layout.stamp_ends_interval else max(hours)
    if stamps[0] < midnight or stamps[-1] > last:
        raise Unusable(f"holds prices of another day than {day}")
    if stamps[-1] < last:
        raise Unusable(f"is unfinished: it ends at {stamps[-1]:%H:%M}; fetch it again once the day is over")
    if missing := sorted(hours - {stamp.replace(minute=0, second=0) for stamp in stamps}):
        raise Unusable(f"has no prices in the hour beginning {missing[0]:%H:%M}")
    if layout.stamp_ends_interval and stamps[-1] - stamps[-2] >= FORECAST_STEP:
        raise Unusable("is unfinished: it ends in 15-minute forecasts; fetch it again once the day is over")
    if rows_by_stamp[stamps[-1]] < rows_by_stamp[stamps[-2]]:
        raise Unusable("is cut short: its last time stamp lacks some locations; try again later")


def require_no_fewer_rows(content: bytes, saved: bytes) -> None:
    """A correction changes prices and may move intervals, but takes no location out of one."""
    try:
        before = _count_rows(saved)
    except Unusable:
        return
    now = _count_rows(content)
    if thinner := sorted(stamp for stamp in now if now[stamp] < before[stamp]):
        raise Unusable(f"lacks prices at {thinner[0]:%H:%M} that the saved copy has; delete that copy to take it")


def _count_rows(content: bytes) -> Counter[datetime]:
    rows = csv_rows(content)
    header = next(rows, [])
    if header[:1] != ["Time Stamp"] or "PTID" not in header:
        raise Unusable("is not a price file (perhaps an error page); check the base URL")
    counts: Counter[str] = Counter()
    ptid = header.index("PTID")
    for line, row in enumerate(rows, start=2):
        if len(row) != len(header):
            raise Unusable(f"is damaged or cut short at line {line}; try again later")
        for name, cell in zip(header[ptid:], row[ptid:], strict=True):
            if not PRICE.fullmatch(cell):
                found = repr(cell[:40]) if cell.strip() else "a blank"
                raise Unusable(f"is damaged or cut short at line {line}: it has {found} under {name}; try again later")
        counts[row[0]] += 1
    if not counts:
        raise Unusable("has no prices yet")
    if not WHOLE_ENDING.search(content[-4:]):
        raise Unusable("is cut short inside its last number; try again later")
    return Counter({_clock_time(stamp): count for stamp, count in counts.items()})


def _clock_time(stamp: str) -> datetime:
    try:
        return datetime.strptime(stamp, "%m/%d/%Y %H:%M:%S" if stamp.count(":") == 2 else "%m/%d/%Y %H:%M")
    except ValueError as error:
        raise Unusable(f"has {stamp[:40]!r} in place of a time stamp") from error
