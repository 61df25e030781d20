"""The day from which a home's calendar is shown."""

import os
from contextlib import suppress
from datetime import UTC, date, datetime

from assets.common.clock import DAY, operating_day
from assets.common.problems import Refusal
from assets.pipeline.watch import watched_days
from assets.store.home import Home
from assets.store.ledger.versions import published_days
from assets.store.settings import default_inbox

FIRST_DAY_VARIABLE = "NYSETTLE_FIRST_DAY"


def first_day(home: Home) -> date:
    """The first published day; in a new home the inbox's first, or yesterday. The variable can only move it back."""
    today = operating_day(datetime.now(UTC))
    known: list[date] = []
    # The runs will say what is wrong with a ledger or an inbox. The UI must still load to show it.
    with suppress(Refusal, OSError):
        known = published_days(home) or watched_days(home, default_inbox(home), today)[0]
    text = os.environ.get(FIRST_DAY_VARIABLE)
    try:
        asked = [date.fromisoformat(text)] if text else []
    except ValueError:
        raise Refusal(f"${FIRST_DAY_VARIABLE} is {text!r}. Give a day such as 2024-07-01.") from None
    return min([*known[:1], *asked, today - DAY])
