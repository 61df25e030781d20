"""The days that a home's calendar offers in the UI."""

import os
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime

from assets.common.clock import DAY, operating_day
from assets.common.problems import Refusal
from assets.pipeline.watch import watched_days
from assets.store.home import Home
from assets.store.ledger.versions import published_days
from assets.store.settings import default_inbox

FIRST_DAY_VARIABLE = "NYSETTLE_FIRST_DAY"
# Dagster plots only the last 120 partitions, so a home of long ago would plot nothing if they ran to today.
LONG_AGO = DAY * 60
ROOM_AFTER = DAY * 14


@dataclass(frozen=True)
class ShownDays:
    first: date
    # `date.max` where each new day joins as it ends.
    last: date = date.max

    def holds(self, other: "ShownDays") -> bool:
        return self.first <= other.first and other.last <= self.last


def shown_days(home: Home) -> ShownDays:
    """From the first published day; in a new home from the inbox's first, or yesterday."""
    today = operating_day(datetime.now(UTC))
    published: list[date] = []
    in_inbox: list[date] = []
    # The runs will say what is wrong with a ledger or an inbox. The UI must still load to show it.
    with suppress(Refusal, OSError):
        published = published_days(home)
        if not published or published[-1] < today - LONG_AGO:
            in_inbox = watched_days(home, default_inbox(home), today)[0]
    first = min([*(published or in_inbox)[:1], *_asked_for(), today - DAY])
    last = max(published + in_inbox, default=today)
    return ShownDays(first, last + ROOM_AFTER if last < today - LONG_AGO else date.max)


def _asked_for() -> list[date]:
    text = os.environ.get(FIRST_DAY_VARIABLE)
    try:
        return [date.fromisoformat(text)] if text else []
    except ValueError:
        raise Refusal(f"${FIRST_DAY_VARIABLE} is {text!r}. Give a day such as 2024-07-01.") from None
