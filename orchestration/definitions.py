"""What the Dagster UI and daemon load."""

import dagster as dg

from orchestration.defs import net_benefits, sensors, statements
from orchestration.defs.jobs import settle
from orchestration.defs.lineage import all_specs
from orchestration.defs.resources import Settlement
from orchestration.defs.schedules import settle_yesterday
from orchestration.defs.steps import STEPS

_step_keys = {step.key for step in STEPS}

defs = dg.Definitions.merge(
    dg.Definitions(
        assets=[*STEPS, *(spec for key, spec in all_specs().items() if key not in _step_keys)],
        jobs=[settle],
        schedules=[settle_yesterday],
        resources={"settlement": Settlement()},
        # The steps share one open warehouse.
        executor=dg.in_process_executor,
    ),
    net_benefits.defs,
    sensors.defs,
    statements.defs,
)
