"""The ledger as it stood at a time, at a date's end, or when an invoice was issued."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from math import inf

from assets.common.clock import day_end, eastern_text, operating_day
from assets.common.problems import Refusal
from assets.reports.invoice.billing import days_in_reach
from assets.reports.invoice.store import Billing, issued
from assets.reports.invoice.verify import billed_fault
from assets.reports.moments import parse_moment
from assets.store.home import Home
from assets.store.ledger.versions import (
    Version,
    latest_versions,
    lost_versions,
    published_days,
    version_at,
    versions_of,
)

When = datetime | date | str

ADVICE = "Give a time as 2024-08-05T14:00, a date as 2024-08-05, or an invoice as M-2024-07 or W-2024-07-06."
DATE = r"\d{4}-\d\d-\d\d|\d{8}|\d{4}-?W\d\d-?\d"


@dataclass(frozen=True)
class Then:
    # Its last microsecond.
    moment: datetime
    # For a sentence, and for a file's name.
    text: str
    name: str
    # Where it is an invoice: those up to it, with itself last, and those issued after it.
    billings: list[Billing] = field(default_factory=list)
    later: list[Billing] = field(default_factory=list)

    def is_after(self, other: "Then") -> bool:
        if self.billings and other.billings:
            return len(self.billings) > len(other.billings)
        return self.moment > other.moment


def read_when(home: Home, when: When | None) -> Then | None:
    """None is now."""
    if when is None:
        return None
    text = when.isoformat() if isinstance(when, date) else str(when).strip()
    if re.match("[MW]-", text.upper()):
        return _invoice(home, text.upper())
    moment = parse_moment(text, ADVICE)
    if re.fullmatch(DATE, text.upper()):
        day = operating_day(moment)
        then = Then(day_end(day) - timedelta.resolution, f"the end of {day}", str(day))
    else:
        shown = eastern_text(moment)
        then = Then(_whole_second(moment), shown, shown.replace(":", "").replace(".", "_"))
    _refuse_before_ledger(home, then)
    return then


def check_order(since: Then | None, as_of: Then | None) -> None:
    if since and as_of and since.is_after(as_of):
        raise Refusal(f"--since, {since.text}, is later than --as-of, {as_of.text}.")


def versions_then(home: Home, first: date | None, last: date | None, then: Then | None) -> list[Version]:
    """Each day's latest version then, or now. A day that had none is left out."""
    days = published_days(home, first, last)
    if then is None:
        return latest_versions(home, days)
    lost = defaultdict(list)
    for version in lost_versions(home):
        lost[version.day].append(version.number)
    billed = {day: count for count, billing in enumerate(then.billings, start=1) for day in billing.versions}
    at_most = _next_billed(then)
    found = []
    for day in sorted(day for day in {*days, *lost, *billed} if (first or day) <= day <= (last or day)):
        number = _billed_number(home, then.billings[: billed[day]], day) if day in billed else 0
        if number != at_most.get(day):
            number = _number_by_clock(home, day, then, number, at_most.get(day, inf), lost[day])
        if number:
            found.append(version_at(home, day, number))
    return found


def some_versions_then(home: Home, first: date | None, last: date | None, then: Then | None) -> list[Version]:
    """The same, for a report that has nothing to say of no days."""
    if versions := versions_then(home, first, last, then):
        return versions
    if then and published_days(home, first, last):
        raise Refusal(f"None of these days was published as of {then.text}. `nysettle versions` says when they were.")
    raise Refusal("Nothing is published for these days. Settle them with `nysettle run`, or check --home.")


def _whole_second(moment: datetime) -> datetime:
    """Invoices and `versions` cut times to seconds, so such a time stands for all of its second."""
    return moment if moment.microsecond else moment.replace(microsecond=999_999)


def _invoice(home: Home, name: str) -> Then:
    billings = issued(home)
    names = [billing.period.name for billing in billings]
    if name not in names:
        others = f"These are: {', '.join(names)}" if names else "None is"
        raise Refusal(f"No invoice {name} is issued. {others}.")
    count = names.index(name) + 1
    moment = datetime.fromisoformat(billings[count - 1].record["issued_at"])
    return Then(_whole_second(moment), f"invoice {name}", name, billings[:count], billings[count:])


def _refuse_before_ledger(home: Home, then: Then) -> None:
    times = []
    for day in published_days(home):
        times.append(versions_of(home, day)[0].published_at)
        if times[-1] <= then.moment:
            return
    if times:
        began = eastern_text(min(times).replace(microsecond=0))
        raise Refusal(f"Nothing was published as of {then.text}. The ledger's first version is of {began}.")


def _billed_number(home: Home, billings: list[Billing], day: date) -> int:
    if fault := billed_fault(home, billings, day):
        raise Refusal(f"{billings[-1].period.name} {fault} Restore it from a backup.")
    return billings[-1].versions[day]


def _next_billed(then: Then) -> dict[date, int]:
    """Each day's version when this invoice, or else the next to do so, brought it up to date. 0 is none."""
    billings = [*then.billings, *then.later]
    billed: dict[date, int] = {}
    found: dict[date, int] = {}
    for index, billing in enumerate(billings):
        billed |= billing.versions
        if index + 1 >= len(then.billings):
            found = {day: billed.get(day, 0) for day in days_in_reach(billing.period, billings[:index])} | found
    return found


def _number_by_clock(home: Home, day: date, then: Then, at_least: int, at_most: float, lost: list[int]) -> int:
    """0 for none. A lost version took its time with it, so it matters unless its neighbours rule it out."""
    later = [each for each in versions_of(home, day) if at_least < each.number <= at_most]
    number = max((each.number for each in later if each.published_at <= then.moment), default=at_least)
    following = min((each.number for each in later if each.number > number), default=number + 1)
    if number < at_most and (number + 1 in lost or following != number + 1):
        raise Refusal(
            f"{version_at(home, day, number + 1).folder} is gone, and may have been the latest version of {day} as of "
            f"{then.text}. Restore it from a backup."
        )
    return number
