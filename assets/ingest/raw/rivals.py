"""Choosing among rows that speak of the same thing."""

from assets.common.sources import PER_FILE
from assets.common.sql import Connection, literal, scalar
from assets.ingest.raw.staging_sql import key_of, quoted, same_key, value_columns
from assets.tariff.datasets.model import Dataset

# Fewer stamps than this are a slip, even where they are all that the day has.
FEWEST_STAMPS_OF_A_CHANNEL = 4
REMOVE_ONE = "Remove one, or move the right one under corrections/<label>/."
TELL_APART = "tell them apart with `keep` or `negative` for the file in layouts.toml."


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
    if scalar(connection, "select count(differing_column) from finalists"):
        _report_disagreements(connection, dataset, has_times)
    return "(select * from finalists where place_in_slot = 1)"


def _report_disagreements(connection: Connection, dataset: Dataset, has_times: bool) -> None:
    subject = ", ".join(f"'{name} ' || \"{name}\"" for name in dataset.key) or f"'{dataset.name}'"
    moment = "' at ' || eastern(starts_at)" if has_times else "''"
    connection.execute(f"""
        insert into raw.problems
        with first_of_each as (
            select *, count(*) over (partition by {key_of(dataset)}) as disagreements
            from ({_with_advice(dataset, has_times)})
            where differing_column is not null
            qualify row_number() over (partition by {key_of(dataset)} order by source) = 1
        )
        select
            days.operating_day, 'error', 'rows_agree', source_file(source), source_line(source),
            differing_column,
            'disagrees with ' || place(first_source) || ' on ' || concat_ws(', ', {subject}) || {moment}
            || if(disagreements > 1, ' (and ' || (disagreements - 1) || ' more that day)', '')
            || '. ' || advice
        from first_of_each
        join raw.days as days
            on days.operating_day - first_of_each.operating_day between 0 and {dataset.lookback_days}
    """)


def _with_advice(dataset: Dataset, has_times: bool) -> str:
    """Where one file has two values at most stamps, removing either would lose a channel or a direction."""
    amount = next((column.name for column in dataset.values if column.name in ("mw", "mwh")), None)
    if not (has_times and amount):
        return f"select *, '{REMOVE_ONE}' as advice from finalists"
    key = key_of(dataset)
    return f"""
        with by_stamp as (
            select {key}, source // {PER_FILE} as in_file, min({amount}) <> max({amount}) as is_split
            from finalists
            group by {key}, in_file, starts_at
            -- Both directions of an idle battery are 0, which shows nothing.
            having bool_or({amount} <> 0)
        ),
        by_file as (
            select {key}, in_file, count_if(is_split) as splits, count(*) as stamps from by_stamp group by all
            having splits >= {FEWEST_STAMPS_OF_A_CHANNEL}
        )
        select
            finalists.*,
            case
                when splits is null then '{REMOVE_ONE}'
                when 2 * splits > stamps then 'The file seems to hold two channels or directions: {TELL_APART}'
                else 'If the file holds two channels or directions, {TELL_APART} If not: {REMOVE_ONE}'
            end as advice
        from finalists
        left join by_file on {same_key(dataset, "finalists", "by_file")} and in_file = source // {PER_FILE}
    """
