"""Finding the line that a person means, or saying what there is in its place."""

import difflib
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from assets.common.clock import EASTERN, day_start, eastern_text, month_end, operating_day
from assets.common.problems import Refusal
from assets.common.sql import column
from assets.reports.moments import OFFSETS as OFFSETS
from assets.reports.moments import parse_moment
from assets.store.home import Home
from assets.store.ledger.versions import BOTH, Version, check_format, latest_version, published_days, versions_of
from assets.store.ledger.views import open_ledger

MOST_NAMES_LISTED = 12


class LineKey(NamedTuple):
    hour_beginning: datetime
    resource_id: str
    charge_code: str


def parse_hour(text: str) -> datetime:
    """ISO 8601 with an offset, or Eastern clock time. A day alone is its first hour."""
    moment = parse_moment(text, "Write 2024-04-29T14:00, with an offset if it is not Eastern.")
    if moment != (start := moment.replace(minute=0, second=0, microsecond=0)):
        raise Refusal(f"{text} is not the beginning of an hour. Its hour begins at {eastern_text(start)}.")
    return moment


def chosen_version(home: Home, day: date, number: int | None) -> Version:
    """The latest, unless a number is given."""
    check_format(home)
    versions = versions_of(home, day)
    if not versions:
        days = published_days(home)
        held = f"The ledger has days from {days[0]} to {days[-1]}" if days else f"{home.root} has no published day"
        raise Refusal(f"{day} is not published. {held}. Settle it with `nysettle run`, or check --home.")
    for version in reversed(versions):
        if number in (None, version.number):
            return version
    raise Refusal(f"{day} has no version {number}. It has {_listed(str(each.number) for each in versions)}.")


def lines_of_day(version: Version, resource_id: str) -> list[LineKey]:
    with open_ledger([version], "lines_by_hour") as ledger:
        names = column(
            ledger, "select distinct resource_id from lines_by_hour where resource_id is not null order by 1"
        )
        if resource_id in names:
            query = "select distinct hour_beginning, resource_id, charge_code from lines_by_hour where resource_id = ?"
            return [LineKey(*row) for row in ledger.execute(f"{query} order by all", [resource_id]).fetchall()]
    others = f"Those with lines: {_listed(names)}." if names else "That day has no lines."
    raise Refusal(
        f"No resource {resource_id!r} has a line on {version.day} (version {version.number}). "
        + (_suggestion(resource_id, names) or others)
    )


def as_spelt(code: str, known: list[str]) -> str:
    """Whatever its letter case, unless two codes differ only by that."""
    code = code.strip()
    return code if code in known else next((each for each in known if each.upper() == code.upper()), code.upper())


def month_end_hint(home: Home, day: date, resource_id: str, code: str | None) -> str:
    """Where the charge is on the month's last day and not on this one, how to ask for it."""
    version = latest_version(home, month_end(day))
    if version is None or version.day == day or code is None:
        return ""
    with open_ledger([replace(version, book=BOTH)], "lines_by_hour") as ledger:
        query = """
            select distinct hour_beginning from lines_by_hour where resource_id = ? and upper(charge_code) = upper(?)
        """
        if column(ledger, query, [resource_id, code]) != [day_start(version.day)]:
            return ""
    return f" It has one on the month's last day, where monthly charges are billed: use --hour {version.day}."


def why_no_line(lines: list[LineKey], hour: datetime, code: str | None, known: Iterable[str] = ()) -> str:
    """`lines` are all that the resource has on that day."""
    resource, day = lines[0].resource_id, operating_day(hour)
    codes = sorted({line.charge_code for line in lines})
    if code and code not in codes:
        held = f"On {day} {resource} has {', '.join(codes)}."
        if code in map(str.upper, known):
            return f"{resource} has no {code} line in any hour. {held}"
        return " ".join(filter(None, [f"There is no charge code {code}.", _suggestion(code, codes), held]))
    hours = sorted({line.hour_beginning for line in lines if code in (None, line.charge_code)})
    missing = f"{resource} has no {code + ' ' if code else ''}line in the hour beginning {eastern_text(hour)}."
    if hours == [day_start(day)]:
        return (
            f"{missing} It has one in the day's first hour, where daily and monthly charges are billed: "
            f"use --hour {eastern_text(hours[0])}."
        )
    return f"{missing} That day it has lines at {', '.join(f'{each.astimezone(EASTERN):%H:%M}' for each in hours)}."


def _suggestion(name: str, known: list[str]) -> str:
    folded = {each.casefold(): each for each in known}
    close = difflib.get_close_matches(name.casefold(), folded, n=3, cutoff=0.7)
    return f"Did you mean {' or '.join(folded[each] for each in close)}?" if close else ""


def _listed(names: Iterable[str]) -> str:
    every = list(names)
    more = len(every) - MOST_NAMES_LISTED
    return ", ".join(every[:MOST_NAMES_LISTED]) + (f" and {more} more" if more > 0 else "")
