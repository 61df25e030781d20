"""4.3: which exports the ISO must keep up or schedule, and which it may take back in an emergency."""

from dataclasses import replace

import numpy as np

from assets.clearing.market.day import MarketDay
from assets.clearing.market.needs import touched
from assets.clearing.market.spans import QUARTER, means
from assets.clearing.market.tables import CAPACITY_CALL, REAL_TIME
from assets.clearing.model.problem import Units
from assets.clearing.model.program import Array

# An assumption: the price up to which an export or wheel keeps its day-ahead schedule.
EXPORT_CAP_USD_PER_MWH = 1_000.0


class Exports:
    """The E exports that name their generator. MW are positive here, and negative in the model's units."""

    def __init__(self, market: MarketDay, day_ahead_mw: Array) -> None:
        rows, count = market.tables["export_sources"], len(market.ids)
        self.any, self.unit, self.source = bool(rows.height), rows["unit"].to_numpy(), rows["source_unit"].to_numpy()
        self.nyca_capacity_mw = market.parameter("unit_parameters", "nyca_capacity_mw", 0)[self.source, None]
        asked_usd = rows["emergency_usd_per_mwh"].to_numpy()[:, None]
        # Assumed: taking energy back is the last resort, so it is dispatched at no less than the cap.
        self.is_for_sale, self.usd_per_mwh = ~np.isnan(asked_usd), np.fmax(asked_usd, EXPORT_CAP_USD_PER_MWH)

        # [E, quarters]. An owner that bids in real time has chosen its own price for being cut.
        own_bids = market.tables["block_bids"].filter(market=REAL_TIME).with_columns(bids=1)
        has_bid = means(own_bids, "unit", "bids", count, market.day, QUARTER, otherwise=0) > 0
        self.kept_mw = (-day_ahead_mw.repeat(4, axis=1) * ~has_bid)[self.unit]
        calls = market.tables["transaction_notices"].filter(notice=CAPACITY_CALL)
        starts, called_mw = np.arange(4 * market.hours) * QUARTER, np.zeros(has_bid.shape)
        in_force = touched(calls, starts, starts + QUARTER)
        np.maximum.at(called_mw, calls["unit"].to_numpy(), in_force * calls["mw"].to_numpy()[:, None])
        self.called_mw = called_mw[self.unit]

    def protected(
        self, units: Units, min_mw: Array, max_mw: Array, is_held: Array, capacity_mw: Array, quarter: Array
    ) -> tuple[Units, Array, Array]:
        """A run's limits [R, T], with what may not be cut. One that is already set gets its price for a recall."""
        own_mw, called_mw = self._backed_mw(capacity_mw, quarter)
        min_mw, max_mw, usd = min_mw.copy(), max_mw.copy(), units.step_usd_per_mwh.copy()
        firm_mw = np.maximum(np.minimum(self.kept_mw[:, quarter], own_mw), called_mw)
        max_mw[self.unit] = np.minimum(max_mw[self.unit], -firm_mw)
        min_mw[self.unit] = np.minimum(min_mw[self.unit], max_mw[self.unit])
        usd[self.unit] = np.where(is_held[self.unit, :, None], self.usd_per_mwh[..., None], usd[self.unit])
        return replace(units, step_usd_per_mwh=usd), min_mw, max_mw

    def recalled(self, max_mw: Array, capacity_mw: Array, quarter: int) -> Array:
        """[R]: `max_mw`, with the exports cut as far as they may be before load is shed."""
        own_mw, called_mw = self._backed_mw(capacity_mw[:, None], np.array([quarter]))
        max_mw = max_mw.copy()
        max_mw[self.unit] = np.maximum(max_mw[self.unit], -np.maximum(own_mw * ~self.is_for_sale, called_mw)[:, 0])
        return max_mw

    def _backed_mw(self, capacity_mw: Array, quarter: Array) -> tuple[Array, Array]:
        """[E, T]: the generator's capacity that New York has not bought, and what it can give of a neighbour's call."""
        whole_mw = capacity_mw[self.source] + 1e-6
        own_mw = np.floor(np.maximum(whole_mw - self.nyca_capacity_mw, 0))
        return own_mw, np.minimum(self.called_mw[:, quarter], np.floor(whole_mw))
