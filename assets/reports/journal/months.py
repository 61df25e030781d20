"""A month's journal, as it now stands or as it was closed.

An open month carries the changes to the closed months that come just before it. So each change has one place.
"""

from dataclasses import asdict, replace
from datetime import UTC, date, datetime
from pathlib import Path

from assets.common.clock import DAY, days_between, days_text, month_end, operating_day
from assets.common.files import sha256_of
from assets.common.problems import Problem, Refusal
from assets.common.sql import Connection, column, write_parquet
from assets.reports.invoice.store import ISO_INVOICES, OWN_INVOICES, Billing, billings_in
from assets.reports.journal.chart import BUILT_IN, SELECTORS, Chart
from assets.reports.journal.closes import CLOSES, POSTINGS, Close, closed_months
from assets.reports.journal.entries import assign_accounts, entries_query
from assets.reports.journal.pools import estimate_pools
from assets.reports.journal.postings import KEY_COLUMNS, add_families, post
from assets.reports.not_computed import NotComputed, not_computed, not_computed_lines
from assets.reports.tabular import WRITERS, Notes, write_as
from assets.store.home import Home
from assets.store.ledger.series import Record
from assets.store.ledger.stale import stale_marks
from assets.store.ledger.verify import checked_hash
from assets.store.ledger.versions import (
    BOTH,
    Version,
    in_book,
    latest_versions,
    published_days,
    refuse_lost_latest,
    versions_of,
)
from assets.store.ledger.views import connect, open_ledger
from assets.tariff.charges import charges

ENTRIES = "from entries"


def close_month(home: Home, month: date, accounts: Path | None) -> tuple[Close, bool]:
    """The month's close, and whether this call made it."""
    while True:
        closes = closed_months(home)
        if month in closes:
            return closes[month], False
        if month_end(month) >= operating_day(datetime.now(UTC)):
            raise Refusal(f"{month:%Y-%m} is not over until the end of {month_end(month)}. Leave out --close.")
        connection, record = draw_up(home, month, accounts, closes)
        with connection, CLOSES.draft(home) as draft:
            write_parquet(connection, "from mapped order by all", draft / POSTINGS)
            # Each form is kept, since a workbook, or another release, would not give the same bytes twice.
            for form in WRITERS:
                write_as(form, connection, ENTRIES, draft / f"journal.{form}", notes_of(record))
            record["files"] = {path.name: sha256_of(path) for path in sorted(draft.iterdir())}
            record["closed_at"] = datetime.now(UTC).isoformat(timespec="seconds")
            if folder := CLOSES.commit(home, draft, record, len(closes) + 1):
                return Close(folder, record), True


def draw_up(home: Home, month: date, accounts: Path | None, closes: dict[date, Close]) -> tuple[Connection, Record]:
    """An open month's journal: a connection with the table `entries`, and what a close would record of it."""
    carried = _closed_just_before(month, closes)
    days = days_between(carried[0].month if carried else month, month_end(month))
    # Invoices first: one that is issued meanwhile may bill a newer version than we would have read.
    billings = [each for series in (ISO_INVOICES, OWN_INVOICES) for each in billings_in(home, series)]
    billings = [each for each in billings if each.period.last >= days[0]]
    versions = _sound_versions(home, days, billings, carried)
    if not published_days(home):
        raise Refusal("Nothing is published. Settle some days with `nysettle run`, or check --home.")
    connection, left_out = _open_lines(home, versions)
    estimate_pools(connection, home, left_out)
    post(connection, month, days, billings, carried)
    add_families(connection, [each for version in versions for each in versions_of(home, version.day)])
    chart, doubts = _chart(connection, accounts)
    assign_accounts(connection, chart)
    connection.execute(f"create table entries as {entries_query(month)}")
    notes = [
        *_gaps(home, month, days, versions, left_out),
        *_estimates(connection),
        *_about_other_months(month, closes, chart),
    ]
    return connection, {
        "month": f"{month:%Y-%m}",
        "closed_at": None,
        "versions": {str(version.day): version.number for version in versions},
        "accounts": {"name": chart.file, "sha256": chart.sha256},
        "warnings": [asdict(each) for each in (*doubts, *(Problem(note, severity="warning") for note in notes))],
    }


def warnings_of(record: Record) -> list[Problem]:
    return [Problem(**row | {"days": ()}) for row in record["warnings"]]


def notes_of(record: Record) -> Notes:
    return [(None, str(each).removeprefix("warning: ")) for each in warnings_of(record)]


def _month_before(month: date) -> date:
    return (month - DAY).replace(day=1)


