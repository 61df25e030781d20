"""Each day's RTD intervals, taken from the stamps of its real-time price files."""

from datetime import date

from assets.common.sql import Connection

# NYISO's longest known interval. Its forecast rows have the same length.
LONGEST_SECONDS = 900
LONGEST_USUAL_SECONDS = 600

CREATE_INTERVALS = """
create table raw.intervals (
    operating_day date, hour_beginning timestamptz, interval_start timestamptz, interval_end timestamptz,
    seconds integer
);
create table raw.unplaced_hours (operating_day date, hour_beginning timestamptz);
"""


def without_replaced_days(prices: str) -> str:
    """A correction that holds a PTID's whole day replaces its stamps too, not only its prices."""
    return f"""(
        with reaches as (
            select
                operating_day, ptid, layer, ends_at, day_end,
                seconds_between(
                    lag(ends_at, 1, day_start) over (partition by operating_day, ptid, layer order by ends_at),
                    ends_at
                ) as reach
            from {prices} join raw.calendar using (operating_day)
            where layer > 0
        ),
        whole_days as (
            select operating_day, ptid, layer from reaches group by all
            having max(reach) <= {LONGEST_SECONDS} and max(ends_at) = max(day_end)
        )
        select * from {prices} as given
        anti join whole_days
            on whole_days.operating_day = given.operating_day
            and whole_days.ptid = given.ptid
            and whole_days.layer > given.layer
    )"""


def load_intervals(connection: Connection, prices: str, days: tuple[date, date]) -> None:
    """Every PTID's stamps count, so that one PTID's missing row shows as a gap and not as a long interval.

    A stretch that is too long or crosses an hour is no interval. The checks refuse it if anyone needs it.
    """
    connection.execute(f"""
        create or replace temp table stretches as
        with stamps as (
            select operating_day, ends_at as interval_end, min(source) as source
            from {prices} where operating_day between '{days[0]}' and '{days[1]}' group by all
        )
        select
            *,
            lag(interval_end, 1, day_start) over (partition by operating_day order by interval_end)
                as interval_start,
            seconds_between(interval_start, interval_end) as "seconds"
        from stamps join raw.calendar using (operating_day);

        insert into raw.intervals
        select operating_day, hour_beginning, interval_start, interval_end, seconds
        from stretches join raw.hours using (operating_day)
        where interval_start >= hour_beginning and interval_end <= hour_end and seconds <= {LONGEST_SECONDS};

        insert into raw.problems
        select
            operating_day, 'error', 'day_is_finished', source_file(source), source_line(source), 'Time Stamp',
            'the real-time prices of ' || operating_day || ' are unfinished: they end '
            || if(interval_end < day_end, 'at ' || eastern(interval_end), 'in 15-minute forecast rows')
            || '. Download the file again once the day is over.'
        from (from stretches qualify interval_end = max(interval_end) over (partition by operating_day))
        where interval_end < day_end or seconds = {LONGEST_SECONDS};

        insert into raw.problems
        select
            operating_day, 'warning', 'intervals_are_usual', source_file(source), source_line(source),
            'Time Stamp',
            'the interval that ends at ' || eastern(interval_end) || ' lasts ' || seconds
            || ' seconds, which is very rare. See that no rows were deleted.'
        from stretches
        where seconds between {LONGEST_USUAL_SECONDS + 1} and {LONGEST_SECONDS} and interval_end < day_end;
    """)
