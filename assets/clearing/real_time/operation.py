"""What the resources really do with their base points. Regulation takes up the difference."""

from dataclasses import dataclass

import numpy as np

from assets.clearing.market.spans import HOUR, QUARTER
from assets.clearing.model.problem import Product
from assets.clearing.model.program import Array
from assets.clearing.real_time.conditions import Conditions
from assets.clearing.real_time.dispatch import NOTHING_MW, Dispatched
from assets.clearing.real_time.horizon import Horizon
from assets.clearing.real_time.plan import Plan
from assets.clearing.record import Record, capability_mw, priced, served_share, unreported_overload_mw, unwheeled
from assets.clearing.rounding import in_steps, reserves_in_steps

BASE_POINT_STEP_MW = 0.1
METER_PLACES = 4


@dataclass(frozen=True)
class Signals:
    """[R] for one interval, or [R, N]: what the inbox needs beyond a record."""

    # The AGC signal less the base point.
    regulated_mw: Array
    stray_mw: Array
    is_output_limited: Array


def operate(
    conditions: Conditions, plan: Plan, run: Dispatched, start: int, end: int, level_mwh: Array
) -> tuple[Record, Signals]:
    """One interval. A unit is taken to be at its base point for the whole of it."""
    market, problem, physical = conditions.market, run.problem, run.physical
    span, hours, hour = (np.array([start]), np.array([end])), (end - start) / HOUR, start // HOUR
    on = physical.on[:, :1]
    lowest, highest = problem.units.min_mw[:, :1] * on, problem.units.max_mw[:, :1] * on
    mw = in_steps(physical.mw[:, :1], np.full(len(on), BASE_POINT_STEP_MW), lowest, highest)
    rounding_mw = np.abs(mw - physical.mw[:, :1]).sum(axis=0)
    room_mw = problem.units.max_mw[:, :1] - mw
    awards = _held_over(plan, run, start, mw) if market.runs_scd else physical.reserves_mw[..., :1]
    reserves_mw = reserves_in_steps(awards, BASE_POINT_STEP_MW, room_mw)

    left_mw = conditions.available_mw(Horizon(np.array([start, end]), start))
    available = np.minimum(conditions.actual.mean(*span), left_mw)
    is_load, reduction = conditions.is_load[:, None], conditions.reduction_mw[:, hour, None]
    foreseen = conditions.expected.mean(np.array([start]), np.array([start + round(problem.hours[0] * HOUR)]))
    served = served_share(market, np.where(is_load, foreseen, 0), physical)
    mw = np.where(is_load, -foreseen * served, mw + reduction)
    # Wind and sun give all that there is, unless they were dispatched below their forecast.
    follows_weather = on & ~is_load & ~np.isnan(available)
    is_limited = follows_weather & (mw < foreseen - BASE_POINT_STEP_MW)
    actual = np.where(follows_weather, np.minimum(available, np.where(is_limited, mw, np.inf)), mw)
    actual = np.where(is_load, -available * served, actual)

    least, most = (limit[:, None] for limit in conditions.stores.achievable_mw(level_mwh, hours))
    least, most = np.maximum(least, -left_mw), np.minimum(most, left_mw)
    least = np.where(is_load | conditions.is_trade[:, None], -np.inf, np.maximum(least, np.minimum(lowest, 0)))
    least = least - problem.units.room_below_mw[:, :1]
    most = np.minimum(most, conditions.injection_limit_mw[:, None])
    stray = np.clip(actual + conditions.strays.mean(*span) * (on | (reduction > 0)), least, most) - actual
    delivered = (problem.network.net_share - problem.network.lost_share)[market.location]
    error_mw = delivered @ (actual + stray - mw)[:, 0] + physical.surplus_mw[0]
    regulation = reserves_mw[Product.REGULATION]
    share = np.clip(-error_mw / max(delivered @ regulation[:, 0], 1e-9), -1, 1)
    regulated = np.round(np.clip(actual + stray + share * regulation, least, most) - actual - stray, METER_PLACES)
    actual = np.round(actual + stray + regulated, METER_PLACES) + 0.0

    required_mw = np.reshape([each.mw[0] for each in problem.requirements], (-1, 1))
    prices = priced(problem.network, physical, run.pricing, *span)
    prices["requirement_usd_per_mwh"] -= _movement_part(conditions, run, regulation[:, 0] > 0, hour)
    if market.runs_scd:
        held = [each.units @ reserves_mw[list(each.products)].sum(axis=0) for each in problem.requirements]
        prices["shortage_mw"] = np.maximum(required_mw - np.reshape(held, (-1, 1)), 0)
        prices["shortage_mw"] *= prices["shortage_mw"] > 1  # Less comes of rounding the awards.
        prices["requirement_usd_per_mwh"] = conditions.day_ahead_prices[:, hour, None]
    record = Record(
        **prices,
        run=np.array([run.run], object),
        on=on.copy(),
        mw=unwheeled(market, mw),
        actual_mw=unwheeled(market, actual),
        reserves_mw=reserves_mw,
        level_mwh=level_mwh[:, None] + conditions.stores.gain_mwh(actual, hours) * conditions.stores.is_store[:, None],
        capability_mw=capability_mw(market, problem.units, physical.on)[:1],
        required_mw=required_mw,
        control_error_mw=error_mw + delivered @ regulated,
        unreported_overload_mw=unreported_overload_mw(market, problem.network, mw, physical),
        rounding_mw=rounding_mw,
    )
    return record, Signals(regulated, stray, is_limited)


def _movement_part(conditions: Conditions, run: Dispatched, regulates: Array, hour: int) -> Array:
    """[requirements, 1]. Movement is paid by itself, so it leaves the price of capacity, down to the highest bid."""
    expected = conditions.movement_usd_per_mwh[regulates, hour].max(initial=0)
    highest_bid = conditions.offers.units.regulation_usd_per_mwh[regulates, hour].max(initial=0)
    prices = run.pricing.requirement_usd_per_mwh[:, :1]
    is_regulation = np.array([Product.REGULATION in each.products for each in run.problem.requirements], bool)
    is_set_by_bids = is_regulation[: len(prices), None] & (run.pricing.shortage_mw[:, :1] < NOTHING_MW)
    return np.clip(prices - highest_bid, 0, expected) * is_set_by_bids


def _held_over(plan: Plan, run: Dispatched, start: int, mw: Array) -> Array:
    """Under SCD a unit keeps BME's reserves, as far as its output has left room for them."""
    units, on = run.problem.units, run.physical.on[:, :1]
    awards = plan.reserves_mw[..., start // QUARTER, None] * ~units.must_stop[:, :1]
    awards[[Product.SPINNING, Product.REGULATION]] *= on
    awards[Product.NON_SYNCHRONIZED] *= ~on
    room = units.max_mw[:, :1] - mw
    awards[Product.REGULATION] = np.minimum(
        awards[Product.REGULATION], np.minimum(units.regulation_mw[:, :1], mw - units.min_mw[:, :1]).clip(0)
    )
    for product in (Product.REGULATION, Product.SPINNING, Product.NON_SYNCHRONIZED, Product.THIRTY_MINUTE):
        awards[product] = np.minimum(awards[product], room.clip(0))
        room = room - awards[product]
    return awards
