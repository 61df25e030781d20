"""What the page's charts draw. Times are seconds since the day began, so that a clock change needs no care."""

from dataclasses import fields
from datetime import date
from typing import Any

import polars as pl

from assets.clearing.output.postings import PRODUCTS, Postings
from assets.common.clock import EASTERN, day_start, hours_of
from assets.reports.cleared_day.figures import CONSTRAINT, MARKET_NAMES, REQUIREMENT
from assets.reports.cleared_day.splits import splits
from assets.tariff.datasets.model import SUPPLIER_KINDS

ROUTINE_RUNS = ("scuc", "rtd", "scd")
KIND = pl.when((pl.col("kind") == "generator") & (pl.col("commitment") == "self"))
KIND_OF_OUTPUT = KIND.then(pl.lit("self_committed")).otherwise("kind")


def page_data(postings: Postings, day: date) -> dict[str, Any]:
    seconds = (pl.col("start", "end") - day_start(day)).dt.total_seconds()
    markets = {}
    for market in postings.totals["market"].unique().sort():
        parts = (getattr(postings, part.name).filter(market=market).with_columns(seconds) for part in fields(Postings))
        markets[market] = {"name": MARKET_NAMES[market], **_market(Postings(*parts))}
    clocks = [hour.astimezone(EASTERN) for hour in hours_of(day)]
    return {"hours": [[clock.hour, clock.tzname()] for clock in clocks], "markets": markets}


def _market(postings: Postings) -> dict[str, Any]:
    periods, prices, schedules = postings.totals.sort("start"), postings.prices, postings.schedules

    def series(rows: pl.DataFrame, name: pl.Expr | str, value: pl.Expr) -> list[list[Any]]:
        """Each name with its value in each period."""
        values = rows.group_by("start", name=pl.lit(name) if isinstance(name, str) else name).agg(value=value.round(2))
        return [
            [key, periods.select("start").join(own, "start", "left", maintain_order="left")["value"].to_list()]
            for (key,), own in values.sort("name").group_by("name", maintain_order=True)
        ]

    def total(mw: pl.Expr) -> pl.Expr:
        return mw.sort().sum()  # In one order, so that the page comes out the same each time.

    price, load = pl.col("lbmp_usd_per_mwh"), pl.col("load_mw")
    mw, others = pl.coalesce("actual_mw", "mw"), schedules.filter(~pl.col("kind").is_in(["load", "controllable_line"]))
    running = schedules.filter("is_on", pl.col("kind").is_in(SUPPLIER_KINDS))
    return {
        "edges": [*periods["start"], periods["end"][-1]],
        "supply": series(others, KIND_OF_OUTPUT, total(mw.clip(lower_bound=0))),
        "withdrawn": series(others, KIND_OF_OUTPUT, total(mw.clip(upper_bound=0))),
        "loads": series(prices, "Load", total(load))
        + series(prices.drop_nulls("forecast_mw"), "Forecast load", total(pl.col("forecast_mw"))),
        "prices": series(prices, "All, by load", total(price * (load + 1e-9)) / total(load + 1e-9))
        + series(prices, pl.format("{} {}", "zone", "name"), price.first()),
        "splits": splits(postings),
        "held": [each for name in PRODUCTS for each in series(schedules, name, total(pl.col(f"{name}_mw")))],
        "reserve_prices": series(postings.requirements, REQUIREMENT, pl.first("usd_per_mwh")),
        "shortages": _spans(
            postings.requirements.filter(pl.col("shortage_mw") > 0), REQUIREMENT, pl.col("shortage_mw")
        ),
        "constraints": _spans(postings.constraints, CONSTRAINT, pl.col("shadow_usd_per_mwh")),
        "actions": _spans(periods.filter(~pl.col("run").is_in(ROUTINE_RUNS)), pl.col("run"), pl.lit(0)),
        "commitments": _spans(running, pl.col("resource_id"), pl.col("commitment").fill_null("always")),
        "owners": running.select("resource_id", "customer_id").unique().sort("resource_id").rows(),
    }


def _spans(rows: pl.DataFrame, name: pl.Expr, value: pl.Expr) -> list[tuple[Any, ...]]:
    """(name, start, end, value), with neighbours of one value joined."""
    rows = rows.with_columns(name=name, value=value).sort("name", "start")
    goes_on = pl.all_horizontal(pl.col("name", "value") == pl.col("name", "value").shift())
    is_new = ~(goes_on & (pl.col("start") == pl.col("end").shift())).fill_null(False)
    spans = rows.group_by(span=is_new.cum_sum(), maintain_order=True).agg(
        pl.first("name"), pl.first("start"), pl.last("end"), pl.first("value")
    )
    return spans.drop("span").rows()
