"""From the solver's floats to the tariff's steps (4.1.4; 4.4 of 2001)."""

import numpy as np

from assets.clearing.model.program import Array

NOISE_MW = 1e-5


def in_steps(mw: Array, step: Array, lowest: Array, highest: Array, smallest: Array | None = None) -> Array:
    """Round [R, periods] to each resource's `step`, within its limits, and to 0 or at least `smallest`.

    What one resource gains by rounding the next gives back, coarsest first, so that a period's total is kept.
    """
    step = np.broadcast_to(np.maximum(step, 1e-4)[:, None], mw.shape)
    below, above = np.floor(mw / step + NOISE_MW) * step, np.ceil(mw / step - NOISE_MW) * step
    if smallest is not None:
        least = smallest[:, None]
        is_tiny = (np.abs(mw) > NOISE_MW) & (np.abs(mw) < least - NOISE_MW)
        below, above = np.where(is_tiny, -least * (mw < 0), below), np.where(is_tiny, least * (mw > 0), above)
    # Where neither fits, the one nearer zero is within the bid's curve.
    fits_below, fits_above = below >= lowest - NOISE_MW, above <= highest + NOISE_MW
    goes_up = np.where(fits_below == fits_above, ~fits_below & (mw < 0), fits_above)
    rounded = np.where(goes_up, above, below)
    is_open = fits_below & fits_above & (above > below)
    owed = np.where(is_open, 0, mw - rounded).sum(axis=0)
    for unit, period in sorted(np.argwhere(is_open).tolist(), key=lambda place: -step[place[0], 0]):
        wanted, low, high = mw[unit, period] + owed[period], below[unit, period], above[unit, period]
        rounded[unit, period] = high if wanted >= (low + high) / 2 else low
        owed[period] = wanted - rounded[unit, period]
    return np.round(rounded, 4) + 0.0


def reserves_in_steps(reserves_mw: Array, step: float, room_mw: Array, smallest: Array | None = None) -> Array:
    """Round [products, R, periods]. A resource's products together stay within its `room_mw`."""
    steps, rounded = np.full(len(room_mw), step), np.zeros(reserves_mw.shape)
    for product, mw in enumerate(reserves_mw):
        left = room_mw - rounded.sum(axis=0) - reserves_mw[product + 1 :].sum(axis=0)
        most = np.maximum(np.floor(left / max(step, 1e-4) + NOISE_MW) * max(step, 1e-4), 0)
        rounded[product] = in_steps(np.minimum(mw, most), steps, 0 * mw, most, smallest)
    return rounded
