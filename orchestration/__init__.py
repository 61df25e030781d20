"""Dagster definitions and the command line."""

import gc
import os
import warnings

try:
    from assets.common.old_names import keep_old_names
    from assets.common.tuning import tune_process
except ModuleNotFoundError:
    import nysettle  # noqa: F401  It says whose `assets` hides ours.

    raise

keep_old_names()
tune_process()
# Settlement data is confidential, whatever instance these definitions are loaded into.
os.environ.setdefault("DAGSTER_DISABLE_TELEMETRY", "1")
warnings.filterwarnings("ignore", message=".* is currently in (beta|preview)")
# Dagster and dbt make a million lasting objects, which Python would otherwise search after every 700 new ones.
gc.set_threshold(1_000_000, 50, 50)
