"""Steps 3 and 4: smoothing the curve, and finding where its elasticity falls through one."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq, lsq_linear, minimize_scalar

Floats = NDArray[np.floating]

SAMPLES = 1000
# The form has six parameters, and would pass through fewer steps than this whatever their shape.
FEWEST_STEPS = 12
GROWTH_RATES = np.geomspace(0.2, 80, 40)


@dataclass(frozen=True)
class Fit:
    """Heat rate as a cubic plus an exponential in MW, between `low_mw` and `high_mw`."""

    low_mw: float
    high_mw: float
    weights: Floats
    growth: float
    r_squared: float
    rms_error: float

    def heat_rate(self, mw: ArrayLike) -> Floats:
        return _terms(self._position(mw), self.growth) @ self.weights

    def elastic_margin(self, mw: ArrayLike) -> Floats:
        """p − q·p′, which is above zero where the elasticity of supply is above one."""
        slope = _slopes(self._position(mw), self.growth) @ self.weights / (self.high_mw - self.low_mw)
        return self.heat_rate(mw) - np.asarray(mw) * slope

    def threshold_mw(self) -> float | None:
        """The last place at which elasticity falls through one. Supply must stay inelastic above it."""
        mw = np.linspace(self.low_mw, self.high_mw, SAMPLES)
        elastic = np.flatnonzero(self.elastic_margin(mw) > 0)
        if not elastic.size or elastic[-1] == SAMPLES - 1:
            return None
        return brentq(lambda q: float(self.elastic_margin(q)), mw[elastic[-1]], mw[elastic[-1] + 1])

    def _position(self, mw: ArrayLike) -> Floats:
        return (np.asarray(mw, dtype=float) - self.low_mw) / (self.high_mw - self.low_mw)


def fit_curve(curve: pl.DataFrame, lowest_heat_rate: float, highest_heat_rate: float) -> Fit | None:
    """Least squares at even steps of MW. None where too few offers lie between the two heat rates."""
    heat_rates, supply = curve["heat_rate"].to_numpy(), curve["supply_mw"].to_numpy()
    inside = np.flatnonzero((heat_rates >= lowest_heat_rate) & (heat_rates <= highest_heat_rate))
    if inside.size < FEWEST_STEPS:
        return None
    low_mw, high_mw = float(supply[inside[0] - 1]) if inside[0] else 0.0, float(supply[inside[-1]])
    position = (np.arange(SAMPLES) + 0.5) / SAMPLES
    observed = heat_rates[np.searchsorted(supply, low_mw + position * (high_mw - low_mw))]
    if not np.ptp(observed):
        return None

    def squared_error(growth: float) -> float:
        return float(np.mean((_terms(position, growth) @ _rising_weights(position, observed, growth) - observed) ** 2))

    best = int(np.argmin([squared_error(growth) for growth in GROWTH_RATES]))
    around = GROWTH_RATES[max(best - 1, 0) : best + 2]
    refined = minimize_scalar(squared_error, bounds=(around[0], around[-1]), method="bounded")
    growth = float(min(refined.x, GROWTH_RATES[best], key=squared_error))
    error = squared_error(growth)
    weights = _rising_weights(position, observed, growth)
    return Fit(low_mw, high_mw, weights, growth, 1 - error / float(observed.var()), error**0.5)


def _rising_weights(position: Floats, observed: Floats, growth: float) -> Floats:
    """Where the free fit dips, no term may have a negative weight; each of them rises, so then their sum does."""
    terms = _terms(position, growth)
    weights = np.linalg.lstsq(terms, observed)[0]
    if (_slopes(position, growth) @ weights >= 0).all():
        return weights
    return lsq_linear(terms, observed, bounds=([-np.inf, 0, 0, 0, 0], np.inf), method="bvls").x


def _terms(x: Floats, growth: float) -> Floats:
    return np.stack([np.ones_like(x), 1 - (1 - x) ** 3, 3 * x**2 - 2 * x**3, x**3, np.exp(growth * (x - 1))], axis=-1)


def _slopes(x: Floats, growth: float) -> Floats:
    exponential = growth * np.exp(growth * (x - 1))
    return np.stack([np.zeros_like(x), 3 * (1 - x) ** 2, 6 * x * (1 - x), 3 * x**2, exponential], axis=-1)
