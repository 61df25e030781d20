# The Dagster instance of a cluster. The UI, the daemon and every worker need it in their $DAGSTER_HOME.
telemetry:
  enabled: false
nux:
  enabled: false

storage:
  postgres:
    postgres_url:
      env: NYSETTLE_POSTGRES_URL

run_launcher:
  module: deploy.launcher
  class: WatchfulCeleryRunLauncher
  config:
    broker:
      env: NYSETTLE_REDIS_URL
    backend:
      env: NYSETTLE_REDIS_URL

run_coordinator:
  module: dagster.core.run_coordinator
  class: QueuedRunCoordinator
  config:
    # One for each worker. Further runs wait in Dagster's queue, where no time limit applies.
    max_concurrent_runs:
      env: NYSETTLE_WORKERS
    dequeue_interval_seconds: 1

run_monitoring:
  enabled: true
  poll_interval_seconds: 5
  # Also how long it takes to notice a worker that died before its run's first step.
  start_timeout_seconds: 900
  # A run's warehouse is lost with its worker, so there is nothing to resume. It is retried instead.
  max_resume_run_attempts: 0

run_retries:
  enabled: true
  max_retries: 3
  # A day refused for its inputs would only be refused again.
  retry_on_asset_or_op_failure: false

# A worker's disk is out of the UI's sight. Progress and problems are in each run's event log.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
