"""Whether a price file's parts fit together: LBMP less losses and congestion is one energy price at every location."""

from datetime import date

import numpy as np
import polars as pl

from assets.reading.findings import Findings
from assets.reading.values.numbers import PLACES

LBMP_TABLES = ("real_time_prices", "day_ahead_prices")
DOLLAR = 10**PLACES
# Three parts, each rounded to the cent, can put two locations 3 cents apart. NYISO's own files reach 2.
TOLERANCE = 5 * DOLLAR // 100
COLUMNS = ("ends_at", "ptid", "lbmp_usd_per_mwh", "losses_usd_per_mwh", "published_congestion_usd_per_mwh")
TURNED = (
    "Its congestion has the opposite sign to NYISO's: the energy part of the LBMP agrees between locations only with "
    "that sign turned round. A gridstatus export whose columns were renamed is like this, and its real-time stamps "
    "may be five minutes off too. Use NYISO's own file, or gridstatus's export unchanged."
)


def check_price_parts(rows: pl.LazyFrame, findings: Findings) -> list[date]:
    """The days that are refused. Prices that agree neither way may be made up or half corrected, and only warn."""
    stamps = _judged_stamps(rows.select("line", "operating_day", "price_version", *COLUMNS).collect(engine="in-memory"))
    if stamps is None:
        return []
    refused = _turned_days(stamps)
    failing, is_refused = stamps.filter("fails"), pl.col("operating_day").is_in(refused)
    if refused:
        findings.add(TURNED, failing.filter(is_refused)["line"][0], days=refused)
    if (others := failing.filter(~is_refused)).height:
        message = (
            f"LBMP less losses and congestion should be the same at every location, but differs at {others.height:,} "
            f"of its stamps, by ${others['spread'][0] / DOLLAR:,.2f} at the first. The prices are used as they are. "
            "Unless they are made up, see that no column was changed and that a correction has all three parts."
        )
        findings.add(message, others["line"][0], days=set(others["operating_day"]), severity="warning")
    return refused


def _judged_stamps(rows: pl.DataFrame) -> pl.DataFrame | None:
    """A row for each stamp, or None if all agree. In NumPy, since a Polars query costs a tenth of reading the file."""
    if rows["price_version"].null_count() < rows.height:
        version = pl.col("price_version")
        rows = rows.filter((version == version.max().over("ptid", "ends_at")).fill_null(True))
    if rows.is_empty():
        return None
    ends, ptids, lbmp, losses, congestion = (rows[name].to_physical().cast(pl.Int64).to_numpy() for name in COLUMNS)
    order = np.argsort(ends, kind="stable")
    firsts = np.flatnonzero(np.diff(ends[order], prepend=0))

    def spread(values: np.ndarray) -> np.ndarray:
        in_order = values[order]
        return np.maximum.reduceat(in_order, firsts) - np.minimum.reduceat(in_order, firsts)

    # NYISO publishes congestion as what is taken off the LBMP.
    as_given = spread(lbmp - losses + congestion)
    # Rival rows of one location are another check's concern.
    has_others = spread(ptids) > 0
    fails = has_others & (as_given > TOLERANCE)
    if not fails.any():
        return None
    fails_turned = has_others & (spread(lbmp - losses - congestion) > TOLERANCE)
    places = rows["operating_day", "line"][order[firsts]]
    return places.with_columns(spread=as_given, fails=fails, fails_turned=fails_turned)


def _turned_days(stamps: pl.DataFrame) -> list[date]:
    """Days on which most of the stamps that show anything agree only with the sign turned.

    A day with no congestion shows nothing. It goes with the rest of its file, since its stamps may be off too.
    """
    days = stamps.group_by("operating_day").agg(
        turned=(pl.col("fails") & ~pl.col("fails_turned")).sum(), others=pl.col("fails_turned").sum()
    )
    turned, others = pl.col("turned"), pl.col("others")
    return days.filter((turned > others) | ((others == 0) & (turned.sum() > others.sum())))["operating_day"].to_list()
