"""Running the rules and checks on a loaded warehouse."""

from contextlib import suppress

from assets.common.guest import keeping_root_logger

# dbt imports this for its telemetry, which is off. On import it would make every logger of the program print.
with keeping_root_logger(), suppress(ImportError):
    import snowplow_tracker  # noqa: F401
