"""Which months' statements the ledger has moved on from."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime

import dagster as dg

from assets.common.clock import days_text, month_end
from assets.pipeline.outcome import DayOutcome
from assets.store.home import Home
from assets.store.ledger.versions import latest_versions, published_days

STATEMENTS = dg.AssetKey("statements")
MATCH_THE_LEDGER = dg.AssetCheckSpec(
    "match_the_ledger", asset=STATEMENTS, description="No day has had a new version since its month was written."
)
READ_AT = "ledger_read_at"


def newer_days(instance: dg.DagsterInstance, home: Home, month: date) -> dict[date, int]:
    """The days, with their versions, that were published after Dagster wrote the month. None if it never did."""
    written = instance.fetch_materializations(dg.AssetRecordsFilter(STATEMENTS, asset_partitions=[str(month)]), 1)
    if not written.records or not (event := written.records[0].asset_materialization):
        return {}
    noted = event.metadata.get(READ_AT)
    read_at = noted.value if isinstance(noted, dg.TimestampMetadataValue) else written.records[0].timestamp
    return {
        version.day: version.number
        for version in latest_versions(home, published_days(home, month, month_end(month)))
        if datetime.fromisoformat(version.manifest["published_at"]).timestamp() > read_at
    }


def written_months(instance: dg.DagsterInstance) -> list[date]:
    return sorted(map(date.fromisoformat, instance.get_materialized_partitions(STATEMENTS)))


def check_of(instance: dg.DagsterInstance, home: Home, months: Iterable[date]) -> dg.AssetCheckEvaluation:
    days = [day for month in months for day in newer_days(instance, home, month)]
    return dg.AssetCheckEvaluation(
        asset_key=STATEMENTS,
        check_name=MATCH_THE_LEDGER.name,
        passed=not days,
        severity=dg.AssetCheckSeverity.WARN,
        description=f"The statements lack the latest version of {days_text(days)}." if days else None,
    )


def outdated_statements(
    instance: dg.DagsterInstance, home: Home, outcomes: list[DayOutcome]
) -> Iterator[dg.AssetCheckEvaluation]:
    months = {each.day.replace(day=1) for each in outcomes if each.status == "published"}
    if months.intersection(written := written_months(instance)):
        yield check_of(instance, home, written)