def _closed_just_before(month: date, closes: dict[date, Close]) -> list[Close]:
    """Oldest first. No other close has a posting for their days, since `month` has always been open."""
    found: list[Close] = []
    while (month := _month_before(month)) in closes:
        found.insert(0, closes[month])
    return found


def _sound_versions(home: Home, days: list[date], billings: list[Billing], closes: list[Close]) -> list[Version]:
    """Each day's latest. A lost or changed one would be booked as a correction."""
    wanted = set(days)
    refuse_lost_latest(home, wanted)
    for close in closes:
        for fault in close.lost_versions(home):
            raise Refusal(f"The journal of {close.month:%Y-%m} {fault} Restore it from a backup.")
    versions = latest_versions(home, days)
    latest = {version.day: version.number for version in versions}
    for billing in billings:
        for day, number in billing.versions.items():
            if day in wanted and latest.get(day, 0) < number:
                raise Refusal(
                    f"{billing.period.name} billed version {number} of {day}, which is gone. Restore it from a backup."
                )
    for version in versions:
        for table in ("lines_by_hour", "own_lines_by_hour", "added_codes"):
            checked_hash(version, table)
    return versions


def _open_lines(home: Home, versions: list[Version]) -> tuple[Connection, list[NotComputed]]:
    if not versions:
        columns = f"{KEY_COLUMNS}, amount_usd decimal(18, 2), is_estimate boolean"
        return connect().execute(f"create table lines_by_hour ({columns})"), []
    connection = open_ledger(in_book(versions, BOTH), "lines_by_hour")
    return connection, not_computed(home, connection, versions, "(from lines_by_hour where book = 'iso')")


def _chart(connection: Connection, accounts: Path | None) -> tuple[Chart, list[Problem]]:
    if accounts is None:
        return BUILT_IN, []
    from assets.reports.journal.accounts_file import misspelt, read_accounts  # The readers are slow to import.

    chart = read_accounts(accounts)
    known = {name: column(connection, f"select distinct {name} from to_map order by 1") for name in SELECTORS}
    known["charge_code"] += charges()
    known["family"] += {charge.family for charge in charges().values()} | {"contracts", "costs", "other"}
    return chart, [*chart.warnings, *misspelt(chart, known)]


def _gaps(home: Home, month: date, days: list[date], versions: list[Version], left_out: list[NotComputed]) -> list[str]:
    published = {version.day for version in versions}
    unpublished = [day for day in days if day >= month and day not in published]
    stale = [mark.day for mark in stale_marks(home) if mark.day in published]
    # A closed month has told its own.
    own = [replace(each, days=kept) for each in left_out if (kept := [day for day in each.days if day >= month])]
    return [
        *[f"Not published, so neither booked nor estimated: {days_text(unpublished)}."] * bool(unpublished),
        *[f"Booked while stale, since a day that they rest on was corrected: {days_text(stale)}."] * bool(stale),
        *not_computed_lines(own),
    ]


def _estimates(connection: Connection) -> list[str]:
    estimated = connection.execute("""
        select customer_id, rate_month, list(operating_day), sum(amount_usd) from pool_estimates
        group by all order by 1, 2
    """).fetchall()
    unknown = connection.execute("""
        select customer_id, list(operating_day) from lacking anti join pool_estimates using (operating_day, customer_id)
        group by all order by 1
    """).fetchall()
    unmetered = column(connection, "select distinct operating_day from lines_by_hour where is_estimate")
    return [
        *[f"These days have lines that rest on estimated meters: {days_text(unmetered)}."] * bool(unmetered),
        *(
            f"The pools of {customer} on {days_text(days)} are estimated from the $/MWh of {rate_month:%Y-%m}. "
            f"{usd:,} USD stays accrued until their totals come."
            for customer, rate_month, days, usd in estimated
        ),
        *(
            f"The pools of {customer} on {days_text(days)} are left out: no month has a $/MWh to estimate them from."
            for customer, days in unknown
        ),
    ]


def _about_other_months(month: date, closes: dict[date, Close], chart: Chart) -> list[str]:
    earlier = sorted(each for each in closes if each < month)
    notes = [
        f"The reversals and later changes of {each:%Y-%m} are in {carrier:%Y-%m}, which is still open."
        for each in earlier
        if (carrier := month_end(each) + DAY) != month and carrier not in closes
    ]
    if earlier and chart.file is None and (name := closes[max(earlier)].record["accounts"]["name"]):
        notes.append(f"This journal has the built-in accounts, but {max(earlier):%Y-%m} was closed with {name}.")
    return notes
