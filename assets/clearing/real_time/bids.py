"""The bids that real time clears (4.4.1.2). Where there is none, the day-ahead market's stands in."""

from dataclasses import replace

import numpy as np
import polars as pl

from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import Offers, is_dearer, read_offers
from assets.clearing.market.qualification import is_under_real_time_floor
from assets.clearing.market.spans import HOUR, QUARTER, by_hour, within_day
from assets.clearing.market.tables import CAPACITY_CALL, DAY_AHEAD, ENDS, PRICES, REAL_TIME
from assets.clearing.model.problem import Units
from assets.clearing.model.program import Array
from assets.clearing.real_time.exports import EXPORT_CAP_USD_PER_MWH

KEY = ["unit", "hour"]


def real_time_offers(market: MarketDay, day_ahead: DayAhead) -> tuple[pl.DataFrame, Offers, Units]:
    """Hourly rows for settlement, the offers by the hour, and the units as they bid.

    Where a transaction bids by the quarter hour (4.4.1.2.2), those units have a period for each quarter. Its hourly
    row then has its least MW and highest price, and its hourly offer holds if any quarter's does.
    """
    spans = pl.concat(market.tables[name]["start", "end"] for name in ("real_time_bids", "block_bids")).to_numpy()
    quarters = range(0, HOUR, QUARTER if (spans % HOUR).any() else HOUR)
    rows, offers = zip(*(_offered(market, day_ahead, second) for second in quarters), strict=True)
    units = [each.units for each in offers]
    if len(quarters) == 1:
        return rows[0], offers[0], units[0]
    worst = (
        pl.when(pl.len() == len(quarters)).then(pl.col("energy_profile_mw").min()).otherwise(0).over(KEY),
        pl.col("decremental_usd_per_mwh").max().over(KEY),
    )
    has_bid = np.any([each.has_bid for each in offers], axis=0)
    must_run = np.any([each.units.must_run for each in offers], axis=0)
    hourly = replace(
        offers[0],
        units=replace(offers[0].units, must_run=must_run, must_stop=~has_bid),
        has_bid=has_bid,
        emergency_mw=np.max([each.emergency_mw for each in offers], axis=0),
    )
    return pl.concat(rows).with_columns(*worst).unique(KEY, keep="first").sort(KEY), hourly, _interleaved(units)


def _offered(market: MarketDay, day_ahead: DayAhead, second: int) -> tuple[pl.DataFrame, Offers]:
    """As they stand so many seconds into each hour."""
    sold, blocks = day_ahead.record, _blocks(market, day_ahead, second)
    bids = real_time_bids(market, sold.mw, day_ahead.commitments.is_counted_on, second)
    bids = bids.filter(~is_under_real_time_floor(market, bids, sold.reserves_mw))
    offers, reductions = read_offers(market, bids, blocks, REAL_TIME), day_ahead.reductions
    # 4.3: what the ISO takes back of a reduction costs no more than it did day-ahead. Assumed: that curve stands.
    is_raised = is_dearer(offers.units, day_ahead.bids.offers.units, reductions.limit_mw, sold.mw)
    if not is_raised.any():
        return bids, offers
    curves = by_hour(market.tables["day_ahead_bids"]).select(*KEY, *ENDS, *PRICES, "lol_mw", "^min_gen_.*$")
    curves = curves.filter(is_raised[curves["unit"].to_numpy(), curves["hour"].to_numpy()])
    bids = bids.update(curves, on=KEY, include_nulls=True)
    return bids, read_offers(market, bids, blocks, REAL_TIME)


def _in_force(rows: pl.DataFrame, second: int) -> pl.DataFrame:
    moment = pl.col("hour") * HOUR + second
    return by_hour(rows).filter(pl.col("start") <= moment, pl.col("end") > moment)


def real_time_bids(
    market: MarketDay, day_ahead_mw: Array, is_counted_on: Array | bool = False, second: int = 0
) -> pl.DataFrame:
    """Hourly rows, with the columns of `real_time_bids`."""
    given = _in_force(market.tables["real_time_bids"], second)
    may_carry = market.is_supplier | market.is_kind("import") | market.is_standby
    carried = by_hour(market.tables["day_ahead_bids"]).filter(pl.col("unit").is_in(np.flatnonzero(may_carry)))
    carried = carried.join(given, on=KEY, how="anti", maintain_order="left")
    place = carried["unit"].to_numpy(), carried["hour"].to_numpy()
    scheduled = pl.lit(pl.Series(day_ahead_mw[place]))
    # 4.2.3: an import that SCUC counted on for its forecast stays on offer. Any other only keeps its schedule.
    stays_on_offer = pl.lit(pl.Series(np.broadcast_to(is_counted_on, day_ahead_mw.shape)[place]))
    is_import, mode = pl.col("kind") == "import", pl.col("bid_mode")
    # 4.4.1.2.1: what was scheduled as ISO-Committed Fixed is Self-Committed Fixed, unless it bids anew.
    is_now_self_fixed = (mode == "iso_committed_fixed") & (scheduled != 0)
    default_decremental = -float(str(market.rules["default_decremental_below_zero_usd_per_mwh"]))
    carried = carried.with_columns(
        bid_mode=pl.when(is_now_self_fixed).then(pl.lit("self_committed_fixed")).otherwise(mode),
        energy_profile_mw=pl.when(is_import).then(pl.when(stays_on_offer).then("normal_uol_mw").otherwise(scheduled)),
        decremental_usd_per_mwh=pl.when(is_import).then(
            pl.when(stays_on_offer).then("decremental_usd_per_mwh").otherwise(default_decremental)
        ),
        movement_usd_per_mw=pl.when(pl.col("regulation_usd_per_mwh").is_not_null()).then(0.0),
    )
    return pl.concat([given, carried], how="diagonal").select(given.columns).sort(KEY)


def _blocks(market: MarketDay, day_ahead: DayAhead, second: int) -> pl.DataFrame:
    """Hourly rows of exports, wheels and controllable lines. A line's bid stands, and an export's schedule."""
    rows = _in_force(market.tables["block_bids"].filter(pl.col("kind").is_in(["export", "controllable_line"])), second)
    given = rows.filter(market=REAL_TIME)
    carried = rows.filter(market=DAY_AHEAD).join(given, on=KEY, how="anti", maintain_order="left")
    exports = carried.filter(kind="export").unique(KEY, keep="first", maintain_order=True)
    scheduled = pl.Series(-day_ahead.record.mw[exports["unit"].to_numpy(), exports["hour"].to_numpy()])
    exports = exports.with_columns(mw=scheduled, usd_per_mwh=EXPORT_CAP_USD_PER_MWH)
    # 4.3: an export that is called for takes part, even with no bid.
    calls = market.tables["transaction_notices"].filter(notice=CAPACITY_CALL)
    called = by_hour(within_day(calls, market.day)).select(*KEY, mw=0.0)
    return pl.concat([given, exports, carried.filter(kind="controllable_line"), called], how="diagonal")


def _interleaved(parts: list[Units]) -> Units:
    """Each hour's periods, one from each part."""
    count = len(parts) * parts[0].min_mw.shape[1]
    return Units.joined(parts).during(np.arange(count).reshape(len(parts), -1).T.ravel())
