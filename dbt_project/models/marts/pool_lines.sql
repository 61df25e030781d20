with every_rule as (
    {{ union_of_rules(before_pools=true) }}
),

whole_markets as (
    select operating_day, customer_id, resource_id from {{ ref('stg_resources') }}
    where kind = 'iso'
),

lines as (
    select
        operating_day,
        hour_beginning,
        customer_id,
        resource_id,
        charge_code,
        divide_to_cents(sum(exact_amount), max(divisor)) as amount_usd,
        divide_to_cents(coalesce(sum(exact_losses), 0), max(divisor)) as losses_usd,
        divide_to_cents(coalesce(sum(exact_congestion), 0), max(divisor)) as congestion_usd,
        coalesce(bool_or(is_estimate), false) as is_estimate
    from every_rule
    semi join whole_markets using (operating_day)
    group by operating_day, hour_beginning, customer_id, resource_id, charge_code
),

-- A monthly line may be of a unit that has left.
registrations as (
    select operating_day, resource_id, zone, operating_day as held_day from {{ ref('stg_resources') }}
    union all
    select operating_day, resource_id, zone, held_day from {{ ref('month_holders') }}
),

zones as (
    select operating_day, resource_id, arg_max_null(zone, held_day) as zone
    from registrations
    group by operating_day, resource_id
),

routed as (
    select
        lines.*,
        market,
        zone,
        -- A charge that the user added is in no pool.
        coalesce(pool, 'ISO_ACCOUNT') as pool,
        -- The congestion part of day-ahead energy is rent, and the rest of that line stays in the residual.
        if(pool = 'RESIDUAL' and market = 'day_ahead', congestion_usd, 0) as rent_usd,
        coalesce(local_usd, 0) + rent_usd as moved_usd,
        coalesce(zone_j_usd, 0) as zone_j_usd
    from lines
    left join {{ ref('charge_codes') }} using (charge_code)
    left join {{ ref('local_guarantees') }} using (operating_day, hour_beginning, customer_id, resource_id, charge_code)
    left join zones using (operating_day, resource_id)
),

split as (
    select
        routed.* replace (
            case
                when side = 'kept' then pool
                when pool = 'RESIDUAL' then 'NET_CONGESTION_RENT'
                else 'UPLIFT_LOCAL_RELIABILITY'
            end as pool,
            if(side = 'zone_j', 'J', zone) as zone,
            case side
                when 'kept' then amount_usd - moved_usd
                when 'moved' then moved_usd - zone_j_usd
                else zone_j_usd
            end as amount_usd,
            if(side = 'kept', losses_usd, 0) as losses_usd,
            case side when 'kept' then congestion_usd - rent_usd when 'moved' then rent_usd else 0 end as congestion_usd
        )
    from routed
    cross join (values ('kept'), ('moved'), ('zone_j')) as sides (side)  -- noqa: AL05
),

-- MST 4.1.8: Zone J alone bears Storm Watch Costs. They leave real-time congestion in their own hours, and the ISO's
-- account carries them until the month is billed.
storms as (
    select
        whole_markets.*,
        hour_beginning,
        'STORM_WATCH' as charge_code,
        'real_time' as market,
        pool,
        if(pool = 'RESIDUAL', -storm_usd, storm_usd) as amount_usd,
        0 as losses_usd,
        if(pool = 'RESIDUAL', -storm_usd, 0) as congestion_usd,
        false as is_estimate
    from whole_markets
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    inner join {{ ref('storm_hours') }} on operating_day = held_day
    cross join (values ('RESIDUAL'), ('ISO_ACCOUNT')) as sides (pool)  -- noqa: AL05
    where has_storm_watch_charge
),

parts as (
    select * from split
    union all by name
    select * from storms
)

select
    operating_day,
    pool,
    if(is_zonal, zone, null) as pool_zone,
    coalesce(period_start, hour_beginning) as period_start,
    hour_beginning,
    customer_id,
    resource_id,
    charge_code,
    market,
    amount_usd::decimal(18, 2) as amount_usd,
    losses_usd::decimal(18, 2) as losses_usd,
    congestion_usd::decimal(18, 2) as congestion_usd,
    is_estimate
from parts
left join {{ ref('pool_periods') }} using (operating_day, pool, hour_beginning)
where amount_usd <> 0 or losses_usd <> 0 or congestion_usd <> 0
