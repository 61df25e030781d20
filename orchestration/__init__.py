"""Dagster definitions and the command line."""

import os
import warnings

# Settlement data is confidential, whatever instance these definitions are loaded into.
os.environ.setdefault("DAGSTER_DISABLE_TELEMETRY", "1")
warnings.filterwarnings("ignore", message=".* is currently in (beta|preview)")
