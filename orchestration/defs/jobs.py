import dagster as dg

from orchestration.defs.steps import STEPS

settle = dg.define_asset_job(
    "settle",
    selection=STEPS,
    description="Settles a day, or a range of days in one run, and publishes those that pass their checks.",
)
