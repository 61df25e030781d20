-- MST 4.5 sends Internal Controllable Lines to Section 32, which the texts lack. Assumed: a line buys at one end
-- and sells at the other, on its schedule day-ahead and on its meter in real time.
with ends as (
    select
        *,
        market || '_LINE_' || upper(line_end) as charge_code,
        -- line_injects: The line sells what it delivers, at the price of its receiving end. [A]
        -- line_withdraws: The line buys what it delivers and what it loses, at the price of its sending end. [A]
        if(line_end = 'injection', 'line_injects', 'line_withdraws') as branch,
        flow_mw::decimal(38, 4) * mw_per_flow as end_mw
    from {{ ref('controllable_line_ends') }}
)

{% for market in ['da', 'rt'] %}
    select
        {{ line_keys() }},
        charge_code,
        {{ at_lbmp('end_mw', market) }},
        branch,
        das_mw,
        mw_per_flow,
        {{ meter_determinants() }},
        day_ahead_source,
        line_source
    from ends
    where market = '{{ market | upper }}'
    {{ 'union all by name' if not loop.last }}
{% endfor %}
