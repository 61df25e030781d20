"""What a day's rows must satisfy before anything is solved."""

import numpy as np
import polars as pl

from assets.clearing.market.checks.bids import FIRST_MW, bid_rules, reduction_rules, span_rules
from assets.clearing.market.checks.requests import check_requests, request_rules
from assets.clearing.market.day import MarketDay
from assets.clearing.market.faults import WHOLE_HOURS, Faults, Rule
from assets.clearing.market.grid import cut_off_buses
from assets.clearing.market.host_load import net_of_host_load
from assets.clearing.market.response_rates import check_response_rates
from assets.clearing.market.spans import FIVE_MINUTES, by_hour, means, time_text
from assets.clearing.market.tables import DAY_AHEAD, ENDS, REAL_TIME
from assets.clearing.market.zones import ZONES
from assets.tariff.datasets.bids import MOST_STEPS

col, KIND = pl.col, pl.col("kind")


def check_day(market: MarketDay, needs_real_time: bool) -> None:
    faults = Faults()
    if not any(market.tables[name].height for name in ("day_ahead_bids", "block_bids")):
        faults.add(f"The market has no bids for {market.day}. Add day_ahead_bids and block_bids, or take other days.")
    check_rows(market, needs_real_time, faults)


def check_rows(market: MarketDay, needs_real_time: bool, faults: Faults) -> None:
    tables = market.tables
    for name, rules in (*_rules(market).items(), *request_rules(market).items()):
        if (rows := tables[name]).height and rows.select(pl.any_horizontal(rule[0] for rule in rules).any()).item():
            subject = "{resource_id} " if name not in ("outages", "local_reliability") and "unit" in rows else ""
            for is_bad, column, message in rules:
                faults.where(rows, is_bad, column, subject + message)
    _check_stores(market, faults)
    check_response_rates(tables, market.rules, faults)
    _check_outages_leave_no_island(market, faults)
    _check_whole_days(market, "output_forecasts", np.zeros(len(market.ids), bool), faults)
    if needs_real_time:
        _check_whole_days(market, "actuals", market.is_kind("load"), faults)
    check_requests(market, needs_real_time, faults)
    _check_self_schedules(net_of_host_load(market), needs_real_time, faults)
    faults.refuse()


def _rules(market: MarketDay) -> dict[str, list[Rule]]:
    is_wheeled = col("unit").is_in(market.tables["wheels"]["import_unit"].to_list())
    wheeled: Rule = (is_wheeled, None, "is a wheel's import. Bid the wheel as its export, in block_bids.")
    is_real_time, is_unpriced = col("market") == REAL_TIME, col("usd_per_mwh").is_null()
    needs_price = KIND.is_in(["virtual_supply", "virtual_load", "export", "controllable_line"])
    bids_in_real_time = KIND.is_in(["export", "controllable_line", "hub_poi", "hub_pow"])
    curve = "product", "region"
    return {
        "day_ahead_bids": [WHOLE_HOURS, wheeled, *bid_rules(market, "normal_uol_mw"), *reduction_rules(market)],
        "real_time_bids": [
            *span_rules(market, pl.lit(True)),
            wheeled,
            *bid_rules(market, "energy_profile_mw"),
            (
                col("regulation_usd_per_mwh").is_not_null()
                & col("movement_usd_per_mw").is_null()
                & bool(market.rules["pays_regulation_movement"]),
                "movement_usd_per_mw",
                "offers regulation with no movement bid. Fill it in, even if it is 0.",
            ),
        ],
        "block_bids": [
            *span_rules(market, is_real_time),
            (needs_price & is_unpriced, "usd_per_mwh", "is of kind {kind}, and needs a price."),
            (~needs_price & (KIND != "load") & ~is_unpriced, "usd_per_mwh", "is of kind {kind}, and takes no price."),
            (is_real_time & ~bids_in_real_time, "market", "is of kind {kind}, which bids only day-ahead."),
            (
                col("block").n_unique().over("unit", "market", "start") > MOST_STEPS,
                "block",
                f"has more than {MOST_STEPS} blocks in an hour.",
            ),
        ],
        "start_up_costs": [
            (
                col("extra_usd") < col("extra_usd").shift().over("unit", order_by="hours_off"),
                "extra_usd",
                "costs less to start after longer off. The costs may not fall.",
            )
        ],
        "reserve_requirements": [
            ((col("product") == "regulation") & (col("region") != "nyca"), "region", "Regulation is for nyca alone.")
        ],
        "demand_curves": [
            (col("from_mw").min().over(curve) > 0, "from_mw", "The curve needs a first step, from 0."),
            (
                col("usd_per_mwh") < col("usd_per_mwh").shift().over(curve, order_by="from_mw"),
                "usd_per_mwh",
                "The curve falls. A greater shortage may not cost less.",
            ),
        ],
        "local_reliability": [
            (col("resource_id").is_null() == col("zone").is_null(), None, "Name either a resource or a zone."),
            (col("zone").is_not_null() & col("mw").is_null(), "mw", "A zone needs the MW to be committed."),
            (~col("zone").is_in(ZONES), "zone", "{zone} is no Load Zone."),
            (col("zone").is_not_null() & is_real_time, "market", "After the day-ahead market, name a unit."),
        ],
        "outages": [
            (col("resource_id").is_null() == col("branch").is_null(), None, "Name either a resource or a branch."),
            (col("branch").is_not_null() & col("available_mw").is_not_null(), "available_mw", "A branch is out whole."),
        ],
        "corrective_actions": [
            (
                col("start") < col("end").cum_max().shift().over(pl.lit(0), order_by="start"),
                None,
                "overlaps an earlier action. RTD-CAM is in one mode at a time.",
            )
        ],
    }


