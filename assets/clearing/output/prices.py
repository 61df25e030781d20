"""Prices in NYISO's own layouts and signs (4.2.5, 4.4.2.7)."""

from pathlib import Path
from typing import Literal

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.tables import REGIONS
from assets.clearing.market.zones import ZONAL_NAMES, ZONES
from assets.clearing.model.problem import SOLD, Requirement
from assets.clearing.model.program import Array
from assets.clearing.output.frames import GUARDED_TEXT, by_period, rounded
from assets.clearing.record import Record
from assets.common.clock import MARKET_TIME_ZONE
from assets.tariff.datasets.model import LARGEST_PRICE
from assets.tariff.datasets.prices import LBMP_HEADERS, MOVEMENT_HEADER, RESERVE_HEADERS


def cents(usd: Array) -> Array:
    return np.clip(rounded(usd, 2), -LARGEST_PRICE, LARGEST_PRICE)


def reserve_prices(requirements: tuple[Requirement, ...], record: Record) -> Array:
    """[products, zones, N]. A product earns the price of every requirement that it helps to meet."""
    prices = np.zeros((len(SOLD), len(ZONES), len(record.starts)))
    for requirement, price in zip(requirements, record.requirement_usd_per_mwh, strict=True):
        is_inside = np.isin(ZONES, list(REGIONS[requirement.name.split()[1]]))
        prices[list(requirement.products)] += is_inside[:, None] * price
    return cents(prices)


def write_prices(
    folder: Path, market: MarketDay, record: Record, reserves: Array, movement_usd_per_mw: Array | None = None
) -> None:
    """Only real time has a price for movement."""
    grid, is_real_time = market.grid, movement_usd_per_mw is not None
    places = pl.DataFrame({"Name": grid.names, "PTID": grid.ptids}).with_columns(GUARDED_TEXT)
    stamp = pl.col("end" if is_real_time else "start").dt.convert_time_zone(MARKET_TIME_ZONE)
    times = {"Time Stamp": stamp.dt.strftime("%m/%d/%Y %H:%M" + ":%S" * is_real_time)}

    def write(stem: str, where: Array, times: dict[str, pl.Expr], prices: dict[str, Array]) -> None:
        rows = by_period(market.day, record, places[: len(where)], where[:, None], **prices)
        if rows.height:
            # Only the order of the rows tells the two autumn 01:00 hours apart.
            rows = rows.sort("start", "Name", "PTID").with_columns(**times).select(*times, "Name", "PTID", *prices)
            quoting: Literal["non_numeric", "necessary"] = "non_numeric" if stem.startswith("realtime") else "necessary"
            rows.write_csv(folder / f"{market.day:%Y%m%d}{stem}.csv", float_precision=2, quote_style=quoting)

    folder.mkdir(parents=True, exist_ok=True)
    parts = (cents(part[: len(grid.ptids)]) for part in (record.lbmp, record.losses, -record.congestion))
    lbmp, is_zonal = dict(zip(LBMP_HEADERS, parts, strict=True)), np.isin(grid.ptids, list(ZONAL_NAMES))
    stem = "realtime" if is_real_time else "damlbmp"
    write(f"{stem}_zone", grid.is_priced & is_zonal, times, lbmp)
    write(f"{stem}_gen", ~is_zonal, times, lbmp)
    ancillary = dict(zip(RESERVE_HEADERS, reserves, strict=True))
    if movement_usd_per_mw is not None:
        ancillary |= dict.fromkeys(MOVEMENT_HEADER, cents(movement_usd_per_mw))
    times |= {"Time Zone": stamp.dt.strftime("%Z")}
    write("rtasp" if is_real_time else "damasp", np.ones(len(ZONES), bool), times, ancillary)
