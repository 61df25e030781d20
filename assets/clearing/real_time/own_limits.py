"""Whose limit it was. Settlement pays for what the ISO ordered (4.5.3.1), so it must be told what the ISO did not."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.aggregations import least_paid_usd_per_mwh, reduces_from_mw
from assets.clearing.market.offers import NOISE, Offers, is_dearer
from assets.clearing.market.spans import FIVE_MINUTES, HOUR
from assets.clearing.model.problem import Product
from assets.clearing.model.program import Array
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.dispatch import Dispatched
from assets.clearing.real_time.horizon import Horizon
from assets.clearing.real_time.operation import BASE_POINT_STEP_MW, Signals
from assets.clearing.record import HALF_A_CENT, Record
from assets.clearing.state import Standing, State

# Rounding a base point explains so much.
NEAR_MW = BASE_POINT_STEP_MW * 1.01
NEAR_MWH = 0.01
# Assumed: a start within so long of being able to start again is the way back from the outage.
RETURN_HOURS = 1


@dataclass(frozen=True)
class Blame:
    """[R, N]"""

    # An outage or derate stands in the way of its schedule or its base point.
    is_derated: Array
    # Something else of its own does.
    is_own_limit: Array
    # It starts, to come back from an outage.
    is_return: Array


class OwnLimits:
    """Follows each supplier through the day, as a deed goes on moving base points until the ramp has undone it."""

    def __init__(self, conditions: Conditions, day_ahead: DayAhead, state: State) -> None:
        self.conditions, self.sold = conditions, day_ahead.record
        market, before, now = conditions.market, day_ahead.bids.offers, conditions.offers
        self.is_out, self.is_low, self.is_high = (
            np.isin(market.ids, ids) for ids in (state.out, state.low, state.high)
        )
        self.out_until = np.zeros(len(market.ids))
        self.is_withheld = _withheld(before, now, self.sold)
        self.has_raised_minimum = self.sold.on & (now.units.min_mw > np.maximum(self.sold.mw, before.units.min_mw))
        self.is_slower = now.units.ramp_up_mw_per_hour < before.units.ramp_up_mw_per_hour
        self.is_self_scheduled = now.is_self_committed & ~conditions.was_iso_fixed
        self.may_be_assured = ~market.is_kind("wind", "solar")
        self.has_sold_reductions = self.sold.mw > reduces_from_mw(market)[:, None]
        self.threshold_usd_per_mwh = least_paid_usd_per_mwh(market)

    def judge(self, run: Dispatched, record: Record, signals: Signals, before: Standing) -> Blame:
        """One interval, which is all that `record` holds."""
        conditions, units, start = self.conditions, run.problem.units, int(record.starts[0])
        hour, horizon = start // HOUR, Horizon(np.array([start, start + round(run.problem.hours[0] * HOUR)]), start)
        mw, on, awards = record.mw[:, 0], record.on[:, 0], record.reserves_mw[..., 0]
        sold_mw, sold_awards = self.sold.mw[:, hour], self.sold.reserves_mw[..., hour]
        is_reduced = (mw < sold_mw - NOISE) | (awards < sold_awards - NOISE).any(axis=0)
        is_raised, lbmp = mw > sold_mw + NOISE, record.lbmp[conditions.market.location, 0]

        def is_in_the_way(limit_mw: Array) -> Array:
            wanted_mw = np.maximum(sold_mw + sold_awards.sum(axis=0), np.abs(sold_mw)) - NOISE
            return (limit_mw < wanted_mw) | (limit_mw < np.maximum(mw + awards.sum(axis=0), -mw) + NEAR_MW)

        available_mw = conditions.available_mw(horizon)[:, 0]
        is_stopped = (available_mw <= 0) | (available_mw < conditions.offers.units.min_mw[:, hour])
        is_derated = is_stopped | is_in_the_way(available_mw)
        is_return, is_resting = self._follow_outages(is_stopped, record, before)

        reach_mw = units.ramp_up_mw_per_hour[:, 0] * run.problem.hours[0] - NEAR_MW
        drop_mw = units.ramp_down_mw_per_hour[:, 0] * run.problem.hours[0] - NEAR_MW
        climbs = on & (~before.on | (mw >= before.mw + reach_mw))
        falls = on & before.on & (mw <= before.mw - drop_mw)
        is_short, is_overfull = self._off_course(start, before.level_mwh, (record.ends[0] - start) / HOUR)
        own_mw = conditions.self_mw[:, start // FIVE_MINUTES]
        is_on_own_schedule = self.is_self_scheduled[:, hour] & (mw <= own_mw + NEAR_MW)
        next_hour = min(hour + 1, conditions.market.hours - 1)
        holds_itself_down = (
            is_in_the_way(conditions.expected.mean(horizon.starts, horizon.ends)[:, 0])
            | (units.must_stop[:, 0] & self.sold.on[:, hour])
            | is_resting
            | is_short
            | (self.is_low & climbs)
            | self.is_withheld[:, hour]
            # RTD looks ahead, and brings it down in good time.
            | (self.is_withheld[:, next_hour] & (mw < np.minimum(before.mw, sold_mw) - NEAR_MW))
            | (self.is_slower[:, hour] & (climbs | falls))
            | (is_on_own_schedule & (own_mw > sold_mw + NEAR_MW))
            | self._is_outbid_on_movement(run, awards, hour)
            # 4.5.7.2: under the threshold, a reduction has no margin to be assured of.
            | (self.has_sold_reductions[:, hour] & (lbmp < self.threshold_usd_per_mwh - HALF_A_CENT))
        )
        holds_itself_up = is_overfull | (self.is_high & falls)

        strayed_mw = (record.actual_mw - record.mw - signals.regulated_mw)[:, 0]
        # A derate that only limits an idle unit's reserves leaves it nothing to climb back from.
        self.is_low = is_stopped | (is_derated & on) | holds_itself_down | (strayed_mw < -NEAR_MW)
        self.is_high = holds_itself_up | is_on_own_schedule | self.has_raised_minimum[:, hour] | (strayed_mw > NEAR_MW)
        # What holds it up can cost it reserves, but is never why it makes less than it sold.
        is_pushed = holds_itself_up & (is_reduced | is_raised) & (mw >= sold_mw - NOISE)
        is_own = (holds_itself_down & is_reduced & self.may_be_assured) | is_pushed
        is_supplier = conditions.market.is_supplier
        return Blame(*((each & is_supplier)[:, None] for each in (is_derated, is_own & ~is_derated, is_return)))

    def _follow_outages(self, is_stopped: Array, record: Record, before: Standing) -> tuple[Array, Array]:
        """Who comes back from an outage now, and who still has to rest after one."""
        on, start, market = record.on[:, 0], int(record.starts[0]), self.conditions.market
        min_down_hours = self.conditions.offers.units.min_down_hours
        free_hours = np.minimum(
            (start - self.out_until) / HOUR, before.hours - np.maximum(min_down_hours, market.start_up_minutes / 60)
        )
        was_out = self.is_out & (is_stopped | (free_hours <= RETURN_HOURS))
        self.is_out = ~on & (was_out | (is_stopped & (before.on | self.sold.on[:, start // HOUR])))
        self.out_until[is_stopped] = record.ends[0]
        return was_out & on, self.is_out & (before.hours < min_down_hours)

    def _off_course(self, now: int, level_mwh: Array, hours: float) -> tuple[Array, Array]:
        """Which stores hold too little for what they sold day-ahead, and which too much."""
        stores, hour = self.conditions.stores, now // HOUR
        least_mwh, most_mwh = stores.course_mwh(np.array([now]))[..., 0]
        lowest_mw, highest_mw = stores.achievable_mw(level_mwh, hours)
        mw, awards = self.sold.mw[:, hour], self.sold.reserves_mw[..., hour]
        is_short = (level_mwh < least_mwh - NEAR_MWH) | (highest_mw < mw + awards.sum(axis=0) - NEAR_MW)
        is_overfull = (level_mwh > most_mwh + NEAR_MWH) | (lowest_mw > mw - awards[Product.REGULATION] + NEAR_MW)
        return is_short & stores.is_store, is_overfull & stores.is_store

    def _is_outbid_on_movement(self, run: Dispatched, awards: Array, hour: int) -> Array:
        """Its regulation is bought back only because of a movement bid, which the day-ahead market never saw."""
        asked = run.problem.units.regulation_usd_per_mwh[:, 0]
        price = sum(
            usd[0] if each.mw[0] else np.inf
            for each, usd in zip(run.problem.requirements, run.pricing.requirement_usd_per_mwh, strict=False)
            if Product.REGULATION in each.products
        )
        is_cut = awards[Product.REGULATION] < self.sold.reserves_mw[Product.REGULATION, :, hour] - NOISE
        movement = self.conditions.movement_usd_per_mwh[:, hour]
        return is_cut & (movement > movement[awards[Product.REGULATION] > 0].max(initial=0)) & (asked > price - 1e-3)


def _withheld(day_ahead: Offers, real_time: Offers, sold: Record) -> Array:
    """[R, H]: where the real-time bid offers less of what was sold day-ahead, or asks more for it."""
    before, now, awards = day_ahead.units, real_time.units, sold.reserves_mw
    most_mw = np.where(
        sold.on,
        [now.online_ten_minute_mw, 0 * now.max_mw, now.online_thirty_minute_mw, now.regulation_mw],
        [0 * now.max_mw, now.offline_ten_minute_mw, now.offline_thirty_minute_mw, 0 * now.max_mw],
    )
    is_withheld = (awards > most_mw + NEAR_MW).any(axis=0) | (real_time.is_fixed & ~day_ahead.is_fixed)
    for limit_mw, was_mw in ((now.max_mw, before.max_mw), (real_time.emergency_mw, day_ahead.emergency_mw)):
        is_withheld |= limit_mw < np.minimum(sold.mw + awards.sum(axis=0), was_mw) - NOISE
    is_withheld |= now.min_mw > np.maximum(sold.mw - awards[Product.REGULATION], before.min_mw) + NOISE
    is_withheld |= is_dearer(now, before, np.maximum(before.min_mw, 0), sold.mw)
    return is_withheld & ((sold.mw != 0) | awards.any(axis=0))