def _check_self_schedules(market: MarketDay, needs_real_time: bool, faults: Faults) -> None:
    """4.2.1.4: a unit is off or within its range. Even a fixed one's curve must reach its output, for a pickup."""
    most = pl.min_horizontal(
        pl.max_horizontal(*ENDS, "min_gen_mw", 0), pl.coalesce("emergency_uol_mw", "normal_uol_mw")
    )
    bids = [
        by_hour(market.tables[name]).select("unit", "hour", most=most, least=FIRST_MW)
        for name in ("day_ahead_bids", "real_time_bids")
    ]
    rows = by_hour(market.tables["self_schedules"])
    for own, markets in (
        (rows.filter(market=DAY_AHEAD), bids[:1]),
        (rows.filter(market=REAL_TIME), bids),
    ):
        limits = pl.concat(markets).unique(["unit", "hour"], keep="last", maintain_order=True)
        limited, start = own.join(limits, on=["unit", "hour"]), "{resource_id} schedules {mw} MW, but its bid "
        message = start + "reaches only {most}. Extend the curve and the limits."
        faults.where(limited, (col("mw") > col("most")) & needs_real_time, "mw", message)
        message = start + "begins at {least}. Schedule 0 to be off, or lower the bid's minimum."
        faults.where(limited, (col("mw") < col("least")) & (col("mw") != 0), "mw", message)


def _check_stores(market: MarketDay, faults: Faults) -> None:
    """4.2.1.3.4. Only the election may change during the day, and only in real time (4.4.1.2)."""
    limits = ("lower_storage_mwh", "upper_storage_mwh", "round_trip_efficiency")
    for name in (*limits, "energy_level_mode"):
        faults.where(market.stores, col(name).is_null(), name, "{resource_id} is storage, and needs this (4.2.1.3.4).")
        first = market.stores.select("unit", first=name)
        for table in ("day_ahead_bids", "real_time_bids")[: 1 + (name in limits)]:
            rows = market.tables[table].join(first, on="unit")
            faults.where(rows, col(name) != col("first"), name, "{resource_id} changes this within the day.")


def _check_outages_leave_no_island(market: MarketDay, faults: Faults) -> None:
    """The day-ahead market takes every planned outage of the day at once."""
    out = market.tables["outages"].drop_nulls("number")
    for row in out.iter_rows(named=True):
        is_out_then = (col("start") <= row["start"]) & (col("end") > row["start"])
        together = out.filter(is_out_then | col("is_planned").fill_null(False))["number"]
        if len(cut_off_buses(market.grid.network, tuple(together))):
            faults.add(f"With {row['branch']} out, part of the network is an island.", row["file"], row["line"])


def _check_whole_days(market: MarketDay, name: str, is_needed: np.ndarray, faults: Faults) -> None:
    rows = market.tables[name]
    is_missing = np.isnan(means(rows, "unit", "mw", len(market.ids), market.day, FIVE_MINUTES))
    is_needed = is_needed | market.has_row(rows)
    for unit in np.flatnonzero(is_needed & is_missing.any(axis=1)).tolist():
        given = rows.filter(col("unit") == unit)
        place = (given if given.height else market.resources[unit]).row(0, named=True)
        since = time_text(market.day, is_missing[unit].argmax() * FIVE_MINUTES)
        advice = "Add the rows, or clear with --day-ahead-only." if name == "actuals" else "Give the whole day."
        faults.add(f"{market.ids[unit]} has no {name} from {since}. {advice}", place["file"], place["line"])
