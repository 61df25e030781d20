"""Each zone's LBMP as a sum: energy, losses, each binding limit's part, and whatever is left, under its own name."""

import numpy as np
import polars as pl

from assets.clearing.market.day import MarketDay
from assets.clearing.market.zones import ZONES
from assets.clearing.model.program import Array
from assets.clearing.output.frames import by_period, rounded
from assets.clearing.output.prices import cents
from assets.clearing.record import Record

# In the order of the rows. The last three have a row only where they are not zero.
PRICE_PARTS = ("energy", "losses", "limit", "price_cap", "other", "rounding")
MILLION = 10**6


def price_parts(market: MarketDay, record: Record, constraints: pl.DataFrame) -> pl.DataFrame:
    """`constraints` is as posted, a row for each of the record's bindings. The parts are added up in whole cents."""
    zones, is_priced = slice(len(ZONES)), market.grid.is_priced[: len(ZONES)]
    lbmp, losses, congestion = record.lbmp[zones], record.losses[zones], record.congestion[zones]
    period = np.searchsorted(record.starts, [each.start for each in record.bindings])
    factors = np.reshape([each.shift_factors for each in record.bindings], (-1, len(ZONES)))

    def by_zone(of_limits: Array) -> Array:
        """[zones, N] from [bindings, zones]."""
        totals = np.zeros(lbmp.shape, of_limits.dtype)
        np.add.at(totals.T, period, of_limits)
        return totals

    # From the shadow price and the factor as they are posted, so that anyone can multiply them again.
    millionths = _whole(rounded(factors, 6), MILLION)
    products = _whole(constraints["shadow_usd_per_mwh"].to_numpy())[:, None] * millionths
    of_limits = np.sign(products) * ((np.abs(products) + MILLION // 2) // MILLION)

    energy, capped = lbmp - losses - congestion, record.capped[zones]
    unrounded = by_zone(np.abs([each.shadow_usd_per_mwh for each in record.bindings])[:, None] * factors)
    # Limits whose shadow prices are too small to post, and what `cents` cuts off a price too large for the files.
    other = congestion - capped - unrounded + _cut_off(lbmp) - _cut_off(energy) - _cut_off(losses)
    parts = {"energy": _whole(cents(energy)), "losses": _whole(cents(losses))}
    parts |= {"price_cap": _whole(rounded(capped, 2)), "other": _whole(rounded(other, 2))}
    parts["rounding"] = _whole(cents(lbmp)) - sum(parts.values()) - by_zone(of_limits)

    binding, zone = np.nonzero(np.broadcast_to(is_priced, factors.shape))
    rows = [
        constraints["start", "end", "constraint", "contingency", "shadow_usd_per_mwh"][binding].with_columns(
            zone=pl.Series(ZONES)[zone],
            part=pl.lit("limit"),
            shift_factor=millionths[binding, zone] / MILLION,
            usd_per_mwh=of_limits[binding, zone] / 100,
        )
    ]
    for name, part in parts.items():
        is_listed = is_priced[:, None] & ((part != 0) | (name in ("energy", "losses")))
        rows.append(
            by_period(
                market.day, record, pl.DataFrame({"zone": ZONES, "part": name}), is_listed, usd_per_mwh=part / 100
            )
        )
    order = pl.col("part").cast(pl.Enum(PRICE_PARTS))
    return pl.concat(rows, how="diagonal").sort("zone", "start", order, maintain_order=True)


def _whole(values: Array, per_unit: int = 100) -> Array:
    return np.rint(values * per_unit).astype(np.int64)


def _cut_off(usd: Array) -> Array:
    return cents(usd) - rounded(usd, 2)
