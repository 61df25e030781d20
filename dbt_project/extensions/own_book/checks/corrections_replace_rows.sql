-- A correction replaces the row with its key. One that changes the key stands beside the row that it was meant for.
with entries as (
    select
        operating_day, source, 'contracts' as table_name, contract_id as charge_code, 0 as usd,
        [coalesce(resource_id, '')] as key_values, 'resource_id' as key_names
    from {{ source('raw', 'contracts') }}
    where coalesce(mw, share, 1) <> 0
    union all
    select
        operating_day, source, 'charges' as table_name, charge_code, rate_usd as usd,
        [basis, customer_id, resource_id, kind, zone] as key_values,
        'basis, customer_id, resource_id, kind or zone' as key_names
    from {{ source('raw', 'charges') }}
    where rate_usd <> 0
    union all
    select
        operating_day, source, 'manual_lines' as table_name, charge_code, amount_usd as usd,
        [customer_id, resource_id, counterparty] as key_values, 'customer_id, resource_id or counterparty' as key_names
    from {{ source('raw', 'manual_lines') }}
    where amount_usd <> 0
),

labelled as (
    select *, regexp_extract(lower(source_file(source)), '(?:^|/)(corrections/(?:[^/]+/)?)', 1) as folder from entries
)

select
    later.operating_day,
    'warning' as severity,
    later.source,
    null::varchar as column_name,
    later.charge_code || ' is billed both for this correction and for ' || place(min(earlier.source))
    || ', which has another ' || later.key_names
    || '. To withdraw that row, repeat it here with an amount, rate, share or mw of 0. '
    || 'To keep both, repeat it as it is.' as message
from labelled as later
inner join labelled as earlier using (operating_day, table_name, charge_code, usd)
where later.folder > earlier.folder and later.key_values is distinct from earlier.key_values
group by later.operating_day, later.source, later.charge_code, later.key_names
