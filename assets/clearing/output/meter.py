"""What the meters read."""

import numpy as np
import polars as pl

from assets.clearing.market.aggregations import reduces_from_mw
from assets.clearing.market.day import MarketDay
from assets.clearing.output.frames import by_resource, joined_spans, rounded
from assets.clearing.record import Schedule


def meter_rows(market: MarketDay, record: Schedule) -> pl.DataFrame:
    actual, is_load, is_reduction = record.actual_mw, market.is_kind("load"), market.is_kind("demand_reduction")
    mw, customers = np.where(is_load[:, None], -actual, actual), market.resources["customer_id"].to_numpy()
    lse = market.resources.select(pl.coalesce("lse_id", "customer_id")).to_series()
    reduced_mw = np.where(is_reduction[:, None], actual, (actual - reduces_from_mw(market)[:, None]).clip(0))
    # A reduction comes off the meters of its LSE's loads in its zone, or failing those of the zone's.
    for unit in np.flatnonzero(reduced_mw.any(axis=1)).tolist():
        in_zone = is_load & (market.zone == market.zone[unit])
        loads = own if (own := in_zone & (customers == lse[unit])).any() else in_zone
        mw[loads] -= reduced_mw[unit] * mw[loads] / np.maximum(mw[loads].sum(axis=0), 1e-9)
    is_aggregation = market.is_kind("der_aggregation")[:, None]
    # Regulating down is no reduction. It shows on the load's meter alone.
    mw[is_reduction] = mw[is_reduction].clip(0)
    rows = by_resource(
        market,
        record,
        market.is_supplier | market.is_kind("load", "demand_reduction", "controllable_line"),
        mw=rounded(np.where(is_aggregation, (mw - reduced_mw).clip(0), mw), 4),
        withdrawal_mw=np.where(is_aggregation, rounded((-mw).clip(0), 4), np.nan),
        demand_reduction_mw=np.where(is_aggregation, rounded(reduced_mw, 4), np.nan),
    )
    return joined_spans(rows)
