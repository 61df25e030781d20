"""The page's tables. Means are over time, so that a short interval counts for less."""

from typing import Any

import polars as pl

from assets.clearing.output.postings import Postings
from assets.common.clock import EASTERN

Rows = list[dict[str, Any]]

MARKET_NAMES = {"day_ahead": "Day-ahead", "real_time": "Real time"}
HOURS = (pl.col("end") - pl.col("start")).dt.total_seconds() / 3600
CONSTRAINT = pl.col("constraint") + (" after losing " + pl.col("contingency")).fill_null("")
REQUIREMENT = pl.format(
    "{}, {}",
    pl.col("product").str.replace_all("_", "-"),
    pl.col("region").str.replace_all("_", " ").str.to_titlecase().replace("Nyca", "NYCA"),
)


def _mean(column: str) -> pl.Expr:
    return ((pl.col(column) * HOURS).sum() / HOURS.sum()).alias(f"mean_{column}")


def peak_load(postings: Postings) -> dict[str, Any]:
    """In real time where it was cleared."""
    market = postings.totals["market"].max()
    loads = postings.prices.filter(market=market).group_by("start", maintain_order=True).agg(pl.sum("load_mw"))
    start, mw = loads.row(loads["load_mw"].arg_max() or 0)
    return {"market": market, "mw": mw, "time": f"{start.astimezone(EASTERN):%H:%M %Z}"}


def by_zone(postings: Postings) -> Rows:
    price = pl.col("lbmp_usd_per_mwh")
    rows = postings.prices.group_by("zone", "name", "market", maintain_order=True).agg(
        _mean("lbmp_usd_per_mwh"), _mean("congestion_usd_per_mwh"), lowest=price.min(), highest=price.max()
    )
    return [
        {"zone": zone, "name": name, **{row["market"]: row for row in own.to_dicts()}}
        for (zone, name), own in rows.sort("zone", "market").group_by("zone", "name", maintain_order=True)
    ]


def by_constraint(postings: Postings) -> Rows:
    rows = postings.constraints.group_by("market", name=CONSTRAINT, maintain_order=True).agg(
        _mean("shadow_usd_per_mwh"),
        hours=HOURS.sum(),
        limit_mw=pl.col("limit_mw").abs().min(),
        highest=pl.max("shadow_usd_per_mwh"),
        overload_mw=pl.max("overload_mw"),
    )
    return rows.sort("name", "market").to_dicts()


def by_requirement(postings: Postings) -> Rows:
    rows = postings.requirements.group_by("market", name=REQUIREMENT, maintain_order=True).agg(
        _mean("usd_per_mwh"),
        required_mw=pl.max("required_mw"),
        highest=pl.max("usd_per_mwh"),
        shortage_mw=pl.max("shortage_mw"),
        short_hours=HOURS.filter(pl.col("shortage_mw") > 0).sum(),
    )
    return rows.sort("name", "market").to_dicts()
