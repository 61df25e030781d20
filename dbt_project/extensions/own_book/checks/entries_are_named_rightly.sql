with entries as (
    select operating_day, charge_code, customer_id, counterparty, book, source, 'charges' as table_name
    from {{ source('raw', 'charges') }}
    union all
    select operating_day, charge_code, customer_id, counterparty, book, source, 'manual_lines' as table_name
    from {{ source('raw', 'manual_lines') }}
    union all
    select operating_day, contract_id, customer_id, counterparty, 'own' as book, source, 'contracts' as table_name
    from {{ source('raw', 'contracts') }}
),

taken as (
    select charge_code as folded from {{ ref('charge_codes') }}
    union distinct
    select upper(charge_code) from ({{ declared_codes() }}) as declared
),

customers as (
    select operating_day, customer_id from {{ ref('stg_resources') }}
    union distinct
    select operating_day, lse_id from {{ ref('stg_resources') }}
),

judged as (
    select
        entries.*,
        table_name = 'contracts' as is_contract,
        upper(charge_code) in (select folded from taken) as is_taken,
        first_value(source) over same_code as first_source,
        (charge_code, coalesce(book, 'iso'), is_contract)
        <> first_value((charge_code, coalesce(book, 'iso'), is_contract)) over same_code as differs,
        customer_id is not null and customers.operating_day is null as is_stranger
    from entries
    left join customers using (operating_day, customer_id)
    window same_code as (partition by operating_day, upper(charge_code) order by source)
)

select
    operating_day,
    'error' as severity,
    source,
    if(is_contract, 'contract_id', 'charge_code') as column_name,
    charge_code || if(
        is_taken,
        ' is already the code of a charge that nysettle computes. Choose another.',
        ' is also at ' || place(first_source) || '. A code has one spelling and one book, and a contract''s is its own.'
    ) as message
from judged
where is_taken or differs
union all
-- A statement's mapping joins codes with +, and passes over those that it maps to ignore.
select
    operating_day,
    'error' as severity,
    source,
    'charge_code' as column_name,
    charge_code || ' could not be reconciled. A code of the ISO book has no +, and is not the word ignore.' as message
from entries
where coalesce(book, 'iso') = 'iso' and (contains(charge_code, '+') or lower(charge_code) = 'ignore')
union all
select
    operating_day,
    'warning' as severity,
    source,
    'customer_id' as column_name,
    customer_id || ' has no resource. If it is a slip, correct it: ' || charge_code
    || if(table_name = 'charges', ' charges nobody on this row.', ' is booked to it.') as message
from judged
where is_stranger
union all
select
    operating_day,
    'warning' as severity,
    source,
    'book' as column_name,
    charge_code || ' has a counterparty but no book, so it is on the ISO''s bill. If it is yours, write own.' as message
from judged
where counterparty is not null and book is null
