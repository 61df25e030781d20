with pools as (
    select
        *,
        period_start as hour_beginning,
        if(is_monthly, 'the month''s ', '') || pool || coalesce(' of Zone ' || pool_zone, '') as pool_name
    from {{ ref('pool_totals') }}
    where pool <> 'NET_CONGESTION_RENT'
),

without_zone as (
    select distinct operating_day, resource_id from {{ ref('pool_lines') }}
    where pool = 'UPLIFT_LOCAL_RELIABILITY' and pool_zone is null
),

isos as (
    select operating_day, min(resource_source) as iso_source from {{ ref('stg_resources') }}
    where kind = 'iso'
    group by operating_day
),

faults as (
    select
        operating_day,
        min(totals_source) as source,
        'withdrawals_mwh' as column_name,
        pool_name || '''s total is less than your own MWh in ' || {{ which_hours() }} || ': '
        || {{ plain('arg_min(market_mwh, period_start)') }} || ' against '
        || {{ plain('arg_min(inbox_mwh, period_start)') }}
        || '. Give the whole market''s MWh, or check your meters.' as message
    from pools
    where market_mwh < inbox_mwh
    group by operating_day, pool_name
    union all
    select
        operating_day,
        min(coalesce(totals_source, iso_source)) as source,
        if(is_whole_market, null, 'withdrawals_mwh') as column_name,
        pool_name || ' has a cost and nobody to share it in ' || {{ which_hours() }} || if(
            is_whole_market,
            '. A whole market needs a load that withdraws then' || if(pool_zone is null, '.', ' in that zone.'),
            '. Give the whole market''s MWh.'
        ) as message
    from pools
    left join isos using (operating_day)
    where
        pool_usd <> 0 and market_mwh = 0 and inbox_mwh = 0
        and not (pool = 'UPLIFT_LOCAL_RELIABILITY' and pool_zone is null)
    group by operating_day, pool_name, pool_zone, is_whole_market
    union all
    select
        operating_day,
        resource_source as source,
        'zone' as column_name,
        resource_id || ' is paid for local reliability, which the loads of its zone bear. Fill in its zone.' as message
    from without_zone
    left join {{ ref('stg_resources') }} using (operating_day, resource_id)
)

select *, 'error' as severity from faults
