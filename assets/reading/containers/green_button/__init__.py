"""A Green Button download in XML (the Atom feed of NAESB's ESPI), as rows of imports and exports."""

from decimal import localcontext
from pathlib import Path

from assets.reading.containers.green_button.channels import points_of
from assets.reading.containers.green_button.choice import series_of
from assets.reading.containers.green_button.feed import read_feed
from assets.reading.containers.green_button.rows import sheet_of
from assets.reading.results import NoInput, Unreadable
from assets.reading.sheets import Sheet
from assets.reading.values.numbers import EXACT

DATASET = "meter"


def is_green_button(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(262_144).replace(b"\0", b"").lower()
    return start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<") and (
        b"naesb.org/espi" in start or b"intervalreading" in start
    )


def open_green_button(path: Path) -> Sheet:
    warnings: list[str] = []
    with localcontext(EXACT):
        points = points_of(read_feed(path), warnings)
        if not points:
            raise NoInput(_told("It has no readings of electricity, so it is not read.", warnings))
        series, flows = [], set()
        for point in points:
            spans, own = series_of(point, warnings)
            if spans:
                series.append((point, spans))
                flows |= own
            else:
                warnings.append(f"Nothing is read for {point.name}: download its interval data.")
        if not series:
            raise Unreadable(_told("It has no interval readings of electricity that can be settled.", warnings))
        return sheet_of(series, flows, warnings)


def _told(message: str, warnings: list[str]) -> str:
    return " ".join([message, *dict.fromkeys(warnings)][:6])
