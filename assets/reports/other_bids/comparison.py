"""The two sides in one row, for each customer or resource."""

from assets.reports.what_if import CHANGED, STANDING

LEVELS = {"customer": "customer_id", "resource": "customer_id, resource_id"}
MEASURES = {
    "day_ahead_mwh": "coalesce(sum(mwh) filter ({side} and market = 'day_ahead'), 0)::decimal(38, 3)",
    "real_time_mwh": "coalesce(sum(mwh) filter ({side} and market = 'real_time'), 0)::decimal(38, 3)",
    **{
        f"{market}_usd_per_mwh": f"""(
            sum(weighted_usd order by weighted_usd) filter ({{side}} and market = '{market}')
            / sum(weight_mwh order by weight_mwh) filter ({{side}} and market = '{market}')
        )::decimal(38, 2)"""
        for market in ("day_ahead", "real_time")
    },
    "revenue_usd": "coalesce(sum(revenue_usd) filter ({side}), 0)",
    "bid_cost_usd": "coalesce(sum(bid_cost_usd) filter ({side}), 0)",
    "margin_usd": "{name}_revenue_usd - {name}_bid_cost_usd",
}


def comparison_query(level: str = "customer") -> str:
    """`gain_usd` is the change in margin if the standing bids were the true costs; null where they do not reach."""
    pairs = ", ".join(
        f"{formula.format(side=f'side = {side!r}', name=name)} as {name}_{measure}"
        for measure, formula in MEASURES.items()
        for name, side in (("standing", STANDING), ("what_if", CHANGED))
    )
    return f"""
        select
            {LEVELS[level]}, {pairs},
            what_if_revenue_usd - standing_revenue_usd as difference_usd,
            what_if_margin_usd - standing_margin_usd as margin_difference_usd,
            if(
                count(bid_cost_usd) = count(standing_cost_usd),
                difference_usd - coalesce(sum(if(side = '{CHANGED}', 1, -1) * standing_cost_usd), 0),
                null
            ) as gain_usd
        from (from billed union all by name from scheduled)
        group by {LEVELS[level]}
        order by {LEVELS[level]}
    """
