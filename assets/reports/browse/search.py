"""Every customer, resource, charge and counterparty that any version has, and finding one by part of its name."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime

from assets.common.problems import Refusal
from assets.reports.browse.digests import NAMES
from assets.reports.browse.disputes import register_of
from assets.reports.browse.invoices import issued_invoices
from assets.reports.browse.listing import Listing, listing_of
from assets.reports.browse.selection import all_days
from assets.reports.browse.shelf import Reading, each_of
from assets.reports.moments import as_day
from assets.store.ledger.catalogue import whole_catalogue
from assets.store.ledger.versions import BOTH, ISO, OWN, versions_of

DAY_FORMS = ("%Y-%m-%d", "%m/%d/%Y", "%d %B %Y", "%d %b %Y", "%B %d %Y", "%b %d %Y")
MONTH_FORMS = ("%Y-%m", "%m/%Y", "%B %Y", "%b %Y")


@dataclass(frozen=True)
class Found:
    kind: str
    name: str
    about: str = ""
    # The last day that has a line of it.
    last_day: date | None = None
    book: str = ISO


def known_names(reading: Reading) -> dict[tuple[str, str], date]:
    """Each kind and name, with its last day."""

    def work_out() -> dict[tuple[str, str], date]:
        versions = [version for day in all_days(reading) for version in versions_of(reading.home, day)]
        rows = reading.kept(NAMES, each_of(sorted(versions, key=lambda each: each.number)))["names"]
        query = f"select kind, name, max(operating_day) from {rows} where name is not null group by all order by all"
        return {(kind, name): day for kind, name, day in reading.connection.execute(query).fetchall()}

    return reading.remembered("names", work_out)


def search(reading: Reading, text: str) -> list[Found]:
    """A day or a month that the text is, and whatever has all its words. An exact name comes first."""
    charges = reading.remembered("catalogue", lambda: whole_catalogue(reading.home, BOTH))
    register, words = register_of(reading), text.casefold().split()
    named = [
        Found(kind, name, charge.description, day, charge.book)
        if charge
        else Found(kind, name, "", day, OWN if kind == "counterparty" else ISO)
        for (kind, name), day in known_names(reading).items()
        for charge in [charges.get(name) if kind == "charge" else None]
    ]
    disputes = [
        Found("dispute", name, " ".join(filter(None, (each.reference, each.owner, each.detail))), each.last_day)
        for name, each in register.disputes.items()
    ]
    invoices = [Found("invoice", name, "", each.billing.period.last) for name, each in issued_invoices(reading).items()]
    found = [
        each
        for each in (*named, *disputes, *invoices)
        if words and all(word in f"{each.name} {each.about}".casefold() for word in words)
    ]
    with suppress(Refusal):
        meant = register.find(text).dispute_id
        found += [each for each in disputes if each.name == meant and each not in found]
    return [*_times(text), *sorted(found, key=lambda each: each.name.casefold() != text.strip().casefold())]


def found_listing(reading: Reading, found: list[Found]) -> Listing:
    columns = "name varchar, kind varchar, about varchar, last_day date, book varchar"
    return listing_of(reading.connection, "found", columns, map(vars, found))


def _times(text: str) -> list[Found]:
    for kind, forms, name in (("day", DAY_FORMS, "%Y-%m-%d"), ("month", MONTH_FORMS, "%Y-%m")):
        for form in forms:
            with suppress(ValueError, Refusal):
                day = as_day(datetime.strptime(text.replace(",", " ").strip(), form))
                return [Found(kind, day.strftime(name), f"{day:%A} {day.day} {day:%B %Y}" if kind == "day" else "")]
    return []
