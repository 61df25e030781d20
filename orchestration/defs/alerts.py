"""Telling someone from a tick: the sensor that does nothing else, and what the schedule and other sensors call."""

import logging
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import partial

import dagster as dg

from assets.common.clock import days_text
from assets.common.problems import Refusal
from assets.reports.alerts.events import Event, died
from assets.reports.alerts.rounds import TICK, Source, send_due
from assets.reports.alerts.settings import NOT_SET, NOTIFY_VARIABLE
from assets.reports.wording import counted
from assets.store.attempts import DeadRun
from assets.store.home import Home
from orchestration.defs.backfills import REFUSED_TAG
from orchestration.defs.days import days_in
from orchestration.defs.failures import Refused
from orchestration.defs.launcher import is_in_process


def tell(home: Home, log: logging.Logger, *also: Source, now: datetime | None = None) -> str:
    """Sends what is due, and says what came of it. It never fails the tick."""
    try:
        result = send_due(home, TICK, also, now)
    except Exception as error:
        cause = str(error) if isinstance(error, Refusal | OSError) else f"It failed with {type(error).__name__}."
        log.warning(said := f"No alert was sent. {cause}")
        return said
    for failure in result.failures:
        log.warning(failure)
    sent = [f"Sent {counted(len(result.sent), 'message')}."] * bool(result.sent)
    return " ".join(sent + result.failures) or ("There is nothing new to tell." if result.addresses else NOT_SET)


@dg.sensor(
    minimum_interval_seconds=60,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description=f"Tells the addresses in ${NOTIFY_VARIABLE}, once, of a day that is refused or still missing, a run "
    "that died, a large true-up, or a dispute's deadline that is near. It does nothing where that is not set.",
)
def send_alerts(context: dg.SensorEvaluationContext) -> dg.SkipReason:
    return dg.SkipReason(tell(Home.from_environment(), context.log, partial(_dead_runs, context)))


def _dead_runs(context: dg.SensorEvaluationContext, since: datetime) -> Iterator[Event]:
    """Those that failed for anything but their inputs. `nysettle run` keeps a note of its own."""
    try:
        instance = context.instance
    except dg.DagsterInvariantViolationError:  # A tick that is only being tried out has no record of runs.
        return
    for record in instance.get_run_records(dg.RunsFilter(statuses=[dg.DagsterRunStatus.FAILURE], updated_after=since)):
        run = record.dagster_run
        if REFUSED_TAG in run.tags or (is_in_process(run) and run.job_name == "settle"):
            continue
        failures = instance.all_logs(run.run_id, of_type=dg.DagsterEventType.STEP_FAILURE)
        errors = [each.get_dagster_event().step_failure_data.error for each in failures]
        # Only the error's type is told. Its text may hold anything, such as a database's password.
        names = [(error.cause or error).cls_name for error in errors if error]
        if Refused.__name__ not in names:
            cause = f"It failed with {names[0]}." if names else "Its process was killed, or never started."
            at = datetime.fromtimestamp(record.end_time or record.update_timestamp.timestamp(), UTC)
            yield died(DeadRun(run.run_id, _work_of(run), at, cause))


def _work_of(run: dg.DagsterRun) -> str:
    try:
        return days_text(days_in(run.tags)) or run.job_name
    except ValueError:  # Another job's partitions need not be days.
        return run.job_name


defs = dg.Definitions(sensors=[send_alerts])
