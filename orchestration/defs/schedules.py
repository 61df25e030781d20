import os

import dagster as dg

from assets.common.clock import DAY, MARKET_TIME_ZONE
from orchestration.defs.jobs import settle

FETCH_VARIABLE = "NYSETTLE_FETCH"
ESTIMATE_VARIABLE = "NYSETTLE_ESTIMATE"


def is_switched_on(variable: str) -> bool:
    return os.environ.get(variable, "").lower() in ("1", "true", "yes", "on")


@dg.schedule(job=settle, cron_schedule="0 7 * * *", execution_timezone=MARKET_TIME_ZONE)
def settle_yesterday(context: dg.ScheduleEvaluationContext) -> dg.RunRequest:
    """Settles yesterday at 07:00 Eastern. $NYSETTLE_FETCH and $NYSETTLE_ESTIMATE switch those options on."""
    day = (context.scheduled_execution_time.date() - DAY).isoformat()
    options = {"fetch": is_switched_on(FETCH_VARIABLE), "estimate": is_switched_on(ESTIMATE_VARIABLE)}
    return dg.RunRequest(day, {"resources": {"settlement": {"config": options}}}, partition_key=day)
