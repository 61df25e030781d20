"""Dagster definitions and the command line."""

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
