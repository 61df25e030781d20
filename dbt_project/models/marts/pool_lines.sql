with every_rule as (
    {{ union_of_rules(before_pools=true) }}
),

whole_markets as (
    select operating_day from {{ ref('stg_resources') }}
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

-- MST 4.1.8, and 4.12 of 2001: those for whose benefit a unit was committed bear its guarantees.
committed_locally as (
    select distinct operating_day, resource_id, true as is_local from {{ source('raw', 'commitments') }}
    where commitment = 'local_reliability'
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
        if(is_local and codes.pool = 'UPLIFT_GUARANTEES', 'UPLIFT_LOCAL_RELIABILITY', codes.pool) as pool,
        if(codes.pool = 'RESIDUAL' and market = 'day_ahead', congestion_usd, 0) as rent_usd
    from lines
    inner join {{ ref('charge_codes') }} as codes using (charge_code)
    left join committed_locally using (operating_day, resource_id)
    left join zones using (operating_day, resource_id)
),

-- The congestion part of day-ahead energy is rent, and the rest of that line stays in the residual.
parts as (
    select
        routed.* replace (
            if(is_rent, 'NET_CONGESTION_RENT', pool) as pool,
            if(is_rent, rent_usd, amount_usd - rent_usd)::decimal(18, 2) as amount_usd,
            if(is_rent, 0, losses_usd)::decimal(18, 2) as losses_usd,
            if(is_rent, rent_usd, congestion_usd - rent_usd)::decimal(18, 2) as congestion_usd
        )
    from routed
    cross join (values (false), (true)) as sides (is_rent)  -- noqa: AL05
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
    amount_usd,
    losses_usd,
    congestion_usd,
    is_estimate
from parts
left join {{ ref('pool_periods') }} using (operating_day, pool, hour_beginning)
where amount_usd <> 0 or losses_usd <> 0 or congestion_usd <> 0
