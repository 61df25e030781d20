"""Why each unit is on day-ahead, in the words of the inbox's `commitments`."""

import numpy as np

from assets.clearing.day_ahead.bids import Bids
from assets.clearing.market.day import MarketDay
from assets.clearing.market.needs import is_for_storm_watch, local_requests, requested_output_mw
from assets.clearing.market.spans import HOUR
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.commitment import held_from_before
from assets.clearing.model.program import Array


def reasons(market: MarketDay, bids: Bids, for_bid_load: Array, for_local: Array, on: Array) -> Array:
    """[R, H], empty where a resource is off or is never committed. The three say who is on after each pass."""
    units, offers = bids.problem.units, bids.offers
    starts = np.arange(market.hours) * HOUR
    has_level = ~np.isnan(requested_output_mw(market, DAY_AHEAD, starts, starts + HOUR))
    is_committed = on & market.is_supplier[:, None] & (offers.is_self_committed | ~offers.units.must_run | has_level)
    is_held = held_from_before(bids.problem)[0] & ~units.must_run
    is_local = (for_local & ~for_bid_load) | (is_held & _is_asked_for(market, bids, on)) | has_level
    # 4.6.6.3: a unit only finishes yesterday's minimum run time if the ISO did not commit it for today at all.
    is_wanted_today = (is_committed & ~offers.is_self_committed & (~is_held | is_local)).any(axis=1, keepdims=True)
    cases = {
        "": ~is_committed,
        "self": offers.is_self_committed,
        "storm_watch": is_local & is_for_storm_watch(market, starts, starts + HOUR),
        "local_reliability": is_local,
        "minimum_run": is_held & ~is_wanted_today,
        "reliability": ~for_bid_load | (units.must_run & ~offers.units.must_run),
    }
    return np.select(list(cases.values()), list(cases), "iso").astype(object)


def _is_asked_for(market: MarketDay, bids: Bids, on: Array) -> Array:
    """By name in either market, or as capacity without which a zone's request would not be met."""
    starts = np.arange(market.hours) * HOUR
    is_asked, zonal = local_requests(market, DAY_AHEAD, starts, starts + HOUR)
    is_asked |= local_requests(market, REAL_TIME, starts, starts + HOUR)[0]
    capacity_mw, is_held = bids.problem.units.max_mw * on, held_from_before(bids.problem)[0]
    for request in zonal:
        is_asked |= request.units[:, None] & (request.units @ (capacity_mw * ~is_held) < request.mw - 1e-6)
    return is_asked
