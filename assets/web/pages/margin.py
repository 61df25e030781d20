"""What each asset earned over twelve months, and what was avoidable."""

from dataclasses import replace
from functools import partial
from typing import Any

from assets.reports.browse.listing import Row
from assets.reports.browse.margin import Margins, cells, month_column
from assets.reports.browse.selection import Selection, Span, then_of, twelve_months
from assets.reports.browse.shelf import Reading
from assets.reports.margin import Margin, words
from assets.reports.moments import as_month
from assets.store.ledger.versions import BOTH, ISO, OWN
from assets.web.address import Address
from assets.web.charts import BLUE, Chart, series, split_by
from assets.web.choosing import link_to, month_span, refuse_unknown_names, selection_in, span_in
from assets.web.parts import NO_LINES, PART_NAMES, about, controls, notices, span_words
from assets.web.tables import Column, Table
from assets.web.view import About, View

OWN_PARTS = {"contracts_usd": "contracts", "costs_usd": "costs", "other_usd": "other_own"}


def _margins(reading: Reading, address: Address, path: str, more: dict[str, object]) -> tuple[Margins, dict[str, Any]]:
    span = span_in(reading, address, twelve_months(reading))
    chosen = selection_in(reading, address, span.whole_days, ("customer", "resource", "as_of", "version"))
    margins, then = Margins(reading, chosen), then_of(reading, chosen.as_of)
    found = margins.by("resource") if margins.versions else None
    if not (found and found.records):
        refuse_unknown_names(reading, chosen)
    told = notices(found.gaps, chosen, then.text if then else None) if found else None
    return margins, controls(reading, path, chosen, more) | {"margin": found, "told": told}


def margin(reading: Reading, address: Address) -> View:
    margins, facts = _margins(reading, address, "/margin", {})
    chosen, found = margins.chosen, facts["margin"]
    title = chosen.resource or chosen.customer or "Margin by asset"
    trail = [("All assets", link_to("/margin", chosen, customer=None, resource=None))] * (not chosen.is_everyone)
    if found is None:
        return View("margin", title, facts | {"figures": None}, [], trail, "Margin")
    has_months = len(chosen.span.period.months()) > 1
    tables = [
        margin_table(margins, "resource", "By asset"),
        *([_by_asset_and_month(margins), margin_table(margins, "month", "By month")] if has_months else []),
        _avoidable(margins),
    ]
    facts |= {
        "figures": cells(found, found.total) if found.records else None,
        "chart": _chart(margins.by("month"), chosen) if has_months else None,
        "notes": words.notes_of(found),
    }
    return View("margin", title, facts, tables, trail, "Margin", about(chosen, facts["told"]))


def _month(chosen: Selection, month: str) -> Span:
    """The part of it that is in the selection."""
    whole, period = month_span(as_month(month)).period, chosen.span.period
    return Span.of_days(max(whole.first, period.first), min(whole.last, period.last))


def margin_table(margins: Margins, key: str, title: str) -> Table:
    chosen = replace(margins.chosen, span=margins.chosen.span.whole_days)

    def to(path: str, row: Row, book: str = BOTH, part: str | None = None) -> str | None:
        if key == "month":
            return link_to(path, chosen, span=_month(chosen, row["month"]), book=book, part=part)
        names = {"customer": row["customer_id"], "resource": row["resource_id"]}
        return link_to(path, chosen, book=book, part=part, **names) if row["resource_id"] else None

    def own_lines(name: str, row: Row) -> str | None:
        return to("/period", row, OWN, OWN_PARTS[name]) if row[name] else None

    firsts = [Column("resource_id", "Asset", link=partial(to, "/resource")), Column("customer_id", "Customer")]
    if key == "month":
        firsts = [Column("month", "Month", link=lambda row: to("/resource" if chosen.resource else "/period", row))]
    columns = [
        *firsts,
        Column("mwh", "MWh", "mwh"),
        Column("iso_usd", "From the ISO", "usd", lambda row: to("/period", row, ISO)),
        *(Column(name, PART_NAMES[part], "usd", partial(own_lines, name)) for name, part in OWN_PARTS.items()),
        Column("margin_usd", "Margin", "usd", lambda row: to("/period", row)),
        Column("usd_per_mwh", "Per MWh", "price"),
        Column("day_ahead_gain_usd", "Day-ahead gain", "usd", is_added=False),
    ]
    return Table(f"by_{key}", title, margins.listing(key), columns, "margin_usd", "", NO_LINES, 15)


