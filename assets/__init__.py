"""Reading, settling and reporting, as plain functions that need no Dagster."""
