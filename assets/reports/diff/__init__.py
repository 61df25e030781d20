"""What moved between two versions of each day, the largest first, each line with its cause."""

from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass
from datetime import date
from typing import Any

from assets.common import field_types
from assets.common.problems import Refusal
from assets.common.sql import Connection, literal, records
from assets.reports.diff.causes import Cause, DayChange
from assets.reports.diff.inputs import ChangedInputs, ParsedFiles
from assets.reports.explain import key_of, stored_rows_by_line
from assets.store.home import Home
from assets.store.ledger.adjustments import open_adjustments
from assets.store.ledger.versions import Version, published_days, versions_of
from assets.store.ledger.views import rows_of

Pair = tuple[Version, Version]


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
    old_version: int
    new_version: int
    was_estimate: bool
    is_estimate: bool


def compared_versions(
    home: Home, first: date, last: date, old: int | None = None, new: int | None = None
) -> list[Pair]:
    """By default each day's latest and the one before it. A day that lacks either is left out."""
    if old is not None and old == new:
        raise Refusal(f"--old and --new are both {old}. Name two versions.")
    days = published_days(home, first, last)
    if not days:
        raise Refusal("Nothing is published for these days. Settle them with `nysettle run`, or check --home.")
    pairs = []
    for day in days:
        versions = {version.number: version for version in versions_of(home, day)}
        later = new or max(versions)
        earlier = old or max((number for number in versions if number < later), default=0)
        if earlier != later and earlier in versions and later in versions:
            pairs.append((versions[earlier], versions[later]))
    for number in (old, new):
        if number and not pairs and all(v.number != number for day in days for v in versions_of(home, day)):
            raise Refusal(f"None of these days has a version {number}. `nysettle versions` lists them.")
    return pairs


def movements(home: Home, pairs: list[Pair]) -> list[Movement]:
    if not pairs:
        return []
    with open_adjustments(pairs) as ledger, closing(ParsedFiles(home)) as parsed:
        ledger.execute("create table moved as select * exclude (stage, published_at) from adjustments")
        by_day = defaultdict(list)
        for line in records(ledger, "from moved order by hour_beginning, customer_id, resource_id, charge_code"):
            by_day[line["operating_day"]].append(line)
        found = [
            movement
            for old, new in pairs
            for movement in _with_causes(ledger, parsed, old, new, by_day.get(new.day, []))
        ]
    return sorted(found, key=lambda movement: -abs(movement.difference_usd))


def _with_causes(
    ledger: Connection, parsed: ParsedFiles, old: Version, new: Version, lines: list[dict[str, Any]]
) -> list[Movement]:
    change = DayChange(old, new, ChangedInputs(ledger, parsed, old, new))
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
    return Movement(
        **line,
        cause="+".join(dict.fromkeys(cause.name for cause in ordered)),
        file="; ".join(dict.fromkeys(cause.file for cause in ordered if cause.file)),
        detail="; ".join(dict.fromkeys(filter(None, details))),
    )
