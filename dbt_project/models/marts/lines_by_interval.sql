-- Each interval gets the change in the hour's rounded running total, so intervals add up to their hour.
with running as (
    select
        *,
        quantity_mw::decimal(38, 8) * seconds as mw_seconds,
        sum(quantity_mw::decimal(38, 8) * seconds) over so_far as mw_seconds_so_far,
        coalesce(sum(exact_amount) over so_far, 0) as amount_so_far,
        coalesce(sum(exact_losses) over so_far, 0) as losses_so_far,
        coalesce(sum(exact_congestion) over so_far, 0) as congestion_so_far
    from {{ ref('rule_lines') }}
    window so_far as (
        partition by operating_day, hour_beginning, customer_id, resource_id, charge_code
        order by interval_start, interval_end, branch, exact_amount
        rows unbounded preceding
    )
),

shares as (
    select
        *,
        divide_to_6_places(mw_seconds_so_far, 3600)
        - divide_to_6_places(mw_seconds_so_far - mw_seconds, 3600) as interval_mwh,
        divide_to_cents(amount_so_far, divisor)
        - divide_to_cents(amount_so_far - exact_amount, divisor) as amount_usd,
        divide_to_cents(losses_so_far, divisor)
        - divide_to_cents(losses_so_far - coalesce(exact_losses, 0), divisor) as losses_usd,
        divide_to_cents(congestion_so_far, divisor)
        - divide_to_cents(congestion_so_far - coalesce(exact_congestion, 0), divisor) as congestion_usd
    from running
),

rulebooks as (
    select distinct operating_day, rulebook, version from {{ ref('lines_by_hour') }}
)

select
    operating_day,
    hour_beginning,
    customer_id,
    resource_id,
    charge_code,
    interval_mwh::decimal(18, 6) as quantity_mwh,
    amount_usd,
    amount_usd - losses_usd - congestion_usd as energy_usd,
    losses_usd,
    congestion_usd,
    rulebook,
    rulebooks.version,
    coalesce(is_estimate, false) as is_estimate,
    interval_start,
    interval_end,
    seconds,
    quantity_mw,
    price_usd_per_mwh,
    branch
from shares
inner join rulebooks using (operating_day)
