with months as (
    select * from {{ ref('index_rec_months') }}
)

select
    operating_day,
    'error' as severity,
    contract_source as source,
    'ptid' as column_name,
    charge_code || ' has no ' || replace(index_market, '_', '-') || ' price at PTID ' || ptid || ' in '
    || {{ which_hours() }} || '. Check the PTID, or add NYISO''s ' || strftime(operating_day, '%Y%m%d')
    || if(index_market = 'day_ahead', 'damlbmp', 'realtime') || ' file that has it.' as message
from {{ ref('contract_hours') }}
where index_market is not null and index_price_source is null and ptid is not null
group by operating_day, contract_source, charge_code, index_market, ptid
union all
select
    operating_day,
    'error' as severity,
    contract_source as source,
    'ptid' as column_name,
    charge_code || ' needs the day-ahead price at PTID ' || ptid || ' for every hour of '
    || strftime(operating_day, '%Y-%m') || ', and some are missing. Check the PTID, or add NYISO''s damlbmp files.'
        as message
from months
where summed_usd_per_mwh is null and ptid is not null
union all
select
    operating_day,
    'error' as severity,
    contract_source as source,
    'contract_id' as column_name,
    charge_code || ' has no reference capacity price for ' || strftime(operating_day, '%Y-%m')
    || '. Add it to reference_prices. Until it is known, enter your estimate there and correct it later.' as message
from months
where capacity_usd_per_mwh is null
union all
select distinct
    operating_day,
    'error' as severity,
    contract_source as source,
    'strike_usd_per_mwh' as column_name,
    {{ too_large('charge_code', 'resource_id') }} as message
from (
    select operating_day, contract_source, charge_code, resource_id, is_too_large from {{ ref('contract_hours') }}
    union all
    select operating_day, contract_source, charge_code, resource_id, is_too_large from months
) as amounts
where is_too_large
