"""What each bid must satisfy. The rules are the same as in settlement."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.faults import WHOLE_HOURS, Rule
from assets.clearing.market.spans import QUARTER
from assets.tariff.datasets.bids import MOST_STEPS
from assets.tariff.datasets.model import SUPPLIER_KINDS

col, KIND = pl.col, pl.col("kind")
IS_SUPPLIER = KIND.is_in(SUPPLIER_KINDS)
FIRST_MW = pl.when(col("lol_mw") < 0).then("lol_mw").otherwise(col("min_gen_mw").fill_null(0))


def span_rules(market: MarketDay, is_real_time: pl.Expr) -> list[Rule]:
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


def bid_rules(market: MarketDay, import_mw: str) -> list[Rule]:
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


def reduction_rules(market: MarketDay) -> list[Rule]:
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
