-- NYISO posts whole cents, so ours may differ by half a cent: 18 in price × seconds.
select
    operating_day,
    'warning' as severity,
    min(source) as source,
    'our hourly price at PTID ' || ptid || ' differs from NYISO''s by up to $'
    || {{ plain('divide_to_4_places(max(abs(lbmp_seconds - lbmp_usd_per_mwh * 3600)), 3600)') }} || ' in '
    || {{ which_hours() }} || '. One of the two files may predate a correction; download both again.' as message
from {{ ref('hourly_prices') }}
inner join {{ source('raw', 'posted_hourly_prices') }} using (operating_day, ptid, hour_beginning)
where abs(lbmp_seconds - lbmp_usd_per_mwh * 3600) > 18
group by operating_day, ptid
