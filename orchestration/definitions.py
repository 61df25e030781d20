"""What the Dagster UI and daemon load."""

import importlib
import pkgutil

import dagster as dg

from orchestration import additions
from orchestration.jobs import settle
from orchestration.lineage import all_specs
from orchestration.resources import Settlement
from orchestration.schedules import settle_yesterday
from orchestration.steps import STEPS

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
    *(
        importlib.import_module(f"{additions.__name__}.{module.name}").defs
        for module in pkgutil.iter_modules(additions.__path__)
    ),
)
