"""A market's bids for one day as the model's units: one for each resource, hour by hour."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from assets.clearing.market import bilaterals
from assets.clearing.market.day import MarketDay
from assets.clearing.market.needs import self_schedules
from assets.clearing.market.qualification import may_hold_reserves, may_spin_or_regulate
from assets.clearing.market.response_rates import read_bands
from assets.clearing.market.tables import DAY_AHEAD, ENDS, PRICES
from assets.clearing.model.bands import Bands
from assets.clearing.model.problem import Units
from assets.clearing.model.program import Array
from assets.tariff.datasets.bids import MOST_STEPS

# 4.2.3 treats the first three as committed, and the weather commits the others.
ALWAYS_COMMITTED = ("storage", "btm_ng", "der_aggregation", "wind", "solar")
TEN_MINUTES, THIRTY_MINUTES = 10, 30
# Far below a cent. No more is awarded than is required, and a better product only where it is needed.
NUDGE_USD_PER_MWH = 1e-4
NOISE = 1e-6


@dataclass(frozen=True)
class Offers:
    """[R, H]. `units` are as bid: no outage, forecast or self-schedule has narrowed them, and they have no past."""

    units: Units
    has_bid: Array
    is_self_committed: Array
    is_fixed: Array
    is_iso_managed: Array
    emergency_mw: Array
    emergency_mw_per_hour: Array
    movement_usd_per_mw: Array
    bands: Bands


def hourly(market: MarketDay, rows: pl.DataFrame, column: str | pl.Expr, default: float = np.nan) -> Array:
    """[R, H] from rows that have a `unit` and an `hour`."""
    values = np.full((len(market.ids), market.hours), float(default))
    given = rows.select(column).to_series().cast(pl.Float64).fill_null(default).to_numpy()
    values[rows["unit"].to_numpy(), rows["hour"].to_numpy()] = given
    return values


def read_offers(market: MarketDay, bids: pl.DataFrame, blocks: pl.DataFrame, name: str) -> Offers:
    """From hourly rows of the named market's bids, and of its blocks that have a price."""

    def bid(column: str | pl.Expr, default: float = np.nan) -> Array:
        return hourly(market, bids, column, default)

    is_reduction = (pl.col("kind") == "demand_reduction") & ~pl.col("unit").is_in(np.flatnonzero(market.is_standby))
    is_day_ahead_only = is_reduction | (pl.col("kind") == "special_case")
    bids = _as_curves(bids.filter(~is_day_ahead_only | (name == DAY_AHEAD)), is_reduction, name)
    min_mw = bid(pl.when(pl.col("lol_mw") < 0).then("lol_mw").otherwise("min_gen_mw"), 0)
    ends, prices = (np.stack([bid(column) for column in columns], axis=2) for columns in (ENDS, PRICES))
    _add_blocks(blocks, min_mw, ends, prices)
    steps = max(int((~np.isnan(ends)).sum(axis=2).max()), 1)
    ends = np.fmax(np.fmax.accumulate(ends[..., :steps], axis=2), min_mw[..., None])
    prices = np.nan_to_num(np.fmax.accumulate(prices[..., :steps], axis=2))

    uol = bid("normal_uol_mw", np.inf)
    has_bid = (bid(pl.col("unit") >= 0, 0) + hourly(market, blocks, pl.col("unit") >= 0, 0) > 0) & (uol >= min_mw)
    max_mw = np.clip(uol, min_mw, ends[..., -1])
    is_self, is_fixed = (bid(pl.col("bid_mode").str.contains(part), 0) > 0 for part in ("self", "fixed"))
    is_self &= market.is_supplier[:, None]
    if name == DAY_AHEAD:
        has_bid &= ~schedules_itself_off(is_self, min_mw, self_schedules(market, DAY_AHEAD))
    rate = 60 * bid("normal_mw_per_minute", np.inf)
    bands = read_bands(market.tables["response_rates"], rate)
    emergency_rate = 60 * bid(pl.coalesce("emergency_mw_per_minute", "normal_mw_per_minute"), np.inf)
    min_run_hours = bilaterals.min_run_hours(market)
    # 4.2.3: a transaction with a minimum run time is taken whole or not at all.
    is_block = market.is_kind("import", "export") & (min_run_hours > 1) & (name == DAY_AHEAD)
    is_committable = (market.is_supplier & ~market.is_kind(*ALWAYS_COMMITTED)) | market.is_kind("demand_reduction")
    is_committable = (is_committable | is_block) & ~market.is_standby
    units = Units.of(
        len(market.ids),
        market.hours,
        location=market.location,
        min_mw=min_mw,
        max_mw=max_mw,
        min_gen_usd_per_hour=bid("min_gen_usd_per_hour", 0),
        step_mw=ends,
        step_usd_per_mwh=prices,
        must_run=has_bid & (is_self | ~is_committable[:, None]),
        must_stop=~has_bid,
        min_run_hours=min_run_hours * is_committable,
        min_down_hours=market.parameter("unit_parameters", "min_down_hours", 0) * is_committable,
        ramp_up_mw_per_hour=rate,
        ramp_down_mw_per_hour=rate,
        **_start_up_costs(market, bid("start_up_usd", 0) * is_committable[:, None]),
        **_reserves(market, bids, has_bid & ~is_fixed, ~is_self & is_committable[:, None], max_mw, min_mw, bands),
    )
    # A curve that begins below zero costs nothing at zero.
    idle_cost = np.where(min_mw < 0, area(units, np.zeros(min_mw.shape)), 0)
    units = replace(units, min_gen_usd_per_hour=units.min_gen_usd_per_hour - idle_cost)
    whole = np.where(is_block[:, None], np.where(min_mw < 0, min_mw, max_mw), np.nan)
    is_managed = pl.col("energy_level_mode") == "iso_managed"
    elected, as_first_bid = bid(is_managed), np.isin(np.arange(len(whole)), market.stores.filter(is_managed)["unit"])
    return Offers(
        units=narrowed(units, whole, whole),
        has_bid=has_bid,
        is_self_committed=is_self,
        is_fixed=is_fixed,
        is_iso_managed=np.where(np.isnan(elected), as_first_bid[:, None], elected) > 0,
        emergency_mw=np.clip(bid(pl.coalesce("emergency_uol_mw", "normal_uol_mw"), np.inf), max_mw, ends[..., -1]),
        emergency_mw_per_hour=emergency_rate,
        movement_usd_per_mw=np.zeros(min_mw.shape) if name == DAY_AHEAD else bid("movement_usd_per_mw", 0),
        bands=bands,
    )


