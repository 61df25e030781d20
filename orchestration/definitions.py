"""What the Dagster UI and daemon load."""

import dagster as dg

from orchestration.defs import alerts, clearing, net_benefits, sensors, statements
from orchestration.defs.assets import folders, tables_and_ledger
from orchestration.defs.jobs import settle
from orchestration.defs.resources import Settlement
from orchestration.defs.schedules import settle_yesterday

defs = dg.Definitions.merge(
    dg.Definitions(
        assets=[*folders, tables_and_ledger],
        jobs=[settle],
        schedules=[settle_yesterday],
        resources={"settlement": Settlement()},
        # Another process for a run's one step would only have to load all this again.
        executor=dg.in_process_executor,
    ),
    alerts.defs,
    clearing.defs,
    net_benefits.defs,
    sensors.defs,
    statements.defs,
)
