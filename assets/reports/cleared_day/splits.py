"""What each zone's price was made of, period by period. Amounts are whole cents, so that the page adds them exactly."""

from typing import Any

import polars as pl

from assets.clearing.output.postings import Postings
from assets.reports.cleared_day.figures import CONSTRAINT


def splits(postings: Postings) -> dict[str, Any]:
    """Of one market. A zone has [LBMP, congestion, parts] for each period.

    A part is [its name, cents], or for a limit [its place in `limits`, cents, shadow price, shift factor].
    """
    rows = postings.price_parts.with_columns(limit=CONSTRAINT)
    limits = {name: place for place, name in enumerate(rows["limit"].drop_nulls().unique().sort())}
    found: dict[tuple[str, int], list[list[Any]]] = {}
    columns = ("zone", "start", "part", "limit", _cents("usd_per_mwh"), _cents("shadow_usd_per_mwh"), "shift_factor")
    for zone, start, part, limit, cents, shadow, factor in rows.select(columns).rows():
        own = [part, cents] if limit is None else [limits[limit], cents, shadow, factor]
        found.setdefault((zone, start), []).append(own)

    zones: dict[str, list[list[Any]]] = {}
    posted = postings.prices.sort("zone", "start").select(
        "zone", "name", "start", _cents("lbmp_usd_per_mwh"), _cents("congestion_usd_per_mwh")
    )
    for zone, name, start, lbmp, congestion in posted.rows() if found else ():
        parts = found.get((zone, start), [])
        # Only if one of the two files was changed after it was written.
        if left := lbmp - sum(cents for _, cents, *_ in parts):
            parts.append(["unexplained", left])
        zones.setdefault(f"{zone} {name}", []).append([lbmp, congestion, parts])
    return {"limits": list(limits), "zones": zones}


def _cents(column: str) -> pl.Expr:
    return (pl.col(column) * 100).round().cast(pl.Int64)
