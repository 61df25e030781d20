"""Each resource's price, schedule and meter by the hour, as the statement and the site draw them."""

from assets.tariff.charges import charges


def series_query(lines: str, intervals: str, performance: str) -> str:
    """From the ISO's hourly lines, their rule rows, and `performance_tracking`.

    Only a row that is priced at an LBMP has a loss part, so the others give no price. A resource with no meter, such
    as a virtual or an import, shows the energy that it is billed for.
    """
    day_ahead, real_time = (
        tuple(code for code, charge in charges().items() if (charge.family, charge.market) == ("energy", market))
        for market in ("day_ahead", "real_time")
    )
    return f"""
        with priced as (
            select
                operating_day, hour_beginning, resource_id, charge_code, charge_code in {day_ahead} as is_day_ahead,
                sum(price_usd_per_mwh * seconds) as price_seconds, sum(seconds) as seconds
            from {intervals}
            where exact_losses is not null and price_usd_per_mwh is not null and charge_code in {day_ahead + real_time}
            group by all
        ),

        prices as (
            select
                operating_day, hour_beginning, resource_id,
                divide_to_cents(sum(price_seconds) filter (is_day_ahead), sum(seconds) filter (is_day_ahead))
                    as da_price,
                divide_to_cents(sum(price_seconds) filter (not is_day_ahead), sum(seconds) filter (not is_day_ahead))
                    as rt_price
            from priced group by all
        ),

        energy as (
            select operating_day, hour_beginning, resource_id, day_ahead_mwh, scheduled_mwh, actual_mwh, is_estimate
            from {performance}
            union all
            select
                operating_day, hour_beginning, resource_id, sum(quantity_mwh) filter (is_day_ahead), sum(quantity_mwh),
                null, bool_or(is_estimate)
            from {lines}
            inner join priced using (operating_day, hour_beginning, resource_id, charge_code)
            anti join {performance} using (operating_day, resource_id)
            group by all
        )

        from prices full join energy using (operating_day, hour_beginning, resource_id)
    """
