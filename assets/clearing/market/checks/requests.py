"""What requests, notices and a resource's standing facts must satisfy before anything is solved."""

import numpy as np
import polars as pl

from assets.clearing.market import bilaterals
from assets.clearing.market.aggregations import capability_mw, reduces_from_mw
from assets.clearing.market.day import MarketDay
from assets.clearing.market.faults import WHOLE_HOURS, Faults, Rule
from assets.clearing.market.host_load import host_load_mw
from assets.clearing.market.offers import hourly
from assets.clearing.market.spans import QUARTER, by_hour, within_day
from assets.clearing.market.tables import BID_TABLES, CAPACITY_CALL, DAY_AHEAD, MARKETS
from assets.clearing.model.program import Array
from assets.tariff.datasets.model import SUPPLIER_KINDS

col, KIND = pl.col, pl.col("kind")


def request_rules(market: MarketDay) -> dict[str, list[Rule]]:
    """By table. Each message follows the name of the row's resource."""

    def is_among(units: Array, column: str = "unit") -> pl.Expr:
        return col(column).is_in(np.flatnonzero(units))

    parameters, sources = market.tables["unit_parameters"], market.tables["export_sources"]
    sold_abroad_mw = market.parameter("unit_parameters", "external_capacity_mw", 0)[sources["source_unit"].to_numpy()]
    callable_mw = col("unit").replace_strict(sources["unit"], sold_abroad_mw, default=0.0, return_dtype=pl.Float64)
    is_call = col("notice") == CAPACITY_CALL
    for_suppliers = ("bids_stand", "nyca_capacity_mw", "external_capacity_mw", "limited_by")
    return {
        "unit_parameters": [
            (col("injection_limit_mw").is_not_null() & (KIND != "btm_ng"), "injection_limit_mw", "is no btm_ng."),
            *(
                (col(name).cast(pl.String).ne("false") & ~KIND.is_in(SUPPLIER_KINDS), name, "is no supplier.")
                for name in for_suppliers
            ),
        ],
        "host_loads": [WHOLE_HOURS],
        "bilateral_requests": [
            WHOLE_HOURS,
            (
                is_among(market.has_row(market.tables["wheels"].select(unit="import_unit")), "source_unit"),
                "source_id",
                "is from a wheel's import.",
            ),
        ],
        "controllable_lines": [
            (
                col("withdrawal_ptid")
                == col("unit").replace_strict(market.resources["unit"], market.resources["ptid"]),
                "withdrawal_ptid",
                "has both ends at one PTID. Give the sending end here.",
            )
        ],
        "export_sources": [
            (col("source_id").is_duplicated(), "source_id", "shares {source_id} with another export. Make them one."),
            (is_among(market.has_row(market.tables["wheels"])), None, "is a wheel, and so has no source in New York."),
        ],
        "transaction_notices": [
            (col("mw") % 1 != 0, "mw", "is scheduled in whole MW (4.1.4)."),
            (
                is_call & ((col("start") % QUARTER != 0) | (col("end") % QUARTER != 0)),
                None,
                "is called for part of a quarter hour. Give whole quarters.",
            ),
            (
                is_call & (col("mw") > callable_mw),
                "mw",
                "is called for more than the external_capacity_mw of its generator in export_sources.",
            ),
        ],
        "reduction_requests": [
            WHOLE_HOURS,
            (
                ~is_among(market.has_row(parameters.drop_nulls("limited_by"))),
                None,
                "needs limited_by in unit_parameters.",
            ),
        ],
        "local_reliability": [
            (col("zone").is_not_null() & col("output_mw").is_not_null(), "output_mw", "Output is asked of a unit."),
            ((KIND == "storage") & col("output_mw").is_not_null(), "output_mw", "Storage may lack the energy for it."),
        ],
    }


