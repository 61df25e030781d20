"""A resource's price, schedule and meter: by interval, hour or day, as suits the span."""

from dataclasses import dataclass
from datetime import datetime

from assets.common.clock import HOUR, day_end, day_start
from assets.common.sql import literal
from assets.reports.browse.bill import Bill
from assets.reports.browse.digests import SERIES
from assets.reports.browse.listing import Listing, Row
from assets.reports.browse.shelf import each_of
from assets.reports.series import charted_codes
from assets.store.ledger.versions import ISO, in_book
from assets.store.ledger.views import rows_of

MOST_HOURS_BY_INTERVAL, MOST_HOURS_BY_HOUR = 6, 35 * 24
PRICES = "da_price as da_lbmp_usd_per_mwh, rt_price as rt_lbmp_usd_per_mwh"
# Each figure of an interval: the hour's that it must add up to, and how near it must come.
OF_THE_HOUR = {
    "rt_lbmp_usd_per_mwh": ("rt_price", "0.01"),
    "scheduled_mw": ("scheduled_mwh", "0.001"),
    "actual_mw": ("actual_mwh", "0.001"),
}


@dataclass(frozen=True)
class Series:
    # `interval`, `hour` or `day`. The first has MW, and the others MWh.
    grain: str
    listing: Listing
    # From the span's start to its end with no hole. The row is empty where nothing is known.
    periods: list[tuple[datetime, datetime, Row]]


def series_of(bill: Bill) -> Series:
    span, whose = bill.chosen.span, f"resource_id = {literal(bill.chosen.resource)}"
    hours = f"(from {bill.reading.kept(SERIES, each_of(bill.versions))['series']} where {whose} and {span.condition})"
    if span.hours > MOST_HOURS_BY_HOUR:
        return _by_day(bill, hours)
    if span.hours <= MOST_HOURS_BY_INTERVAL and bill.versions and (found := _by_interval(bill, hours, whose)):
        return found
    query = f"select hour_beginning, {PRICES}, day_ahead_mwh, scheduled_mwh, actual_mwh, is_estimate from {hours}"
    listing = Listing(bill.connection, query, "hour_beginning")
    rows = {row["hour_beginning"]: row for row in listing.rows()}
    starts = [span.start + HOUR * index for index in range(span.hours)]
    return Series("hour", listing, [(start, start + HOUR, rows.get(start, {})) for start in starts])


def _by_day(bill: Bill, hours: str) -> Series:
    query = f"""
        select operating_day, {PRICES}, day_ahead_mwh, scheduled_mwh, actual_mwh, is_estimate
        from (
            select
                operating_day, sum(columns('_mwh$')), bool_or(is_estimate) as is_estimate,
                divide_to_cents(sum(da_price), nullif(count(da_price), 0)) as da_price,
                divide_to_cents(sum(rt_price), nullif(count(rt_price), 0)) as rt_price
            from {hours} group by operating_day
        )
    """
    listing = Listing(bill.connection, query, "operating_day")
    rows = {row["operating_day"]: row for row in listing.rows()}
    days = bill.chosen.span.period.days
    return Series("day", listing, [(day_start(day), day_end(day), rows.get(day, {})) for day in days])


def _by_interval(bill: Bill, hours: str, whose: str) -> Series | None:
    """None for a resource that has no real-time energy line in these hours.

    Rules keep only what they need. So intervals that do not add up to their hour's figure give way to that.
    """
    span, connection = bill.chosen.span, bill.connection
    connection.execute(f"""
        create temp table intervals as
        from (select null::decimal(18, 8) as actual_mw, actual_mw as rts_mw, actual_mw as agc_mw where false)
        union all by name
        from ({rows_of(in_book(bill.versions, ISO), "rule_lines")})
        where {whose} and {span.condition} and charge_code in {charted_codes("real_time")} and exact_losses is not null
    """)
    figures = ", ".join(
        f"""
        if(abs(sum({name} * seconds) over own - {hourly} * 3600) <= {nearness} * 3600, {name}, {hourly})
            ::decimal(18, {2 if "usd" in name else 4}) as {name}
        """
        for name, (hourly, nearness) in OF_THE_HOUR.items()
    )
    query = f"""
        with stored as (
            select
                interval_start, interval_end, hour_beginning, seconds, max(price_usd_per_mwh) as rt_lbmp_usd_per_mwh,
                max(if(charge_code = 'RT_REGULATION_ENERGY', agc_mw, rts_mw)) as base_mw, max(actual_mw) as actual_mw,
                sum(quantity_mw) as traded_mw
            from intervals group by all
        )
        select
            interval_start, interval_end, hour_beginning, da_price as da_lbmp_usd_per_mwh,
            day_ahead_mwh::decimal(18, 4) as day_ahead_mw, {figures}, is_estimate
        from (
            select *, coalesce(base_mw, coalesce(day_ahead_mwh, 0) + traded_mw) as scheduled_mw
            from stored inner join {hours} using (hour_beginning)
        )
        window own as (partition by hour_beginning)
    """
    listing = Listing(connection, query, "interval_start, interval_end")
    periods: list[tuple[datetime, datetime, Row]] = []
    reached = span.start
    for row in listing.rows():
        if periods and row["interval_start"] < reached:
            return None  # An hourly row lies across the intervals, so they make no one series.
        periods += [(reached, row["interval_start"], {})] * (row["interval_start"] > reached)
        periods.append((row["interval_start"], reached := row["interval_end"], row))
    return Series("interval", listing, periods + [(reached, span.end, {})] * (reached < span.end)) if periods else None
