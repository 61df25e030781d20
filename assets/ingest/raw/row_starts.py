"""Finding where a row starts when it gives only `interval_end`."""

from assets.common.sources import PER_FILE
from assets.common.sql import Connection, scalar
from assets.ingest.raw.staging_sql import key_of, quoted, same_key
from assets.tariff.datasets.model import Dataset

SHORTEST_USUAL_STEP_SECONDS = 300
LONGEST_ASSUMED_STEP_SECONDS = 3600
# Shared by a run's batches, so that a year's file is measured once. Two at a time may store the same row.
CREATE_FILE_STEPS = "create table main.file_steps (series varchar, step integer);"


def with_starts(connection: Connection, dataset: Dataset, rows: str, whole_files: str) -> str:
    """A query of `rows` with every `starts_at` filled."""
    if not scalar(connection, f"select count(*) from {rows} where starts_at is null"):
        return f"select * from {rows}"
    connection.execute(f"""
        create or replace temp table reaching as
        with stamps as (
            select *, lag(ends_at, 1, day_start) over (partition by {key_of(dataset)} order by ends_at) as previous
            from (select distinct {key_of(dataset)}, ends_at from {rows})
            join raw.calendar using (operating_day)
        )
        select r.*, source // {PER_FILE} as file_id, previous, seconds_between(previous, r.ends_at) as reach
        from {rows} as r
        join stamps on {same_key(dataset, "r", "stamps")} and stamps.ends_at = r.ends_at
    """)
    return _within_interval() if dataset.nyiso else _within_usual_step(connection, dataset, whole_files)


def series_name(dataset: Dataset) -> str:
    """What `file_steps` calls the series of a row that has its `file_id`."""
    return f"row('{dataset.name}', {', '.join(['file_id', *quoted(dataset.key)])})::varchar"


def _within_interval() -> str:
    """A price never reaches past the start of its RTD interval: a missing row must stay a gap."""
    return """
        select reaching.* replace (greatest(previous, interval_start) as starts_at)
        from reaching
        asof join raw.intervals as intervals
            on intervals.operating_day = reaching.operating_day and reaching.ends_at > intervals.interval_start
        where reaching.ends_at <= intervals.interval_end
    """


def _within_usual_step(connection: Connection, dataset: Dataset, whole_files: str) -> str:
    """A reach beyond the file's usual step is a gap, unless it is exactly one RTD interval.

    The step is measured over the whole file, so that a day settles the same alone or in a range. A file with
    one stamp has no step of its own, and takes the resource's usual reach on that day.
    """
    connection.execute(f"""
        create or replace temp table long_reaches as
        select * from reaching
        anti join raw.intervals on interval_start = previous and interval_end = ends_at
        where starts_at is null and reach > {SHORTEST_USUAL_STEP_SECONDS}
    """)
    if not scalar(connection, "select count(*) from long_reaches"):
        return "select * replace (coalesce(starts_at, previous) as starts_at) from reaching"
    in_file = ", ".join(["file_id", *quoted(dataset.key)])
    series = series_name(dataset)
    _measure_steps(connection, in_file, series, whole_files)
    return f"""
        with file_steps as (select distinct series, step from main.file_steps),
        day_steps as (
            select {key_of(dataset)}, least(reach, {LONGEST_ASSUMED_STEP_SECONDS}) as day_step
            from reaching group by {key_of(dataset)}, reach
            qualify row_number() over (partition by {key_of(dataset)} order by count(*) desc, reach) = 1
        ),
        limits as (
            select source, least(reach, greatest(coalesce(step, day_step), {SHORTEST_USUAL_STEP_SECONDS})) as allowed,
                ends_at
            from long_reaches
            left join file_steps on series = {series}
            join day_steps using ({key_of(dataset)})
        )
        select reaching.* replace (coalesce(starts_at, ends_at - to_seconds(allowed), previous) as starts_at)
        from reaching left join limits using (source, ends_at)
    """


def _measure_steps(connection: Connection, in_file: str, series: str, whole_files: str) -> None:
    """The commonest step of each series in `long_reaches` that no other batch has measured."""
    connection.execute(f"""
        create or replace temp table unmeasured as
        select * from (select distinct {in_file}, {series} as series from long_reaches)
        anti join main.file_steps using (series)
    """)
    if not scalar(connection, "select count(*) from unmeasured"):
        return
    connection.execute(f"""
        insert into main.file_steps
        with stamps as (
            select distinct {in_file}, ends_at
            from (select *, source // {PER_FILE} as file_id from {whole_files})
            semi join unmeasured using ({in_file})
        ),
        steps as (
            select *, seconds_between(lag(ends_at) over (partition by {in_file} order by ends_at), ends_at) as step
            from stamps
        ),
        commonest as (
            select {in_file}, step from steps where step is not null group by {in_file}, step
            qualify row_number() over (partition by {in_file} order by count(*) desc, step) = 1
        )
        select series, step from unmeasured left join commonest using ({in_file})
    """)
