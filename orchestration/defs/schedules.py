"""The morning's run."""

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

import dagster as dg

from assets.common.clock import MARKET_TIME_ZONE
from assets.common.problems import Refusal
from assets.pipeline.unattended import days_to_catch_up
from assets.pipeline.watch import Options, ranges_of, watched_days
from assets.store.home import Home
from assets.store.settings import default_inbox
from orchestration.defs.jobs import settle
from orchestration.defs.partitions import run_request
from orchestration.defs.steps import UNATTENDED_TAG

FETCH_VARIABLE = "NYSETTLE_FETCH"
ESTIMATE_VARIABLE = "NYSETTLE_ESTIMATE"


def is_switched_on(variable: str) -> bool:
    return os.environ.get(variable, "").lower() in ("1", "true", "yes", "on")


@dg.schedule(job=settle, cron_schedule="0 7 * * *", execution_timezone=MARKET_TIME_ZONE)
def settle_yesterday(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | list[dg.RunRequest] | dg.SkipReason:
    """At 07:00 Eastern, settles yesterday and every other recent day that is not published.

    $NYSETTLE_FETCH and $NYSETTLE_ESTIMATE switch those options on.
    """
    home, today = Home.from_environment(), context.scheduled_execution_time.date()
    days = days_to_catch_up(home, today, _days_in_inbox(home, default_inbox(home), today))
    options = {"fetch": is_switched_on(FETCH_VARIABLE), "estimate": is_switched_on(ESTIMATE_VARIABLE)}
    requests = [
        run_request(home, each.first, each.last, options, {UNATTENDED_TAG: "true"}, run_key=f"{today} {each.first}")
        for each in ranges_of(dict.fromkeys(days, Options()))
    ]
    return requests[0] if len(requests) == 1 else requests or dg.SkipReason("Every recent day is published.")


def _days_in_inbox(home: Home, inbox: Path, today: date) -> Iterator[date]:
    """Read only if they are asked for. What is wrong with the inbox is for the run to say."""
    with suppress(Refusal, OSError):
        yield from watched_days(home, inbox, today)[0]
