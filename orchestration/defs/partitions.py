"""The days and months that the UI shows, which start where this home does."""

from datetime import date
from functools import cache
from typing import Any

import dagster as dg

from assets.pipeline.shown_days import ShownDays, shown_days
from assets.store.home import Home
from orchestration.defs.days import MARKET_OPENED as MARKET_OPENED
from orchestration.defs.days import RANGE_END_TAG as RANGE_END_TAG
from orchestration.defs.days import RANGE_START_TAG as RANGE_START_TAG
from orchestration.defs.days import days_from, months_from, range_tags
from orchestration.defs.days import days_of as days_of
from orchestration.defs.lineage import LEDGER

# Dagster's daemon and UI know the partitions as they were when these definitions were loaded.
loaded_days = cache(shown_days)
_shown = loaded_days(Home.from_environment())

daily = days_from(_shown.first, _shown.last)
monthly = months_from(_shown.first, ahead=1)
# A threshold is due by the 15th of the month before, so next month is a partition too.
study_months = months_from(_shown.first, ahead=2)


def run_request(
    home: Home, first: date, last: date, options: dict[str, Any], tags: dict[str, str], run_key: str | None = None
) -> dg.RunRequest:
    """For the job `settle`. The daemon takes no range beyond its partitions, so that goes in the config."""
    if first < last and not loaded_days(home).holds(ShownDays(first, last)):
        options = options | {"first_day": str(first), "last_day": str(last)}
    else:
        tags = tags | range_tags(first, last)
    config = {"resources": {"settlement": {"config": options}}}
    day = str(first) if first == last else None
    # With only the ledger selected, Dagster plans nothing for the tables. Those that are filled are still reported.
    return dg.RunRequest(run_key, config, tags, asset_selection=[LEDGER], partition_key=day)
