"""Dagster's launcher for one machine, with the health check that its run monitoring needs."""

import socket

import dagster as dg
import psutil
from dagster._core.launcher import CheckRunHealthResult, WorkerStatus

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
        starts = self._instance.all_logs(run.run_id, of_type=dg.DagsterEventType.RUN_START)
        host = run.tags.get(WAREHOUSE_TAG, socket.gethostname()).partition(":")[0]
        pid = starts[-1].get_dagster_event().pid if starts else None
        if host != socket.gethostname() or (pid and _was_running_at(pid, starts[-1].timestamp)):
            return CheckRunHealthResult(WorkerStatus.RUNNING)
        return CheckRunHealthResult(WorkerStatus.FAILED, "Its process is gone")


def _was_running_at(pid: int, timestamp: float) -> bool:
    """After a restart, another process may have the same number."""
    try:
        process = psutil.Process(pid)
        return process.status() != psutil.STATUS_ZOMBIE and process.create_time() <= timestamp + SLACK_SECONDS
    except psutil.Error as error:
        return isinstance(error, psutil.AccessDenied)
