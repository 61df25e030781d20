with lines as (
    {{ rounded_lines(ref('own_rule_lines'), key='charge_code, counterparty') }}
)

select * exclude (version, exact_energy, divisor, is_whole)
from lines
