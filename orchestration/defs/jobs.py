import dagster as dg

from orchestration.defs.assets import tables_and_ledger

settle = dg.define_asset_job(
    "settle",
    selection=[tables_and_ledger],
    description="Settles a day, or a range of days in one run, and publishes those that pass their checks.",
    # A warehouse does not outlast its run, so a retry has nothing to go on from.
    tags={"dagster/retry_strategy": "ALL_STEPS"},
)
