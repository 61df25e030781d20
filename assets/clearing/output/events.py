"""The inbox's events: what settlement must be told of a day beside its schedules and meters."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.needs import touched
from assets.clearing.market.spans import HOUR
from assets.clearing.market.tables import ISO_RELIEF, MARKETS, REGIONS
from assets.clearing.model.problem import Product
from assets.clearing.model.program import Array
from assets.clearing.output.frames import by_period, by_resource, joined_spans
from assets.clearing.real_time.corrective import PICKUPS
from assets.clearing.real_time.day import RealTime


def event_rows(market: MarketDay, real_time: RealTime) -> pl.DataFrame:
    record, conditions, blame = real_time.record, real_time.conditions, real_time.blame
    hour, is_supplier, offers = record.starts // HOUR, market.is_supplier[:, None], conditions.offers
    minds_flexible = (
        market.is_kind("run_of_river", "landfill_gas") | market.resources["exemption"].is_not_null().to_numpy()
    )
    is_asked = np.logical_or(*(conditions.is_asked_for_more(name, record.starts) for name in MARKETS))
    covered = {
        "regulating": (record.reserves_mw[Product.REGULATION] > 0) & is_supplier,
        "flexible_bid": is_supplier & minds_flexible[:, None] & (offers.has_bid & ~offers.is_fixed)[:, hour],
        "output_limit": real_time.signals.is_output_limited,
        "uol_reduced": blame.is_derated,
        "own_limit": blame.is_own_limit,
        # In settlement this one outranks those two, so it must not hide them.
        "energy_limited": conditions.reductions.is_assured[:, hour] & ~blame.is_derated & ~blame.is_own_limit,
        "reliability_dispatch": is_asked & record.on & market.is_kind("der_aggregation")[:, None],
        "reserve_activation": market.is_standby[:, None]
        & (record.mw > 0)
        & bool(market.rules["pays_activated_demand"]),
        "import_curtailed": _is_curtailed(market, real_time),
    }
    events = [by_resource(market, record, where).with_columns(event=pl.lit(name)) for name, where in covered.items()]
    for action in dict.fromkeys(each for each in real_time.actions if each and each.mode in PICKUPS):
        is_regional = action.mode == "max_gen_pickup" and action.region != "nyca"
        zones = pl.DataFrame(
            {"zone": [*REGIONS[action.region]] if is_regional else pl.Series([None])}, {"zone": pl.String}
        )
        is_on = np.array([each == action for each in real_time.actions])
        events.append(by_period(market.day, record, zones, is_on).with_columns(event=pl.lit(action.mode)))
    none = pl.DataFrame(schema={"event": pl.String, "zone": pl.String})
    return joined_spans(pl.concat([none, *events], how="diagonal"))


def _is_curtailed(market: MarketDay, real_time: RealTime) -> Array:
    """4.5.2.2: imports that the ISO's loading relief holds back, where nothing else would hold them as low."""
    record, notices = real_time.record, market.tables["transaction_notices"]
    is_curtailed = np.zeros(record.mw.shape, bool)
    relief = notices.filter(notice=ISO_RELIEF, kind="import")
    others = pl.concat([notices.filter(pl.col("notice") != ISO_RELIEF), market.tables["outages"]], how="diagonal")
    spans = record.starts, record.ends
    for (unit, mw), periods in zip(relief["unit", "mw"].rows(), touched(relief, *spans), strict=True):
        is_own = touched(others.filter(unit=unit), *spans).any(axis=0)
        is_curtailed[unit] |= periods & ~is_own & (record.mw[unit] >= mw)
    # A notice for a wheel's import stands under its export.
    return is_curtailed & market.is_kind("import")[:, None]
