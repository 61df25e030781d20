"""The bids that real time clears (4.4.1.2). Where an hour has none, the day-ahead market's stands in."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import by_hour
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.program import Array
from assets.tariff.datasets.model import SUPPLIER_KINDS

# An assumption: the price up to which an export or wheel keeps its day-ahead schedule.
EXPORT_CAP_USD_PER_MWH = 1_000.0
KEY = ["unit", "hour"]


def real_time_bids(market: MarketDay, day_ahead_mw: Array, is_counted_on: Array | bool = False) -> pl.DataFrame:
    """Hourly rows, with the columns of `real_time_bids`."""
    given = by_hour(market.tables["real_time_bids"])
    carried = by_hour(market.tables["day_ahead_bids"]).filter(pl.col("kind").is_in([*SUPPLIER_KINDS, "import"]))
    carried = carried.join(given, on=KEY, how="anti", maintain_order="left")
    place = carried["unit"].to_numpy(), carried["hour"].to_numpy()
    scheduled = pl.lit(pl.Series(day_ahead_mw[place]))
    # 4.2.3: an import that SCUC counted on for its forecast stays on offer. Any other only keeps its schedule.
    stays_on_offer = pl.lit(pl.Series(np.broadcast_to(is_counted_on, day_ahead_mw.shape)[place]))
    is_import, mode = pl.col("kind") == "import", pl.col("bid_mode")
    # 4.4.1.2.1: what was scheduled as ISO-Committed Fixed is Self-Committed Fixed, unless it bids anew.
    is_now_self_fixed = (mode == "iso_committed_fixed") & (scheduled != 0)
    default_decremental = -float(str(market.rules["default_decremental_below_zero_usd_per_mwh"]))
    carried = carried.with_columns(
        bid_mode=pl.when(is_now_self_fixed).then(pl.lit("self_committed_fixed")).otherwise(mode),
        energy_profile_mw=pl.when(is_import).then(pl.when(stays_on_offer).then("normal_uol_mw").otherwise(scheduled)),
        decremental_usd_per_mwh=pl.when(is_import).then(
            pl.when(stays_on_offer).then("decremental_usd_per_mwh").otherwise(default_decremental)
        ),
        movement_usd_per_mw=pl.when(pl.col("regulation_usd_per_mwh").is_not_null()).then(0.0),
    )
    return pl.concat([given, carried], how="diagonal").select(given.columns).sort(KEY)


def real_time_blocks(market: MarketDay, day_ahead_mw: Array) -> pl.DataFrame:
    """Hourly rows of exports and wheels."""
    exports = by_hour(market.tables["block_bids"].filter(kind="export"))
    given = exports.filter(market=REAL_TIME)
    carried = exports.filter(market=DAY_AHEAD).unique(KEY, keep="first", maintain_order=True)
    carried = carried.join(given, on=KEY, how="anti", maintain_order="left")
    scheduled = pl.Series(-day_ahead_mw[carried["unit"].to_numpy(), carried["hour"].to_numpy()])
    return pl.concat([given, carried.with_columns(mw=scheduled, usd_per_mwh=EXPORT_CAP_USD_PER_MWH)])
