"""How a Dagster run says which days it is for."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime

import dagster as dg

from assets.common.clock import MARKET_TIME_ZONE, days_between, operating_day

MARKET_OPENED = "1999-11-18"
PARTITION_TAG = "dagster/partition"
RANGE_START_TAG = "dagster/asset_partition_range_start"
RANGE_END_TAG = "dagster/asset_partition_range_end"


class _Shown(dg.TimeWindowPartitionsDefinition):
    """The bounds only keep years of empty partitions out of the UI. A run may still be for one beyond them."""

    def _since_the_market_opened(self) -> dg.TimeWindowPartitionsDefinition:
        return dg.TimeWindowPartitionsDefinition(
            start=date.fromisoformat(MARKET_OPENED).replace(day=1).isoformat(),
            fmt=self.fmt,
            timezone=self.timezone,
            cron_schedule=self.cron_schedule,
            end_offset=max(self.end_offset, 0),
        )

    def validate_partition_key(self, partition_key: str, context: object) -> None:
        self._since_the_market_opened().validate_partition_key(partition_key, context)  # type: ignore[arg-type]

    def get_partition_keys_in_range(self, partition_key_range: dg.PartitionKeyRange) -> Sequence[str]:
        return self._since_the_market_opened().get_partition_keys_in_range(partition_key_range)


def days_from(first: date, last: date = date.max) -> dg.TimeWindowPartitionsDefinition:
    # As an offset from yesterday, since the UI's plots pay no heed to an `end`.
    offset = min((last - operating_day(datetime.now(UTC))).days + 1, 0)
    return _Shown(
        start=first.isoformat(), fmt="%Y-%m-%d", timezone=MARKET_TIME_ZONE, cron_schedule="0 0 * * *", end_offset=offset
    )


def months_from(first: date, ahead: int) -> dg.TimeWindowPartitionsDefinition:
    """`ahead` is 1 to reach this month, and 2 to reach the next."""
    start = first.replace(day=1).isoformat()
    return _Shown(start=start, fmt="%Y-%m-%d", timezone=MARKET_TIME_ZONE, cron_schedule="0 0 1 * *", end_offset=ahead)


def range_tags(first: date, last: date) -> dict[str, str]:
    """What makes one run settle a range of days."""
    if first == last:
        return {PARTITION_TAG: first.isoformat()}
    return {RANGE_START_TAG: first.isoformat(), RANGE_END_TAG: last.isoformat()}


def days_in(tags: Mapping[str, str]) -> list[date]:
    """Empty for a run that has no partition."""
    ends = [tags.get(PARTITION_TAG) or tags.get(name) for name in (RANGE_START_TAG, RANGE_END_TAG)]
    return days_between(*(date.fromisoformat(end) for end in ends if end)) if all(ends) else []


def days_of(context: dg.OpExecutionContext | dg.AssetExecutionContext) -> list[date]:
    return days_in(context.run.tags)
