"""What a day's rows must satisfy before anything is solved. Bids are held to the same rules as in settlement."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.faults import WHOLE_HOURS, Faults, Rule
from assets.clearing.market.grid import cut_off_buses
from assets.clearing.market.host_load import net_of_host_load
from assets.clearing.market.request_checks import check_requests, request_rules
from assets.clearing.market.response_rates import check_response_rates
from assets.clearing.market.spans import FIVE_MINUTES, QUARTER, by_hour, means, time_text
from assets.clearing.market.tables import DAY_AHEAD, REAL_TIME
from assets.clearing.market.zones import ZONES
from assets.tariff.datasets.bids import MOST_STEPS
from assets.tariff.datasets.model import SUPPLIER_KINDS

col, KIND = pl.col, pl.col("kind")
IS_SUPPLIER = KIND.is_in(SUPPLIER_KINDS)
FIRST_MW = pl.when(col("lol_mw") < 0).then("lol_mw").otherwise(col("min_gen_mw").fill_null(0))


def check_day(market: MarketDay, needs_real_time: bool) -> None:
    faults, tables = Faults(), market.tables
    for name, rules in (*_rules(market).items(), *request_rules(market).items()):
        if (rows := tables[name]).height and rows.select(pl.any_horizontal(rule[0] for rule in rules).any()).item():
            subject = "{resource_id} " if name not in ("outages", "local_reliability") and "unit" in rows else ""
            for is_bad, column, message in rules:
                faults.where(rows, is_bad, column, subject + message)
    if not any(tables[name].height for name in ("day_ahead_bids", "block_bids")):
        faults.add(f"The market has no bids for {market.day}. Add day_ahead_bids and block_bids, or take other days.")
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
        "day_ahead_bids": [WHOLE_HOURS, wheeled, *_bid_rules(market, "normal_uol_mw"), *_reduction_rules(market)],
        "real_time_bids": [
            *_span_rules(market, pl.lit(True)),
            wheeled,
            *_bid_rules(market, "energy_profile_mw"),
            (
                col("regulation_usd_per_mwh").is_not_null()
                & col("movement_usd_per_mw").is_null()
                & bool(market.rules["pays_regulation_movement"]),
                "movement_usd_per_mw",
                "offers regulation with no movement bid. Fill it in, even if it is 0.",
            ),
        ],
        "block_bids": [
            *_span_rules(market, is_real_time),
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


def _span_rules(market: MarketDay, is_real_time: pl.Expr) -> list[Rule]:
    """4.4.1.2.2: only a variably scheduled import or export may change its bid within the hour."""
    may_vary = is_real_time & col("unit").is_in(np.flatnonzero(market.is_variably_scheduled & (not market.runs_scd)))
    is_part_hour, _, words = WHOLE_HOURS
    is_trade = is_real_time & KIND.is_in(["import", "export"])
    is_part_quarter = (col("start") % QUARTER != 0) | (col("end") % QUARTER != 0)
    return [
        (is_part_hour & ~is_trade, None, words),
        (
            is_part_hour & is_trade & ~may_vary,
            None,
            f"{words} Quarter hours need is_variably_scheduled, and a bus that allows it (4.4.1.2.2, 4.4.4).",
        ),
        (is_part_quarter & may_vary, None, "has a row that covers part of a quarter hour. Give whole quarters."),
    ]


def _bid_rules(market: MarketDay, import_mw: str) -> list[Rule]:
    """4.2.1.3, which 4.4.1.2.1 applies in real time too."""
    mode, lol, min_gen, uol = col("bid_mode"), col("lol_mw"), col("min_gen_mw"), col("normal_uol_mw")
    lower, upper, level = col("lower_storage_mwh"), col("upper_storage_mwh"), col("beginning_energy_mwh")
    is_standby = col("unit").is_in(np.flatnonzero(market.is_standby))
    rules: list[Rule] = []
    for step in range(1, MOST_STEPS + 1):
        mw, price = f"step_{step}_mw", f"step_{step}_usd_per_mwh"
        rules.append((col(mw).is_null() != col(price).is_null(), mw, "has half a step. Give its MW and its price."))
        if step > 1:
            mw_before, price_before = col(f"step_{step - 1}_mw"), col(f"step_{step - 1}_usd_per_mwh")
            rules += [
                (col(mw).is_not_null() & mw_before.is_null(), mw, "skips a step. Number them from 1, with no gap."),
                (col(mw) <= mw_before, mw, "has a step that ends no higher than the one before."),
                (col(price) < price_before, price, "has a falling curve. Prices must rise (4.2.1.3.2)."),
            ]
    rules += [
        (col("step_1_mw") < FIRST_MW, "step_1_mw", "has a step that ends below its minimum, where the curve starts."),
        (
            (lol < 0) & ((min_gen > 0) | (col("min_gen_usd_per_hour") > 0)),
            "min_gen_mw",
            "also withdraws. Give one curve.",
        ),
        (min_gen.is_null() & (col("min_gen_usd_per_hour") > 0), "min_gen_mw", "has a minimum's cost but not its MW."),
        (IS_SUPPLIER & mode.is_null(), "bid_mode", "has no bid mode."),
        (IS_SUPPLIER & (uol > 0) & (uol < min_gen), "normal_uol_mw", "has its upper limit below its minimum."),
        (lower > upper, "lower_storage_mwh", "has its Lower Storage Limit above its upper one."),
        ((level < lower) | (level > upper), "beginning_energy_mwh", "begins outside its storage limits."),
        (col("round_trip_efficiency") == 0, "round_trip_efficiency", "has an efficiency of 0. Write 85% as 0.85."),
        ((KIND == "storage") & lol.is_null(), "lol_mw", "has no lower operating limit (4.2.1.3.3)."),
        ((lol < 0) & ~KIND.is_in(["storage", "der_aggregation"]), "lol_mw", "is of kind {kind}, and cannot withdraw."),
        ((KIND == "import") & col("decremental_usd_per_mwh").is_null(), "decremental_usd_per_mwh", "has no price."),
        ((KIND == "import") & col(import_mw).is_null(), import_mw, "offers no MW. Fill it in."),
        (KIND == "load", None, "is a load, which bids in block_bids. For its reserves, add a demand_reduction."),
        (is_standby & col("step_1_mw").is_null(), "step_1_mw", "offers reserves, and needs its energy bid too."),
        (is_standby & (min_gen > 0), "min_gen_mw", "offers reserves, so it is scheduled for no energy (4.2.3)."),
        (col("emergency_uol_mw") < uol, "emergency_uol_mw", "has an emergency limit below its normal one (4.2.1.3.3)."),
        (
            col("emergency_mw_per_minute") < col("normal_mw_per_minute"),
            "emergency_mw_per_minute",
            "responds slower in an emergency (4.2.1.3.3).",
        ),
    ]
    if market.rules["has_bid_parameter_rules"]:
        share = float(str(market.rules["least_response_share"]))
        rules += [
            (
                (IS_SUPPLIER | is_standby) & (col("normal_mw_per_minute") < share * uol - 1e-10),
                "normal_mw_per_minute",
                f"responds by less than {share:.0%} of its capacity a minute (4.2.1.3.3).",
            ),
            (is_standby & col("normal_mw_per_minute").is_null(), "normal_mw_per_minute", "needs this (4.2.1.3.3)."),
            (
                KIND.is_in(["wind", "demand_reduction"]) & (mode != "iso_committed_flexible"),
                "bid_mode",
                "must bid iso_committed_flexible (4.2.1.3.2).",
            ),
        ]
        for name in ("normal_uol_mw", "emergency_uol_mw"):
            rules.append((IS_SUPPLIER & col(name).is_null(), name, "lacks an upper operating limit (4.2.1.3.3)."))
        for name in ("min_gen_mw", "min_gen_usd_per_hour", "start_up_usd"):
            is_needed = (KIND == "generator") & mode.str.starts_with("iso")
            rules += [
                ((KIND == "wind") & (col(name) > 0), name, "is wind, and must have zero here (4.2.1.3.2)."),
                (
                    is_needed & col(name).is_null(),
                    name,
                    "is ISO-committed and needs this, even if it is 0 (4.2.1.3.2).",
                ),
            ]
    return rules


def _reduction_rules(market: MarketDay) -> list[Rule]:
    """4.2.1.9, and 4.2.1.3.2 for those that offer reserves."""
    is_reduction, price = KIND == "demand_reduction", "reduction_usd_per_mwh"
    is_standby = col("unit").is_in(np.flatnonzero(market.is_standby))
    rules: list[Rule] = [
        (
            is_reduction & ~is_standby & col(price).is_null(),
            price,
            "has no price. To offer reserves instead, leave this blank all day and give a curve.",
        ),
        (is_reduction & col("normal_uol_mw").is_null(), "normal_uol_mw", "offers no MW. Fill it in."),
    ]
    floors = market.tables["net_benefit_thresholds"]["threshold_usd_per_mwh"]
    if market.rules["has_demand_reduction_programme"] and floors.len():
        for is_such, column in ((is_reduction, price), (is_standby, "step_1_usd_per_mwh")):
            rules.append(
                (is_such & (col(column) < floors[0]), column, f"bids below the offer floor of {floors[0]:.2f}.")
            )
    elif market.rules["has_demand_reduction_programme"]:
        rules.append((is_reduction, None, f"needs the offer floor of {market.day:%Y-%m}. Add net_benefit_thresholds."))
    elif market.rules["pays_reduction_bids"]:
        has_shares = col("unit").is_in(market.tables["demand_reduction_shares"]["unit"].to_list())
        rules.append((is_reduction & ~has_shares, None, f"needs demand_reduction_shares under {market.rulebook}."))
    return rules


def _check_self_schedules(market: MarketDay, needs_real_time: bool, faults: Faults) -> None:
    """4.2.1.4: a unit is off or within its range. Even a fixed one's curve must reach its output, for a pickup."""
    ends = [f"step_{step}_mw" for step in range(1, MOST_STEPS + 1)]
    most = pl.min_horizontal(
        pl.max_horizontal(*ends, "min_gen_mw", 0), pl.coalesce("emergency_uol_mw", "normal_uol_mw")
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
    is_needed = is_needed | np.isin(np.arange(len(market.ids)), rows["unit"].to_numpy())
    for unit in np.flatnonzero(is_needed & is_missing.any(axis=1)).tolist():
        given = rows.filter(col("unit") == unit)
        place = (given if given.height else market.resources[unit]).row(0, named=True)
        since = time_text(market.day, is_missing[unit].argmax() * FIVE_MINUTES)
        advice = "Add the rows, or clear with --day-ahead-only." if name == "actuals" else "Give the whole day."
        faults.add(f"{market.ids[unit]} has no {name} from {since}. {advice}", place["file"], place["line"])
