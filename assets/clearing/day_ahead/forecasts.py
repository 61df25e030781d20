"""The ISO's load forecast (4.2.2), from the market folder's table or else from NYISO's load and weather files."""

from datetime import date

import numpy as np
import polars as pl

from assets.clearing.forecast import can_forecast, forecast_load
from assets.clearing.market.day import MarketDay
from assets.clearing.market.faults import Faults
from assets.clearing.market.folder import Folder
from assets.clearing.market.spans import HOUR, means, time_text
from assets.clearing.market.zones import ZONAL_NAMES, ZONE_OF_PTID, ZONES
from assets.clearing.model.program import Array
from assets.common.clock import day_start

ZONE_NUMBERS = {name: ZONES.index(zone) for ptid, zone in ZONE_OF_PTID.items() for name in (zone, ZONAL_NAMES[ptid])}


def load_forecast(folder: Folder, market: MarketDay, day: date, days_ahead: int) -> Array | None:
    """[zones, hours] as it stood so many days before. None if there is none; for SRE, NaN in hours that have none."""
    rows, faults = folder.rows("load_forecasts", day), Faults()
    made_then = rows.filter(days_ahead=days_ahead)
    rows = made_then if made_then.height else rows.filter(pl.col("days_ahead").is_null())
    on_network = [zone for zone, is_priced in zip(ZONES, market.grid.is_priced, strict=False) if is_priced]
    has_load = np.isin(ZONES, market.zone[market.is_kind("load")])
    faults.where(rows, ~pl.col("zone").is_in(on_network), "zone", "Zone {zone} has no bus with load.")
    faults.refuse()
    is_given = rows.height > 0
    if not is_given:
        if not can_forecast(folder.root):
            return None
        start = (pl.col("hour_beginning") - day_start(day)).dt.total_seconds()
        rows = forecast_load(folder.root, [day], days_ahead).with_columns(start=start, end=start + HOUR)
    rows = rows.with_columns(number=pl.col("zone").replace_strict(ZONE_NUMBERS))
    mw = means(rows, "number", "mw", len(ZONES), day, HOUR)
    is_wanted = has_load | (is_given & np.isin(np.arange(len(ZONES)), rows["number"].to_numpy()))
    mw[~is_wanted] = 0
    if days_ahead == 1 and np.isnan(mw).any():
        zone, hour = np.argwhere(np.isnan(mw))[0]
        place = (rows["file"][0], rows["line"][0]) if is_given else ()
        faults.add(f"Zone {ZONES[zone]} has no load forecast for {time_text(day, hour * HOUR)}.", *place)
        faults.refuse()
    return mw
