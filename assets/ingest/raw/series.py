"""Loading a table with times: from rows on any grid to one row for each RTD interval, hour or span."""

from datetime import date

from assets.common.sources import PER_LINE
from assets.common.sql import Connection, scalar
from assets.ingest.raw.registration import admitted, names_resources, respelled
from assets.ingest.raw.rivals import choose_winners
from assets.ingest.raw.row_starts import with_starts
from assets.ingest.raw.staging_sql import columns_of, key_of, quoted, same_key, value_columns
from assets.store.day_files import append
from assets.tariff.datasets.model import Dataset, Grid, Type

GRIDS = {
    Grid.INTERVAL: "(select operating_day, interval_start as slot_start, interval_end as slot_end, "
    "interval_end as stamp from raw.intervals)",
    Grid.HOUR: "(select operating_day, hour_beginning as slot_start, hour_end as slot_end, "
    "hour_beginning as stamp from raw.hours)",
}


def rows_by_day(given: str, first: date, last: date, cut: bool) -> str:
    """The rows of these days. One that runs over midnight is repeated, or cut, for each day."""
    clipped = ", greatest(starts_at, day_start) as starts_at, least(ends_at, day_end) as ends_at" if cut else ""
    return f"""(
        select * from {given} where operating_day between '{first}' and '{last}' and last_day = operating_day
        union all
        select given.* replace (calendar.operating_day as operating_day{clipped})
        from {given} as given
        join raw.calendar as calendar on calendar.operating_day between given.operating_day and given.last_day
        where given.last_day > given.operating_day and calendar.operating_day between '{first}' and '{last}'
            and given.operating_day <= '{last}' and given.last_day >= '{first}'
    )"""


def load_series(
    connection: Connection, dataset: Dataset, given: str, days: tuple[date, date], spans_days: bool
) -> None:
    first, last = days
    rows = f"(select * from {given} where operating_day between '{first}' and '{last}')"
    if spans_days:
        # Read once: what follows passes over the rows several times, and long files hold far more than these.
        by_day = rows_by_day(given, first, last, cut=dataset.grid is not Grid.EVENT)
        connection.execute(f"create or replace temp table of_batch as {by_day}")
        rows = "(from of_batch)"
    as_given, rows = rows, admitted(connection, dataset, rows, _tally(connection, dataset, rows))
    if dataset.grid is Grid.EVENT:
        connection.execute(f"""
            insert into raw.{dataset.name} by name
            select {columns_of(dataset)}, starts_at, ends_at, min(source) as source from {rows} group by all
        """)
        return
    if dataset.grid in GRIDS:
        if rows != as_given:
            _tally(connection, dataset, rows)
        if not _insert_aligned(connection, dataset, rows, days):
            return
        rows = f"(select * from {rows} as r semi join unaligned on {same_key(dataset, 'r', 'unaligned')})"
    whole_files = respelled(given) if names_resources(dataset) else given
    spans = _without_overlaps(connection, dataset, with_starts(connection, dataset, rows, whole_files))
    if dataset.grid is Grid.SPAN:
        result = f"select {columns_of(dataset)}, starts_at, ends_at, source from {spans}"
    else:
        result = _averaged(dataset, spans)
    append(connection, f"raw.{dataset.name}", result, days)
    if dataset.grid is Grid.INTERVAL and dataset.name.endswith("schedules"):
        _note_unplaced_hours(connection, dataset)


def _note_unplaced_hours(connection: Connection, dataset: Dataset) -> None:
    """A schedule in an hour without prices has no interval to land on, and must not just vanish."""
    amounts = ", ".join(f"abs({each.name})" for each in value_columns(dataset) if each.type is Type.NUMBER)
    connection.execute(f"""
        insert into raw.unplaced_hours
        with unfilled as (
            select operating_day, hour_beginning, hour_end
            from raw.hours left join raw.intervals using (operating_day, hour_beginning)
            group by all having coalesce(sum(seconds), 0) < 3600
        )
        select distinct operating_day, hour_beginning
        from spans join unfilled using (operating_day)
        where starts_at < hour_end and ends_at > hour_beginning and greatest({amounts}) > 0
    """)


def _stamp_name(dataset: Dataset) -> str:
    return "interval_end" if dataset.grid is Grid.INTERVAL else "hour_beginning"


def _tally(connection: Connection, dataset: Dataset, rows: str) -> str | None:
    """One pass over a series on a grid, for both the register and `_insert_aligned`."""
    if dataset.grid not in GRIDS:
        return None
    connection.execute(f"""
        create or replace temp table tally as
        select {key_of(dataset)}, count(*) as slots, sum(hash(starts_at, ends_at)) as signature, min(source) as source
        from {rows} group by all
    """)
    return "tally"


