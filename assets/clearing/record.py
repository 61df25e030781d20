"""What one market of a day came to, over its N hours or intervals. Both markets are kept and posted in this shape."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self

import numpy as np

from assets.clearing.market.day import MarketDay
from assets.clearing.market.zones import ZONES
from assets.clearing.model.network import Network
from assets.clearing.model.problem import Units
from assets.clearing.model.program import Array
from assets.clearing.model.solution import Solution

HALF_A_CENT = 0.005


class Binding(NamedTuple):
    start: int
    end: int
    constraint: str
    contingency: str | None
    flow_mw: float
    limit_mw: float
    shadow_usd_per_mwh: float
    overload_mw: float
    # By zone: the MW towards the bound for one more MW of load there, served from the reference bus.
    shift_factors: Array


@dataclass(frozen=True)
class Schedule:
    """The last axis of each array is N. MW are signed as injections, and loads' are among them."""

    starts: Array  # seconds from the day's start
    ends: Array
    run: Array
    on: Array  # [R, N]
    mw: Array
    actual_mw: Array
    reserves_mw: Array  # [4, R, N]
    level_mwh: Array  # [R, N]

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*(np.concatenate([getattr(part, each.name) for part in parts], axis=-1) for each in fields(cls)))


@dataclass(frozen=True)
class Record(Schedule):
    capability_mw: Array
    lbmp: Array  # [locations, N]
    losses: Array
    congestion: Array
    capped: Array
    required_mw: Array  # [requirements, N]
    shortage_mw: Array
    requirement_usd_per_mwh: Array
    unserved_mw: Array  # [locations, N]
    surplus_mw: Array
    control_error_mw: Array
    # The worst flow beyond a limit that was never watched. It is worked out anew from the schedules, as a check.
    unreported_overload_mw: Array
    # How far the schedules were moved in all by rounding.
    rounding_mw: Array
    bindings: Array  # of `Binding`, in no relation to N


def priced(network: Network, physical: Solution, pricing: Solution, starts: Array, ends: Array) -> dict[str, Any]:
    """A record's prices and shortfalls, from as many of a run's first periods as there are `starts`."""
    count = len(starts)
    overloads = dict(zip(physical.limits, physical.overload_mw, strict=True))
    shadows = dict(zip(pricing.limits, pricing.shadow_usd_per_mwh, strict=True))
    flows = dict(zip(pricing.limits, pricing.flow_mw, strict=True)) | dict(
        zip(physical.limits, physical.flow_mw, strict=True)
    )
    found = []
    for limit, flow in flows.items():
        shadow, overload = (part.get(limit, 0 * flow)[:count] for part in (shadows, overloads))
        for period in np.flatnonzero((np.abs(shadow) >= HALF_A_CENT) | (overload >= HALF_A_CENT)).tolist():
            is_highest = (shadow[period] or flow[period]) > 0
            bound = network.bounds(limit)[int(is_highest)]
            factors = network.shift_factors(limit)[: len(ZONES)] * (-1 if is_highest else 1)
            span, names = (
                (int(starts[period]), int(ends[period])),
                (network.name(limit), network.contingency_name(limit)),
            )
            found.append(Binding(*span, *names, flow[period], bound, shadow[period], overload[period], factors))
    bindings = np.empty(len(found), object)
    for index, binding in enumerate(found):
        bindings[index] = binding
    return {
        "starts": starts,
        "ends": ends,
        "lbmp": pricing.prices.lbmp[:, :count].copy(),
        "losses": pricing.prices.losses[:, :count].copy(),
        "congestion": pricing.prices.congestion[:, :count].copy(),
        "capped": pricing.prices.capped[:, :count].copy(),
        "shortage_mw": physical.shortage_mw[:, :count].copy(),
        "requirement_usd_per_mwh": pricing.requirement_usd_per_mwh[:, :count].copy(),
        "unserved_mw": physical.unserved_mw[:, :count].copy(),
        "surplus_mw": physical.surplus_mw[:count].copy(),
        "bindings": bindings,
    }


def unreported_overload_mw(market: MarketDay, network: Network, mw: Array, solution: Solution) -> Array:
    """[N]: how far the schedules as posted pass any limit, beyond the overloads that the run reported."""
    reported = solution.overload_mw[:, : mw.shape[1]].max(axis=0, initial=0)
    return np.maximum(network.worst_overload_mw(market.by_location(mw)) - reported, 0)


def capability_mw(market: MarketDay, units: Units, on: Array) -> Array:
    """4.2.5: the total operating capability of the suppliers that are on."""
    return market.is_supplier @ (units.max_mw * on)


def served_share(market: MarketDay, load_mw: Array, solution: Solution) -> Array:
    """[R, periods], as `load_mw` is. Load that cannot be served is shed evenly among the loads of its zone."""
    return (1 - solution.unserved_mw[:, : load_mw.shape[1]] / np.maximum(market.by_location(load_mw), 1e-9))[
        market.location
    ]


def unwheeled(market: MarketDay, mw: Array) -> Array:
    """The model's one unit for a wheel is its export. Its import has the same MW."""
    wheels, mw = market.tables["wheels"], mw.copy()
    mw[wheels["import_unit"].to_numpy()] = 0.0 - mw[wheels["unit"].to_numpy()]
    return mw
