"""Resettling the days that changed inbox files touch, and finishing backfills that lost a run."""

import json
import time
import uuid
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import dagster as dg

from assets.common.clock import days_between, days_text, operating_day
from assets.common.problems import Refusal
from assets.pipeline.watch import Range, inbox_stamp, is_settled_since, touched_ranges, watched_days
from assets.reports.alerts.events import waiting_days
from assets.store.home import Home
from assets.store.settings import default_inbox
from orchestration.defs.alerts import tell
from orchestration.defs.days import days_in
from orchestration.defs.jobs import settle
from orchestration.defs.launcher import NO_RETRIES
from orchestration.defs.partitions import run_request
from orchestration.defs.retries import MOST_RETRIES, REQUEST_TAG, fate_of, lost_backfill_runs
from orchestration.defs.schedules import is_switched_on
from orchestration.defs.steps import UNATTENDED_TAG

WATCH_VARIABLE = "NYSETTLE_WATCH"
TICK_SECONDS = 30
# Dagster ends a tick after 60 seconds.
BUDGET_SECONDS = 40
DAYS_AT_ONCE = 92
# A request that has no run after this long was lost on its way.
LAUNCHED_WITHIN_SECONDS = 600
MOST_REASONS_SHOWN = 10
# Reading that outlasts a tick goes on here and fills the cache of parsed files for the next one.
_READER = ThreadPoolExecutor(1, thread_name_prefix="inbox-sensor")
ENDINGS = {
    "refused": "refused, as the run's log explains. A change to the files brings another try.",
    "canceled": "the run was canceled. Settle the days by hand.",
    "crashed": f"the run crashed {MOST_RETRIES + 1} times. See its logs, then settle the days by hand.",
}

Result = TypeVar("Result")


@dataclass
class Cursor:
    # The inbox as the last tick saw it, and the day on which that state was last looked into.
    stamp: str = ""
    looked_on: str = ""
    # Days are looked at from the latest back. Those from this one on are done.
    done_from: str = date.max.isoformat()
    launched: dict[str, str] = field(default_factory=dict)
    # The requests whose runs have not ended, by id.
    following: dict[str, dict[str, Any]] = field(default_factory=dict)
    # By day: why it would lose something, or how its last run ended; and since when.
    waiting: dict[str, tuple[str, float]] = field(default_factory=dict)
    unsettled: dict[str, tuple[str, float]] = field(default_factory=dict)


@dg.sensor(
    job=settle,
    minimum_interval_seconds=TICK_SECONDS,
    default_status=dg.DefaultSensorStatus.RUNNING if is_switched_on(WATCH_VARIABLE) else dg.DefaultSensorStatus.STOPPED,
    description="Settles the days whose inbox files were added or changed, once the inbox has been still for a tick. "
    "A day that would lose a file, table, customer or resource, or whose day-ahead schedules stop, waits for a person.",
)
def settle_changed_files(context: dg.SensorEvaluationContext) -> dg.SensorResult:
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
    asked = _follow(context, cursor) if cursor.looked_on else []
    asked += [
        {"first": str(days.first), "last": str(days.last), "options": asdict(days.options), "retries": 0}
        for days in sorted(ranges, key=lambda days: days.first)
    ]
    requests = [_ask(home, inbox, cursor, each) for each in asked]
    standing = _standing(home, cursor)
    if requests and (cursor.waiting or cursor.unsettled):
        context.log.warning(standing)
    if waits := _waits_to_tell(cursor):
        tell(home, context.log, lambda since: waiting_days(home, waits))
    nothing = "No published day's files differ, and no new day has all its files."
    return dg.SensorResult(
        run_requests=requests,
        skip_reason=None if requests else " ".join(filter(None, [reason, standing])) or nothing,
        cursor=json.dumps(asdict(cursor)),
    )


def _look(home: Home, inbox: Path, cursor: Cursor, ranges: list[Range]) -> str | None:
    """Adds to `ranges` and moves `cursor` as it goes, so that both keep what was done before a time-out."""
    deadline = time.monotonic() + BUDGET_SECONDS
    today = operating_day(datetime.now(UTC))
    stamp = _by(deadline, partial(inbox_stamp, home, inbox))
    if stamp != cursor.stamp:
        cursor.stamp, cursor.looked_on, cursor.done_from, cursor.waiting = stamp, "", date.max.isoformat(), {}
        return "The inbox has changed. Waiting until it is still."
    if cursor.looked_on == today.isoformat():
        return "No file has changed."
    days, schedules_day_ahead = _by(deadline, partial(watched_days, home, inbox, today))
    days = [day for day in days if day.isoformat() < cursor.done_from]
    while days:
        days, latest = days[:-DAYS_AT_ONCE], days[-DAYS_AT_ONCE:]
        waiting: dict[date, str] = {}
        work = partial(touched_ranges, home, inbox, latest, schedules_day_ahead, cursor.launched, waiting)
        found, cursor.launched = _by(deadline, work)
        ranges += found
        cursor.waiting |= {str(day): (why, time.time()) for day, why in waiting.items()}
        cursor.done_from = latest[0].isoformat()
    cursor.looked_on, cursor.done_from = today.isoformat(), date.max.isoformat()
    return None


