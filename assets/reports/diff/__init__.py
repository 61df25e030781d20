"""What moved between two versions of each day, the largest first, each line with its cause."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import date
from typing import Any

from assets.common import field_types
from assets.common.sql import Connection, literal, records
from assets.reports.diff.causes import Cause, DayChange
from assets.reports.diff.inputs import ChangedInputs, ParsedFiles
from assets.reports.diff.pairs import Pair as Pair
from assets.reports.diff.pairs import compared
from assets.reports.explain import key_of, stored_rows_by_line
from assets.store.home import Home
from assets.store.ledger.adjustments import open_adjustments
from assets.store.ledger.catalogue import added_codes
from assets.store.ledger.versions import Version
from assets.store.ledger.views import book_columns, book_of, open_ledger, rows_of

ORDER = "hour_beginning, customer_id, resource_id, charge_code"
NEW_DAY = Cause("new day", detail="the day was first published since then")


@dataclass(frozen=True)
class Movement:
    operating_day: date
    hour_beginning: "field_types.Moment"
    customer_id: str
    resource_id: str
    charge_code: str
    difference_usd: "field_types.Usd"
    # Several are joined with `+`, and their files with `; `.
    cause: str
    file: str
    detail: str
    old_amount_usd: "field_types.UsdOrNone"
    new_amount_usd: "field_types.UsdOrNone"
    old_quantity_mwh: "field_types.MwhOrNone"
    new_quantity_mwh: "field_types.MwhOrNone"
    # None on a day that had no version to compare from.
    old_version: int | None
    new_version: int
    was_estimate: bool
    is_estimate: bool


@dataclass(frozen=True)
class BookMovement(Movement):
    """Of a diff that reads the own book."""

    book: str
    counterparty: str | None


def compared_versions(
    home: Home, first: date, last: date, old: int | None = None, new: int | None = None
) -> list[Pair]:
    """By default each day's latest that moved a line, and the one before it. A day that lacks either is left out."""
    return compared(home, first, last, old, new).pairs


def movements(home: Home, pairs: list[Pair], new_days: Sequence[Version] = ()) -> list[Movement]:
    """Every line of `new_days` has moved from nothing."""
    return sorted([*_of_pairs(home, pairs), *_of_new_days(new_days)], key=lambda each: -abs(each.difference_usd))


def _of_pairs(home: Home, pairs: list[Pair]) -> list[Movement]:
    if not pairs:
        return []
    with open_adjustments(pairs) as ledger, closing(ParsedFiles(home)) as parsed:
        ledger.execute("create table moved as select * exclude (stage, published_at) from adjustments")
        by_day = defaultdict(list)
        for line in records(ledger, f"from moved order by {ORDER}{book_columns(pairs[0][0].book)}"):
            by_day[line["operating_day"]].append(line)
        return [
            movement
            for old, new in pairs
            for movement in _with_causes(ledger, parsed, old, new, by_day.get(new.day, []))
        ]


def _of_new_days(versions: Sequence[Version]) -> list[Movement]:
    if not versions:
        return []
    key = ORDER + book_columns(book_of(versions))
    query = f"""
        select
            operating_day, {key}, amount_usd as difference_usd, null as old_amount_usd,
            amount_usd as new_amount_usd, null as old_quantity_mwh, quantity_mwh as new_quantity_mwh,
            null as old_version, version as new_version, false as was_estimate, is_estimate
        from lines_by_hour where amount_usd <> 0 order by {key}
    """
    with open_ledger(list(versions), "lines_by_hour") as ledger:
        return [_movement(line, {NEW_DAY}) for line in records(ledger, query)]


def _with_causes(
    ledger: Connection, parsed: ParsedFiles, old: Version, new: Version, lines: list[dict[str, Any]]
) -> list[Movement]:
    if not lines:
        return []
    change = DayChange(old, new, ChangedInputs(ledger, parsed, old, new), added_codes(ledger, (old, new)))
    unclear = {code for code in {line["charge_code"] for line in lines} if len(change.suspects(code)) > 1}
    old_rows, new_rows = (_stored_rows(ledger, version, unclear) for version in (old, new))
    return [
        _movement(line, change.causes(line, old_rows.get(key_of(line), []), new_rows.get(key_of(line), [])))
        if line["charge_code"] in unclear
        else _movement(line, change.suspects(line["charge_code"]))
        for line in lines
    ]


def _stored_rows(ledger: Connection, version: Version, codes: set[str]) -> dict[tuple[Any, ...], list[dict[str, Any]]]:
    if not codes:
        return {}
    return stored_rows_by_line(
        ledger,
        f"""
        from ({rows_of([version], "rule_lines")})
        semi join (from moved where operating_day = '{version.day}')
            using (hour_beginning, customer_id, resource_id, charge_code)
        where charge_code in ({", ".join(map(literal, codes))})
        """,
    )


def _movement(line: dict[str, Any], causes: set[Cause]) -> Movement:
    ordered = sorted(causes)
    marks = {
        "new line": line["old_amount_usd"] is None,
        "line withdrawn": line["new_amount_usd"] is None,
        "estimate replaced": line["was_estimate"] and not line["is_estimate"] and line["new_amount_usd"] is not None,
        "estimate": line["is_estimate"],
    }
    details = [mark for mark, holds in marks.items() if holds] + [cause.detail for cause in ordered]
    return (BookMovement if "book" in line else Movement)(
        **line,
        cause="+".join(dict.fromkeys(cause.name for cause in ordered)),
        file="; ".join(dict.fromkeys(cause.file for cause in ordered if cause.file)),
        detail="; ".join(dict.fromkeys(filter(None, details))),
    )
