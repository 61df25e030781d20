"""A resource: its price, schedule and meter, its margin, and its worst hours."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from assets.common.clock import DAY, HOUR, operating_day
from assets.reports.browse.bill import Bill
from assets.reports.browse.listing import Row
from assets.reports.browse.margin import Margins, cells
from assets.reports.browse.resource import Series, series_of
from assets.reports.browse.selection import Selection, Span, last_day, twelve_months
from assets.reports.browse.shelf import Reading
from assets.reports.page import hour_text
from assets.web.address import Address, bad
from assets.web.charts import BLUE, GREEN, GREY, ORANGE, Chart, series, split_by, time_ticks
from assets.web.choosing import link_to, month_span, selection_in, span_in
from assets.web.pages.margin import margin_table
from assets.web.pages.period import bill_facts, by_charge, checked
from assets.web.parts import about, on_day, trail_to
from assets.web.tables import FORMATS, Column, Table
from assets.web.view import View

GRAINS = {
    "interval": "By real-time interval, or the hour's mean of a figure that the rules do not keep by interval.",
    "hour": "By the hour. Click one for its intervals.",
    "day": "By the day, with the mean of the hours' prices. Click one for its hours.",
}


def resource(reading: Reading, address: Address) -> View:
    chosen = selection_in(
        reading, address, span_in(reading, address), ("resource", "customer", "book", "as_of", "version")
    )
    if chosen.resource is None:
        raise bad("Say which resource, as in /resource?resource=MY_UNIT.")
    bill = checked(Bill(reading, chosen))
    found, margins = series_of(bill), Margins(reading, chosen)
    margin = margins.by("resource") if bill.versions else None
    is_long = len(chosen.span.period.months()) > 1
    tables = [
        *([margin_table(margins, "month" if is_long else "resource", "Margin")] if margin else []),
        _worst_hours(bill),
        by_charge(bill),
        _series_table(found, chosen),
    ]
    facts = bill_facts(bill, "/resource") | {
        "charts": _charts(found, chosen),
        "grain": GRAINS[found.grain],
        "zooms": {
            words: link_to("/resource", chosen, span=span) for words, span in _zooms(reading, chosen.span).items()
        },
        "figures": cells(margin, margin.total) if margin and margin.records else None,
    }
    trail = trail_to(replace(chosen, resource=None))
    return View("resource", chosen.resource, facts, tables, trail, "Bill", about(chosen, facts["told"]))


def _zooms(reading: Reading, span: Span) -> dict[str, Span]:
    """Around the span's last day that may be published."""
    day = max(min(span.period.last, last_day(reading)), span.period.first)
    return {
        "Hour": Span.of_hour(max(span.start, Span.of_days(day, day).start)),
        "Day": Span.of_days(day, day),
        "Week": Span.of_days(day - 6 * DAY, day),
        "Month": month_span(day),
        "Year": twelve_months(reading, day),
    }


def _charts(found: Series, chosen: Selection) -> list[Chart]:
    starts, rows = [start for start, _, _ in found.periods], [row for _, _, row in found.periods]
    edges = [(moment - starts[0]) / HOUR for moment in (*starts, found.periods[-1][1])]
    labels: dict[str, Callable[[datetime], str]] = {
        "interval": FORMATS["time"],
        "hour": hour_text,
        "day": lambda start: f"{operating_day(start):%a %Y-%m-%d}",
    }
    unit = "mw" if found.grain == "interval" else "mwh"
    shared = {
        "labels": list(map(labels[found.grain], starts)),
        "edges": edges,
        "ticks": time_ticks(starts, edges[:-1]),
        "links": [
            link_to("/lines", chosen, span=Span.of_hour(start.replace(minute=0, second=0)))
            if found.grain == "interval"
            else link_to("/resource", chosen, span=Span(start, end))
            for start, end, _ in found.periods
        ],
    }
    prices = [
        series("Day-ahead", BLUE, rows, "da_lbmp_usd_per_mwh"),
        series("Real-time", ORANGE, rows, "rt_lbmp_usd_per_mwh"),
    ]
    metered, estimated = split_by("is_estimate", rows)
    energy = [
        series("Day-ahead schedule", BLUE, rows, f"day_ahead_{unit}"),
        series("Real-time schedule", ORANGE, rows, f"scheduled_{unit}", isDashed=True),
        series("Meter", GREEN, metered, f"actual_{unit}"),
        series("Estimated meter", GREY, estimated, f"actual_{unit}"),
    ]
    title = "Power, MW" if unit == "mw" else f"Energy, MWh {'a day' if found.grain == 'day' else 'an hour'}"
    return [shared | {"title": "Price, $/MWh", "series": prices}, shared | {"title": title, "series": energy}]


def _series_table(found: Series, chosen: Selection) -> Table:
    def hour(path: str) -> Callable[[Row], str]:
        return lambda row: link_to(path, chosen, span=Span.of_hour(row["hour_beginning"]))

    first = {
        "interval": Column("interval_start", "Interval from", "time", hour("/lines")),
        "hour": Column("hour_beginning", "Hour beginning", "hour", hour("/resource")),
        "day": Column("operating_day", "Day", "day", lambda row: link_to("/resource", chosen, span=on_day(row))),
    }[found.grain]
    ending, unit = ("mw", "MW") if found.grain == "interval" else ("mwh", "MWh")
    columns = [
        first,
        Column("da_lbmp_usd_per_mwh", "Day-ahead price", "price"),
        Column("rt_lbmp_usd_per_mwh", "Real-time price", "price"),
        Column(f"day_ahead_{ending}", f"Day-ahead {unit}", "mwh"),
        Column(f"scheduled_{ending}", f"Scheduled {unit}", "mwh"),
        Column(f"actual_{ending}", f"Metered {unit}", "mwh"),
    ]
    note = (
        "A price is known only where the resource has an energy line at it. An aggregation's meter includes its demand "
        "reductions. A resource with no meter shows what it sold, or below zero what it bought."
    )
    empty = "It has no energy line or meter in this span."
    return Table("series", "The charts' figures", found.listing, columns, f"actual_{ending}", note, empty, 12)


def _worst_hours(bill: Bill) -> Table:
    def to(path: str) -> Callable[[Row], str]:
        return lambda row: link_to(path, bill.chosen, span=Span.of_hour(row["hour_beginning"]), book="iso")

    columns = [
        Column("hour_beginning", "Hour beginning", "hour", to("/resource")),
        Column("charge_code", "Largest charge"),
        Column("charged_usd", "Charged", "usd", is_added=False),
        Column("net_usd", "Net of all its lines", "usd", to("/lines"), is_added=False),
    ]
    note = "Ranked by the ISO's charges. Day-ahead purchases, and charges for a whole day or month, do not count."
    return Table(
        "worst", "The worst hours", bill.costliest_hours(), columns, "charged_usd", note, "No hour has a charge.", 10
    )
