-- One row for each supplier and RTD interval that a real-time row of `commitments` covers.
select
    operating_day,
    resource_id,
    interval_end,
    {{ as_guaranteed('commitment') }} as stated_in_real_time,
    source as rt_commitment_source
from {{ source('raw', 'commitments') }}
inner join {{ source('raw', 'intervals') }} using (operating_day)
where market = 'real_time' and interval_end > starts_at and interval_end <= ends_at
