"""What one resource offers on a day."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import polars as pl

from assets.clearing.day_ahead.bids import Offered
from assets.clearing.market.day import MarketDay
from assets.clearing.market.offers import Offers, read_offers
from assets.clearing.market.qualification import RESERVE_BIDS
from assets.clearing.market.spans import by_hour
from assets.clearing.market.tables import BID_TABLES, MARKETS
from assets.clearing.market.zones import ZONE_OF_PTID, ZONE_PTIDS, ZONES
from assets.clearing.real_time.bids import real_time_bids
from assets.clearing.state import State
from assets.common.problems import Refusal

NEAR_MWH = 0.001


@dataclass(frozen=True, eq=False)
class Terms:
    """A day's bids and all that goes with them. Days that say the same share one, whose `market` is of the first."""

    market: MarketDay
    offered: Offered
    # The resource's rows of the `REGISTERED` tables, as settlement takes them.
    registered: dict[str, pl.DataFrame]

    @cached_property
    def is_virtual(self) -> bool:
        return not self.market.is_supplier[0]

    @cached_property
    def place(self) -> tuple[int, int | None]:
        """The PTID of its energy, and of the zone whose reserve prices it gets."""
        ptid, zone = self.registered["resources"]["ptid", "zone"].row(0)
        return ptid, dict(zip(ZONES, ZONE_PTIDS, strict=True)).get(zone or ZONE_OF_PTID.get(ptid, ""))

    @cached_property
    def bids_reserves(self) -> bool:
        bids = self.market.all_bids.select(*RESERVE_BIDS, "regulation_usd_per_mwh")
        return bids.null_count().sum_horizontal().item() < bids.height * bids.width

    @cached_property
    def as_costs(self) -> dict[str, tuple[MarketDay, Offers]]:
        """By market: the bids' prices and limits alone, with no bid mode or self-schedule."""
        tables = dict(self.market.tables) | {"self_schedules": self.market.tables["self_schedules"].clear()}
        tables |= {name: tables[name].with_columns(bid_mode=pl.lit("iso_committed_flexible")) for name in BID_TABLES}
        market, blocks = replace(self.market, tables=tables), by_hour(tables["block_bids"])
        bids = by_hour(tables["day_ahead_bids"]), real_time_bids(market, np.zeros((1, market.hours)))
        return {name: (market, read_offers(market, own, blocks, name)) for name, own in zip(MARKETS, bids, strict=True)}

    def refuse_level_beyond_limits(self, state: State, day: date) -> None:
        """The model would take it to be at the limit, and so make energy or lose it."""
        for name, lowest, highest in self.market.stores["resource_id", "lower_storage_mwh", "upper_storage_mwh"].rows():
            for level in (known[name][-1] for known in (state.day_ahead, state.real_time) if name in known):
                if level is not None and not lowest - NEAR_MWH <= level <= highest + NEAR_MWH:
                    raise Refusal(
                        f"{name} begins {day} with {level:,.1f} MWh, outside that day's storage limits of "
                        f"{lowest:g} to {highest:g}. Begin a range on that day, with a level between them."
                    )
