select
    operating_day,
    'warning' as severity,
    min(source) as source,
    'movement_mw' as column_name,
    'regulation movement is not paid ' || if(
        pays_regulation_movement, 'before ' || regulation_movement_begins || ' (assumed)', 'under ' || rulebook
    ) || ', so this column was not used.' as message
from {{ source('raw', 'regulation_performance') }}
inner join {{ source('raw', 'rulebooks') }} using (operating_day)
where movement_mw > 0 and (not pays_regulation_movement or operating_day < regulation_movement_begins)
group by operating_day, rulebook, pays_regulation_movement, regulation_movement_begins
