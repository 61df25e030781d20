"""Which earlier days a day reads, as follows from each `Dataset`. `own_tables` are those that the day has."""

from collections.abc import Collection
from datetime import date

from assets.common.clock import DAY, month_end
from assets.common.extensions import per_extensions
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset

# Before a table's name, for the raw table that holds its rows of other days.
EARLIER, MONTH = "earlier_", "month_"


def tables_of_day_before(own_tables: Collection[str]) -> frozenset[str]:
    reads = [each.reads_day_before for each in _declared(own_tables) if each.reads_day_before]
    return frozenset(name for read in reads if read.only_with in (None, *own_tables) for name in read.tables)


@per_extensions
def history_readers(table: str) -> list[Dataset]:
    return [each for each in all_datasets().values() if each.reads_history and table in each.reads_history.tables]


def lookback_days(table: str, own_tables: Collection[str]) -> int:
    readers = [each for each in history_readers(table) if each.name in own_tables]
    return max(each.lookback_days for each in (all_datasets()[table], *readers))


def longest_lookback_days() -> int:
    return max(each.lookback_days for each in all_datasets().values())


def tables_read_by_month() -> list[str]:
    return list(dict.fromkeys(name for each in all_datasets().values() for name in each.reads_month_of))


def copies() -> dict[str, str]:
    """Each raw table of other days' rows, with the input table that they are from."""
    earlier = {EARLIER + name: name for name in all_datasets() if history_readers(name)}
    return earlier | {MONTH + name: name for name in tables_read_by_month()}


def first_day_read(table: str, day: date, own_tables: Collection[str]) -> date:
    """Told from the names of the day's inputs alone, as a manifest has them."""
    is_monthly = any(each.needs_whole_month or table in each.reads_month_of for each in _declared(own_tables))
    first = day.replace(day=1) if is_monthly and day == month_end(day) else day
    first -= DAY * lookback_days(table, own_tables)
    return min(first, day - DAY) if table in tables_of_day_before(own_tables) else first


def earliest_day_read(table: str, day: date, own_tables: Collection[str]) -> date:
    """As `first_day_read`, but supposing that the day has every row that makes it need its whole month."""
    may_be_whole = day == month_end(day) and any(each.needs_whole_month_with for each in _declared(own_tables))
    return min(first_day_read(table, day, own_tables), day.replace(day=1) if may_be_whole else day)


def _declared(names: Collection[str]) -> list[Dataset]:
    """An old manifest may name a table that is no more."""
    return [dataset for name, dataset in all_datasets().items() if name in names]
