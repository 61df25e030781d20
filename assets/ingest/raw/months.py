"""What held on each day of a month, for the charges that are billed on its last."""

from assets.common.sql import Connection
from assets.ingest.inputs import Input
from assets.ingest.raw.registration import names_resources, respelled
from assets.ingest.raw.staging_sql import parsed_rows, quoted
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset
from assets.tariff.other_days import MONTH, tables_read_by_month


def load_months(connection: Connection, inputs: dict[Dataset, list[Input]], has_month_end: bool) -> None:
    """`raw.month_<table>` has, under a month's last day, the table's rows of each `held_day` of that month."""
    for dataset in map(all_datasets().__getitem__, tables_read_by_month()):
        connection.execute(f"""
            create table raw.{MONTH}{dataset.name} as
            select *, operating_day as held_day, false as is_disputed from raw.{dataset.name} where false
        """)
        if has_month_end and inputs[dataset]:
            _load(connection, dataset, inputs[dataset])


def _load(connection: Connection, dataset: Dataset, inputs: list[Input]) -> None:
    key, values = (", ".join(quoted(names)) for names in (dataset.key, [each.name for each in dataset.values]))
    given = respelled(parsed_rows(inputs)) if names_resources(dataset) else parsed_rows(inputs)
    connection.execute(f"""
        insert into raw.{MONTH}{dataset.name} by name
        with held as (
            select days.operating_day, calendar.operating_day as held_day, {key}, {values}, source
            from {given} as given
            join raw.calendar as calendar
                on calendar.operating_day >= coalesce(given.operating_day, date '0001-01-01')
                and calendar.operating_day <= coalesce(given.last_day, date '9999-12-31')
            join raw.days as days on days.operating_day = last_day(calendar.operating_day) and is_settled
            qualify layer = max(layer) over (partition by held_day, {key})
        )
        select *, count(*) over slot > 1 as is_disputed
        from (select * exclude (source), min(source) as source from held group by all)
        window slot as (partition by held_day, {key})
        qualify source = min(source) over slot
    """)
