"""The reduction of an aggregation that gives only its load. The tariff defines no baseline: all this is assumed."""

import pandera.polars as pa
import polars as pl

from assets.rules.shape import EXACT, LINE_KEYS, MOMENT, PythonRule, exact, in_shape, shown, source

DISPATCH = ["operating_day", "resource_id", "dispatch_start"]
KEYS = {name: LINE_KEYS[name] for name in ("operating_day", "resource_id", "interval_end")}

SAMPLES = pa.DataFrameSchema(
    KEYS
    | {
        "dispatch_start": pa.Column(MOMENT),
        "sample_day": pa.Column(pl.Date),
        "is_before_dispatch": pa.Column(pl.Boolean),
        "is_weekend": pa.Column(pl.Boolean),
        "is_history": pa.Column(pl.Boolean),
        "load_mw": exact(pa.Check.ge(0)),
        "baseline_adjustment_share": exact(pa.Check.in_range(0, 1)),
        "load_source": source(),
    },
    unique=[*DISPATCH, "interval_end", "sample_day"],
)

BASELINE_DETERMINANTS = {
    "baseline_mw": shown(nullable=True),
    "adjustment_mw": shown(nullable=True),
    "load_mw": shown(nullable=True),
    "baseline_branch": pa.Column(pl.String, nullable=True),
    "load_source": source(),
    "history_source": source(),
}
BASELINES = pa.DataFrameSchema(
    KEYS | {"baseline_reduction_mw": shown()} | BASELINE_DETERMINANTS,
    unique=["resource_id", "interval_end"],
    strict=True,
)


def measure_reductions(samples: pl.DataFrame) -> pl.DataFrame:
    is_history, baseline = pl.col("is_history"), pl.col("baseline_mw")
    history = pl.col("load_mw").filter(is_history)
    spans = samples.group_by(
        *DISPATCH, "interval_end", "is_before_dispatch", "is_weekend", "baseline_adjustment_share"
    ).agg(
        middle_two_mw=history.sort(descending=True).slice(4, 2).sum(),
        all_three_mw=history.sum(),
        load_mw=pl.col("load_mw").filter(~is_history).first(),
        load_source=pl.col("load_source").filter(~is_history).first(),
        history_source=pl.col("load_source").filter(is_history).min(),
    )
    spans = spans.with_columns(
        baseline_mw=_to_4_places(
            pl.when("is_weekend").then(pl.col("all_three_mw") / 3).otherwise(pl.col("middle_two_mw") / 2)
        ),
        # baseline_weekend: The baseline is the mean of the last three like days, adjusted to the day's load. [A]
        # baseline_weekday: The baseline is the mean of the 5th and 6th highest of ten working days, adjusted. [A]
        baseline_branch=pl.when("is_weekend").then(pl.lit("baseline_weekend")).otherwise(pl.lit("baseline_weekday")),
    )
    offsets = (
        spans.filter("is_before_dispatch")
        .group_by(DISPATCH)
        .agg(offset_mw=(pl.col("load_mw") - baseline).sum(), spans=pl.len().cast(EXACT))
    )
    limit = baseline * pl.col("baseline_adjustment_share")
    offset = pl.col("offset_mw") / pl.col("spans")
    reductions = (
        spans.filter(~pl.col("is_before_dispatch"))
        .join(offsets, on=DISPATCH, how="left")
        .with_columns(adjustment_mw=_to_4_places(pl.max_horizontal(-limit, pl.min_horizontal(offset, limit))))
        .with_columns(
            baseline_reduction_mw=pl.max_horizontal(
                baseline + pl.col("adjustment_mw") - pl.col("load_mw"), pl.lit(0, EXACT)
            )
        )
    )
    return in_shape(reductions, BASELINES)


def _to_4_places(mw: pl.Expr) -> pl.Expr:
    return mw.round(4, mode="half_away_from_zero")


RULE = PythonRule(
    name="der_baselines",
    description="Measures a dispatched aggregation's reduction as its adjusted baseline less its load. An assumption.",
    section="4.5.7.2",
    needs=("der_loads",),
    reads={"baseline_samples": SAMPLES},
    output=BASELINES,
    compute=measure_reductions,
)
