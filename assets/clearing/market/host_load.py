"""A Behind-the-Meter resource is offered only above its Host Load, and within its Injection Limit (4.2.3, 4.4.1.4)."""

from dataclasses import replace

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR, by_hour, means
from assets.clearing.market.tables import BID_TABLES, ENDS, MARKETS, PRICES
from assets.clearing.model.program import Array
from assets.tariff.datasets.bids import MOST_STEPS

PLACES = 9


def host_load_mw(market: MarketDay) -> tuple[Array, Array]:
    """[R, H] in each market, NaN where none is given. Real time keeps the day-ahead forecast unless it has its own."""
    rows, count = market.tables["host_loads"], len(market.ids)
    day_ahead, real_time = (means(rows.filter(market=name), "unit", "mw", count, market.day, HOUR) for name in MARKETS)
    return day_ahead, np.where(np.isnan(real_time), day_ahead, real_time)


def net_of_host_load(market: MarketDay) -> MarketDay:
    """The market with each such bid as an offer of net injection, which is what is cleared and settled."""
    limit_mw = market.parameter("unit_parameters", "injection_limit_mw", np.inf)
    is_netted = market.has_row(market.tables["host_loads"]) | np.isfinite(limit_mw)
    if not is_netted.any():
        return market
    is_theirs = pl.col("unit").is_in(np.flatnonzero(is_netted).tolist())
    day_ahead, real_time = (by_hour(market.tables[name].filter(is_theirs)) for name in BID_TABLES)
    # A new forecast moves the day-ahead curve, so it makes a real-time bid of it.
    new_forecasts = by_hour(market.tables["host_loads"].filter(market=MARKETS[1]))
    renewed = day_ahead.join(new_forecasts, on=["unit", "hour"], how="semi", maintain_order="left")
    renewed = renewed.join(real_time, on=["unit", "hour"], how="anti", maintain_order="left")
    renewed = renewed.with_columns(movement_usd_per_mw=pl.col("regulation_usd_per_mwh") * 0)
    real_time = pl.concat([real_time, renewed], how="diagonal")
    tables = dict(market.tables)
    for name, rows, host_mw in zip(BID_TABLES, (day_ahead, real_time), host_load_mw(market), strict=True):
        unit, hour = rows["unit"].to_numpy(), rows["hour"].to_numpy()
        net = _above(rows, np.nan_to_num(host_mw[unit, hour]), limit_mw[unit])
        tables[name] = pl.concat([tables[name].filter(~is_theirs), net.select(tables[name].columns)])
    return replace(market, tables=tables)


def _above(bids: pl.DataFrame, host_mw: Array, limit_mw: Array) -> pl.DataFrame:
    """Assumed: the Host Load bears its share of the minimum generation bid."""
    least_mw = bids["min_gen_mw"].to_numpy()
    net_least_mw = np.maximum(least_mw - host_mw, 0)
    share = np.divide(net_least_mw, least_mw, out=(host_mw == 0) * 1.0, where=least_mw > 0)
    columns = {"min_gen_mw": net_least_mw, "min_gen_usd_per_hour": bids["min_gen_usd_per_hour"].to_numpy() * share}
    for name in ("normal_uol_mw", "emergency_uol_mw"):
        columns[name] = np.fmin(np.maximum(bids[name].fill_null(np.inf).to_numpy() - host_mw, 0), limit_mw)
        columns[name][np.isinf(columns[name])] = np.nan
    ends = np.round(bids[ENDS].to_numpy() - host_mw[:, None], PLACES)
    # The steps that the Host Load takes whole fall away, and the others move up.
    kept = np.arange(MOST_STEPS) + ((ends <= 0) & (host_mw[:, None] > 0)).sum(axis=1, keepdims=True)
    for names, values in ((ENDS, ends), (PRICES, bids[PRICES].to_numpy())):
        padded = np.hstack([values, np.full(values.shape, np.nan)])
        columns |= zip(names, np.take_along_axis(padded, kept, axis=1).T, strict=True)
    return bids.with_columns(
        pl.Series(name, np.round(each, PLACES), nan_to_null=True) for name, each in columns.items()
    )
