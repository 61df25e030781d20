"""The bids as the ISO takes them in, which are also those that settlement is given."""

from dataclasses import replace

import numpy as np
import polars as pl

from assets.clearing.day_ahead.long_starts import held_to_accepted_bids
from assets.clearing.market.day import MarketDay
from assets.clearing.market.faults import some_names
from assets.clearing.market.host_load import net_of_host_load
from assets.clearing.market.qualification import RESERVE_BIDS, may_hold_reserves
from assets.clearing.state import LongStart


def as_accepted(market: MarketDay, long_starts: tuple[LongStart, ...]) -> tuple[MarketDay, list[str]]:
    """With a warning for whatever was cut back or set aside."""
    market, lacking = _with_reserve_bids(market)
    market, held = held_to_accepted_bids(net_of_host_load(market), long_starts)
    return market, [*held, *lacking]


def _with_reserve_bids(market: MarketDay) -> tuple[MarketDay, list[str]]:
    """4.2.1.3.1: a flexible supplier that could hold reserves must bid for them. Assumed: any one product will do."""
    bids, rejects = market.tables["day_ahead_bids"], market.settings["rejects_bids_without_reserves"]
    lacks = pl.all_horizontal(pl.col(*RESERVE_BIDS).is_null()) & pl.col("bid_mode").str.ends_with("flexible")
    lacks &= pl.col("unit").is_in(np.flatnonzero(may_hold_reserves(market) & market.is_supplier))
    lacks &= (pl.col("normal_uol_mw") > 0) & bool(market.rules["has_bid_parameter_rules"])
    names = sorted(set(bids.filter(lacks)["resource_id"]))
    buys_reserves = (market.tables["reserve_requirements"]["product"] != "regulation").any()
    if not names or not (rejects or buys_reserves):
        return market, []
    told = f"These could hold reserves, but have a day-ahead bid with no reserve bid (4.2.1.3.1): {some_names(names)}."
    if not rejects:
        return market, [f"{told} The ISO would reject such a bid, but it was cleared."]
    tables = {**market.tables, "day_ahead_bids": bids.filter(~pl.col("resource_id").is_in(names))}
    return replace(market, tables=tables), [f"{told} Their bids for the day were rejected."]
