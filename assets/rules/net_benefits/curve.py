"""Step 2: the study month's average supply curve, in heat rates so that it can be priced at any cost of gas."""

import math

import pandera.polars as pa
import polars as pl

from assets.common.problems import Refusal
from assets.rules.net_benefits.inputs import GasPrices, Row

CURVE = pa.DataFrameSchema(
    {
        # Minus infinity for supply that takes any price.
        "heat_rate": pa.Column(pl.Float64, unique=True),
        "supply_mw": pa.Column(pl.Float64, pa.Check.gt(0)),
    },
    checks=pa.Check(
        lambda data: data.lazyframe.select((pl.col("supply_mw").sort_by("heat_rate").diff().fill_null(0) >= 0).all()),
        name="supply_rises",
    ),
    strict=True,
)


def average_curve(offers: pl.DataFrame, gas: GasPrices, retired: list[Row], new: list[Row]) -> pl.DataFrame:
    """At each heat rate, the MW offered at or below it in the mean peak hour."""
    offering = set(offers["masked_gen_id"].unique())
    for row in retired:
        if row["masked_gen_id"] not in offering:
            raise Refusal(
                f"{row['place']}, column masked_gen_id: {row['masked_gen_id']} made no day-ahead offer in the "
                "reference month's peak hours. Correct it, or remove the row."
            )
    spot = {day: float(price) for day, price in gas.spot_usd_per_mmbtu.items()}
    heat_rate = pl.col("offer_usd_per_mwh") / pl.col("operating_day").replace_strict(spot, return_dtype=pl.Float64)
    staying = offers.filter(~pl.col("masked_gen_id").is_in([row["masked_gen_id"] for row in retired])).select(
        heat_rate=heat_rate.fill_null(-math.inf), mw=pl.col("mw") / offers["hour_beginning"].n_unique()
    )
    entrants = [(float(row["heat_rate_mmbtu_per_mwh"]), float(row["mw"])) for row in new]
    curve = (
        pl.concat([staying, pl.DataFrame(entrants, schema=staying.schema, orient="row")])
        .filter(pl.col("mw") > 0)
        .sort("heat_rate", "mw")
        .select("heat_rate", supply_mw=pl.col("mw").cum_sum())
        .unique("heat_rate", keep="last", maintain_order=True)
    )
    return CURVE.validate(curve)
