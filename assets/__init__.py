"""Reading, settling and reporting, as plain functions that need no Dagster."""

from assets.common.old_names import keep_old_names

keep_old_names()
