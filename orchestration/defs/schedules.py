"""The morning's run."""

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

import dagster as dg

from assets.common.clock import DAY, MARKET_TIME_ZONE
from assets.common.problems import Refusal
from assets.ingest.inbox import list_inbox
from assets.pipeline.unattended import days_to_catch_up
from assets.pipeline.watch import Options, ranges_of, watched_days
from assets.reading import day_in_name
from assets.reports.alerts.events import Event, missing_days
from assets.store.home import Home
from assets.store.settings import default_inbox
from orchestration.defs.alerts import tell
from orchestration.defs.jobs import settle
from orchestration.defs.partitions import run_request
from orchestration.defs.steps import UNATTENDED_TAG

FETCH_VARIABLE = "NYSETTLE_FETCH"
ESTIMATE_VARIABLE = "NYSETTLE_ESTIMATE"
NOTHING_TO_DO = "Every recent day is published, or has no files in the inbox."


def is_switched_on(variable: str) -> bool:
    return os.environ.get(variable, "").lower() in ("1", "true", "yes", "on")


@dg.schedule(
    job=settle,
    cron_schedule="0 7 * * *",
    execution_timezone=MARKET_TIME_ZONE,
    description="At 07:00 Eastern, settles yesterday and the other recent days that are not published. "
    f"It downloads their prices if ${FETCH_VARIABLE} is 1, and fills missing meters if ${ESTIMATE_VARIABLE} is 1.",
)
def settle_yesterday(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | list[dg.RunRequest] | dg.SkipReason:
    home, now = Home.from_environment(), context.scheduled_execution_time
    today = now.date()
    options = {"fetch": is_switched_on(FETCH_VARIABLE), "estimate": is_switched_on(ESTIMATE_VARIABLE)}
    try:
        days = days_to_catch_up(home, today, _days_with_files(home, default_inbox(home), today, options["fetch"]))
    except Exception as error:
        cause = str(error) if isinstance(error, Refusal) else f"It failed with {type(error).__name__}."
        event = Event(f"died schedule {today}", "died", f"The schedule of {today}", f"it launched nothing. {cause}")
        tell(home, context.log, lambda since: [event], now=now)
        raise
    tell(home, context.log, lambda since: missing_days(home, now, days), now=now)
    requests = [
        run_request(home, each.first, each.last, options, {UNATTENDED_TAG: "true"}, run_key=f"{today} {each.first}")
        for each in ranges_of(dict.fromkeys(days, Options()))
    ]
    return requests[0] if len(requests) == 1 else requests or dg.SkipReason(NOTHING_TO_DO)


def _days_with_files(home: Home, inbox: Path, today: date, fetch: bool) -> Iterator[date]:
    """Read only if they are asked for. What is wrong with the inbox is for the run to say."""
    with suppress(Refusal, OSError):
        # A holder of congestion contracts has no file for a day but its prices.
        if fetch or any(
            day_in_name(each.name) == today - DAY for each in list_inbox(inbox, skip=home.outermost).entries
        ):
            yield today - DAY
        yield from watched_days(home, inbox, today)[0]