def _by(deadline: float, work: Callable[[], Result]) -> Result:
    pending = _READER.submit(work)
    try:
        return pending.result(timeout=max(0, deadline - time.monotonic()))
    finally:
        pending.cancel()


def _days_of(asked: dict[str, Any]) -> list[date]:
    return days_between(date.fromisoformat(asked["first"]), date.fromisoformat(asked["last"]))


def _ask(home: Home, inbox: Path, cursor: Cursor, asked: dict[str, Any]) -> dg.RunRequest:
    request_id, days = uuid.uuid4().hex, _days_of(asked)
    cursor.following[request_id] = asked | {"at": time.time()}
    for day in days:
        cursor.unsettled.pop(str(day), None)
    tags = {REQUEST_TAG: request_id, UNATTENDED_TAG: "true", **NO_RETRIES}  # The sensor counts its own retries.
    return run_request(home, days[0], days[-1], {"inbox": str(inbox), **asked["options"]}, tags)


def _follow(context: dg.SensorEvaluationContext, cursor: Cursor) -> list[dict[str, Any]]:
    """Notes how the runs have ended, and gives the requests to make again."""
    try:
        instance = context.instance
    except dg.DagsterInvariantViolationError:  # A tick that is only being tried out has no record of runs.
        return []
    again = []
    for request_id, asked in list(cursor.following.items()):
        fate = fate_of(instance, request_id)
        if fate == "unseen" and time.time() > asked["at"] + LAUNCHED_WITHIN_SECONDS:
            fate = "crashed"
        if fate in ("unseen", "running"):
            continue
        del cursor.following[request_id]
        if fate == "crashed" and asked["retries"] < MOST_RETRIES:
            again.append(asked | {"retries": asked["retries"] + 1})
        elif fate != "done":
            cursor.unsettled |= {str(day): (ENDINGS[fate], asked["at"]) for day in _days_of(asked)}
    return again


def _waits_to_tell(cursor: Cursor) -> dict[date, str]:
    """A refusal and a crash are events by themselves."""
    canceled = {day: note for day, note in cursor.unsettled.items() if note[0] == ENDINGS["canceled"]}
    return {date.fromisoformat(day): why for day, (why, _) in (canceled | cursor.waiting).items()}


def _standing(home: Home, cursor: Cursor) -> str:
    """What is still not settled, and why. Any later run that settles a day ends its wait."""
    by_reason = defaultdict(list)
    for notes in (cursor.waiting, cursor.unsettled):
        for day, (why, since) in list(notes.items()):
            if is_settled_since(home, date.fromisoformat(day), datetime.fromtimestamp(since, UTC)):
                del notes[day]
            else:
                by_reason[why].append(date.fromisoformat(day))
    texts = [
        f"Waiting on {days_text(days)}: {why}" for why, days in sorted(by_reason.items(), key=lambda pair: pair[1])
    ]
    if len(texts) > MOST_REASONS_SHOWN:
        texts[MOST_REASONS_SHOWN:] = [f"Other days wait for {len(texts) - MOST_REASONS_SHOWN} more reasons."]
    if running := [day for asked in cursor.following.values() for day in _days_of(asked)]:
        texts.append(f"A run is under way for {days_text(running)}.")
    return " ".join(texts)


@dg.sensor(
    job=settle,
    minimum_interval_seconds=60,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Launches again a backfill's run that died with its worker, if Dagster closed the backfill first.",
)
def finish_backfills(context: dg.SensorEvaluationContext) -> dg.SensorResult:
    home = Home.from_environment()
    # Dagster launches each run key once, and retries the new run itself, as that is in no backfill.
    requests = [
        run_request(home, days[0], days[-1], options, {"nysettle/retry_of": run.run_id}, run_key=run.run_id)
        for run in lost_backfill_runs(context.instance)
        for days, options in [(days_in(run.tags), _options_of(run))]
    ]
    return dg.SensorResult(requests, skip_reason=None if requests else "No backfill has lost a run.")


def _options_of(run: dg.DagsterRun) -> dict[str, Any]:
    config: Any = run.run_config
    return config.get("resources", {}).get("settlement", {}).get("config", {})


defs = dg.Definitions(sensors=[settle_changed_files, finish_backfills])
