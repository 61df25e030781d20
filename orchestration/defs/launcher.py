"""Dagster's launcher for one machine, with the health check that its run monitoring needs."""

import socket
from pathlib import Path

import dagster as dg
import psutil
from dagster._core.launcher import CheckRunHealthResult, WorkerStatus
from filelock import FileLock, Timeout

from assets.store.home import Home

# On a run that the command line or the Python API does in its own process: the host, a colon, the work folder.
WAREHOUSE_TAG = "nysettle/command_line"
NO_RETRIES = {"dagster/max_retries": "0"}
# The system knows only roughly when a process began.
SLACK_SECONDS = 5


class LocalRunLauncher(dg.DefaultRunLauncher):
    """Dagster's own would count a run that died with its host as running for ever, and it would block the queue."""

    @property
    def supports_check_run_worker_health(self) -> bool:
        return True

    def check_run_worker_health(self, run: dg.DagsterRun) -> CheckRunHealthResult:
        if is_in_process(run):
            is_alive = holds_its_lock(self._instance, run)
        else:
            starts = self._instance.all_logs(run.run_id, of_type=dg.DagsterEventType.RUN_START)
            pid = starts[-1].get_dagster_event().pid if starts else None
            is_alive = pid is not None and _was_running_at(pid, starts[-1].timestamp)
        if is_alive:
            return CheckRunHealthResult(WorkerStatus.RUNNING)
        return CheckRunHealthResult(WorkerStatus.FAILED, "Its process is gone")


def where_it_runs(home: Home) -> str:
    return f"{socket.gethostname()}:{home.work}"


def is_in_process(run: dg.DagsterRun) -> bool:
    """The UI can copy a run's tags to one that it launches."""
    return WAREHOUSE_TAG in run.tags and run.remote_job_origin is None


def run_lock(instance: dg.DagsterInstance, run_id: str) -> Path:
    """A run in its caller's process holds this. Unlike a host's name and a process's number, it ends with the run."""
    return Path(instance.root_directory, "running", f"{run_id}.lock")


def holds_its_lock(instance: dg.DagsterInstance, run: dg.DagsterRun) -> bool:
    lock = run_lock(instance, run.run_id)
    try:
        with FileLock(lock, timeout=0):
            pass
    except Timeout:
        return True
    lock.unlink(missing_ok=True)
    return False


def _was_running_at(pid: int, timestamp: float) -> bool:
    """After a restart, another process may have the same number."""
    try:
        process = psutil.Process(pid)
        return process.status() != psutil.STATUS_ZOMBIE and process.create_time() <= timestamp + SLACK_SECONDS
    except psutil.Error as error:
        return isinstance(error, psutil.AccessDenied)
