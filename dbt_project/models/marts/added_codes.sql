with declared as (
    {{ declared_codes() }}
),

used as (
    select
        operating_day,
        rule,
        charge_code,
        min(description) as description,
        min(seconds) as seconds
    from {{ ref('added_lines') }}
    group by operating_day, rule, charge_code
)

select
    operating_day,
    used.charge_code,
    book,
    family,
    case
        when market <> 'hourly' or coalesce(seconds, 0) <= 3600 then market
        when seconds <= 25 * 3600 then 'daily'
        else 'monthly'
    end as market,
    used.rule,
    section,
    is_assumption::boolean as is_assumption,
    if(declared.charge_code = '*', coalesce(used.description, declared.description), declared.description)
        as description,
    formula
from used
inner join declared on used.rule = declared.rule and declared.charge_code in ('*', used.charge_code)
