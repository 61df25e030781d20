-- MST 4.6.5 and 4.5.2.3: the hour's lost margin, floored at zero. margin_losses has the terms and the conditions.
with losses as (
    select * from {{ ref('margin_losses') }}
),

hours as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        sum(if(is_counted, exact_shortfall, 0)) as exact_sum,
        if(bool_or(withdraws), least(exact_sum, 0), exact_sum) as exact_hour_shortfall,
        if(bool_or(moves_stored_energy), greatest(-exact_sum, 0), 0) as exact_storage_gain,
        -- What it would have paid but for gains that the real-time guarantee counts too.
        greatest(sum(exact_shortfall + exact_shared_gain) filter (is_counted), 0)
        - greatest(exact_hour_shortfall, 0) as exact_unassured_in_hour,
        min(interval_end) filter (is_counted) as first_counted_end
    from losses
    group by operating_day, resource_id, hour_beginning
),

-- A store that sells less has bought less, or sells it later. The gains of those hours come off its losses, earliest
-- first. [A]
netted as (
    select
        operating_day,
        resource_id,
        hour_beginning,
        first_counted_end,
        greatest(exact_hour_shortfall, 0) as exact_loss,
        least(
            exact_loss,
            greatest(
                sum(exact_storage_gain) over the_day + exact_loss
                - sum(exact_loss) over (the_day order by hour_beginning),
                0
            )
        ) as exact_offset,
        exact_hour_shortfall - exact_offset as exact_period_shortfall,
        divide_to_6_places(exact_period_shortfall, 3600) as period_shortfall_usd,
        exact_unassured_in_hour + exact_offset as exact_hour_unassured
    from hours
    window the_day as (partition by operating_day, resource_id)
),

payments as (
    select
        * replace (
            if(exclusion = 'damap_undergenerating' and exact_shortfall > 0, may_lag_further, null) as may_lag_further
        ),
        if(interval_start = hour_beginning, nullif(exact_hour_unassured, 0), null) as exact_unassured,
        if(interval_end = first_counted_end, divide_to_6_places(exact_offset, 3600), 0) as other_hours_gain_usd,
        'DAMAP' as charge_code,
        (is_counted and exact_period_shortfall > 0)::integer as payable,
        paid_shortfall(exact_shortfall - other_hours_gain_usd * 3600, exclusion, payable) as exact_amount,
        3600 as divisor,
        case
            when exclusion is not null then exclusion
            -- damap_reduced: It was dispatched below its schedule, and the margin that it lost is paid. [A]
            when exact_period_shortfall > 0 and is_reduced then 'damap_reduced'
            -- damap_not_reduced: Its energy was not reduced. Any gain on more of it offsets the hour's lost margin. [A]
            when exact_period_shortfall > 0 then 'damap_not_reduced'
            -- damap_made_up: What it gained on its stored energy in other hours makes up for this loss. [A]
            when exact_offset > 0 then 'damap_made_up'
            -- damap_margin_kept: Over the hour it lost no day-ahead margin, so nothing is due. [A]
            else 'damap_margin_kept'
        end as branch
    from losses
    inner join netted using (operating_day, resource_id, hour_beginning)
)

select
    * exclude (
        is_reduced, is_counted, exclusion, exact_shortfall, exact_shared_gain, exact_period_shortfall,
        exact_hour_unassured, withdraws, moves_stored_energy, first_counted_end, exact_loss, exact_offset
    )
    rename (das_less_cuts_mw as das_mw)  -- Its published name.
from payments
