"""Traded days as the inbox's tables. Like days are taken together, as Polars costs the same for one as for thirty."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import groupby

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR, by_hour
from assets.clearing.market.tables import DAY_AHEAD
from assets.clearing.model.problem import Product
from assets.clearing.output import settlement
from assets.clearing.output.frames import by_resource, hourly, joined_spans
from assets.clearing.output.meter import meter_rows
from assets.clearing.output.settlement import BUYERS, Tables
from assets.clearing.output.starts import Starts
from assets.clearing.price_taker.trading import Traded
from assets.clearing.price_taker.unit import Unit
from assets.clearing.record import Schedule
from assets.common.clock import day_start


def registered_tables(unit: Unit) -> Iterator[Tables]:
    for terms, like in groupby(unit.terms, key=unit.terms.__getitem__):
        days = list(like)
        span = {"valid_from": pl.lit(days[0]), "valid_to": pl.lit(days[-1])}
        yield {name: rows.with_columns(**span) for name, rows in terms.registered.items() if rows.height}


def traded_tables(days: Iterable[Traded]) -> Iterator[Tables]:
    for (terms, _), like in groupby(days, key=lambda each: (each.terms, each.day.month)):
        traded = list(like)
        if traded[0].tables:
            yield from (each.tables for each in traded)
            continue
        market = terms.market
        sold = Schedule.joined([_from(market.day, each.day, each.sold) for each in traded])
        delivered = Schedule.joined([_from(market.day, each.day, each.delivered) for each in traded])
        mw = sold.mw * np.where(market.is_kind(*BUYERS), -1, 1)[:, None]
        yield {
            "day_ahead_schedules": hourly(by_resource(market, sold, mw != 0, mw=mw)),
            **({} if terms.is_virtual else _delivery(market, sold, delivered)),
            **_for_the_guarantee(market, sold, traded),
        }


def _from(first: date, day: date, schedule: Schedule) -> Schedule:
    seconds = int((day_start(day) - day_start(first)).total_seconds())
    return replace(schedule, starts=schedule.starts + seconds, ends=schedule.ends + seconds)


def _delivery(market: MarketDay, sold: Schedule, delivered: Schedule) -> Tables:
    """It keeps to its base points, and its regulation is never called on to move."""
    regulates = delivered.reserves_mw[Product.REGULATION] > 0
    agc_mw, regulating = (
        np.where(regulates, delivered.mw, np.nan),
        joined_spans(by_resource(market, delivered, regulates)),
    )
    return {
        "day_ahead_ancillary_schedules": settlement.day_ahead_awards(market, sold),
        "real_time_ancillary_schedules": settlement.real_time_awards(market, sold, delivered),
        "real_time_schedules": joined_spans(
            by_resource(market, delivered, market.is_supplier, mw=delivered.mw, agc_mw=agc_mw)
        ),
        "meter": meter_rows(market, delivered),
        "regulation_performance": regulating.with_columns(movement_mw=0.0, performance_index=1.0),
        "events": regulating.with_columns(event=pl.lit("regulating")),
    }


def _for_the_guarantee(market: MarketDay, sold: Schedule, traded: list[Traded]) -> Tables:
    if not (commitments := [each.commitments for each in traded if each.commitments]):
        return {}
    reasons = np.hstack([why for why, _ in commitments])
    starts = Starts(*(np.hstack([getattr(own, name) for _, own in commitments]) for name in ("is_start", "usd")))
    bids = by_hour(market.tables["day_ahead_bids"])
    hour = np.add.outer(sold.starts[:: market.hours] // HOUR, bids["hour"].to_numpy()).ravel()
    bids = bids[np.tile(np.arange(bids.height), len(traded))].with_columns(hour=hour)
    return {
        "day_ahead_bids": settlement.bid_rows(market, "day_ahead_bids", bids, sold, starts),
        "commitments": settlement.commitment_rows(market, sold, DAY_AHEAD, reasons),
        "starts": settlement.start_rows(market, sold, starts, starts.is_start.astype(int)),
    }
