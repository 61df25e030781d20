"""The Demand Reduction programme: what the provider and the LSE each get and pay (4.2.6, 4.5.2.4, 4.5.3.1)."""

from typing import NamedTuple

import pandera.polars as pa
import polars as pl

from assets.rules.shape import (
    EXACT,
    LINE_KEYS,
    SECONDS_PER_HOUR,
    PythonRule,
    exact,
    in_shape,
    line_schema,
    round_to_cents,
    shown,
    source,
)

# Quantities and prices are both kept times 3600, so that neither hourly mean is ever rounded.
DIVISOR = SECONDS_PER_HOUR**2
SOURCES = (
    "day_ahead_source",
    "meter_source",
    "revenue_meter_source",
    "da_price_source",
    "hourly_price_source",
    "zone_price_source",
)
PRICES = (
    *(f"da_{part}_usd_per_mwh" for part in ("lbmp", "losses", "congestion")),
    *(f"zone_{part}_seconds" for part in ("lbmp", "losses", "congestion")),
    "lbmp_seconds",
)

HOURS = pa.DataFrameSchema(
    LINE_KEYS
    | {
        "lse_id": pa.Column(pl.String),
        "das_mw": exact(pa.Check.gt(0)),
        "verified_mw_seconds": exact(pa.Check.ge(0)),
        "is_estimate": pa.Column(pl.Boolean),
    }
    | {name: exact() for name in PRICES}
    | {name: source() for name in SOURCES},
    unique=["resource_id", "hour_beginning"],
)

LINES = line_schema(
    ["DA_DR_LSE", "DA_DR_INCENTIVE", "RT_DR_LSE", "RT_DR_SHORTFALL_LSE", "RT_DR_SHORTFALL_PROVIDER"],
    das_mw=shown(),
    verified_mw=shown(),
    lse_share_usd=shown(nullable=True),
    **{name: source() for name in SOURCES},
)


class Price(NamedTuple):
    lbmp: pl.Expr
    losses: pl.Expr = pl.lit(None, EXACT)
    congestion: pl.Expr = pl.lit(None, EXACT)


def split_reductions(hours: pl.DataFrame) -> pl.DataFrame:
    scheduled, verified = pl.col("das_mw") * SECONDS_PER_HOUR, pl.col("verified_mw_seconds")
    short = scheduled - verified
    day_ahead = Price(*(pl.col(f"da_{part}_usd_per_mwh") * SECONDS_PER_HOUR for part in Price._fields))
    zonal = Price(*(pl.col(f"zone_{part}_seconds") for part in Price._fields))
    higher = Price(pl.max_horizontal(day_ahead.lbmp, pl.col("lbmp_seconds")))

    at_lse = hours.with_columns(customer_id=pl.col("lse_id"))
    is_own_lse = pl.col("customer_id") == pl.col("lse_id")
    own_shortfalls, shared_shortfalls = hours.filter(short > 0, is_own_lse), hours.filter(short > 0, ~is_own_lse)
    lse_shortfalls = shared_shortfalls.with_columns(customer_id=pl.col("lse_id"))
    lse_share = round_to_cents(-short * day_ahead.lbmp, DIVISOR)

    lines = [
        # lse_is_paid: The LSE is paid the scheduled reduction at the day-ahead price.
        _line(at_lse, "DA_DR_LSE", "lse_is_paid", scheduled, day_ahead).with_columns(is_estimate=False),
        # incentive: The provider is paid the lesser of the verified and the scheduled reduction.
        _line(hours, "DA_DR_INCENTIVE", "incentive", pl.min_horizontal(verified, scheduled), day_ahead),
        # lse_is_charged: The LSE pays for the verified reduction at its zone's hourly real-time price.
        _line(at_lse, "RT_DR_LSE", "lse_is_charged", -verified, zonal),
        # own_shortfall: The provider is its own LSE and pays the shortfall at the higher of the two prices.
        _line(own_shortfalls, "RT_DR_SHORTFALL_LSE", "own_shortfall", -short, higher),
        # lse_shortfall: The LSE pays the shortfall at the day-ahead price.
        _line(lse_shortfalls, "RT_DR_SHORTFALL_LSE", "lse_shortfall", -short, day_ahead),
        # provider_shortfall: The provider pays the shortfall at the higher price, less what the LSE pays.
        _line(shared_shortfalls, "RT_DR_SHORTFALL_PROVIDER", "provider_shortfall", -short, higher).with_columns(
            lse_share_usd=lse_share,
            exact_amount=(round_to_cents(pl.col("exact_amount"), DIVISOR) - lse_share) * DIVISOR,
        ),
    ]
    return in_shape(pl.concat(lines), LINES)


def _line(hours: pl.DataFrame, charge_code: str, branch: str, mw_seconds: pl.Expr, price: Price) -> pl.DataFrame:
    return hours.with_columns(
        charge_code=pl.lit(charge_code),
        branch=pl.lit(branch),
        quantity_mw=mw_seconds / SECONDS_PER_HOUR,
        price_usd_per_mwh=price.lbmp / SECONDS_PER_HOUR,
        exact_amount=mw_seconds * price.lbmp,
        exact_losses=mw_seconds * price.losses,
        exact_congestion=mw_seconds * price.congestion,
        divisor=pl.lit(DIVISOR, pl.Int32),
        verified_mw=pl.col("verified_mw_seconds") / SECONDS_PER_HOUR,
        lse_share_usd=pl.lit(None, EXACT),
    )


RULE = PythonRule(
    name="demand_reduction_splits",
    description="Splits each scheduled hour of a Demand Reduction between its provider and its LSE.",
    section="4.2.6, 4.5.2.4 and 4.5.3.1",
    needs=("demand_reduction",),
    reads={"demand_reduction_hours": HOURS},
    where={"demand_reduction_hours": "has_demand_reduction_programme"},
    output=LINES,
    compute=split_reductions,
)
