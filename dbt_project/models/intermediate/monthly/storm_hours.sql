-- One row for each hour of a Storm Watch: its Storm Watch Costs (MST 4.1.8), to the cent.
with spans as (
    select
        *,
        unnest(
            range(time_bucket(to_hours(1), interval_start), interval_end, to_hours(1))
        ) as hour_beginning
    from {{ ref('storm_spans') }}
),

parts as (
    select
        * replace (
            seconds_between(greatest(interval_start, hour_beginning), least(interval_end, hour_beginning + to_hours(1)))
                as seconds
        )
    from spans
)

select
    held_day,
    hour_beginning,
    divide_to_cents(sum({{ exact_product('lost_flow_mw', 'price_usd_per_mwh') }}), 3600) as storm_usd
from parts
group by held_day, hour_beginning
