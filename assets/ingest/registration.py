"""Holding every table's resources against the `resources` file."""

from assets.common.sql import Connection
from assets.ingest.inputs import Input
from assets.ingest.staging_sql import parsed_rows
from assets.tariff.datasets.energy import METERED_KINDS, RESOURCES
from assets.tariff.datasets.model import Dataset, Grid, Timing


def with_resources_for_ptids(given: str) -> str:
    """NYISO's Metering API names a PTID. It stands for a resource only where exactly one is metered there."""
    return f"""(
        select given.* replace (coalesce(sole.resource_id, given.resource_id) as resource_id)
        from {given} as given
        left join (
            select operating_day, 'ptid:' || ptid as stand_in, min(resource_id) as resource_id
            from raw.resources where kind in {METERED_KINDS}
            group by all having count(*) = 1
        ) as sole on sole.operating_day = given.operating_day and sole.stand_in = given.resource_id
    )"""


def check_registration(connection: Connection, inputs: dict[Dataset, list[Input]]) -> None:
    if RESOURCES not in inputs:
        connection.execute("""
            insert into raw.problems (operating_day, severity, check_name, message)
            select operating_day, 'error', 'resources_are_registered',
                'the inbox has no resources file that can be read. Add resources.csv with the columns '
                || 'resource_id, customer_id, kind, ptid.'
            from raw.days
        """)
        return
    ever_registered = f"(select resource_id from {parsed_rows(inputs[RESOURCES])})"
    for dataset in inputs:
        if dataset != RESOURCES and any(column.name == "resource_id" for column in dataset.columns):
            _check_table(connection, dataset, ever_registered)


def _check_table(connection: Connection, dataset: Dataset, ever_registered: str) -> None:
    # A row that holds for a long time may well outlast its resource, and history may come before it.
    may_outlast = "true" if dataset.timing in (Timing.VALIDITY, Timing.MONTH) or dataset.lookback_days else "false"
    if dataset.grid is Grid.EVENT:
        may_outlast = "bool_and(seconds_between(starts_at, ends_at) > 86400)"
    wrong_kind = f"kind not in {list(dataset.kinds)}" if dataset.kinds else "false"
    connection.execute(f"""
        insert into raw.problems
        with named as (
            select operating_day, resource_id, min(source) as source, {may_outlast} as may_outlast
            from raw.{dataset.name} semi join raw.days using (operating_day)
            where resource_id is not null
            group by operating_day, resource_id
        ),
        judged as (
            select named.*, kind, resource_id in {ever_registered} as is_known, registered_as
            from named
            left join raw.resources using (operating_day, resource_id)
            left join (
                select lower(resource_id) as folded, min(resource_id) as registered_as from raw.resources group by all
            ) on folded = lower(resource_id)
        )
        select
            operating_day, if(kind is null, 'error', 'warning'), 'resources_are_registered',
            source_file(source), source_line(source), 'resource_id',
            case
                when kind is not null
                    then resource_id || ' is of kind ' || kind || ', which has no use for {dataset.name}. '
                    || 'Its rows were not used.'
                when is_known
                    then resource_id || ' is not valid on ' || operating_day
                    || '. Change valid_from or valid_to in resources, or remove the rows.'
                when resource_id like 'ptid:%'
                    then 'not exactly one metered resource is registered at ' || resource_id
                    || '. Register one, or give this meter by resource_id.'
                when registered_as is not null
                    then resource_id || ' is not registered, but ' || registered_as || ' is. Write it in the same case.'
                else resource_id || ' is not registered. Add it to resources, or correct the name.'
            end
        from judged
        where if(kind is null, not (is_known and may_outlast), {wrong_kind})
    """)
