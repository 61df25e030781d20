"""Bilaterals, their paths and the hubs, as settlement takes them: apart from what is sold at the LBMP (4.5)."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from assets.clearing.day_ahead.bids import summed
from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market import bilaterals
from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR, by_hour
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.program import Array
from assets.clearing.output.frames import moments
from assets.clearing.record import Record


@dataclass(frozen=True)
class Trades:
    # Both markets' rows of `bilateral_schedules`.
    bilaterals: pl.DataFrame
    # [R]: the paths and hubs that have a real-time schedule.
    is_financial: Array
    # [R, N]: those schedules, and minus the part of an import that is a bilateral.
    added_mw: Array


def day_ahead_bilaterals(market: MarketDay, day_ahead: DayAhead) -> pl.DataFrame:
    return bilaterals.scheduled(market, bilaterals.requested(market, DAY_AHEAD), day_ahead.record.mw)


def both_sides(market: MarketDay, rows: pl.DataFrame, name: str) -> pl.DataFrame:
    return pl.concat(
        rows.select(
            resource_id=side,
            hour_beginning=moments(market.day, rows["hour"].to_numpy() * HOUR),
            market=pl.lit(name),
            mw="mw",
            transaction_id=pl.concat_str(bilaterals.TRANSACTION, separator=" "),
        )
        for side in ("source_id", "sink_id")
    )


def real_time_trades(market: MarketDay, day_ahead: DayAhead, record: Record) -> Trades:
    """A bilateral is settled by the hour. Assumed: one from an import gets the least that flowed in that hour."""
    hour, least_mw = record.starts // HOUR, np.full((len(market.ids), market.hours), np.inf)
    np.minimum.at(least_mw.T, hour, record.mw.T)
    before = day_ahead_bilaterals(market, day_ahead)
    now = bilaterals.scheduled(market, bilaterals.requested(market, REAL_TIME), least_mw)
    key = [*bilaterals.TRANSACTION, "hour"]
    changes = now.join(before.select(*key, before="mw"), on=key, how="left", maintain_order="left")
    changes = changes.with_columns(pl.col("mw") - pl.col("before").fill_null(0)).filter(pl.col("mw") != 0)
    hubs = by_hour(market.tables["block_bids"].filter(pl.col("kind").is_in(["hub_poi", "hub_pow"]), market=REAL_TIME))
    added_mw = summed(market, now, "unit") + summed(market, hubs, "unit")
    added_mw -= summed(market, now, "source_unit") * market.is_kind("import")[:, None]
    return Trades(
        pl.concat([both_sides(market, before, DAY_AHEAD), both_sides(market, changes, REAL_TIME)]),
        market.has_row(changes) | market.has_row(hubs),
        added_mw[:, hour],
    )
