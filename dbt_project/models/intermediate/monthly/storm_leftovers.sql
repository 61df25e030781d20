-- One row for each month of a whole market with a Storm Watch: what the ISO's account bore in the storms' hours, and
-- what Zone J's rounded shares give back.
with months as (
    {{ month_ends() }}
),

whole_markets as (
    select held_day, true as is_whole_market from {{ ref('month_holders') }}
    where kind = 'iso'
),

borne as (
    select last_day(held_day) as operating_day, -sum(storm_usd) as exact_shares_usd
    from {{ ref('storm_hours') }}
    left join whole_markets using (held_day)
    group by last_day(held_day)
    having count(is_whole_market) = count(*)
),

billed as (
    select operating_day, sum(amount_usd) as rounded_shares_usd from {{ ref('pool_lines') }}
    -- On that day the ISO's own rows for a storm have this code too, and cancel out.
    where charge_code = 'STORM_WATCH'
    group by operating_day
)

select
    operating_day,
    hour_beginning,
    exact_shares_usd::decimal(18, 2) as exact_shares_usd,
    rounded_shares_usd::decimal(18, 2) as rounded_shares_usd
from months
inner join borne using (operating_day)
inner join billed using (operating_day)