def _by_asset_and_month(margins: Margins) -> Table:
    chosen = replace(margins.chosen, book=BOTH)

    def column(name: str, heading: str, span: Span) -> Column:
        def beneath(row: Row) -> str | None:
            names = {"customer": row["customer_id"], "resource": row["resource_id"]}
            return link_to("/resource", chosen, span=span, **names) if row["resource_id"] else None

        return Column(name, heading, "text" if name == "resource_id" else "usd", beneath)

    columns = [
        column("resource_id", "Asset", chosen.span),
        Column("customer_id", "Customer"),
        *(column(month_column(each), f"{as_month(each):%b %Y}", _month(chosen, each)) for each in margins.months()),
        column("margin_usd", "All months", chosen.span),
    ]
    listing = margins.by_resource_and_month()
    return Table("by_both", "Each asset, month by month", listing, columns, "margin_usd", "", NO_LINES, 15)


def _avoidable(margins: Margins) -> Table:
    def hours(row: Row) -> str:
        return link_to("/avoidable", margins.chosen, {"cause": row["cause"]})

    columns = [
        Column("name", "Cause", link=hours),
        Column("hours", "Hours that lost", "count"),
        Column("cost_usd", "Cost", "usd", hours),
        Column("note", "Note", "words"),
    ]
    return Table(
        "avoidable",
        "What was avoidable",
        margins.avoidable(),
        columns,
        "cost_usd",
        words.ASSUMED,
        words.NOTHING_AVOIDABLE,
    )


def _chart(by_month: Margin, chosen: Selection) -> Chart:
    parts, rows = chosen.span.period.months(), {row.period: cells(by_month, row) for row in by_month.records}
    whole, lacking = split_by("is_incomplete", [rows.get(part, {}) for part in parts])
    return {
        "title": "Margin by month, USD",
        "labels": [f"{part.first:%B %Y}" for part in parts],
        "ticks": [(place + 0.5, f"{part.first:%b %Y}") for place, part in enumerate(parts)],
        "series": [
            series("Margin", BLUE, whole, "margin_usd", isArea=True, hasGaps=True),
            series("Margin, incomplete", "#8fb3d9", lacking, "margin_usd", isArea=True, hasGaps=True),
        ],
        "links": [link_to("/margin", chosen, span=Span.of_days(*part)) for part in parts],
    }


def avoidable(reading: Reading, address: Address) -> View:
    cause = address.one_of("cause", words.CAUSE_NAMES)
    margins, facts = _margins(reading, address, "/avoidable", {"cause": cause})
    chosen = margins.chosen

    def hour(row: Row) -> str:
        names = {"customer": row["customer_id"], "resource": row["resource_id"]}
        return link_to("/resource", chosen, span=Span.of_hour(row["hour_beginning"]), **names)

    columns = [
        Column("hour_beginning", "Hour beginning", "hour", hour),
        Column("resource_id", "Resource"),
        Column("customer_id", "Customer"),
        Column("cause", "Cause", names=words.CAUSE_NAMES),
        Column("mwh", "MWh", "mwh"),
        Column("cost_usd", "Cost", "usd"),
    ]
    listing = margins.avoidable_hours(cause)
    facts["cost_usd"] = listing.added_up(["cost_usd"])[1]["cost_usd"]
    note = f"{words.ASSUMED} An hour that gained has a cost below zero."
    table = Table("hours", "Hour by hour", listing, columns, "cost_usd", note, words.NOTHING_AVOIDABLE)
    title = words.CAUSE_NAMES[cause] if cause else "What was avoidable"
    trail = [(f"Margin, {span_words(chosen.span)}", link_to("/margin", chosen))]
    return View(
        "avoidable",
        title,
        facts,
        [table],
        trail,
        "Margin",
        about(chosen, facts["told"], cause or "") if facts["told"] else About(),
    )