def _insert_aligned(connection: Connection, dataset: Dataset, rows: str, days: tuple[date, date]) -> int:
    """Most bulk data has exactly one row for each slot of its day, and needs no sorting or averaging.

    Equal counts and equal sums of hashed times show that. Returns how many keys' days are left over.
    """
    forms = "(slot_start), (null::timestamptz)" if dataset.grid is Grid.INTERVAL else "(slot_start)"
    connection.execute(f"""
        create or replace temp table unaligned as
        select {key_of(dataset)}
        from tally
        anti join (
            select operating_day, count(*) as slots, sum(hash(form.start, slot_end)) as signature
            from {GRIDS[dataset.grid]}, (values {forms}) as form (start)
            group by operating_day, form.start is null
        ) using (operating_day, slots, signature)
    """)
    left_over = scalar(connection, "select count(*) from unaligned")
    others = f"anti join unaligned on {same_key(dataset, 'r', 'unaligned')}" if left_over else ""
    stamp = "ends_at" if dataset.grid is Grid.INTERVAL else "starts_at"
    columns = f"{columns_of(dataset)}, {stamp} as {_stamp_name(dataset)}, true as is_complete, source"
    append(connection, f"raw.{dataset.name}", f"select {columns} from {rows} as r {others}", days)
    return left_over


def _without_overlaps(connection: Connection, dataset: Dataset, spans: str) -> str:
    """Where spans of one key overlap, cut them at every edge and keep one row for each piece."""
    key = key_of(dataset)
    if dataset.grid is not Grid.SPAN:  # Averaging reads them several times.
        connection.execute(f"create or replace temp table spans as {spans}")
        spans = "from spans"
    connection.execute(f"""
        create or replace temp table tangled as
        select distinct {key} from ({spans})
        qualify starts_at < lag(ends_at) over (partition by {key} order by ends_at);
    """)
    if not scalar(connection, "select count(*) from tangled"):
        return f"({spans})"
    pieces = f"""(
        with mixed as (select * from ({spans}) as spans semi join tangled on {same_key(dataset, "spans", "tangled")}),
        edges as (
            select *, row_number() over in_order as position, lead(edge) over in_order as next_edge
            from (select {key}, starts_at as edge from mixed union select {key}, ends_at from mixed)
            window in_order as (partition by {key} order by edge)
        ),
        covered as (
            select mixed.* exclude (starts_at, ends_at), unnest(range(low.position, high.position)) as position
            from mixed
            join edges as low on {same_key(dataset, "mixed", "low")} and low.edge = mixed.starts_at
            join edges as high on {same_key(dataset, "mixed", "high")} and high.edge = mixed.ends_at
        )
        select covered.*, edges.edge as starts_at, edges.next_edge as ends_at
        from covered join edges on {same_key(dataset, "covered", "edges")} and edges.position = covered.position
    )"""
    kept = f"{columns_of(dataset)}, starts_at, ends_at, source, layer"
    return f"""(
        select {kept} from ({spans}) as spans anti join tangled on {same_key(dataset, "spans", "tangled")}
        union all
        select {kept} from {choose_winners(connection, dataset, pieces, has_times=True)}
    )"""


def _averaged(dataset: Dataset, spans: str) -> str:
    """The mean over the whole slot. `is_complete` says whether every second of it had a row."""
    values = [
        f"if(count({name}) = count(*), divide_to_4_places(sum({name} * shared_seconds), slot_seconds), null) as {name}"
        if column.type is Type.NUMBER
        else f"arg_max({name}, ends_at) as {name}"
        for column in value_columns(dataset)
        for name in quoted([column.name])
    ]
    return f"""
        with clean as (from {spans}),
        shares as (
            select
                operating_day, starts_at, ends_at, stamp,
                seconds_between(slot_start, slot_end) as slot_seconds,
                seconds_between(greatest(starts_at, slot_start), least(ends_at, slot_end))::decimal(20, 0)
                    as shared_seconds
            from (select distinct operating_day, starts_at, ends_at from clean)
            join {GRIDS[dataset.grid]} using (operating_day)
            where starts_at < slot_end and ends_at > slot_start
        )
        select
            {key_of(dataset)}, stamp as {_stamp_name(dataset)}, {", ".join(values)},
            sum(shared_seconds) = slot_seconds as is_complete,
            -- Of several rows, name a correction first: it is why the value changed.
            arg_min(source, source - layer::hugeint * {2**63}) + least(count(*) - 1, {PER_LINE - 1}) as source
        from clean join shares using (operating_day, starts_at, ends_at)
        group by {key_of(dataset)}, stamp, slot_seconds
    """
