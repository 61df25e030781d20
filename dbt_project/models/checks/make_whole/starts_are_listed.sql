-- A start that is left out would lower a guarantee without a word.
with hours as (
    select
        *,
        min(
            case
                when is_dispatched_by_iso and rt_bid.start_up_usd > 0 then rt_bid_source
                when das_with_bilaterals_mw > 0 and da_bid.start_up_usd > 0 and da_bid.bid_mode like 'iso%'
                    then da_bid_source
            end
        ) over (partition by operating_day, resource_id, run_number) as bid_source
    from {{ ref('start_hours') }}
    inner join {{ ref('make_whole_hours') }} using (operating_day, resource_id, hour_beginning)
)

select
    operating_day,
    'warning' as severity,
    min(bid_source) as source,
    resource_id || ' seems to start in ' || {{ which_hours() }} || ', but has no start for it, so its start-up bid '
    || 'was not counted. Add a row to starts.' as message
from hours
where lacks_start and bid_source is not null
group by operating_day, resource_id
