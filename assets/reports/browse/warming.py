"""Reading ahead what the next question will probably need, so that nobody waits for it."""

import threading
from collections.abc import Iterator
from contextlib import suppress

from assets.reports.browse.digests import LINES, MARGIN, SERIES
from assets.reports.browse.margin import Margins
from assets.reports.browse.overview import latest_changes, statuses_of
from assets.reports.browse.search import known_names
from assets.reports.browse.selection import Selection, Span, all_days, gaps_for, today, twelve_months, versions_for
from assets.reports.browse.shelf import Reading, Shelf, each_of
from assets.reports.browse.stamps import ledger_stamp

SECONDS_BETWEEN_LOOKS = 2


def keep_warm(shelf: Shelf, stopping: threading.Event) -> None:
    """Until `stopping`: at the start, and whenever the ledger has changed and then come to rest."""
    warmed, seen = None, ledger_stamp(shelf.home)
    while True:
        if (stamp := ledger_stamp(shelf.home)) == seen and stamp != warmed:
            # Whoever asks for the same figures meets the same fault, and is told.
            with suppress(Exception), shelf.reading() as reading:
                for _ in _steps(reading):
                    if stopping.is_set():
                        return
            warmed = stamp
        seen = stamp
        if stopping.wait(SECONDS_BETWEEN_LOOKS):
            return


def _steps(reading: Reading) -> Iterator[object]:
    """The last twelve months, the latest first."""
    if not (days := all_days(reading)):
        return
    year, month = Selection(twelve_months(reading)), days[-1].replace(day=1)
    months = [Selection(Span.of_days(*each)) for each in reversed(year.span.period.months())]
    yield statuses_of(reading, month, today())
    yield latest_changes(reading)
    for some in (months[:2], months[2:]):
        for digest in (LINES, SERIES, MARGIN):
            for chosen in some:
                yield reading.kept(digest, each_of(versions_for(reading, chosen)))
        yield known_names(reading)
    for chosen in (*months, year):
        yield gaps_for(reading, chosen, versions_for(reading, chosen))
    for key in ("resource", "month"):
        yield Margins(reading, year).by(key)
