"""A DER Aggregation's demand reductions, held against the Monthly Net Benefit Threshold.

Who is eligible is 4.5.7.2 of the DER filing. That text lacks its formulas, so how much is paid is an
assumption. The 2019 draft has its own formula in 4.5.9.5, and 4.6.3 one for a reserve activation.
"""

import pandera.polars as pa
import polars as pl

from assets.rules.der_baselines import BASELINE_DETERMINANTS
from assets.rules.shape import (
    EXACT,
    LINE_KEYS,
    SECONDS_PER_HOUR,
    PythonRule,
    exact,
    in_shape,
    line_schema,
    shown,
    source,
)

SOURCES = ("rt_price_source", "schedule_source", "meter_source", "revenue_meter_source", "threshold_source")

INTERVALS = pa.DataFrameSchema(
    LINE_KEYS
    | {
        "reduction_mw": exact(pa.Check.gt(0), nullable=True),
        "actual_mw": exact(),
        "injection_mw": exact(pa.Check.ge(0)),
        "rts_mw": exact(),
        "tolerance_mw": exact(pa.Check.ge(0), nullable=True),
        "is_unlimited": pa.Column(pl.Boolean),
        "in_pickup": pa.Column(pl.Boolean),
        "is_for_reliability": pa.Column(pl.Boolean),
        "is_activated": pa.Column(pl.Boolean),
        "threshold_branch": pa.Column(pl.String),
        "supplier_case": pa.Column(pl.String),
        "buys_back_der": pa.Column(pl.Boolean),
        "is_estimate": pa.Column(pl.Boolean),
        "events": pa.Column(pl.String, nullable=True),
        "threshold_usd_per_mwh": exact(),
        "rt_lbmp_usd_per_mwh": exact(),
        "rt_losses_usd_per_mwh": exact(),
        "rt_congestion_usd_per_mwh": exact(),
    }
    | {name: source() for name in (*SOURCES, "event_source")},
    unique=["resource_id", "interval_end"],
)

BASELINES = pa.DataFrameSchema(
    {name: LINE_KEYS[name] for name in ("resource_id", "interval_end")}
    | {name: exact() for name in ("baseline_reduction_mw", "baseline_mw", "adjustment_mw", "load_mw")}
    | {"baseline_branch": pa.Column(pl.String), "load_source": source(), "history_source": source()},
    unique=["resource_id", "interval_end"],
)

LINES = line_schema(
    ["RT_DER_REDUCTION"],
    reduction_mw=shown(),
    eligible_mw=shown(),
    actual_mw=shown(),
    rts_mw=shown(),
    tolerance_mw=shown(nullable=True),
    threshold_usd_per_mwh=shown(),
    threshold_branch=pa.Column(pl.String),
    events=pa.Column(pl.String, nullable=True),
    **BASELINE_DETERMINANTS,
    **{name: source() for name in (*SOURCES, "event_source")},
)


def settle_reductions(metered: pl.DataFrame, baselines: pl.DataFrame) -> pl.DataFrame:
    intervals = (
        metered.join(baselines, on=["resource_id", "interval_end"], how="left")
        .with_columns(reduction_mw=pl.coalesce("reduction_mw", "baseline_reduction_mw"))
        # A baseline that gave nothing is kept, so that the aggregator can see why.
        .filter(pl.col("reduction_mw").is_not_null())
    )
    price, threshold = pl.col("rt_lbmp_usd_per_mwh"), pl.col("threshold_usd_per_mwh")
    reduction, schedule, is_draft = pl.col("reduction_mw"), pl.col("rts_mw"), pl.col("buys_back_der")
    zero = pl.lit(0, EXACT)

    meets_threshold = pl.when(is_draft).then(price > threshold).otherwise(price >= threshold)
    is_reserve_energy = pl.col("is_activated") & (price > threshold)
    is_eligible = is_reserve_energy | ((schedule > 0) & (meets_threshold | pl.col("is_for_reliability")))
    room = (
        pl.when(is_draft)
        .then(schedule - pl.col("injection_mw"))
        .otherwise(schedule + pl.col("tolerance_mw") - pl.col("actual_mw"))
    )
    is_uncapped = ~is_draft & (pl.col("in_pickup") | (price < 0) | pl.col("is_unlimited"))
    is_regulating = pl.col("supplier_case") == "regulating"
    cases = [
        # reduction_activated: Its reserves were activated at a price above the threshold, so all is paid (4.6.3).
        (is_reserve_energy & ~is_regulating, "reduction_activated", reduction),
        # reduction_activated_unpaid: Its reserves were activated, but the price was not above the threshold (4.6.3).
        (pl.col("is_activated") & ~is_eligible, "reduction_activated_unpaid", zero),
        # reduction_not_scheduled: The aggregation was not scheduled to supply, so its reduction is not paid.
        (~is_eligible & (schedule <= 0), "reduction_not_scheduled", zero),
        # reduction_below_threshold: The price did not meet the month's threshold, so the reduction is not paid.
        (~is_eligible, "reduction_below_threshold", zero),
        # reduction_while_regulating: The reduction is eligible and is paid within RT_REGULATION_ENERGY. [A]
        (is_regulating, "reduction_while_regulating", zero),
        # reduction_uncapped: In a pickup, at a negative price or with no limit, all of it is paid. [A]
        (is_uncapped, "reduction_uncapped", reduction),
        # reduction_capped: It is paid only as far as the schedule leaves room beside the injection.
        (reduction > room, "reduction_capped", pl.max_horizontal(room, zero)),
        # reduction_for_reliability: It was dispatched for reliability, so it is paid below the threshold.
        (~meets_threshold & (reduction <= room), "reduction_for_reliability", reduction),
        # reduction_paid: The price met the month's threshold and the reduction is within the schedule.
        (reduction <= room, "reduction_paid", reduction),
    ]
    paid = pl.coalesce(pl.when(fits).then(mw) for fits, _, mw in cases)
    mw_seconds = paid * pl.col("seconds")
    lines = intervals.with_columns(
        charge_code=pl.lit("RT_DER_REDUCTION"),
        branch=pl.coalesce(pl.when(fits).then(pl.lit(name)) for fits, name, _ in cases),
        eligible_mw=pl.when(is_eligible).then(reduction).otherwise(zero),
        quantity_mw=paid,
        price_usd_per_mwh=price,
        exact_amount=mw_seconds * price,
        exact_losses=mw_seconds * pl.col("rt_losses_usd_per_mwh"),
        exact_congestion=mw_seconds * pl.col("rt_congestion_usd_per_mwh"),
        divisor=pl.lit(SECONDS_PER_HOUR, pl.Int32),
    )
    return in_shape(lines, LINES)


RULE = PythonRule(
    name="der_reductions",
    description="Pays a DER Aggregation's eligible reductions, and keeps the others with the reason.",
    section="4.5.7.2 and 4.6.3",
    needs=("der_aggregation",),
    reads={"der_intervals": INTERVALS, "der_baselines": BASELINES},
    where={"der_intervals": "reduction_mw > 0 or needs_baseline"},
    output=LINES,
    compute=settle_reductions,
)
