"""What the commitment runs have decided so far, for the dispatches to follow."""

import numpy as np

from assets.clearing.market.spans import HOUR, QUARTER
from assets.clearing.model.network import Limit
from assets.clearing.model.problem import SOLD
from assets.clearing.model.program import Array
from assets.clearing.model.search import Effort
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.horizon import HOURS_PAST_MIDNIGHT, Horizon

# A real-time run cannot wait for a proof. Beyond a few units, it takes the schedule that rounding gives.
EFFORT = Effort(gap=0.0001, most_columns_to_branch=500, is_posted=False)


class Plan:
    """By quarter hour. Later quarters are advice, which the next run replaces."""

    def __init__(self, conditions: Conditions, watched: tuple[Limit, ...]) -> None:
        self.conditions = conditions
        market = conditions.market
        shape = len(market.ids), 4 * (market.hours + HOURS_PAST_MIDNIGHT)
        self.on = np.zeros(shape, bool)
        self.mw = np.full(shape, np.nan)
        self.reserves_mw = np.zeros((len(SOLD), *shape))
        # The first quarter in which each import's or export's schedule may still change.
        self.open_from = np.zeros(len(market.ids), int)
        # Units started between commitment runs: when each is up, and until when it is kept on.
        self.started_at, self.kept_until = np.full((2, len(market.ids)), -np.inf)
        self.watched = watched
        # Whether the last commitment run foresaw unserved load or an overload.
        self.falls_short = False
        bid_hours = market.parameter("unit_parameters", "min_run_hours", 0)
        # 4.4.1.4: from 15 minutes to an hour, or two hours for a qualified gas turbine. BME takes the bid's.
        is_qualified = market.parameter("unit_parameters", "is_min_run_qualified", 0) > 0
        self.min_run_hours = bid_hours if market.runs_scd else np.where(is_qualified, 2, np.clip(bid_hours, 0.25, 1))

    def started(self, horizon: Horizon) -> Array:
        """[R, T]. A base point is for its period's end, so a unit that is up by then counts."""
        return (horizon.ends >= self.started_at[:, None]) & (horizon.starts < self.kept_until[:, None])

    def running(self, horizon: Horizon) -> Array:
        """[R, T], if no outage prevents it."""
        conditions = self.conditions
        chosen = self.on[:, horizon.starts // QUARTER] & conditions.is_quick[:, None]
        return conditions.committed[:, conditions.slots(horizon.starts, QUARTER)] | chosen | self.started(horizon)

    def scheduled_mw(self, horizon: Horizon) -> Array:
        """[R, T]: imports, exports and ISO-Committed Fixed units keep the commitment run's schedule (4.4.1.2.4)."""
        conditions = self.conditions
        is_fixed = conditions.offers.is_fixed[:, conditions.slots(horizon.starts, HOUR)]
        return np.where(conditions.is_trade[:, None] | is_fixed, self.mw[:, horizon.starts // QUARTER], np.nan)

    def start(self, units: Array, now: int) -> None:
        """4.4.3.1.1: the next RTC and RTD take over a start made here. It lasts at least until RTC can end it."""
        self.started_at[units] = up_at = now + 60 * self.conditions.market.start_up_minutes[units]
        until = np.maximum(up_at + self.min_run_hours[units] * HOUR, now + 2 * QUARTER)
        self.kept_until[units] = np.ceil(until / QUARTER) * QUARTER

    def stop(self, units: Array, now: int) -> None:
        self.kept_until[units] = -np.inf
        self.on[units, now // QUARTER :] = False
