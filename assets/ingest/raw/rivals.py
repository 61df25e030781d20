"""Choosing among rows that speak of the same thing."""

from assets.common.sql import Connection, literal
from assets.ingest.raw.staging_sql import key_of, quoted, value_columns
from assets.tariff.datasets.model import Dataset


def choose_winners(connection: Connection, dataset: Dataset, rivals: str, has_times: bool) -> str:
    """A query with one row for each key and span (or day) of `rivals`. Rows that disagree are reported.

    The last correction wins, then the highest price version. Equal rows count once.
    """
    slot = key_of(dataset) + (", starts_at" if has_times else "")
    names = [column.name for column in value_columns(dataset)]
    is_latest = "true"
    if dataset.nyiso:
        is_latest = f"coalesce(price_version = max(price_version) over (partition by {slot}, layer), true)"
    differences = [
        f"if({name} is distinct from first_value({name}) over slot, {literal(name[1:-1])}, null)"
        for name in quoted(names)
    ]
    connection.execute(f"""
        create or replace temp table finalists as
        select
            *,
            row_number() over slot as place_in_slot,
            first_value(source) over slot as first_source,
            coalesce({", ".join([*differences, "null::varchar"])}) as differing_column
        from (select * from {rivals} qualify layer = max(layer) over (partition by {slot}) and {is_latest})
        window slot as (partition by {slot} order by source)
    """)
    _report_disagreements(connection, dataset, has_times)
    return "(select * from finalists where place_in_slot = 1)"


def _report_disagreements(connection: Connection, dataset: Dataset, has_times: bool) -> None:
    subject = ", ".join(f"'{name} ' || \"{name}\"" for name in dataset.key) or f"'{dataset.name}'"
    moment = "' at ' || eastern(starts_at)" if has_times else "''"
    connection.execute(f"""
        insert into raw.problems
        with first_of_each as (
            select *, count(*) over (partition by {key_of(dataset)}) as disagreements
            from finalists
            where differing_column is not null
            qualify row_number() over (partition by {key_of(dataset)} order by source) = 1
        )
        select
            days.operating_day, 'error', 'rows_agree', source_file(source), source_line(source),
            differing_column,
            'disagrees with ' || place(first_source) || ' on ' || concat_ws(', ', {subject}) || {moment}
            || if(disagreements > 1, ' (and ' || (disagreements - 1) || ' more that day)', '')
            || '. Remove one, or move the right one under corrections/<label>/.'
        from first_of_each
        join raw.days as days
            on days.operating_day - first_of_each.operating_day between 0 and {dataset.lookback_days}
    """)
