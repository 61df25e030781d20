"""Bilateral Transactions in each market (4.2.1.7, 4.4.1.2.2). Inside New York they move money, and no power."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import by_hour
from assets.clearing.market.tables import DAY_AHEAD
from assets.clearing.model.program import Array

TRANSACTION = ["resource_id", "source_id", "sink_id"]


def requested(market: MarketDay, name: str) -> pl.DataFrame:
    """Hourly rows. In real time the day-ahead request stands where there is no other."""
    rows = by_hour(market.tables["bilateral_requests"]).sort(*TRANSACTION, "hour", "market")
    if name == DAY_AHEAD:
        return rows.filter(market=DAY_AHEAD)
    return rows.unique([*TRANSACTION, "hour"], keep="last", maintain_order=True)


def scheduled(market: MarketDay, requests: pl.DataFrame, flow_mw: Array) -> pl.DataFrame:
    """One from an import gets no more than the import's `flow_mw` [R, H]. The first by name is served first."""
    most_mw = np.where(market.is_kind("import")[:, None], np.floor(flow_mw + 1e-6), np.inf)
    most = pl.lit(pl.Series(most_mw[requests["source_unit"].to_numpy(), requests["hour"].to_numpy()]))
    taken_before = pl.col("mw").cum_sum().over("source_unit", "hour") - pl.col("mw")
    return requests.with_columns(mw=pl.min_horizontal("mw", (most - taken_before).clip(0)))


def min_run_hours(market: MarketDay) -> Array:
    """[R]. An import takes on the longest of the paths that it supplies."""
    hours, rows = market.parameter("unit_parameters", "min_run_hours", 0), requested(market, DAY_AHEAD)
    path, source = (rows[column].to_numpy() for column in ("unit", "source_unit"))
    np.maximum.at(hours, source, hours[path] * market.is_kind("import")[source])
    return hours