def schedules_itself_off(is_self_committed: Array, min_mw: Array, scheduled_mw: Array) -> Array:
    """4.2.1.4: a unit that has a minimum cannot run at 0 MW."""
    return is_self_committed & (min_mw > 0) & (scheduled_mw == 0)


def step_price(units: Units, mw: Array) -> Array:
    """The price of the step in which `mw` lies, or of the last."""
    step = np.minimum((units.step_mw < mw[..., None]).sum(axis=2), units.step_mw.shape[2] - 1)
    return np.take_along_axis(units.step_usd_per_mwh, step[..., None], axis=2)[..., 0]


def is_dearer(now: Units, before: Units, from_mw: Array, to_mw: Array) -> Array:
    """Whether `now` asks more for any MW between the two. As both curves rise, it then does so where a step ends."""
    tried = np.minimum(np.moveaxis(before.step_mw, 2, 0), to_mw) - NOISE
    return np.any([(mw > from_mw) & (step_price(now, mw) > step_price(before, mw) + NOISE) for mw in tried], axis=0)


def split_at(units: Units, mw: Array) -> Units:
    """The same curves, with one more step, so that one ends at `mw`."""
    ends = np.sort(np.dstack([units.step_mw, np.clip(mw, units.min_mw, units.step_mw[..., -1])]), axis=2)
    prices = np.dstack([step_price(units, end_mw) for end_mw in np.moveaxis(ends, 2, 0)])
    return replace(units, step_mw=ends, step_usd_per_mwh=prices)


