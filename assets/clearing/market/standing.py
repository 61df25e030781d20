"""Day-ahead bids that stand for the days after them (4.2.1.3.1)."""

from collections.abc import Callable
from datetime import date

import polars as pl

from assets.clearing.market.spans import HOUR, by_hour
from assets.clearing.market.tables import DAY_AHEAD
from assets.common.clock import EASTERN, hours_of

STANDING_DAYS = 9
# A bid, and what is given with it.
STANDING_TABLES = ("day_ahead_bids", "self_schedules", "host_loads")


def last_bid_days(day: date, bid_days: set[date], rows_of: Callable[[str, date], pl.DataFrame]) -> dict[str, date]:
    """For each supplier that has no bid for the day and whose bids stand: the day whose bid does.

    The ISO renews the last day's offer of one that sold capacity in New York, so its bid never lapses.
    """
    standing = rows_of("unit_parameters", day).filter("bids_stand")
    if not standing.height:
        return {}
    renewed = set(standing.filter(pl.col("nyca_capacity_mw") > 0)["resource_id"])
    wanted = set(standing["resource_id"]) & set(rows_of("resources", day)["resource_id"])
    found: dict[str, date] = {}
    for earlier in sorted((each for each in bid_days if each <= day), reverse=True):
        if not (wanted := wanted if (day - earlier).days <= STANDING_DAYS else wanted & renewed):
            break
        bidders = wanted & set(rows_of("day_ahead_bids", earlier)["resource_id"])
        found |= dict.fromkeys(sorted(bidders) if earlier < day else (), earlier)
        wanted -= bidders
    return found


def with_standing(
    own: pl.DataFrame, day: date, standing_from: dict[str, date], rows_on: Callable[[date], pl.DataFrame]
) -> pl.DataFrame:
    """One of the `STANDING_TABLES` on a day, with the rows that stand where a resource has given none."""
    is_day_ahead = pl.col("market") == DAY_AHEAD if "market" in own else pl.lit(True)
    given, parts = set(own.filter(is_day_ahead)["resource_id"]), [own]
    for earlier in sorted(set(standing_from.values())):
        names = [name for name, its_day in standing_from.items() if its_day == earlier and name not in given]
        rows = by_hour(rows_on(earlier).filter(is_day_ahead, pl.col("resource_id").is_in(names)))
        rows = rows.join(_like_hours(earlier, day), on="hour", maintain_order="left_right")
        # The level that a store began that day with says nothing of this one.
        rows = rows.with_columns(pl.col("start", "end") + pl.col("shift"), beginning_energy_mwh=None)
        parts.append(rows.select(own.columns).cast(own.schema))
    return pl.concat(parts)


def _like_hours(earlier: date, day: date) -> pl.DataFrame:
    """Assumed: each hour takes that of the same clock time, or where a clock change skipped that, the one before."""
    then, now = ([hour.astimezone(EASTERN).hour for hour in hours_of(each)] for each in (earlier, day))
    like = [then.index(clock if clock in then else clock - 1) for clock in now]
    return pl.DataFrame({"hour": like, "shift": [(own - hour) * HOUR for own, hour in enumerate(like)]})