def check_requests(market: MarketDay, needs_real_time: bool, faults: Faults) -> None:
    """Those that take in more than one table."""
    bids = [by_hour(market.tables[name]) for name in BID_TABLES]
    has_host = market.has_row(market.tables["host_loads"])[:, None]
    for rows, host_mw in zip(bids, host_load_mw(market), strict=True):
        message = "{resource_id} bids for an hour that has no row in host_loads."
        faults.where(rows, _at(rows, has_host & np.isnan(host_mw)), None, message)

    normal_mw = hourly(market, bids[0], "normal_uol_mw")
    rows = by_hour(market.tables["reduction_requests"])
    message = "{resource_id} asks to go below its day-ahead normal_uol_mw. Enter that as an outage (4.3)."
    faults.where(rows, col("mw") < _at(rows, normal_mw).fill_nan(0), "mw", message)

    rows = market.tables["local_reliability"].filter(market=DAY_AHEAD).drop_nulls(["unit", "output_mw"])
    rows = by_hour(within_day(rows, market.day))
    message = "{resource_id} commits itself day-ahead, where it would have no guarantee. Ask for this in real_time."
    commits_itself = hourly(market, bids[0], col("bid_mode").str.starts_with("self"), 0) > 0
    faults.where(rows, _at(rows, commits_itself), "output_mw", message)
    _check_bilaterals(market, normal_mw, faults)
    _check_demand_side(market, needs_real_time, faults)


def _at(rows: pl.DataFrame, values: Array, unit: str = "unit") -> pl.Expr:
    """Each hourly row's entry of [R, H]."""
    return pl.lit(pl.Series(values[rows[unit].to_numpy(), rows["hour"].to_numpy()]))


def _check_bilaterals(market: MarketDay, offered_mw: Array, faults: Faults) -> None:
    """4.2.1.7. A run that touches midnight may go on in another day, so its length is not judged."""
    rows = bilaterals.requested(market, DAY_AHEAD)
    most_mw = np.where(market.is_kind("import")[:, None], np.nan_to_num(offered_mw), np.inf)
    message = "{resource_id} asks for more than {source_id} offers. The import's bid must take in its bilaterals."
    faults.where(rows, col("mw").sum().over("source_unit", "hour") > _at(rows, most_mw, "source_unit"), "mw", message)
    least_hours = market.parameter("unit_parameters", "min_run_hours", 0)
    for name in MARKETS:
        rows = bilaterals.requested(market, name).filter(col("mw") > 0)
        rows = rows.with_columns(
            run=col("hour") - pl.int_range(pl.len()).over(bilaterals.TRANSACTION),
            least=pl.Series(least_hours[rows["unit"].to_numpy()]),
        )
        run = (*bilaterals.TRANSACTION, "run")
        is_inside = (col("hour").min().over(run) > 0) & (col("hour").max().over(run) < market.hours - 1)
        message = f"{{resource_id}} would run for less than its min_run_hours of {{least}} in the {name} market."
        faults.where(rows, is_inside & (pl.len().over(run) < col("least")), None, message)


def _check_demand_side(market: MarketDay, needs_real_time: bool, faults: Faults) -> None:
    """A reduction comes off some load's meter, and is held to its members' capability and the threshold."""
    reduces, rows = np.isfinite(reduces_from_mw(market)), market.all_bids
    most_mw = np.where(reduces, capability_mw(market, "injection_mw") + capability_mw(market, "reduction_mw"), np.inf)
    unit = rows["unit"].to_numpy()
    rows = rows.with_columns(most=most_mw[unit], reduces=reduces[unit])
    message = "{resource_id} offers more than the {most} MW that its aggregation_members can inject and reduce."
    faults.where(rows, pl.max_horizontal("normal_uol_mw", "emergency_uol_mw") > col("most") + 1e-9, None, message)
    if not market.tables["net_benefit_thresholds"].height:
        message = f"{{resource_id}} can reduce demand, and needs net_benefit_thresholds for {market.day:%Y-%m}."
        faults.where(rows.unique("unit", keep="first", maintain_order=True), col("reduces"), None, message)
    is_alone = (reduces | market.is_standby) & ~np.isin(market.zone, market.zone[market.is_kind("load")])
    is_alone &= len(market.ids) > 1  # A backtest's one resource has the rest of the market outside.
    message = "{resource_id} reduces demand in zone {zone}, which has no load."
    faults.where(market.resources, pl.lit(pl.Series(is_alone & needs_real_time)), "zone", message)
