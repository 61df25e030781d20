-- A blank matters only in an interval whose rule reads it.
with blanks as (
    select
        operating_day,
        resource_id,
        interval_end,
        case
            when supplier_case = 'regulating' then 'agc_mw'
            when rts_mw < 0 then 'lol_mw'
            else 'uol_mw'
        end as column_name,
        if(supplier_case = 'regulating', schedule_source, resource_source) as source
    from {{ ref('supplier_intervals') }}
    where
        (events is not null or rts_mw < 0 or uol_mw is null)
        and case
            when rts_mw is null then false
            when supplier_case = 'regulating' then agc_mw is null
            when kind = 'der_aggregation' and buys_back_der then tolerance_mw is null and not is_unlimited
            -- An activation lifts the cap on injections, but not always on an aggregation's reductions.
            when supplier_case = 'reserve_activation'
                then reduction_mw > 0 and tolerance_mw is null and not is_unlimited
            else supplier_case = 'general' and tolerance_mw is null and not is_unlimited
        end
)

select
    operating_day,
    'error' as severity,
    min(source) as source,
    column_name,
    resource_id || ' needs ' || column_name || ' for ' || {{ which_intervals() }} || '. Fill it in.' as message
from blanks
group by operating_day, resource_id, column_name
