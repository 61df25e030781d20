"""Statements that name no resource, or no day. A column that we only fail to recognise must not pass for that."""

import re
from dataclasses import replace

import polars as pl

from assets.reading.declared.declaration import Declaration
from assets.reading.layouts.resource_ids import ID_HEADER
from assets.reading.layouts.times.hour_columns import hour_headers
from assets.reading.names import squash
from assets.reading.results import Unreadable, quoted
from assets.reading.sheets import UNREAD, Sheet, cell_column
from assets.reports.reconcile.files import spellings
from assets.tariff.datasets.model import Timing

PERIOD_HEADERS = spellings(
    {
        "month": ("billing_month", "service_month"),
        "valid_from": ("first_day", "period_start", "start_date", "from", "from_date"),
        "valid_to": ("last_day", "period_end", "end_date", "to", "to_date"),
    }
)
CHANGE_HEADER = re.compile(r"(?:difference|change|adjustment|delta)(?:amount)?(?:usd)?")
TIME_WORD = re.compile(r"date|day|time|hour|period|month|week|interval|^(?:dt|hr)|(?:dt|hr)$")


def with_stand_ins(sheet: Sheet, of_changes: bool) -> Sheet:
    """A column of PTIDs names the resources, and one of changes gives the amounts, where no other does."""
    header = list(sheet.header)
    for name, pattern in [("resource_id", re.compile("ptid")), *[("amount_usd", CHANGE_HEADER)] * of_changes]:
        found = [index for index, text in enumerate(header) if pattern.fullmatch(squash(text))]
        if name not in header and len(found) == 1:
            header[found[0]] = name
    return replace(sheet, header=header, labels=sheet.as_spelled)


def lacks_resources(sheet: Sheet, declared: Declaration) -> bool:
    is_declared = declared.resources_across or "resource_id" in declared.constants
    return not is_declared and not any(ID_HEADER.fullmatch(squash(text)) for text in sheet.header)


def period_timing(sheet: Sheet, cells: pl.DataFrame, time_roles: list[str | None]) -> Timing | None:
    """How a sheet gives its periods. None where it is by day or hour, or some column that we do not know may be."""
    roles = [PERIOD_HEADERS.get(squash(text)) for text in sheet.header]
    if any(own not in (None, "time_zone") and not role for own, role in zip(time_roles, roles, strict=True)):
        return None
    if {"valid_from", "valid_to"} <= {*roles}:
        ends = [cell_column(roles.index(role)) for role in ("valid_from", "valid_to")]
        # A `from` and a `to` may as well be the ends of an hour.
        return None if any(name in cells and cells[name].str.contains(":").any() for name in ends) else Timing.VALIDITY
    if "month" in roles:
        return Timing.MONTH
    words = [squash(text) for text in sheet.header if text != UNREAD]
    may_have_times = any(roles) or hour_headers(sheet.header) or any(map(TIME_WORD.search, words))
    return None if may_have_times else Timing.VALIDITY


def refuse_unread_keys(rows: pl.DataFrame, sheet: Sheet, read: set[str]) -> None:
    """Rows that repeat each other, beside a column that is not read, are likely told apart by it."""
    unread = [text for text in sheet.header if text and text not in (*read, UNREAD, "part", "interval's", "day's")]
    key = ["operating_day", "hour_beginning", "part", "customer_id", "resource_id", "billing_code"]
    repeats = rows.filter(pl.struct(key).is_duplicated()) if unread and not hour_headers(unread) else rows.clear()
    if repeats.height:
        raise Unreadable(
            f"It reads as totals, yet gives {quoted(repeats['billing_code'][0])} more than once. If one of "
            f"{', '.join(map(quoted, unread[:6]))} holds the resource or the day, rename it resource_id or date. "
            "To have such rows added up, remove those columns, or ignore them in a layout.",
            repeats["line"][0],
        )
