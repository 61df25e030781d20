"""Resettling the days that changed inbox files touch."""

import json
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from typing import TypeVar

import dagster as dg

from assets.common.clock import operating_day
from assets.common.problems import Refusal
from assets.pipeline.watch import Range, inbox_stamp, touched_ranges, watched_days
from assets.store.home import Home
from assets.store.settings import default_inbox
from orchestration.defs.jobs import settle
from orchestration.defs.partitions import range_tags
from orchestration.defs.schedules import is_switched_on

WATCH_VARIABLE = "NYSETTLE_WATCH"
TICK_SECONDS = 30
# Dagster ends a tick after 60 seconds.
BUDGET_SECONDS = 40
DAYS_AT_ONCE = 92
# Reading that outlasts a tick goes on here and fills the cache of parsed files for the next one.
_READER = ThreadPoolExecutor(1, thread_name_prefix="inbox-sensor")

Result = TypeVar("Result")


@dataclass
class Cursor:
    # The inbox as the last tick saw it, and the day on which that state was last looked into.
    stamp: str = ""
    looked_on: str = ""
    # Days are looked at from the latest back. Those from this one on are done.
    done_from: str = date.max.isoformat()
    launched: dict[str, str] = field(default_factory=dict)


@dg.sensor(
    job=settle,
    minimum_interval_seconds=TICK_SECONDS,
    default_status=dg.DefaultSensorStatus.RUNNING if is_switched_on(WATCH_VARIABLE) else dg.DefaultSensorStatus.STOPPED,
)
def settle_changed_files(context: dg.SensorEvaluationContext) -> dg.SensorResult:
    """Settles the days whose inbox files were added, changed or removed, once the inbox has been still for a tick."""
    home = Home.from_environment()
    inbox, cursor = default_inbox(home), Cursor(**json.loads(context.cursor or "{}"))
    ranges: list[Range] = []
    try:
        reason = _look(home, inbox, cursor, ranges)
    except TimeoutError:
        reason = "Still reading the inbox. The next tick goes on from here."
    except FileNotFoundError:
        reason = "A file went away while the inbox was listed."
    except Refusal as refusal:
        reason = str(refusal)
    return dg.SensorResult(
        run_requests=[_run_request(inbox, days) for days in sorted(ranges, key=lambda days: days.first)],
        skip_reason=None if ranges else reason,
        cursor=json.dumps(asdict(cursor)),
    )


def _look(home: Home, inbox: Path, cursor: Cursor, ranges: list[Range]) -> str:
    """Adds to `ranges` and moves `cursor` as it goes, so that both keep what was done before a time-out."""
    deadline = time.monotonic() + BUDGET_SECONDS
    today = operating_day(datetime.now(UTC))
    stamp = _by(deadline, partial(inbox_stamp, home, inbox))
    if stamp != cursor.stamp:
        cursor.stamp, cursor.looked_on, cursor.done_from = stamp, "", date.max.isoformat()
        return "The inbox has changed. Waiting until it is still."
    if cursor.looked_on == today.isoformat():
        return "No file has changed."
    days, schedules_day_ahead = _by(deadline, partial(watched_days, home, inbox, today))
    days = [day for day in days if day.isoformat() < cursor.done_from]
    while days:
        days, latest = days[:-DAYS_AT_ONCE], days[-DAYS_AT_ONCE:]
        work = partial(touched_ranges, home, inbox, latest, schedules_day_ahead, cursor.launched)
        found, cursor.launched = _by(deadline, work)
        ranges += found
        cursor.done_from = latest[0].isoformat()
    cursor.looked_on, cursor.done_from = today.isoformat(), date.max.isoformat()
    return "No published day's files differ, and no new day has all its files."


def _by(deadline: float, work: Callable[[], Result]) -> Result:
    pending = _READER.submit(work)
    try:
        return pending.result(timeout=max(0, deadline - time.monotonic()))
    finally:
        pending.cancel()


def _run_request(inbox: Path, days: Range) -> dg.RunRequest:
    options = {"inbox": str(inbox), **asdict(days.options)}
    return dg.RunRequest(
        run_config={"resources": {"settlement": {"config": options}}}, tags=range_tags(days.first, days.last)
    )


defs = dg.Definitions(sensors=[settle_changed_files])
