"""4.3: once the schedule is posted, a Capacity or Energy Limited Resource is let off what is above its normal limit."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import NOISE, Offers, hourly
from assets.clearing.market.spans import by_hour, hours_text
from assets.clearing.model.program import Array
from assets.clearing.record import Record


@dataclass(frozen=True)
class Reductions:
    """[R, H]"""

    is_granted: Array
    # Infinite where none was granted.
    limit_mw: Array
    normal_mw: Array
    is_for_capacity: Array
    # 4.5.2.3: for energy, and of MW that the ISO scheduled. What a unit scheduled itself has no margin to assure.
    is_assured: Array
    warnings: list[str]


def granted_reductions(market: MarketDay, offers: Offers, sold: Record) -> Reductions:
    asked_mw = hourly(market, by_hour(market.tables["reduction_requests"]), "mw", np.inf)
    normal_mw = hourly(market, by_hour(market.tables["day_ahead_bids"]), "normal_uol_mw")
    has_rule = bool(market.rules["has_capacity_limited_resources"])
    is_granted = (sold.mw + sold.reserves_mw.sum(axis=0) > asked_mw + NOISE) & ~np.isnan(normal_mw) & has_rule
    why = "it sold no more than that" if has_rule else f"{market.rulebook} has no such rule"
    warnings = [
        f"{market.ids[unit]}'s reduction_requests have no effect in {hours_text(market.day, hours)}, as {why} (4.3)."
        for unit, hours in enumerate(np.isfinite(asked_mw) & ~is_granted)
        if hours.any()
    ]
    is_for_energy = market.has_row(market.tables["unit_parameters"].filter(limited_by="energy"))[:, None]
    is_assured = is_granted & is_for_energy & ~(offers.is_self_committed & offers.is_fixed)
    limit_mw = np.where(is_granted, asked_mw, np.inf)
    return Reductions(is_granted, limit_mw, normal_mw, is_granted & ~is_for_energy, is_assured, warnings)
