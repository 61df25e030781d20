"""Each resource's price, schedule and meter by the hour, as the statement and the site draw them."""

from assets.tariff.charges import charges

# These have another place's price, or another market's. A mean with them would be a price that nothing is settled at.
PRICED_ELSEWHERE = ("DA_LINE_WITHDRAWAL", "RT_LINE_WITHDRAWAL", "RT_CAPACITY_LIMITED_ENERGY", "RT_HOST_LOAD")


def charted_codes(market: str) -> tuple[str, ...]:
    energy = (code for code, charge in charges().items() if (charge.family, charge.market) == ("energy", market))
    return tuple(code for code in energy if code not in PRICED_ELSEWHERE)


def series_query(lines: str, intervals: str, performance: str) -> str:
    """From the ISO's hourly lines, their rule rows, and `performance_tracking`.

    Only a row that is priced at an LBMP has a loss part, so the others give no price. A resource with no meter, such
    as a virtual or an import, shows the energy that it is billed for, and a controllable line its receiving end.
    """
    day_ahead, real_time = charted_codes("day_ahead"), charted_codes("real_time")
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
