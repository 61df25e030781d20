"""What is said of a cleared day: its cost, what fell short, and whether it passes its own checks."""

from dataclasses import dataclass
from datetime import date

import polars as pl

from assets.clearing.output.postings import Postings
from assets.common.clock import MARKET_TIME_ZONE

MOST_HOURS_LISTED = 6
MARKET_NAMES = {"day_ahead": "Day-ahead", "real_time": "In real time"}
# The totals are posted to two decimals.
NOISE_MW = 0.05


@dataclass(frozen=True)
class DayReport:
    day: date
    rulebook: str
    # Day-ahead, as bid, with any penalties and the value of the bids to buy that it turned down.
    cost_usd: float
    gap: float
    ran_out_of_time: bool
    # Weighted by load, by market.
    mean_lbmp_usd_per_mwh: dict[str, float]
    # The worst of any hour or interval, from the schedules as posted, and how much rounding them could explain.
    imbalance_mw: float
    unreported_overload_mw: float
    rounding_mw: float
    warnings: tuple[str, ...]
    # Processor time, by stage.
    seconds: dict[str, float]

    @property
    def is_balanced(self) -> bool:
        return self.imbalance_mw <= self.rounding_mw + NOISE_MW

    @property
    def is_within_limits(self) -> bool:
        return self.unreported_overload_mw <= self.rounding_mw + NOISE_MW


def imbalance_mw(postings: Postings) -> float:
    left = pl.col("supply_mw") - pl.col("demand_mw") - pl.col("losses_mw") - pl.col("surplus_mw")
    return postings.totals.select(left.abs().max()).item()


def mean_prices(postings: Postings) -> dict[str, float]:
    weight = pl.col("load_mw") * (pl.col("end") - pl.col("start")).dt.total_seconds() + 1e-9
    means = postings.prices.group_by("market", maintain_order=True).agg(
        (pl.col("lbmp_usd_per_mwh") * weight).sum() / weight.sum()
    )
    return dict(means.rows())


def shortfalls(postings: Postings) -> list[str]:
    """Whatever was priced at a penalty or on a demand curve, by constraint and hour."""
    overloaded = pl.format("{} is overloaded", "constraint") + (
        " after the loss of " + pl.col("contingency")
    ).fill_null("")
    found = [
        rows.select("market", "start", what=what, mw=mw).filter(pl.col("mw") > 0)
        for rows, what, mw in (
            (postings.totals, pl.lit("load is not served"), pl.col("unserved_mw")),
            (postings.totals, pl.lit("fixed withdrawals cannot be supplied"), -pl.col("surplus_mw")),
            (postings.totals, pl.lit("there is more output than can be taken"), pl.col("surplus_mw")),
            (postings.constraints, overloaded, pl.col("overload_mw")),
            (postings.requirements, pl.format("{} in {} is short", "product", "region"), pl.col("shortage_mw")),
        )
    ]
    hour = pl.col("start").dt.truncate("1h").dt.convert_time_zone(MARKET_TIME_ZONE).dt.strftime("%H:%M")
    grouped = (
        pl.concat(found)
        .group_by("market", "what", maintain_order=True)
        .agg(pl.max("mw"), hour.unique(maintain_order=True))
    )
    return [
        f"{MARKET_NAMES[market]}, {what}, by up to {mw:,.2f} MW, in {_hours(hours)}."
        for market, what, mw, hours in grouped.rows()
    ]


def _hours(hours: list[str]) -> str:
    more = len(hours) - MOST_HOURS_LISTED
    listed = ", ".join(hours[:MOST_HOURS_LISTED]) + f" and {more} more" * (more > 0)
    return f"the hour{'s' * (len(hours) > 1)} from {listed}"
