with months as (
    {{ month_ends() }}
),

-- A unit that left during the month is netted too. Its lines go to whoever held it in each hour.
registered as (
    select last_day(operating_day) as last_day, resource_id, kind
    from {{ ref('stg_resources') }}
    where kind in ('generator', 'wind', 'solar', 'run_of_river', 'landfill_gas', 'import')
    qualify row_number() over (partition by last_day(operating_day), resource_id order by operating_day desc) = 1
),

outputs as (
    select operating_day, resource_id, sum(net_mw_seconds) as net_mw_seconds, bool_or(is_estimate) as is_estimate
    from {{ ref('station_power_hours') }}
    group by operating_day, resource_id
),

owned as (
    select
        owners.* exclude (share, source),
        months.* exclude (operating_day),
        kind = 'import' as is_external,
        coalesce(share, 1)::decimal(10, 9) as owned_share,
        -- Only an import has no hours, in a month in which nothing was scheduled.
        divide_to_4_places(coalesce(net_mw_seconds, 0), 3600) as unit_mwh,
        coalesce(is_estimate, false) as is_estimate,
        source as station_power_source
    from {{ source('raw', 'station_power') }} as owners
    inner join months using (operating_day)
    inner join {{ source('raw', 'rulebooks') }} using (operating_day)
    inner join registered on owners.resource_id = registered.resource_id and months.operating_day = last_day
    left join outputs on owners.resource_id = outputs.resource_id and months.operating_day = outputs.operating_day
    where has_station_power
)

select
    * replace (
        remote_rate_usd_per_mwh::decimal(18, 6) as remote_rate_usd_per_mwh,
        third_party_rate_usd_per_mwh::decimal(18, 6) as third_party_rate_usd_per_mwh
    ),
    case
        when is_external
            then greatest(least(unit_mwh, external_output_mwh::decimal(38, 9) * owned_share), 0)
        else unit_mwh::decimal(38, 4) * owned_share
    end::decimal(14, 4) as net_mwh,
    -- 4.7.1.2.1: a joint owner needs the right to call on the energy, and it must not count as a sale.
    coalesce(owned_share = 1 or (may_call_energy and not is_sale), false) as may_supply
from owned
