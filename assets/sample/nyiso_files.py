"""Writes price files as NYISO does, down to the quoting and the line ends."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from assets.common.clock import EASTERN
from assets.tariff.datasets.prices import LBMP_HEADERS, MOVEMENT_HEADER, RESERVE_HEADERS

# Stamp (hour beginning, or interval end in `realtime` and `rtasp`), name, PTID, prices in the header's order.
PriceRow = tuple[datetime, str, int, Sequence[Decimal]]

_HOUR_STAMP = "%m/%d/%Y %H:%M"
_INTERVAL_STAMP = "%m/%d/%Y %H:%M:%S"
_LBMP_HEADER = ("Time Stamp", "Name", "PTID", *LBMP_HEADERS)
_RESERVE_HEADER = ("Time Stamp", "Time Zone", "Name", "PTID", *RESERVE_HEADERS)
# Header, stamp, quote, line end.
_FORMATS = {
    "realtime": (_LBMP_HEADER, _INTERVAL_STAMP, '"', "\r\n"),
    "rtlbmp": (_LBMP_HEADER, _HOUR_STAMP, '"', "\r\n"),
    "damlbmp": (_LBMP_HEADER, _HOUR_STAMP, "", "\r\n"),
    "damasp": (_RESERVE_HEADER, f"{_HOUR_STAMP},%Z", "", "\n"),
    "rtasp": ((*_RESERVE_HEADER, *MOVEMENT_HEADER), f"{_INTERVAL_STAMP},%Z", "", "\n"),
}


def write_price_file(folder: Path, day: date, stem: str, rows: Iterable[PriceRow]) -> Path:
    """Write one day of a stem such as `realtime_zone`, `damlbmp_gen` or `rtasp`."""
    header, stamp_format, quote, line_end = _FORMATS[stem.split("_")[0]]
    lines = [",".join(f"{quote}{title}{quote}" for title in header)]
    # Order by the true moment: nothing else tells the two autumn 01:00 hours apart.
    for moment, name, ptid, prices in sorted(rows, key=lambda row: (row[0].timestamp(), row[1])):
        stamp = moment.astimezone(EASTERN).strftime(stamp_format)
        numbers = ",".join(f"{price:z.2f}" for price in prices)
        lines.append(f"{quote}{stamp}{quote},{quote}{name}{quote},{ptid},{numbers}")
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{day:%Y%m%d}{stem}.csv"
    path.write_text(line_end.join(lines) + line_end, encoding="ascii", newline="")
    return path
