"""RTC's and RTD's advice as rows (4.4.1.4, 4.4.2.3)."""

from datetime import date

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.zones import ZONES
from assets.clearing.output.frames import moments
from assets.clearing.output.prices import cents
from assets.clearing.real_time.advice import Advice, Period

PARTS = ("lbmp_usd_per_mwh", "losses_usd_per_mwh", "congestion_usd_per_mwh")


def advice_tables(market: MarketDay, advice: Advice) -> dict[str, pl.DataFrame]:
    usd = cents(np.reshape([prices for _, prices in advice.prices], (-1, len(ZONES), len(PARTS))))
    period, zone = np.nonzero(np.broadcast_to(market.grid.is_priced[: len(ZONES)], usd.shape[:2]))
    zones = pl.DataFrame({"zone": ZONES, "name": market.grid.names[: len(ZONES)]})
    prices = _periods(market.day, [each for each, _ in advice.prices])[period].hstack(zones[zone])
    units = np.array([unit for _, unit, _ in advice.changes], int)
    changes = _periods(market.day, [each for each, _, _ in advice.changes])
    return {
        "advisory_prices": prices.with_columns(**dict(zip(PARTS, usd[period, zone].T, strict=True))),
        "advisory_commitments": changes.hstack(market.resources["resource_id", "customer_id"][units]).with_columns(
            change=pl.Series(["start" if starts else "stop" for _, _, starts in advice.changes], dtype=pl.String)
        ),
    }


def _periods(day: date, periods: list[Period]) -> pl.DataFrame:
    times = {name: moments(day, np.array([getattr(each, name) for each in periods])) for name in Period._fields[1:]}
    return pl.DataFrame({"run": pl.Series([each.run for each in periods], dtype=pl.String), **times})
