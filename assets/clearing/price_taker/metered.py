"""What a real unit's metered output would have cost on the bids."""

from dataclasses import replace

import numpy as np

from assets.clearing.market.spans import HOUR
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.model.problem import SOLD
from assets.clearing.model.program import Array
from assets.clearing.output.starts import bid_cost_usd, starts_in
from assets.clearing.price_taker.terms import Terms
from assets.clearing.record import Schedule
from assets.clearing.state import Standing

# A meter may read a little beyond the curve. That much costs what the last step does.
OVER_SHARE, OVER_MW = 0.05, 0.05


def cost_of_output_usd(terms: Terms, mw: Array, standing: Standing, day_ahead_only: bool) -> tuple[float, Standing]:
    """What these hourly MW would have cost as bid, or NaN beyond its curve, and how they leave the resource."""
    units = terms.as_costs[DAY_AHEAD if day_ahead_only else REAL_TIME][1].units
    starts, mw = np.arange(len(mw)) * HOUR, mw[None]
    mw = np.where(units.min_mw < 0, mw, mw.clip(0))
    on = (mw > 0) | (units.must_run & ~units.must_stop)
    made = Schedule(starts, starts + HOUR, starts, on, mw, mw, np.zeros((len(SOLD), *mw.shape)), mw)
    most_mw = np.where(mw < 0, -units.min_mw, units.step_mw[..., -1]) * ~units.must_stop
    is_beyond = (np.abs(mw) > most_mw * (1 + OVER_SHARE) + OVER_MW).any()
    ends = np.where(units.step_mw == units.step_mw[..., -1:], np.inf, units.step_mw)
    usd = bid_cost_usd(made, replace(units, step_mw=ends), starts_in(made, standing, units), mw).sum()
    return np.nan if is_beyond else usd, standing.after(on, np.ones(len(starts)), mw[:, -1], standing.level_mwh)
