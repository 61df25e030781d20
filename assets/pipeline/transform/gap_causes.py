"""Why a series has gaps although its file has rows there: blank values, a changed step or irregular stamps."""

from assets.common.sources import PER_FILE
from assets.common.sql import Connection
from assets.ingest.inputs import Input
from assets.ingest.raw.registration import respelled
from assets.ingest.raw.row_starts import SHORTEST_USUAL_STEP_SECONDS, series_name
from assets.ingest.raw.staging_sql import parsed_rows
from assets.tariff.datasets import all_datasets

# So many equal steps in a row are a step of their own. Fewer may be holes that lie close together.
FEWEST_STEPS_OF_A_RUN = 4
FEWEST_ODD_STEPS = 3
WHICH = "len(gap_ends) || ' of the day''s intervals, the first ending ' || eastern(list_min(gap_ends))"


def find_causes(connection: Connection, table: str, inputs: list[Input]) -> None:
    """Adds to the temporary table `causes` what the files of one dataset show about `gaps` in `table`."""
    dataset = inputs[0].table.dataset
    connection.execute(f"""
        create or replace temp table missing as
        select operating_day, resource_id, interval_start, interval_end
        from (select *, unnest(gap_ends) as interval_end from gaps where input_table = '{table}')
        join raw.intervals using (operating_day, interval_end);

        create or replace temp table nearby as
        select *, source // {PER_FILE} as file_id from {respelled(parsed_rows(inputs))} as given
        semi join (select distinct operating_day, resource_id from missing) as gap
            on gap.resource_id = given.resource_id
            and gap.operating_day between given.operating_day - 1 and given.last_day + 1
    """)
    faults = [_blanks("mwh" if dataset == "revenue_meter" else "mw")]
    faults += [] if dataset == "revenue_meter" else [_long_steps(dataset)]
    for rank, rows in enumerate(faults):
        connection.execute(f"""
            insert into causes
            select operating_day, gaps.message, {rank}, fault.source, resource_id || before || {WHICH} || after
            from ({rows}) as fault
            join missing using (resource_id)
            join gaps using (operating_day, resource_id)
            where input_table = '{table}' and gap_ends is not null
                and fault.starts_at < interval_end and fault.ends_at > interval_start
            qualify row_number() over (partition by operating_day, resource_id order by fault.ends_at, fault.source) = 1
        """)


def _blanks(column: str) -> str:
    return f"""
        select
            resource_id, source, coalesce(starts_at, ends_at - to_seconds(1)) as starts_at, ends_at,
            ' lacks a value for ' as before,
            '. This row is there, but its {column} is blank. Fill in the blanks, or run with --estimate.' as after
        from nearby where {column} is null
    """


def _long_steps(dataset: str) -> str:
    """Rows with an end alone that lie further from the one before than the usual step, where no hole explains it."""
    return f"""
        with stamps as (
            select file_id, resource_id, operating_day, ends_at, min(source) as source, any_value(step) as usual
            from nearby join main.file_steps on series = {series_name(all_datasets()[dataset])}
            where starts_at is null and step is not null
            group by all
        ),
        steps as (
            select
                *,
                lag(ends_at, 1, day_start) over in_order as previous,
                seconds_between(previous, ends_at) as step,
                row_number() over in_order as position
            from stamps left join raw.calendar using (operating_day)
            window in_order as (partition by file_id, resource_id order by ends_at)
        ),
        runs as (
            select
                *,
                position - row_number() over (partition by file_id, resource_id, step order by ends_at) as run,
                -- A series on RTD's own stamps leaves the five-minute grid now and then.
                step % usual <> 0 and not (usual = 300 and {_is_rtd_stamp("previous")} and {_is_rtd_stamp("ends_at")})
                    as is_off_step
            from steps where step is not null
        ),
        kinds as (
            select
                *,
                -- Two will do where chance is unlikely, as with hours among quarter hours.
                count(*) over (partition by file_id, resource_id, step, run)
                    >= if(step >= 3 * usual and epoch(ends_at) % step = 0, 2, {FEWEST_STEPS_OF_A_RUN}) as is_in_run,
                not is_in_run and (step > usual or is_off_step) as is_odd
            from runs
        ),
        judged as (
            select
                *,
                -- On a meter's own grid, holes are the likelier cause until they are the rule.
                if(usual < 300 or bool_or(is_off_step) over of_day, 0.2, 0.5) as most_odd_share,
                count_if(is_odd) over of_day >= greatest({FEWEST_ODD_STEPS}, most_odd_share * count(*) over of_day)
                    -- No whole row fits into such a step.
                    or (is_odd and is_off_step and step < 2 * usual) as is_irregular
            from kinds
            window of_day as (partition by file_id, resource_id, operating_day)
        )
        select
            resource_id, source, previous as starts_at, ends_at,
            if(is_irregular, ' has irregular stamps, which leave gaps in ', ' changes its step, which leaves gaps in ')
                as before,
            '. The step up to this row is ' || {_in_words("step")} || ', but the file''s usual step is '
            || {_in_words("usual")} || ', and interval_end alone does not say that a row lasts longer. '
            || 'Give start and end, or a duration column'
            || if(is_irregular, '.', ', or a file for each step.') as after
        from judged
        where step > greatest(usual, {SHORTEST_USUAL_STEP_SECONDS}) and (is_irregular or is_in_run)
    """


def _is_rtd_stamp(moment: str) -> str:
    return f"(epoch({moment}) % 300 = 0 or {moment} in (select interval_end from raw.intervals))"


def _in_words(seconds: str) -> str:
    count, unit = f"if({seconds} % 60 = 0, {seconds} // 60, {seconds})", f"if({seconds} % 60 = 0, ' minute', ' second')"
    return f"{count} || {unit} || if({count} = 1, '', 's')"
