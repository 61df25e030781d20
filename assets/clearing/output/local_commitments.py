"""What Transmission Owners asked for, and who was committed for it. This posting is public (4.2.3.1; 4.11 of 2001)."""

import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.output.frames import moments

ON_REQUEST = ("local_reliability", "storm_watch")
COLUMNS = ("posting", "market", "start", "end", "resource_id", "zone", "capacity_mw", "output_mw", "is_storm_watch")


def local_commitments(market: MarketDay, commitments: pl.DataFrame) -> pl.DataFrame:
    """`commitments` are the inbox's rows. A unit that would have run anyway has a request and no commitment."""
    asked = market.tables["local_reliability"]
    spans = {edge: moments(market.day, asked[edge].to_numpy()) for edge in ("start", "end")}
    requests = asked.with_columns(**spans, posting=pl.lit("request"), capacity_mw="mw")
    made = commitments.filter(pl.col("commitment").is_in(ON_REQUEST))
    made = made.with_columns(posting=pl.lit("commitment"), is_storm_watch=pl.col("commitment") == "storm_watch")
    zones = pl.col("resource_id").replace_strict(market.ids, market.zone, default=None, return_dtype=pl.String)
    rows = pl.concat([requests, made], how="diagonal").with_columns(zone=pl.coalesce("zone", zones))
    return rows.select(COLUMNS).sort("market", "start", "zone", "resource_id", maintain_order=True)
