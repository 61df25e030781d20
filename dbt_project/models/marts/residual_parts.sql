with lines as (
    select *, market = 'day_ahead' as is_day_ahead, amount_usd - losses_usd - congestion_usd as energy_usd
    from {{ ref('pool_lines') }}
    where pool = 'RESIDUAL'
)

select
    operating_day,
    hour_beginning,
    sum(if(is_day_ahead, energy_usd, 0))::decimal(18, 2) as day_ahead_energy_usd,
    sum(if(is_day_ahead, losses_usd, 0))::decimal(18, 2) as day_ahead_losses_usd,
    sum(if(is_day_ahead, 0, energy_usd))::decimal(18, 2) as real_time_energy_usd,
    sum(if(is_day_ahead, 0, losses_usd))::decimal(18, 2) as real_time_losses_usd,
    sum(if(is_day_ahead, 0, congestion_usd))::decimal(18, 2) as real_time_congestion_usd,
    sum(amount_usd)::decimal(18, 2) as cost_usd
from lines
group by operating_day, hour_beginning
