-- MST 4.1.8: the Shadow Price times the flow lost since the day-ahead schedule, gathered over the month.
-- The text does not say how Zone J's customers divide it, so each one's share is an input.
-- Each storm falls on whoever held the resource on its day.
with months as (
    {{ month_ends() }}
),

shares as (
    select operating_day, held_day, resource_id, customer_id, share::decimal(9, 8) as zone_share, source as share_source
    from {{ source('raw', 'storm_watch_shares') }}
    inner join {{ ref('month_holders') }} using (operating_day, resource_id)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    where has_storm_watch_charge
),

costs as (
    select *, -zone_share::decimal(38, 8) * lost_flow_mw as charged_mw
    from months
    inner join shares using (operating_day)
    inner join {{ ref('storm_spans') }} using (held_day)
)

select
    {{ line_keys() }},
    'STORM_WATCH' as charge_code,
    charged_mw::decimal(18, 8) as quantity_mw,
    price_usd_per_mwh,
    charged_mw * price_usd_per_mwh * seconds as exact_amount,
    3600 as divisor,
    case
        -- storm_flow_lost: Less flowed than was scheduled, and it bears its given share of that cost. [A]
        when day_ahead_flow_mw > real_time_flow_mw then 'storm_flow_lost'
        -- storm_flow_kept: No less flowed than was scheduled day-ahead, so there is no cost.
        else 'storm_flow_kept'
    end as branch,
    constraint_id,
    zone_share,
    day_ahead_flow_mw,
    real_time_flow_mw,
    constraint_source,
    share_source
from costs