def leaning_to(units: Units, mw: Array) -> Units:
    """The same curves, but that of two outputs which cost the same, the nearer to `mw` is cheaper."""
    units = split_at(units, mw)
    nudges = np.where(units.step_mw <= mw[..., None], -NUDGE_USD_PER_MWH, NUDGE_USD_PER_MWH)
    return replace(units, step_usd_per_mwh=units.step_usd_per_mwh + nudges)


def area(units: Units, mw: Array) -> Array:
    """The cost of an hour under the steps, from `min_mw` up to `mw`."""
    reached = np.maximum(np.minimum(units.step_mw, mw[..., None]) - units.min_mw[..., None], 0)
    return (np.diff(reached, axis=2, prepend=0) * units.step_usd_per_mwh).sum(axis=2)


def narrowed(units: Units, lowest_mw: Array, highest_mw: Array) -> Units:
    """Keep output between the two, where they are not NaN. The highest yields to the unit's minimum."""
    max_mw = np.maximum(np.fmin(units.max_mw, highest_mw), units.min_mw)
    min_mw = np.minimum(np.fmax(units.min_mw, lowest_mw), max_mw)
    cost = units.min_gen_usd_per_hour + area(units, min_mw)
    return replace(units, min_mw=min_mw, max_mw=max_mw, min_gen_usd_per_hour=cost)


def held_at(units: Units, mw: Array) -> Units:
    """Fix output where `mw` is not NaN. A fixed bid's curve need not reach it."""
    is_held = ~np.isnan(mw)
    return narrowed(replace(units, max_mw=np.where(is_held, np.fmax(mw, units.min_mw), units.max_mw)), mw, mw)


def derated(units: Units, available_mw: Array) -> Units:
    """Within `available_mw` either way. A unit that is left less than its minimum, or nothing, is off."""
    is_out = (available_mw < units.min_mw) | (available_mw < -units.max_mw) | (available_mw <= 0)
    units = narrowed(units, -available_mw, available_mw)
    return replace(
        units,
        must_stop=units.must_stop | is_out,
        offline_ten_minute_mw=np.minimum(units.offline_ten_minute_mw, available_mw) * ~is_out,
        offline_thirty_minute_mw=np.minimum(units.offline_thirty_minute_mw, available_mw) * ~is_out,
    )


def _as_curves(bids: pl.DataFrame, is_reduction: pl.Expr, name: str) -> pl.DataFrame:
    """An import and a Demand Reduction have columns of their own for what is a curve of one step."""
    is_import = pl.col("kind") == "import"
    mw = pl.col("normal_uol_mw" if name == DAY_AHEAD else "energy_profile_mw")
    price = pl.col("decremental_usd_per_mwh")
    least, start_up = pl.lit(0.0), pl.lit(0.0)
    if name == DAY_AHEAD:
        price = pl.when(is_import).then(price).otherwise("reduction_usd_per_mwh")
        least = pl.when(is_import).then(0).otherwise(pl.min_horizontal(pl.col("min_gen_mw").fill_null(1), mw))
        start_up = pl.when(is_import).then(0).otherwise("initiation_usd")
    columns = {
        f"step_{step}_{part}": pl.lit(None) for step in range(2, MOST_STEPS + 1) for part in ("mw", "usd_per_mwh")
    }
    columns |= {"step_1_mw": mw, "step_1_usd_per_mwh": price, "normal_uol_mw": mw, "normal_mw_per_minute": pl.lit(None)}
    columns |= {"min_gen_mw": least, "min_gen_usd_per_hour": least * price, "start_up_usd": start_up}
    return bids.with_columns(
        pl.when(is_import | is_reduction).then(value).otherwise(column).alias(column)
        for column, value in columns.items()
    )


