"""What crosses midnight: how each resource stands in each market, and the long starts that are under way."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.faults import Faults
from assets.clearing.model.program import Array

LONG_HOURS = 10**5


@dataclass(frozen=True)
class Standing:
    """By resource. An output or level that is not known is NaN."""

    on: Array
    hours: Array
    mw: Array
    level_mwh: Array

    def after(self, on: Array, hours: Array, mw: Array, level_mwh: Array) -> Self:
        """After periods of so many `hours`, with `on` as [R, periods], and the last one's output and level."""
        is_unbroken = np.logical_and.accumulate((on == on[:, -1:])[:, ::-1], axis=1)[:, ::-1]
        is_unchanged = is_unbroken[:, 0] & (self.on == on[:, -1])
        return type(self)(on[:, -1], is_unbroken @ hours + np.where(is_unchanged, self.hours, 0), mw, level_mwh)

    def as_initial(self) -> dict[str, Array]:
        return {"initial_on": self.on, "initial_hours": self.hours, "initial_mw": self.mw}

    def by_id(self, ids: list[str]) -> dict[str, list[Any]]:
        numbers = np.round([self.hours, self.mw, self.level_mwh], 6).T.tolist()
        rows = zip(ids, self.on.tolist(), numbers, strict=True)
        return {name: [on, *(None if np.isnan(each) else each for each in rest)] for name, on, rest in rows}


@dataclass(frozen=True)
class LongStart:
    resource_id: str
    # The sequence begins with the first day, and the unit can run from the start of the second.
    ordered: date
    ready: date
    start_up_usd: float
    # The bid that was accepted: the start without what a long rest adds, and the first day's minimum by the hour.
    start_up_bid_usd: float = 0.0
    min_gen_mw: Sequence[float] = ()
    min_gen_usd_per_hour: Sequence[float] = ()


@dataclass(frozen=True)
class State:
    """Plain values by resource id, so that it is the same whether handed on or read back from a file."""

    day_ahead: dict[str, list[Any]] = field(default_factory=dict)
    real_time: dict[str, list[Any]] = field(default_factory=dict)
    long_starts: tuple[LongStart, ...] = ()
    # The resources that have not come back since an outage stopped them.
    out: tuple[str, ...] = ()
    # Those whose own doing has left them below, or above, where the ISO wants them.
    low: tuple[str, ...] = ()
    high: tuple[str, ...] = ()
    # Those that the in-day SRE started, and that are still running.
    supplemental: tuple[str, ...] = ()

    @classmethod
    def given(cls, market: MarketDay) -> Self:
        rows = market.tables["initial_states"]["resource_id", "is_on", "hours", "mw", "level_mwh"].rows()
        standing = {name: rest for name, *rest in rows}
        return cls(standing, standing)

    @classmethod
    def from_json(cls, saved: dict[str, Any]) -> Self:
        starts = [
            LongStart(**row | {name: date.fromisoformat(row[name]) for name in ("ordered", "ready")})
            for row in saved["long_starts"]
        ]
        lists = {name: tuple(saved.get(name, ())) for name in ("out", "low", "high", "supplemental")}
        return cls(saved["day_ahead"], saved["real_time"], tuple(starts), **lists)


def standing_of(
    market: MarketDay, known: dict[str, list[Any]], runs_unasked: Array, takes_bid_level: bool = False
) -> Standing:
    """A resource of which nothing is known has long been off, unless it runs in the first hour without being asked."""
    on, hours, mw, level = np.array([known.get(name, [None] * 4) for name in market.ids], float).T
    unit, as_bid = market.stores["unit"].to_numpy(), market.stores["beginning_energy_mwh"].to_numpy()
    level[unit] = np.where(np.isnan(level[unit]) | (takes_bid_level & ~np.isnan(as_bid)), as_bid, level[unit])
    faults = Faults()
    faults.where(
        market.stores.filter(np.isnan(level[unit])),
        pl.lit(True),
        "beginning_energy_mwh",
        f"{{resource_id}} has no energy level to begin {market.day} with. Give it here, or in initial_states.",
    )
    faults.refuse()
    is_on = np.where(np.isnan(on), runs_unasked, on > 0)
    return Standing(is_on, np.nan_to_num(hours, nan=LONG_HOURS), np.where(market.is_supplier, mw, np.nan), level)
