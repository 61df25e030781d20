-- MST 4.5.2.2 and 4.5.3.2: every Financial Impact Charge goes to lower the charges of Rate Schedule 1.
select
    operating_day,
    hour_beginning,
    customer_id,
    sum(if(charge_code = 'FIC_IMPORT', -amount_usd, 0))::decimal(18, 2) as from_imports_usd,
    sum(if(charge_code = 'FIC_EXPORT', -amount_usd, 0))::decimal(18, 2) as from_exports_usd,
    sum(-amount_usd)::decimal(18, 2) as credit_usd
from {{ ref('lines_by_hour') }}
where charge_code in ('FIC_IMPORT', 'FIC_EXPORT') and amount_usd <> 0
group by operating_day, hour_beginning, customer_id
