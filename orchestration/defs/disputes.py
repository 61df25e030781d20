"""The ISO's statements in the inbox, held against the ledger."""

import json
from dataclasses import asdict, dataclass
from datetime import UTC, datetime

import dagster as dg

from assets.common.clock import operating_day
from assets.common.problems import Refusal
from assets.reports.disputes.inbox.folder import digest, open_folder
from assets.reports.disputes.inbox.outcomes import UNSAVED, reason_to_try
from assets.reports.disputes.inbox.rounds import reconcile_folder
from assets.store.home import Home
from assets.store.ledger.disputes import disputes as all_disputes
from assets.store.settings import default_inbox
from orchestration.defs.dispute_checks import DISPUTES, NONE_IS_OPEN, STATEMENTS_ARE_SAVED, checks_of, files_table
from orchestration.defs.failures import showing_refusals
from orchestration.defs.lineage import INBOX, LEDGER

STAMP_TAG = "nysettle/statements"


@dg.asset(
    key=DISPUTES,
    deps=[LEDGER, INBOX],
    group_name="reports",
    kinds={"python"},
    check_specs=[NONE_IS_OPEN, STATEMENTS_ARE_SAVED],
)
def disputes(context: dg.AssetExecutionContext) -> dg.MaterializeResult:
    """Reconciles and saves each new file under the inbox's `statements/`, which opens disputes and moves them."""
    home = Home.from_environment()
    with showing_refusals():
        folder = open_folder(home, default_inbox(home))
        # A run may stand in the queue for long, and a file that is half copied would read as a short statement.
        if not (is_still := context.run.tags.get(STAMP_TAG, folder.stamp) == folder.stamp):
            context.log.info("The statements have changed since the sensor saw them. It will ask for another run.")
        outcomes = reconcile_folder(home, folder) if is_still else []
        found, checks = all_disputes(home), checks_of(home, folder, operating_day(datetime.now(UTC)))
    news = [each for each in outcomes if each.status != "saved before"]
    for each in news:
        log = context.log.warning if each.status in UNSAVED or each.warnings else context.log.info
        log(" ".join([f"{each.file}: {each.status}.", each.detail, *each.warnings]))
    open_usd = sum(each.open_usd for each in found)
    return dg.MaterializeResult(
        check_results=[
            dg.AssetCheckResult(
                passed=each.passed,
                check_name=each.check_name,
                metadata=each.metadata,
                severity=each.severity,
                description=each.description,
            )
            for each in checks
        ],
        metadata={
            "open_disputes": sum(each.is_open for each in found),
            "open_usd": f"{open_usd:,.2f}",
            "plotted_usd": float(open_usd),
            "recovered_usd": f"{sum(each.recovered_usd for each in found):,.2f}",
            **({"files": files_table(news)} if news else {}),
        },
    )


job = dg.define_asset_job(
    "reconcile_statements", [disputes], description="Reconciles and saves the new statements in the inbox."
)


@dataclass
class Cursor:
    # The files as the last tick saw them, why the last run was asked for, and what the checks last said.
    stamp: str = ""
    asked: str | None = None
    checks: str = ""


@dg.sensor(
    job=job,
    minimum_interval_seconds=30,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Reconciles the files under the inbox's statements/ when they appear or change, or when the days that "
    "one waits for are published. It also keeps the checks on disputes current.",
)
def reconcile_new_statements(context: dg.SensorEvaluationContext) -> dg.SensorResult:
    home, today = Home.from_environment(), operating_day(datetime.now(UTC))
    last = Cursor(**json.loads(context.cursor or "{}"))
    try:
        folder = open_folder(home, default_inbox(home))
        reason, checks = reason_to_try(home, folder, today), checks_of(home, folder, today)
    except (Refusal, OSError) as cause:
        return dg.SensorResult(skip_reason=str(cause))
    is_still = folder.stamp == last.stamp
    # With the day, so that a run which died is asked for again tomorrow, and not at every tick.
    now = Cursor(folder.stamp, f"{reason} {today}" if reason and is_still else None, digest(repr(checks)))
    requests = [dg.RunRequest(tags={STAMP_TAG: folder.stamp})] if now.asked not in (None, last.asked) else []
    idle = "No statement is new, and none that is unsaved has cause for another try."
    waits = "A run has been asked for." if is_still else "The statements have changed. Waiting until they are still."
    return dg.SensorResult(
        requests,
        skip_reason=None if requests else waits if reason else idle,
        cursor=json.dumps(asdict(now)),
        asset_events=checks if now.checks != last.checks else [],
    )


defs = dg.Definitions(assets=[disputes], jobs=[job], sensors=[reconcile_new_statements])
