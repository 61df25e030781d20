"""The part of an aggregation's supply that is Demand Reduction, which is paid only from the threshold (4.5.7.2)."""

from dataclasses import replace

import numpy as np

from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import split_at
from assets.clearing.model.problem import Units
from assets.clearing.model.program import Array

CENT = 0.01


def capability_mw(market: MarketDay, column: str) -> Array:
    """[R]: what the members can inject, or reduce."""
    members = market.tables["aggregation_members"]
    return np.bincount(members["unit"].to_numpy(), members[column].fill_null(0).to_numpy(), len(market.ids)).round(9)


def reduces_from_mw(market: MarketDay) -> Array:
    """[R], infinite where nothing is reduced. Assumed: an aggregation injects all that it can before it reduces."""
    return np.where(capability_mw(market, "reduction_mw") > 0, capability_mw(market, "injection_mw"), np.inf)


def least_paid_usd_per_mwh(market: MarketDay) -> float:
    """The 2019 draft pays only above the threshold (4.5.9.5), and the filing at it too."""
    thresholds = market.tables["net_benefit_thresholds"]["threshold_usd_per_mwh"]
    return thresholds[0] + CENT * bool(market.rules["buys_back_der"]) if thresholds.len() else -np.inf


def held_to_threshold(market: MarketDay, units: Units) -> Units:
    """Assumed: a reduction that is bid lower is dispatched as if bid at the least price that pays for it."""
    from_mw = reduces_from_mw(market)[:, None]
    if np.isinf(from_mw).all():
        return units
    units = split_at(units, np.broadcast_to(from_mw, units.min_mw.shape))
    floor = np.where(units.step_mw > from_mw[..., None], least_paid_usd_per_mwh(market), -np.inf)
    return replace(units, step_usd_per_mwh=np.maximum(units.step_usd_per_mwh, floor))
