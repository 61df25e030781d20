"""Who may sell reserves and regulation (4.2.1.3.1)."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.model.program import Array

INTERMITTENT = ("wind", "solar")
SYNCHRONIZED_BIDS = ("spinning_usd_per_mwh", "regulation_usd_per_mwh")
RESERVE_BIDS = ("spinning_usd_per_mwh", "non_synchronized_usd_per_mwh", "thirty_minute_usd_per_mwh")


def may_hold_reserves(market: MarketDay) -> Array:
    """[R]. An aggregation qualifies only for what all its members do."""
    has_intermittent = _aggregations(market, pl.col("member_type").is_in(INTERMITTENT).any())
    return (market.is_supplier & ~market.is_kind(*INTERMITTENT) & ~has_intermittent) | market.is_standby


def may_spin_or_regulate(market: MarketDay) -> Array:
    """[R]. Where the folder does not say what a resource is made of, its own bid is taken as its word."""
    member = pl.col("member_type")
    has_generating_unit = _aggregations(market, ~(member == "storage").all() & ~(member == "demand_side").all())
    has_several_units = market.is_kind("btm_ng") & (market.parameter("unit_parameters", "generating_units", 1) > 1)
    is_barred = has_generating_unit | has_several_units
    is_barred |= _is_undescribed(market) & ~_bids_for(market, *SYNCHRONIZED_BIDS)
    return may_hold_reserves(market) & ~is_barred


def is_under_real_time_floor(market: MarketDay, bids: pl.DataFrame, awards_mw: Array) -> pl.Series:
    """4.4.1.2.1: of hourly rows, the demand side's that bid energy too low for an hour with no day-ahead award."""
    unit, hour = bids["unit"].to_numpy(), bids["hour"].to_numpy()
    is_low = bids["step_1_usd_per_mwh"].to_numpy() < float(str(market.rules["least_demand_side_bid_usd_per_mwh"]))
    return pl.Series(market.is_standby[unit] & ~awards_mw[:, unit, hour].any(axis=0) & is_low)


def doubts(market: MarketDay) -> list[str]:
    """Warnings for bids that were set aside, and for those that were taken on trust."""
    synchronized, is_allowed = _bids_for(market, *SYNCHRONIZED_BIDS), may_spin_or_regulate(market)
    is_all_storage = _aggregations(market, (pl.col("member_type") == "storage").all())
    return [
        f"{market.ids[unit]} {words}."
        for is_told, words in (
            (
                synchronized & ~is_allowed & market.is_supplier,
                "bids spinning reserve or regulation, for which it is not qualified. It is awarded none (4.2.1.3.1)",
            ),
            (
                synchronized & is_allowed & _is_undescribed(market),
                "bids spinning reserve or regulation, and is taken to be qualified. Give its aggregation_members, "
                "or its generating_units (4.2.1.3.1)",
            ),
            (
                _bids_for(market, *RESERVE_BIDS, *SYNCHRONIZED_BIDS[1:])
                & (market.is_kind("demand_reduction") & ~market.is_standby),
                "bids a reduction, so it is awarded no reserves or regulation. Offer one or the other (4.2.3)",
            ),
            (
                _bids_for(market, "non_synchronized_usd_per_mwh") & market.is_standby,
                "is awarded no non-synchronized reserve, as a load is always synchronized. Bid it as spinning",
            ),
            (
                is_all_storage & ~market.is_kind("storage") & _bids_for(market, "bid_mode"),
                "is all storage but bids no storage limits, so its energy level is not kept. Give them (4.1.10.1)",
            ),
        )
        for unit in np.flatnonzero(is_told)
    ]


def _aggregations(market: MarketDay, is_such: pl.Expr) -> Array:
    found = market.tables["aggregation_members"].group_by("unit").agg(is_such=is_such).filter("is_such")
    return market.has_row(found)


def _is_undescribed(market: MarketDay) -> Array:
    has_no_members = market.is_kind("der_aggregation") & ~_aggregations(market, pl.len() > 0)
    has_no_count = np.isnan(market.parameter("unit_parameters", "generating_units", np.nan))
    return has_no_members | (market.is_kind("btm_ng") & has_no_count)


def _bids_for(market: MarketDay, *columns: str) -> Array:
    return market.has_row(market.all_bids.filter(pl.any_horizontal(pl.col(*columns).is_not_null())))
