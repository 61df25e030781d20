"""Each month's statements, from the ledger."""

import time
from datetime import date

import dagster as dg

from assets.common.clock import days_between, month_end
from assets.reports.not_computed import not_computed_lines
from assets.reports.statement.write import write_statements
from assets.reports.wording import days_text
from assets.store.home import Home
from orchestration.defs.failures import showing_refusals
from orchestration.defs.lineage import LEDGER
from orchestration.defs.outdated import MATCH_THE_LEDGER, READ_AT, check_of, newer_days, written_months
from orchestration.defs.partitions import monthly


@dg.asset(
    deps=[LEDGER],
    partitions_def=monthly,
    group_name="reports",
    kinds={"python", "excel"},
    check_specs=[MATCH_THE_LEDGER],
)
def statements(context: dg.AssetExecutionContext) -> dg.MaterializeResult:
    """A page and a workbook for each customer, from the latest version of the month's published days."""
    home, first, read_at = Home.from_environment(), date.fromisoformat(context.partition_key), time.time()
    days = days_between(first, month_end(first))
    with showing_refusals():
        written, unpublished = write_statements(home, days)
    if unpublished:
        context.log.warning("Not published, so not included: %s.", days_text(unpublished))
    left_out = not_computed_lines(each for one in written for each in one.not_computed)
    amount_usd = sum(one.amount_usd for one in written)
    others = check_of(context.instance, home, set(written_months(context.instance)) - {first})
    return dg.MaterializeResult(
        check_results=[
            dg.AssetCheckResult(passed=others.passed, severity=others.severity, description=others.description)
        ],
        metadata={
            "days": days_text(sorted(set(days) - set(unpublished))),
            "customers": len(written),
            "amount_usd": f"{amount_usd:,.2f}",
            "plotted_usd": float(amount_usd),
            "assumed_usd": f"{sum(one.assumed_usd for one in written):,.2f}",
            "not_computed": "\n".join(left_out) or "nothing",
            "unpublished_days": len(unpublished),
            "pages": "\n".join(str(one.page) for one in written),
            READ_AT: dg.MetadataValue.timestamp(read_at),
        },
    )


job = dg.define_asset_job("write_statements", [statements], description="Writes a month's statements.")


@dg.sensor(
    job=job,
    minimum_interval_seconds=60,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Writes a month's statements again when one of its days gets a new version. "
    "It leaves alone the months that Dagster has never written.",
)
def refresh_statements(context: dg.SensorEvaluationContext) -> dg.SensorResult:
    home = Home.from_environment()
    # Dagster launches each run key once, so a month that cannot be written is not tried for ever.
    requests = [
        dg.RunRequest(f"{month} {sorted((day.day, number) for day, number in newer.items())}", partition_key=str(month))
        for month in written_months(context.instance)
        if (newer := newer_days(context.instance, home, month))
    ]
    return dg.SensorResult(requests, skip_reason=None if requests else "Every written month matches the ledger.")


defs = dg.Definitions(assets=[statements], jobs=[job], sensors=[refresh_statements])
