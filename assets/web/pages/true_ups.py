"""What moved between two times, and why."""

from typing import Any

from assets.common.clock import days_text
from assets.reports.as_of import Then, check_order
from assets.reports.browse.listing import Row
from assets.reports.browse.selection import then_of, twelve_months
from assets.reports.browse.shelf import Reading
from assets.reports.browse.true_ups import TrueUps
from assets.reports.margin.gaps import Gaps
from assets.store.ledger.versions import BOTH, ISO
from assets.web.address import Address, blaming_the_address
from assets.web.choosing import OF_MOVES, link_to, refuse_unknown_names, selection_in, span_in
from assets.web.pages.period import title_of
from assets.web.parts import BOOK, COUNTERPARTY, about, controls, line_link, notices, on_day, span_words
from assets.web.tables import Column, Table
from assets.web.view import View

NOTHING = "No line moved."
MOVED = [
    Column("lines", "Lines", "count"),
    Column("up_usd", "Up", "usd"),
    Column("down_usd", "Down", "usd"),
    Column("difference_usd", "Net change", "usd"),
]


def true_ups(reading: Reading, address: Address) -> View:
    chosen = selection_in(reading, address, span_in(reading, address, twelve_months(reading)), OF_MOVES)
    found = TrueUps(reading, chosen, address.text("since"), address.text("cause"))
    with blaming_the_address():
        since, as_of = then_of(reading, found.since), then_of(reading, chosen.as_of)
        check_order(since, as_of)
    if not found.total["lines"]:
        refuse_unknown_names(reading, chosen)

    def narrowed(cause: str | None = found.cause, **changes: Any) -> str:
        return link_to("/true-ups", chosen, {"since": found.since, "cause": cause}, **changes)

    firsts = {
        "causes": Column("cause", "Cause", link=lambda row: narrowed(row["cause"])),
        "resources": Column("resource_id", "Resource", link=lambda row: narrowed(resource=row["resource_id"])),
        "charges": Column("charge_code", "Charge", link=lambda row: narrowed(charge=row["charge_code"])),
        "days": Column("operating_day", "Day", "day", lambda row: narrowed(span=on_day(row))),
    }
    tables = [
        Table(
            name,
            f"By {first.heading.lower()}",
            found.by(first.name),
            [first, *MOVED],
            "difference_usd",
            "",
            NOTHING,
            10,
        )
        for name, first in firsts.items()
    ]
    told = notices(Gaps(found.unpublished, [], [], [], [], []), chosen, as_of.text if as_of else None)
    since_words = f"since {since.text}" if since else "last change"
    more: dict[str, object] = {"since": found.since, "cause": found.cause}
    facts = controls(reading, "/true-ups", chosen, more) | {
        "found": found,
        "sides": _sides(since, as_of, chosen.version),
        "told": told,
        "new_days": days_text(day for day, (old, _) in found.compared_days.items() if old is None),
    }
    whole = chosen.unnarrowed
    is_narrowed = whole != chosen or found.cause
    trail = [(f"All true-ups of {span_words(chosen.span)}", link_to("/true-ups", whole, {"since": found.since}))]
    title = (
        ", ".join(filter(None, [title_of(chosen) if whole != chosen else None, found.cause])) or "What moved, and why"
    )
    return View(
        "true_ups",
        title,
        facts,
        [*tables, _lines(found)],
        trail * bool(is_narrowed),
        "True-ups",
        about(chosen, told, since_words, found.cause or ""),
    )


def _sides(since: Then | None, as_of: Then | None, version: int | None) -> str:
    if since:
        new = f"version {version}" if version else "now"
        return f"From {since.text} to {as_of.text if as_of else new}."
    if version:
        return f"From the version before to version {version}."
    return f"Each day's last change, as of {as_of.text}." if as_of else "Each day's last change."


def _lines(found: TrueUps) -> Table:
    def side(name: str, row: Row) -> str | None:
        return None if row[f"{name}_amount_usd"] is None else line_link(row, version=row[f"{name}_version"])

    columns = [
        Column("hour_beginning", "Hour beginning", "hour", lambda row: side("new", row) or side("old", row)),
        Column("resource_id", "Resource"),
        Column("charge_code", "Charge"),
        *[BOOK] * (found.chosen.book == BOTH),
        *[COUNTERPARTY] * (found.chosen.book != ISO),
        Column("old_amount_usd", "Was", "usd", lambda row: side("old", row)),
        Column("new_amount_usd", "Became", "usd", lambda row: side("new", row)),
        Column("difference_usd", "Change", "usd"),
        Column("cause", "Cause"),
        Column("file", "File", "words"),
    ]
    return Table("lines", "The lines that moved", found.lines(), columns, "difference_usd", if_empty=NOTHING)
