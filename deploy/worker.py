"""A worker: `celery --app deploy.worker worker --hostname NAME`, with a $NYSETTLE_WORK_DIR of its own."""

import os

from dagster_celery.make_app import make_app
from dagster_celery.tasks import create_execute_job_task

SETTINGS = {
    # A warehouse has one writer.
    "worker_concurrency": 1,
    # A busy worker must leave the next run to an idle one.
    "worker_disable_prefetch": True,
    "worker_prefetch_multiplier": 1,
    # A new process for each run gives all its memory back.
    "worker_max_tasks_per_child": 1,
    "worker_proc_alive_timeout": 60,
    "worker_redirect_stdouts": False,
    # Names the worker in a task's state, for the launcher's health check.
    "result_extended": True,
    # The launcher takes a forgotten task for a lost run.
    "result_expires": 30 * 24 * 3600,
    "broker_connection_retry_on_startup": True,
}

_redis = os.environ["NYSETTLE_REDIS_URL"]
app = make_app({"broker": _redis, "backend": _redis, "config_source": SETTINGS})
create_execute_job_task(app)
