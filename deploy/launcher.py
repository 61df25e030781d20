"""Dagster's Celery run launcher, with a health check that also notices the loss of a whole worker."""

import dagster as dg
from dagster._core.launcher import CheckRunHealthResult, WorkerStatus
from dagster_celery.launcher import CeleryRunLauncher
from dagster_celery.tags import DAGSTER_CELERY_TASK_ID_TAG

ANSWER_WITHIN_SECONDS = 10


class WatchfulCeleryRunLauncher(CeleryRunLauncher):
    """Only a task's own worker reports its end, so a dead worker's task would count as running for ever.

    To give up on a worker that is merely slow does no harm: two runs of a day add one version at most.
    """

    def check_run_worker_health(self, run: dg.DagsterRun) -> CheckRunHealthResult:
        health = super().check_run_worker_health(run)
        task_id = run.tags[DAGSTER_CELERY_TASK_ID_TAG]
        worker = self.celery.AsyncResult(task_id).worker if health.status == WorkerStatus.RUNNING else None
        if worker is None:
            return health
        answers = self.celery.control.inspect([worker], timeout=ANSWER_WITHIN_SECONDS).query_task(task_id)
        if task_id in (answers or {}).get(worker, {}):
            return health
        return CheckRunHealthResult(WorkerStatus.FAILED, f"{worker} does not answer, or no longer has this run.")
