"""How far back a day reads each table, told from the names of its inputs alone, as a manifest has them."""

from collections.abc import Collection
from datetime import date

from assets.common.clock import DAY, month_end
from assets.tariff.datasets import all_datasets
from assets.tariff.midnight import BASELINE_DAYS, DISPATCHES, tables_of_day_before

# A month's charge goes to whoever held the resource on each of its days.
HOLDERS = ("resources", "allocations")
CHARGED_BY_HOLDER = ("voltage_support", "storm_watch_shares", "alternate_fuel_agreements")


def first_day_read(table: str, day: date, tables: Collection[str]) -> date:
    """`tables` are all that the day has among its inputs."""
    known = [dataset for name, dataset in all_datasets().items() if name in tables]
    is_by_holder = table in HOLDERS and any(name in tables for name in CHARGED_BY_HOLDER)
    reads_month = day == month_end(day) and (is_by_holder or any(dataset.needs_whole_month for dataset in known))
    lookback = BASELINE_DAYS if table in DISPATCHES and "der_loads" in tables else all_datasets()[table].lookback_days
    first = (day.replace(day=1) if reads_month else day) - DAY * lookback
    return min(first, day - DAY) if table in tables_of_day_before(tables) else first
