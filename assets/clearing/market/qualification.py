"""Who may sell reserves and regulation (4.2.1.3.1)."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.model.program import Array

INTERMITTENT = ("wind", "solar")
SYNCHRONIZED_BIDS = ("spinning_usd_per_mwh", "regulation_usd_per_mwh")


def may_hold_reserves(market: MarketDay) -> Array:
    """[R]. An aggregation qualifies only for what all its members do."""
    has_intermittent = _aggregations(market, pl.col("member_type").is_in(INTERMITTENT).any())
    return market.is_supplier & ~market.is_kind(*INTERMITTENT) & ~has_intermittent


def may_spin_or_regulate(market: MarketDay) -> Array:
    """[R]. Where the folder does not say what a resource is made of, its own bid is taken as its word."""
    member = pl.col("member_type")
    has_generating_unit = _aggregations(market, ~(member == "storage").all() & ~(member == "demand_side").all())
    has_several_units = market.is_kind("btm_ng") & (market.parameter("unit_parameters", "generating_units", 1) > 1)
    is_barred = has_generating_unit | has_several_units | (_is_undescribed(market) & ~_bids_for_them(market))
    return may_hold_reserves(market) & ~is_barred


def doubts(market: MarketDay) -> list[str]:
    """Warnings for bids that were set aside, and for those that were taken on trust."""
    bids, is_allowed = _bids_for_them(market), may_spin_or_regulate(market)
    return [
        f"{market.ids[unit]} bids spinning reserve or regulation, {words} (4.2.1.3.1)."
        for is_told, words in (
            (~is_allowed & market.is_supplier, "for which it is not qualified. It is awarded none"),
            (
                is_allowed & _is_undescribed(market),
                "and is taken to be qualified. Give its aggregation_members, or its generating_units",
            ),
        )
        for unit in np.flatnonzero(bids & is_told)
    ]


def _aggregations(market: MarketDay, is_such: pl.Expr) -> Array:
    found = market.tables["aggregation_members"].group_by("unit").agg(is_such=is_such).filter("is_such")
    return np.isin(np.arange(len(market.ids)), found["unit"].to_numpy())


def _is_undescribed(market: MarketDay) -> Array:
    has_no_members = market.is_kind("der_aggregation") & ~_aggregations(market, pl.len() > 0)
    has_no_count = np.isnan(market.parameter("unit_parameters", "generating_units", np.nan))
    return has_no_members | (market.is_kind("btm_ng") & has_no_count)


def _bids_for_them(market: MarketDay) -> Array:
    bids = pl.concat([market.tables["day_ahead_bids"], market.tables["real_time_bids"]], how="diagonal")
    priced = bids.filter(pl.any_horizontal(pl.col(*SYNCHRONIZED_BIDS).is_not_null()))
    return np.isin(np.arange(len(market.ids)), priced["unit"].to_numpy())
