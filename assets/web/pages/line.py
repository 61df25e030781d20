"""A line, down to the row of the file that it came from."""

from dataclasses import replace

from assets.common.clock import operating_day
from assets.reports.browse import line as report
from assets.reports.browse.bill import Bill
from assets.reports.browse.listing import Row
from assets.reports.browse.selection import Selection, Span, versions_for
from assets.reports.browse.shelf import Reading
from assets.reports.browse.source import LINES_AROUND, input_named, source_of
from assets.reports.explain import Explanation
from assets.reports.explain.lookup import parse_hour
from assets.reports.explain.rows import shown
from assets.reports.page import hour_text
from assets.web.address import Address, bad, link, not_found
from assets.web.choosing import FILTERS, link_to, selection_in
from assets.web.parts import about, bill_notices, line_link, trail_to
from assets.web.tables import Column, Table
from assets.web.view import About, Redirect, View

INPUTS = {"da price": "day-ahead price", "rt price": "real-time price", "day ahead": "day-ahead schedule"}


def _chosen(reading: Reading, address: Address) -> Selection:
    if (hour := address.parsed("hour", parse_hour)) is None:
        raise bad(f"Say which hour, as in {address.path}?hour=2024-07-15T14:00&resource=MY_UNIT&charge=RT_SUPPLY.")
    return selection_in(reading, address, Span.of_hour(hour))


def _trail(chosen: Selection) -> list[tuple[str, str]]:
    of_day = replace(chosen, span=chosen.span.whole_days)
    return [*trail_to(of_day), ("Hourly lines", link_to("/lines", of_day))]


def line(reading: Reading, address: Address) -> View | Redirect:
    bill = Bill(reading, chosen := _chosen(reading, address))
    rows = bill.lines(with_zeros=True).rows(None if chosen.resource and chosen.charge else 2)
    # A link names no counterparty where the line has none.
    rows = [row for row in rows if row["counterparty"] == chosen.counterparty] or rows
    if not rows:
        raise not_found(f"The hour beginning {hour_text(chosen.span.start)} has no such line.")
    if len(rows) > 1 or not rows[0]["resource_id"]:
        return Redirect(link_to("/lines", chosen, {"zeros": "yes"}))
    found = report.explained(bill, rows[0])
    tables = [_intervals(reading, found), _sources(reading, found), *_pool(reading, found), _history(reading, found)]
    told = bill_notices(bill) | {"not_computed": []}
    facts = {
        "line": found,
        "reasons": report.shared_reasons(found),
        "largest": report.largest_interval(found),
        "told": told,
        "shown": shown,
        "of_resource": link_to(
            "/resource", chosen, resource=found.resource_id, charge=None, counterparty=None, part=None
        ),
    }
    title = f"{found.resource_id}, {found.charge_code}"
    return View("line", title, facts, tables, _trail(chosen), "Bill", about(chosen, told))


def _intervals(reading: Reading, found: Explanation) -> Table:
    is_within_day = all(operating_day(each.interval_start) == found.operating_day for each in found.intervals)
    is_short = is_within_day and all(each.seconds <= 3600 for each in found.intervals)
    shared = report.shared_reasons(found)
    columns = [
        Column("interval_start", "From", "clock" if is_short else "time"),
        Column("interval_end", "To", "clock" if is_short else "time"),
        Column("calculation", "The formula, with its numbers", "code"),
        Column("unrounded_usd", "Dollars", "exact", is_added=False),
        *[Column("why", "Why", "words")] * any(report.why(each) != shared for each in found.intervals),
    ]
    note = (
        f"The exact sum, {found.unrounded_usd:,}, is rounded once, half away from zero, to {found.amount_usd:,}. "
        "A download has every figure that each interval used."
    )
    return Table("intervals", "Its intervals", report.intervals_of(reading, found), columns, "unrounded_usd", note)


def _sources(reading: Reading, found: Explanation) -> Table:
    def opened(row: Row) -> str | None:
        place = {"version": found.version, "file": row["file"], "line": row["line"]}
        return line_link(vars(found), "/source", **place) if row["_is_archived"] else None

    columns = [
        Column("file", "File", link=opened),
        Column("line", "Line", "number", opened),
        Column("input", "What it gave", names=INPUTS),
        Column("interval_start", "Used from", "clock"),
        Column("interval_end", "To", "clock"),
        Column("further_rows", "More rows read with it", "count"),
    ]
    empty = "It names no row of a file."
    return Table(
        "sources", "Where its figures came from", report.sources_of(reading, found), columns, "line", "", empty, 15
    )


def _pool(reading: Reading, found: Explanation) -> list[Table]:
    columns = [
        Column("hour_beginning", "Hour beginning", "hour", lambda row: line_link(row, version=found.version)),
        Column("customer_id", "Customer"),
        Column("resource_id", "Resource"),
        Column("charge_code", "Charge"),
        Column("amount_usd", "Its part", "usd"),
    ]
    title = "The lines that filled its pool"
    note = "A part may be less than its line: day-ahead energy is split between the residual and the congestion rent."
    return [Table("pool", title, report.pool_of(reading, found), columns, note=note)] if found.pool_lines else []


def _history(reading: Reading, found: Explanation) -> Table:
    def then(row: Row) -> str | None:
        return None if row["amount_usd"] is None else line_link(vars(found), version=row["version"])

    columns = [
        Column("version", "Version", link=then),
        Column("stage", "Stage"),
        Column("published_at", "Published", "time"),
        Column("quantity_mwh", "MWh", "mwh"),
        Column("amount_usd", "Amount", "usd", then, is_added=False),
        Column("difference_usd", "Change", "usd", is_added=False),
        Column("cause", "Cause"),
        Column("file", "File"),
        Column("detail", "Detail", "words"),
    ]
    listing = report.history_of(reading, found)
    return Table("history", "Its history", listing, columns, is_marked=lambda row: row["version"] == found.version)


def source(reading: Reading, address: Address) -> View:
    chosen, label = _chosen(reading, address), address.text("file") or ""
    wanted, around = address.count("line") or 1, address.count("around")
    versions = versions_for(reading, chosen)
    if not versions or not (item := input_named(versions[0], label)):
        raise not_found(f"No such version of {chosen.span.period} was settled from a file of that name.")
    found, middle, step = source_of(reading, item, around or wanted), around or wanted, 2 * LINES_AROUND + 1
    if not around and wanted not in found.excerpt.lines:
        raise not_found(f"{label} has no line {wanted}.")
    columns = [Column("line", "Line", names={0: "Headings"}), Column("text", "What it says", "code")]
    table = Table("rows", "As it was read", found.listing, columns, "", is_marked=lambda row: row["line"] == wanted)
    steps = {
        "Earlier": middle > LINES_AROUND + 2 and max(middle - step, 1),
        "Later": found.excerpt.has_more and middle + step,
    }
    facts = {
        "item": item,
        "wanted": wanted,
        "version": versions[0],
        "steps": {words: address.but({"around": place}) for words, place in steps.items() if place},
    }
    # Only this page needs the version's number, if that is the latest.
    above = replace(chosen, version=None) if versions == versions_for(reading, Selection(chosen.span)) else chosen
    names = {name: address.values.get(name) for name in ("hour", *FILTERS)} | {"version": above.version}
    back = (hour_text(chosen.span.start), link("/line", **names))
    return View("source", label, facts, [table], [*_trail(above), back], "Bill", About([label]))
