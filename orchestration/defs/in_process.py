"""Running a job inside the caller's process, and telling whether such a run is still alive."""

import signal
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any
from unittest.mock import patch

import dagster as dg
from dagster._utils import interrupts
from filelock import FileLock

from assets.common.failures import NOTHING_IS_LOST, causes, mentions
from assets.common.guest import keeping_signal_handlers, one_at_a_time
from assets.common.problems import Refusal
from assets.store.home import Home
from orchestration.defs.failures import Refused
from orchestration.defs.instance import naming_history_faults, open_instance, reading_migrations_once
from orchestration.defs.launcher import (
    NO_RETRIES,
    WAREHOUSE_TAG,
    holds_its_lock,
    is_in_process,
    run_lock,
    where_it_runs,
)

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
UNFINISHED = [dg.DagsterRunStatus.NOT_STARTED, dg.DagsterRunStatus.STARTING, dg.DagsterRunStatus.STARTED]


def execute(home: Home, job: dg.JobDefinition, config: dict[str, Any], tags: dict[str, str]) -> None:
    """The run is kept in the home's history."""
    run_id, tags = str(uuid.uuid4()), tags | {WAREHOUSE_TAG: where_it_runs(home)} | NO_RETRIES
    with (
        one_at_a_time(),
        _leaving_signals(),
        _raising_first_causes(),
        naming_history_faults(home),
        reading_migrations_once(),
        open_instance(home) as instance,
        _alive(run_lock(instance, run_id)),
    ):
        _close_killed_runs(instance)
        job.execute_in_process(QUIET | config, instance=instance, tags=tags, run_id=run_id)


@contextmanager
def _alive(lock: Path) -> Iterator[None]:
    try:
        with FileLock(lock):
            yield
    finally:
        with suppress(OSError):
            lock.unlink()


def _close_killed_runs(instance: dg.DagsterInstance) -> None:
    for run in instance.get_runs(dg.RunsFilter(statuses=UNFINISHED)):
        is_gone = is_in_process(run) and not holds_its_lock(instance, run)
        # It may have ended by itself since it was listed.
        if is_gone and (latest := instance.get_run_by_id(run.run_id)) and not latest.is_finished:
            instance.report_run_failed(run, f"Its process was killed. {NOTHING_IS_LOST}")


@contextmanager
def _leaving_signals() -> Iterator[None]:
    """Dagster answers SIGTERM as it does Ctrl-C, and for ever after. A program with an answer of its own keeps it."""
    has_own = signal.getsignal(signal.SIGTERM) != signal.SIG_DFL
    with keeping_signal_handlers(), patch.object(interrupts, "setup_interrupt_handlers") if has_own else nullcontext():
        yield


@contextmanager
def _raising_first_causes() -> Iterator[None]:
    """Dagster, dbt and DuckDB each turn Ctrl-C into an error of their own, and a step wraps a refusal."""
    try:
        yield
    except BaseException as error:
        is_dagsters = any(isinstance(cause, dg.DagsterExecutionInterruptedError) for cause in causes(error))
        if is_dagsters or mentions(error, "Query interrupted"):
            raise KeyboardInterrupt from error
        if isinstance(error, Refused) and isinstance(refusal := error.__cause__, Refusal):
            raise refusal from refusal.__cause__
        raise
