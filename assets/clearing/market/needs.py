"""What the runs of a day share beside the bids: requirements, penalties, stores, self-schedules and local requests."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR, means
from assets.clearing.market.tables import REGIONS
from assets.clearing.model.problem import Penalties, Product, Requirement, Storage
from assets.clearing.model.program import Array

# 4.2.3: a better reserve stands in for a worse.
MET_BY = {
    "spinning": (Product.SPINNING,),
    "ten_minute": (Product.SPINNING, Product.NON_SYNCHRONIZED),
    "thirty_minute": (Product.SPINNING, Product.NON_SYNCHRONIZED, Product.THIRTY_MINUTE),
    "regulation": (Product.REGULATION,),
}


def requirements(market: MarketDay) -> tuple[Requirement, ...]:
    """Hour by hour. Each is named for its product and region, with a space between."""
    found = []
    for rows in market.tables["reserve_requirements"].partition_by("product", "region"):
        product, region = rows["product"][0], rows["region"][0]
        mw = means(rows.with_columns(only=0), "only", "mw", 1, market.day, HOUR, otherwise=0)[0]
        curve = market.tables["demand_curves"].filter(product=product, region=region).sort("from_mw")
        widths = np.diff(curve["from_mw"].to_numpy().astype(float), append=np.inf)
        steps = tuple(zip(widths.tolist(), curve["usd_per_mwh"], strict=True))
        found.append(
            Requirement(
                f"{product} {region}",
                MET_BY[product],
                market.is_in(REGIONS[region]),
                mw,
                steps or ((np.inf, market.settings["shortage_usd_per_mwh"]),),
            )
        )
    return tuple(found)


def penalties(market: MarketDay) -> Penalties:
    return Penalties(*(market.settings[f"{name}_usd_per_mwh"] for name in ("unserved", "surplus", "overload")))


def stores(market: MarketDay, is_kept: Array, level_mwh: Array, periods: int) -> Storage | None:
    """Of the resources whose level `is_kept`. That and `level_mwh` are by resource."""
    rows = market.stores.filter(is_kept[market.stores["unit"].to_numpy()])
    if not rows.height:
        return None
    unit, lowest, highest = (rows[column].to_numpy() for column in ("unit", "lower_storage_mwh", "upper_storage_mwh"))
    floor, ceiling = (np.repeat(limit[:, None], periods, axis=1) for limit in (lowest, highest))
    return Storage(
        unit, np.clip(level_mwh[unit], lowest, highest), floor, ceiling, rows["round_trip_efficiency"].to_numpy()
    )


def self_schedules(market: MarketDay, name: str, step: int = HOUR) -> Array:
    """[R, slots], NaN where there is none."""
    rows = market.tables["self_schedules"].filter(market=name)
    return means(rows, "unit", "mw", len(market.ids), market.day, step)


def local_requests(market: MarketDay, name: str, starts: Array, ends: Array) -> tuple[Array, list[Requirement]]:
    """4.2.3.1: where each unit was asked for, and the capacity asked for in zones."""
    rows = market.tables["local_reliability"].filter(market=name)
    is_asked, zonal = np.zeros((len(market.ids), len(starts)), bool), []
    for row, periods in zip(rows.iter_rows(named=True), touched(rows, starts, ends), strict=True):
        if row["zone"] is None:
            is_asked[row["unit"]] |= periods
        else:
            counted = market.is_in(row["zone"]) & market.is_kind("generator")
            shortage = ((np.inf, market.settings["unserved_usd_per_mwh"]),)
            zonal.append(
                Requirement(row["zone"], (Product.COMMITTED_CAPACITY,), counted, row["mw"] * periods, shortage)
            )
    return is_asked, zonal


def requested_output_mw(market: MarketDay, name: str, starts: Array, ends: Array) -> Array:
    """4.11 of 2001: [R, periods], NaN where no level was asked for."""
    rows = market.tables["local_reliability"].filter(market=name).drop_nulls("output_mw")
    asked = np.where(touched(rows, starts, ends), rows["output_mw"].to_numpy()[:, None], np.nan)
    mw = np.full((len(market.ids), len(starts)), np.nan)
    np.fmax.at(mw, rows["unit"].to_numpy().astype(int), asked)
    return mw


def is_for_storm_watch(market: MarketDay, starts: Array, ends: Array) -> Array:
    """[R, periods], of commitments that were asked for. Beyond the hours asked for, only if all its requests are."""
    rows = market.tables["local_reliability"]
    ordinary, storm = is_asked = np.zeros((2, len(market.ids), len(starts)), bool)
    for row, periods in zip(rows.iter_rows(named=True), touched(rows, starts, ends), strict=True):
        units = row["unit"] if row["zone"] is None else market.is_in(row["zone"])
        is_asked[int(row["is_storm_watch"]), units] |= periods
    is_all_storm = storm.any(axis=1, keepdims=True) & ~ordinary.any(axis=1, keepdims=True)
    return (storm & ~ordinary) | is_all_storm


def touched(rows: pl.DataFrame, starts: Array, ends: Array) -> Array:
    """[rows, periods]: whether each event holds for some of each period."""
    return (rows["start"].to_numpy()[:, None] < ends) & (rows["end"].to_numpy()[:, None] > starts)