def _add_blocks(blocks: pl.DataFrame, min_mw: Array, ends: Array, prices: Array) -> None:
    """A buyer's curve begins at minus all that it would buy, and its cheapest block is the first that it gives up."""
    bid = "unit", "hour"
    blocks = blocks.filter(pl.col("mw") > 0).sort(*bid, "usd_per_mwh")
    is_seller = pl.col("kind").is_in(["virtual_supply", "controllable_line"])
    first_mw = pl.when(is_seller).then(0).otherwise(-pl.col("mw").sum().over(bid))
    blocks = blocks.with_columns(first_mw=first_mw, step=pl.int_range(pl.len()).over(bid).clip(0, MOST_STEPS - 1))
    blocks = blocks.with_columns(end_mw=(pl.col("first_mw") + pl.col("mw").cum_sum().over(bid)).round(9))
    unit, hour, step = (blocks[column].to_numpy() for column in (*bid, "step"))
    min_mw[unit, hour] = blocks["first_mw"].to_numpy()
    ends[unit, hour, step], prices[unit, hour, step] = blocks["end_mw"].to_numpy(), blocks["usd_per_mwh"].to_numpy()


def _start_up_costs(market: MarketDay, bid_usd: Array) -> dict[str, Any]:
    rows = market.tables["start_up_costs"].sort("unit", "hours_off")
    rows = rows.with_columns(colder=pl.int_range(1, pl.len() + 1).over("unit"))
    shape = len(market.ids), max(rows["colder"], default=0) + 1
    after_hours, extra_usd = np.full(shape, np.inf), np.zeros(shape)
    place = rows["unit"].to_numpy(), rows["colder"].to_numpy()
    after_hours[place], extra_usd[place] = rows["hours_off"].to_numpy(), rows["extra_usd"].to_numpy()
    after_hours[:, 0] = 0
    start_up_usd = bid_usd[..., None] + np.maximum.accumulate(extra_usd, axis=1)[:, None]
    return {"start_up_usd": start_up_usd, "start_after_hours": after_hours}


def _reserves(
    market: MarketDay,
    bids: pl.DataFrame,
    is_flexible: Array,
    can_start: Array,
    max_mw: Array,
    min_mw: Array,
    bands: Bands,
) -> dict[str, Any]:
    """4.2.1.3.1: the emergency response rate decides how much. In real time its price is zero (4.4.1.2.1)."""
    qualified = dict.fromkeys(("spinning", "regulation"), may_spin_or_regulate(market))
    qualified |= dict.fromkeys(("non_synchronized", "thirty_minute"), may_hold_reserves(market))
    rate = hourly(market, bids, pl.coalesce("emergency_mw_per_minute", "normal_mw_per_minute"), np.inf)
    span, lead = max_mw - min_mw, market.start_up_minutes[:, None]
    # Assumed: the demand side regulates down by drawing more than usual, so it needs no room below its base point.
    is_standby = market.is_standby[:, None]
    top_mw = np.fmax(max_mw, hourly(market, bids, "emergency_uol_mw"))
    five_minutes = bands.either_way_mw(min_mw, top_mw, 5 * hourly(market, bids, "normal_mw_per_minute", np.inf))
    five_minutes = np.minimum(five_minutes, span / (2 - is_standby))
    regulation_mw = np.minimum(market.parameter("unit_parameters", "regulation_mw", np.inf)[:, None], five_minutes)
    # 4.9 of 2001 counts on load only to be interrupted.
    regulation_mw *= ~(is_standby & market.runs_scd)
    offered: dict[str, Any] = {"room_below_mw": regulation_mw * is_standby}
    for nudges, product, capacities in (
        (
            1,
            "thirty_minute",
            {
                "online_thirty_minute_mw": np.minimum(THIRTY_MINUTES * rate, span),
                "offline_thirty_minute_mw": max_mw * can_start * (lead <= THIRTY_MINUTES),
            },
        ),
        (2, "non_synchronized", {"offline_ten_minute_mw": max_mw * can_start * (lead <= TEN_MINUTES)}),
        (3, "spinning", {"online_ten_minute_mw": np.minimum(TEN_MINUTES * rate, span)}),
        (1, "regulation", {"regulation_mw": regulation_mw}),
    ):
        column = f"{product}_usd_per_mwh"
        price = hourly(market, bids, column) if column in bids else np.zeros(span.shape)
        offered[column] = np.nan_to_num(price) + nudges * NUDGE_USD_PER_MWH
        is_offered = is_flexible & qualified[product][:, None] & ~np.isnan(price)
        offered |= {part: np.where(is_offered, mw, 0) for part, mw in capacities.items()}
    return offered
