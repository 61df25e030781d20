"""Pairs of periods as [T, lags], where lag 0 is the period itself. All pairs of a long run would not fit in memory."""

import numpy as np

from assets.clearing.model.program import Array


def elapsed_hours(hours: Array, longest_hours: float) -> Array:
    """From the beginning of the earlier period to that of the later, and inf where it would be before the first.

    It has every lag that can be within `longest_hours` and one more, so never fewer than two.
    """
    begins, periods = np.cumsum(hours) - hours, np.arange(len(hours))
    lags = np.arange((periods - np.searchsorted(begins, begins - max(longest_hours, 0))).max() + 2)
    return np.where(lags <= periods[:, None], begins[:, None] - lagged(begins, lags), np.inf)


def lagged(array: Array, lags: Array) -> Array:
    """[..., T] to [..., T, lags]. A negative lag looks ahead. Beyond either end, that end repeats."""
    return array.take(np.arange(array.shape[-1])[:, None] - lags, axis=-1, mode="clip")
