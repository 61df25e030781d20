-- MST 4.6.6.6, and 4.10 of 2001: the Start-Up Bid accrues in step with the start-up sequence.
with days as (
    select operating_day, min(hour_beginning) as first_hour
    from {{ source('raw', 'hours') }}
    group by operating_day
),

aborted as (
    select
        operating_day,
        resource_id,
        start_up_usd::decimal(18, 6) as start_up_usd,
        start_up_hours::decimal(18, 6) as start_up_hours,
        completed_hours::decimal(18, 6) as completed_hours,
        aborted_by_iso::integer as payable,
        source as aborted_start_source
    from {{ source('raw', 'aborted_starts') }}
)

select
    operating_day,
    first_hour as hour_beginning,
    first_hour as interval_start,
    first_hour + to_seconds(3600) as interval_end,
    3600 as seconds,
    customer_id,
    resource_id,
    'BPCG_ABORTED_START' as charge_code,
    hourly_value(completed_hours, start_up_usd) * payable * 1000000 as exact_amount,
    (start_up_hours * 1000000)::integer as divisor,
    -- start_aborted_by_iso: The ISO called off a long start, so the share of it that was done is paid (4.6.6.6).
    -- start_abandoned: The start was not called off by the ISO, so nothing is paid (4.6.6.6).
    if(payable = 1, 'start_aborted_by_iso', 'start_abandoned') as branch,
    start_up_usd,
    start_up_hours,
    completed_hours,
    payable,
    aborted_start_source
from aborted
inner join {{ ref('stg_resources') }} using (operating_day, resource_id)
inner join days using (operating_day)
