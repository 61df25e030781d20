"""What a day reads from other days follows from its tables' declarations."""

import re
from datetime import date

import pytest

from assets.common.install import DBT_PROJECT
from assets.tariff.datasets import all_datasets
from assets.tariff.other_days import earliest_day_read, first_day_read

MID_MONTH, MONTH_END = date(2024, 7, 25), date(2024, 7, 31)


@pytest.mark.parametrize(
    ("table", "day", "own_tables", "first"),
    [
        ("meter", MONTH_END, "meter real_time_schedules", "07-31"),
        ("real_time_schedules", MID_MONTH, "real_time_schedules real_time_ancillary_prices", "07-24"),
        ("meter", MID_MONTH, "real_time_schedules real_time_ancillary_prices", "07-25"),
        ("meter", MID_MONTH, "day_ahead_bids", "07-24"),
        ("day_ahead_prices", MID_MONTH, "day_ahead_bids", "07-25"),
        ("meter", MID_MONTH, "der_loads day_ahead_bids", "07-03"),
        ("resources", MONTH_END, "voltage_support", "07-01"),
        ("resources", MID_MONTH, "voltage_support", "07-25"),
        ("meter", MONTH_END, "voltage_support", "07-31"),
        ("meter", MONTH_END, "station_power", "07-01"),
        ("meter", MONTH_END, "station_power der_loads", "06-09"),
        ("meter", MONTH_END, "a_table_that_is_no_more", "07-31"),
    ],
)
def test_how_far_back_a_day_reads(table, day, own_tables, first):
    assert first_day_read(table, day, own_tables.split()) == date.fromisoformat(f"2024-{first}")


def test_a_months_last_day_may_read_all_of_it_for_a_fuel_agreement():
    for table in ("market_totals", "alternate_fuel_agreements"):
        assert earliest_day_read("meter", MONTH_END, [table]) == date(2024, 7, 1)
        assert earliest_day_read("meter", MID_MONTH, [table]) == MID_MONTH


def test_the_declarations_name_only_tables_and_columns_that_exist():
    named = set()
    for dataset in all_datasets().values():
        named.update(dataset.reads_month_of)
        if before := dataset.reads_day_before:
            named.update(before.tables, filter(None, [before.only_with]))
        if history := dataset.reads_history:
            named.update(history.tables)
            assert dataset.lookback_days and history.where_blank in [column.name for column in dataset.values]
        if row := dataset.needs_whole_month_with:
            assert row.value in {each.name: each.choices for each in all_datasets()[row.table].columns}[row.column]
    assert named - all_datasets().keys() == set()


def test_the_baseline_looks_back_as_far_as_its_table_is_loaded():
    macros = "".join(path.read_text("utf-8") for path in (DBT_PROJECT / "macros").rglob("*.sql"))
    [days] = re.findall(r"macro baseline_lookback_days\(\)\D+(\d+)", macros)
    assert int(days) == all_datasets()["der_loads"].lookback_days
