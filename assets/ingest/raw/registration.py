"""Holding every table's rows against the `resources` file, before any rule can see them."""

from assets.common.sql import Connection
from assets.ingest.inputs import Input
from assets.ingest.raw.staging_sql import parsed_rows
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


def create_register(connection: Connection, resources: list[Input]) -> None:
    """Every id that is registered for any day, under its lower case, and the day on which each is new.

    A registration for one day alone says nothing of the day before, so it makes no resource new.
    """
    connection.execute("""
        create table raw.register (folded varchar, spellings varchar[], kinds varchar[]);
        create table raw.new_resources (operating_day date, resource_id varchar)
    """)
    if resources:
        connection.execute(f"""
            insert into raw.register
            select lower(resource_id), list(distinct resource_id order by resource_id), list(distinct kind)
            from {parsed_rows(resources)} group by all;
            insert into raw.new_resources
            select min(operating_day), resource_id from {parsed_rows(resources)} group by resource_id
            having count(operating_day) = count(*) and bool_or(last_day is distinct from operating_day)
        """)
        return
    connection.execute("""
        insert into raw.problems (operating_day, severity, check_name, message)
        select operating_day, 'error', 'resources_are_registered',
            'the inbox has no resources file that can be read. Add resources.csv with the columns '
            || 'resource_id, customer_id, kind, ptid.'
        from raw.days
    """)


def check_registration(connection: Connection, inputs: dict[Dataset, list[Input]]) -> None:
    """Judges tables that are already loaded. A run judges rows as it loads them."""
    for dataset in inputs:
        admitted(connection, dataset, f"raw.{dataset.name}")


def names_resources(dataset: Dataset) -> bool:
    return dataset != RESOURCES and any(column.name == "resource_id" for column in dataset.columns)


def respelled(rows: str) -> str:
    """An id in another letter case stands for the registered one, where only one fits."""
    return f"""(
        select given.* replace (coalesce(spellings[1], given.resource_id) as resource_id)
        from {rows} as given
        left join (from raw.register where len(spellings) = 1) on folded = lower(given.resource_id)
    )"""


def admitted(connection: Connection, dataset: Dataset, rows: str, tally: str | None = None) -> str:
    """`rows`, one day each, under their registered ids and without those of a kind that has no use for them.

    Most tables need neither change, and are given back as they came. A `tally` has a row for each of their keys and
    days, with its first source, and saves reading them.
    """
    if not names_resources(dataset):
        return rows
    _judge(connection, dataset, tally or rows)
    [(has_unlisted, has_respelled, has_wrong_kind)] = connection.execute(
        "select bool_or(kind is null), bool_or(is_respelled), bool_or(is_wrong_kind) from judged"
    ).fetchall()
    if has_unlisted or has_wrong_kind:
        _report(connection, dataset)
    if has_respelled:
        rows = respelled(rows)
    if has_wrong_kind:
        unused = "(select operating_day, resource_id from judged where is_wrong_kind)"
        rows = f"(select * from {rows} anti join {unused} using (operating_day, resource_id))"
    return rows


def _judge(connection: Connection, dataset: Dataset, rows: str) -> None:
    # A row that holds for a long time may well outlast its resource, and history may come before it.
    may_outlast = "true" if dataset.timing in (Timing.VALIDITY, Timing.MONTH) or dataset.lookback_days else "false"
    if dataset.grid is Grid.EVENT:
        may_outlast = "bool_and(seconds_between(starts_at, ends_at) > 86400)"
    # On a day for which it is not registered, a resource is of any kind that it ever is.
    is_wrong_kind = f"not list_has_any(if(kind is null, kinds, [kind]), {list(dataset.kinds)})"
    connection.execute(f"""
        create or replace temp table judged as
        with named as (
            select operating_day, resource_id as written, min(source) as source, {may_outlast} as may_outlast
            from {rows} where resource_id is not null
            group by operating_day, resource_id
        ),
        known as (
            select *, if(len(spellings) = 1, spellings[1], written) as resource_id
            from named left join raw.register on folded = lower(written)
        )
        select
            known.*, kind, resource_id <> written as is_respelled,
            {is_wrong_kind if dataset.kinds else "false"} as is_wrong_kind,
            coalesce(list_contains(spellings, resource_id), false) as is_known
        from known left join raw.resources using (operating_day, resource_id)
    """)


def _report(connection: Connection, dataset: Dataset) -> None:
    connection.execute(f"""
        insert into raw.problems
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
                when spellings is not null
                    then resource_id || ' is not registered, and could be ' || array_to_string(spellings, ' or ')
                    || '. Write it in the same case as the one that you mean.'
                else resource_id || ' is not registered. Add it to resources, or correct the name.'
            end
        from judged semi join raw.days using (operating_day)
        where if(kind is null, not (is_known and may_outlast), is_wrong_kind) and exists (from raw.register)
    """)
