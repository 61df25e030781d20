with lines as (
    select distinct
        operating_day,
        rule,
        charge_code,
        is_whole,
        customer_id is null or resource_id is null or charge_code is null as lacks_a_name,
        hour_end is null as is_misplaced
    from {{ ref('added_lines') }}
    left join {{ source('raw', 'hours') }} using (operating_day, hour_beginning)
),

declared as (
    {{ declared_codes() }}
),

-- Who else has a code: we, an extension that declares it, or a rule that gives it on that day.
holders as (
    select operating_day, upper(charge_code) as folded, rule as holder from {{ ref('added_codes') }}
    union distinct
    select operating_day, upper(charge_code) as folded, rule from {{ ref('charge_codes') }}
    cross join {{ source('raw', 'days') }}
    union distinct
    select operating_day, upper(charge_code) as folded, rule from declared
    cross join {{ source('raw', 'days') }}
),

judged as (
    select
        lines.operating_day,
        lines.rule,
        case
            when lacks_a_name then 'a row with no customer_id, resource_id or charge_code.'
            when codes.book is null then 'the code ' || lines.charge_code || ', which charge_codes.csv lacks for it.'
            when holder is not null then 'the code ' || lines.charge_code || ', which is the rule ' || holder || '''s.'
            when is_misplaced then 'a row whose hour_beginning is no hour of its operating_day.'
            when not is_whole then 'a row with no exact_amount, or a line whose rows lack one divisor above 0.'
        end as fault
    from lines
    left join {{ ref('added_codes') }} as codes using (operating_day, rule, charge_code)
    left join holders
        on lines.operating_day = holders.operating_day and upper(lines.charge_code) = folded and lines.rule <> holder
)

select distinct operating_day, 'error' as severity, 'the rule ' || rule || ' gave ' || fault as message
from judged
where fault is not null
