"""A supplier's second and third normal response rates (4.2.1.3.3): their table, and what it must satisfy."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from assets.clearing.market.faults import Faults
from assets.clearing.model.bands import Bands
from assets.clearing.model.program import Array
from assets.tariff.datasets.model import RESOURCE_ID, SUPPLIER_KINDS, Dataset, Grid, Timing, quantity
from assets.tariff.rulebooks import Value

RESPONSE_RATES = Dataset(
    "response_rates",
    "A supplier's second and third normal response rates. Its bid's `normal_mw_per_minute` is the first.",
    Timing.VALIDITY,
    Grid.DAY,
    ("resource_id", "from_mw"),
    (
        RESOURCE_ID,
        quantity("from_mw", "The output above which the rate holds, as far as the next row's."),
        quantity("mw_per_minute", "Up and down, in both markets.", minimum=0),
    ),
    kinds=SUPPLIER_KINDS,
)
col = pl.col


def check_response_rates(tables: Mapping[str, pl.DataFrame], rules: Mapping[str, Value], faults: Faults) -> None:
    rates, rate = tables["response_rates"], col("mw_per_minute")
    if not rates.height:
        return
    message = "{resource_id} has more than three response rates, with its bid's. Keep two rows (4.2.1.3.3)."
    faults.where(rates, col("from_mw").rank().over("unit") > 2, "from_mw", message)
    faults.where(rates, rate == 0, "mw_per_minute", "{resource_id} could never pass {from_mw} MW. Give a rate above 0.")
    share = float(str(rules["least_response_share"])) if rules["has_bid_parameter_rules"] else 0
    for name in ("day_ahead_bids", "real_time_bids"):
        bids = tables[name].join(rates, on="unit", how="semi", maintain_order="left")
        # With no emergency rate, its reserves would go by a rate that holds in only a part of its range.
        for column in ("normal_mw_per_minute", "emergency_mw_per_minute"):
            message = "{resource_id} has rows in response_rates, so its bid needs this rate, above 0 (4.2.1.3.3)."
            faults.where(bids, col(column).fill_null(0) == 0, column, message)
        pairs = rates.join(bids, on="unit", suffix="_of_bid", maintain_order="left_right")
        for is_bad, than in (
            (rate < share * col("normal_uol_mw") - 1e-10, f"less than {share:.0%} of the {{normal_uol_mw}} MW"),
            (rate > col("emergency_mw_per_minute"), "more than the emergency rate of {emergency_mw_per_minute}"),
        ):
            message = "{resource_id} responds by {mw_per_minute} MW a minute, " + than
            faults.where(pairs, is_bad, "mw_per_minute", message + " in {file_of_bid}, line {line_of_bid} (4.2.1.3.3).")


def read_bands(rates: pl.DataFrame, first_mw_per_hour: Array) -> Bands:
    """`first_mw_per_hour` is [R, H]. It is infinite in an hour with no bid, and then so are the others."""
    rows = rates.sort("unit", "from_mw").group_by("unit", maintain_order=True)
    ends = rows.first(), rows.last()
    from_mw, rate = (
        np.array([end[name].to_numpy() for end in ends])[..., None] for name in ("from_mw", "mw_per_minute")
    )
    first = first_mw_per_hour[unit := ends[0]["unit"].to_numpy()]
    return Bands(unit, from_mw, np.where(np.isinf(first), 1, 60 * rate / first))
