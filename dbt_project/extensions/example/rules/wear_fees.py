"""Every number here is a decimal or a whole number. Nothing is divided: the divisor does that, once an hour."""

import polars as pl

from nysettle.extension import LINE_KEYS, PythonRule, day, exact, flag, line_schema, schema, source, text

INTERVALS = schema(**LINE_KEYS, metered_mw=exact(), is_estimate=flag(), meter_source=source())
AGREEMENTS = schema(
    operating_day=day(), resource_id=text(), allowance_mwh=exact(), wear_usd_per_mwh=exact(), source=source()
)
LINES = line_schema(
    ["WEAR_FEE"],
    beyond_mw_seconds=exact(),
    allowance_mwh=exact(),
    wear_usd_per_mwh=exact(),
    is_estimate=flag(),
    meter_source=source(),
    agreement_source=source(),
)


def wear_fees(intervals: pl.DataFrame, agreements: pl.DataFrame) -> pl.DataFrame:
    site = ["operating_day", "resource_id"]
    mw_seconds = pl.col("metered_mw") * pl.col("seconds")
    over_so_far = mw_seconds.cum_sum().over(site) - pl.col("allowance_mwh") * 3600
    return (
        intervals.join(agreements.rename({"source": "agreement_source"}), on=site)
        .sort("interval_end")
        # An earlier estimate of the day moves the hour in which the allowance runs out.
        .with_columns(
            beyond_mw_seconds=pl.min_horizontal(mw_seconds, over_so_far),
            is_estimate=pl.col("is_estimate").cum_max().over(site),
        )
        .filter(pl.col("beyond_mw_seconds") > 0)
        .with_columns(
            charge_code=pl.lit("WEAR_FEE"),
            exact_amount=-pl.col("beyond_mw_seconds") * pl.col("wear_usd_per_mwh"),
            divisor=3600,
            # beyond_allowance: The day's allowance is used up, so what is injected now bears the fee.
            branch=pl.lit("beyond_allowance"),
        )
        .select(list(LINES.columns))
    )


RULE = PythonRule(
    name="wear_fees",
    description="A fee for wear. One row for each supplier and RTD interval beyond the day's allowance.",
    section="",
    needs=("site_agreements",),
    reads={"metered_intervals": INTERVALS, "site_agreements": AGREEMENTS},
    output=LINES,
    compute=wear_fees,
)
