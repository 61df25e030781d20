"""The bid on which SRE accepted a long start binds for the unit's first day of output (4.2.4; 4.10 of 2001)."""

from dataclasses import replace

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import by_hour
from assets.clearing.state import LongStart


def held_to_accepted_bids(market: MarketDay, starts: tuple[LongStart, ...]) -> tuple[MarketDay, list[str]]:
    """The market with any higher start-up or minimum generation bid cut back, and a warning for each unit."""
    due = [start for start in starts if start.ready == market.day and start.min_gen_usd_per_hour]
    if not due:
        return market, []
    accepted = pl.concat(_accepted(start, market.hours) for start in due)
    # A lower minimum earns less, so its bid comes down in proportion.
    share = (pl.col("min_gen_mw") / pl.col("accepted_mw")).fill_nan(1).fill_null(1).clip(0, 1)
    caps = {"start_up_usd": pl.col("accepted_start_usd"), "min_gen_usd_per_hour": pl.col("accepted_usd") * share}
    tables, raised = dict(market.tables), set[str]()
    for name in ("day_ahead_bids", "real_time_bids"):
        rows = by_hour(tables[name]).join(accepted, on=["resource_id", "hour"], how="left", maintain_order="left")
        is_above = {column: pl.col(column) > cap.round(6) for column, cap in caps.items()}
        raised |= set(rows.filter(pl.any_horizontal(*is_above.values()))["resource_id"])
        tables[name] = rows.with_columns(
            *(pl.when(is_above[each]).then(cap.round(6)).otherwise(each).alias(each) for each, cap in caps.items()),
        ).select(tables[name].columns)
    words = "is held to the start-up and minimum generation bids on which SRE started it (4.2.4)."
    return replace(market, tables=tables), [f"{name} {words}" for name in sorted(raised)]


def _accepted(start: LongStart, hours: int) -> pl.DataFrame:
    """An hour that the accepted bid left out is held to its dearest."""
    usd = np.array(start.min_gen_usd_per_hour)
    hour = np.where(np.array(start.min_gen_mw) + usd > 0, np.arange(hours), usd.argmax())
    return pl.DataFrame(
        {
            "resource_id": start.resource_id,
            "hour": np.arange(hours),
            "accepted_start_usd": start.start_up_bid_usd,
            "accepted_mw": np.array(start.min_gen_mw)[hour],
            "accepted_usd": usd[hour],
        }
    )
