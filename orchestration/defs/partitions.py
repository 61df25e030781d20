from datetime import date

import dagster as dg

from assets.common.clock import MARKET_TIME_ZONE, days_between

MARKET_OPENED = "1999-11-18"
RANGE_START_TAG = "dagster/asset_partition_range_start"
RANGE_END_TAG = "dagster/asset_partition_range_end"

daily = dg.DailyPartitionsDefinition(start_date=MARKET_OPENED, timezone=MARKET_TIME_ZONE)
monthly = dg.MonthlyPartitionsDefinition(start_date="1999-11-01", timezone=MARKET_TIME_ZONE, end_offset=1)


def days_of(context: dg.AssetExecutionContext) -> list[date]:
    keys = context.partition_key_range
    return days_between(date.fromisoformat(keys.start), date.fromisoformat(keys.end))


def range_tags(first: date, last: date) -> dict[str, str]:
    """What makes one run settle a range of days."""
    if first == last:
        return {"dagster/partition": first.isoformat()}
    return {RANGE_START_TAG: first.isoformat(), RANGE_END_TAG: last.isoformat()}
