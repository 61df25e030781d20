"""Writing one cleared day into a draft of the inbox."""

from pathlib import Path

import numpy as np
import polars as pl

from assets.clearing import schemas
from assets.clearing.day_ahead.day import DayAhead
from assets.clearing.market.day import MarketDay
from assets.clearing.market.spans import HOUR
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.output import settlement
from assets.clearing.output.frames import write_csv
from assets.clearing.output.inbox import SINGLE_FILES, part_path
from assets.clearing.output.local_commitments import local_commitments
from assets.clearing.output.postings import POSTINGS, Postings, post, write_postings
from assets.clearing.output.prices import reserve_prices, write_prices
from assets.clearing.output.starts import bid_cost_usd, real_time_reasons, real_time_starts, starts_in
from assets.clearing.real_time.day import RealTime


def cleared_tables(market: MarketDay, day_ahead: DayAhead, real_time: RealTime | None) -> settlement.Tables:
    """What settlement is told of the day, but for its prices and what is only registered."""
    record = day_ahead.record
    scheduled = starts_in(record, day_ahead.bids.standing, day_ahead.bids.offers.units)
    tables = settlement.day_ahead_tables(market, day_ahead, scheduled)
    commitments = [settlement.commitment_rows(market, record, DAY_AHEAD, day_ahead.commitments.reason)]
    starts_made = np.zeros(record.on.shape, int)
    if real_time:
        made, reasons = real_time_starts(real_time, scheduled), real_time_reasons(day_ahead, real_time)
        tables |= settlement.real_time_tables(market, day_ahead, real_time, made)
        commitments.append(settlement.commitment_rows(market, real_time.record, REAL_TIME, reasons))
        np.add.at(starts_made.T, real_time.record.starts // HOUR, made.is_start.T)
    starts = settlement.start_rows(market, record, scheduled, starts_made)
    return tables | {"commitments": pl.concat(commitments), "starts": starts}


def write_day(inbox: Path, market: MarketDay, day_ahead: DayAhead, real_time: RealTime | None) -> Postings:
    folder, requirements = inbox / market.day.isoformat(), day_ahead.bids.problem.requirements
    record, units, reasons = day_ahead.record, day_ahead.bids.offers.units, day_ahead.commitments.reason
    scheduled = starts_in(record, day_ahead.bids.standing, units)
    write_prices(folder, market, record, reserve_prices(requirements, record))
    fixed_load = day_ahead.bids.unpriced_mw * market.is_kind("load")[:, None] + day_ahead.bids.bilateral_load_mw
    cost = bid_cost_usd(record, units, scheduled, record.mw + fixed_load)
    posted = [post(market, DAY_AHEAD, record, requirements, reasons, cost, day_ahead.forecast_mw)]

    if real_time:
        record, made = real_time.record, real_time_starts(real_time, scheduled)
        hour, new_reasons = record.starts // HOUR, real_time_reasons(day_ahead, real_time)
        write_prices(
            folder, market, record, reserve_prices(requirements, record), settlement.movement_prices(real_time)
        )
        reasons = np.where(new_reasons != "", new_reasons, np.where(record.on, reasons[:, hour], ""))
        cost = bid_cost_usd(record, real_time.conditions.as_bid, made, record.actual_mw)
        # A Demand Reduction keeps its day-ahead bid.
        is_reduction = market.is_kind("demand_reduction") & ~market.is_standby
        hourly_cost = bid_cost_usd(day_ahead.record, units, scheduled, day_ahead.record.mw)[is_reduction]
        cost[is_reduction] = hourly_cost[:, hour] * (record.ends - record.starts) / HOUR
        posted.append(
            post(market, REAL_TIME, record, requirements, reasons, cost, day_ahead.forecast_mw, real_time.advice)
        )

    tables = settlement.standing_tables(market, day_ahead) | cleared_tables(market, day_ahead, real_time)
    schemas.validate(tables)
    for name, rows in tables.items():
        if name in SINGLE_FILES:
            write_csv(rows, part_path(inbox, market.day, name))
        elif rows.height:
            write_csv(rows, folder / f"{name}.csv")
    if (local := local_commitments(market, tables["commitments"])).height:
        write_csv(local, inbox / POSTINGS / market.day.isoformat() / "local_commitments.csv")
    postings = Postings.joined(posted)
    write_postings(postings, inbox / POSTINGS / market.day.isoformat())
    return postings
