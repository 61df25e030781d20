"""What a period's invoices bill: its days that are not yet billed and, monthly, what has changed since."""

from collections.abc import Collection
from dataclasses import asdict
from datetime import UTC, date, datetime
from itertools import pairwise
from pathlib import Path

from assets.common.clock import operating_day
from assets.common.files import sha256_of
from assets.common.problems import Refusal
from assets.common.sql import Connection, column, literal, parquet_rows, scalar
from assets.reports.assumptions import mark_assumptions
from assets.reports.invoice.counterparties import days_with_lines, refuse_unknown
from assets.reports.invoice.cycle import Period
from assets.reports.invoice.lines import ADJUSTMENT, CURRENT, LATE, MONTHLY_ITEM, NO_LINES, Entry, write_lines
from assets.reports.invoice.lines import ITEMS as ITEMS
from assets.reports.invoice.store import LINES, Billing, billings_in, commit, issued, issued_to, series_of
from assets.reports.invoice.verify import billed_fault
from assets.reports.not_computed import NotComputed, not_computed
from assets.reports.wording import days_text
from assets.store.home import Home
from assets.store.ledger.catalogue import catalogue
from assets.store.ledger.stale import StaleMark, stale_marks
from assets.store.ledger.verify import checked_hash
from assets.store.ledger.versions import (
    Version,
    in_book,
    latest_version,
    published_days,
    refuse_lost_latest,
    version_at,
    versions_of,
)
from assets.store.ledger.views import connect, open_ledger
from assets.tariff.charges import Charge, charges
from assets.tariff.reach import tables_read_by


def issue(home: Home, period: Period, is_partial: bool = False, is_stale: bool = False) -> tuple[Billing, bool]:
    """The period's billing, and whether this call issued it. `is_stale` bills monthly charges that are out of date."""
    series = series_of(period.counterparty)
    while True:
        every = billings_in(home, series)
        before = issued_to(every, period.counterparty)
        if found := billing_for(before, period):
            return found, False
        if period.last >= operating_day(datetime.now(UTC)):
            raise Refusal(f"{period.name} is not over until the end of {period.last}. Use --preview.")
        entries, unpublished = _entries(home, period, before)
        if unpublished and not is_partial:
            raise Refusal(
                f"{period.name} is not issued, since these days are not published: {days_text(unpublished)}. "
                "Settle them first; or add --partial, and a later monthly invoice will bill them."
            )
        with series.draft(home) as folder:
            marks = _stale_marks(home, period, before)
            draft = _draft(home, folder, period, entries, unpublished, marks)
            if len(unpublished) == len(period.days) and not draft.record["customers"]:
                raise _nothing_to_bill(period)  # Earlier days have new versions, but none that moves this bill.
            if not is_stale:
                _refuse_stale_month(draft, marks, _codes(period, entries))
            if billing := commit(home, draft, len(every) + 1):
                return billing, True


def preview(home: Home, period: Period, folder: Path) -> Billing:
    """What `issue` would give now. It writes only to `folder`."""
    before = issued(home, period.counterparty)
    if found := billing_for(before, period):
        return found
    draft = _draft(home, folder, period, *_entries(home, period, before), _stale_marks(home, period, before))
    return Billing(folder, draft.record | {"issued_at": None})


def billing_for(billings: list[Billing], period: Period) -> Billing | None:
    return next((billing for billing in billings if billing.period == period), None)


def left_out_of(home: Home, billing: Billing) -> list[NotComputed]:
    """As it was at issue. Releases before 0.2.0 did not record it, so for theirs it is read from what they billed."""
    if (recorded := billing.record.get("not_computed")) is not None:
        return [NotComputed(**each | {"days": list(map(date.fromisoformat, each["days"]))}) for each in recorded]
    billed = (version_at(home, day, number) for day, number in billing.versions.items())
    return _left_out(home, [version for version in billed if version.folder.is_dir()])


def _left_out(home: Home, versions: Collection[Version]) -> list[NotComputed]:
    if not versions:
        return []
    with open_ledger(list(versions), "lines_by_hour") as connection:
        return not_computed(home, connection, versions)


def never_invoiced(home: Home, period: Period) -> list[date]:
    """Published days of earlier months that no invoice's period holds."""
    covered = {day for billing in issued(home, period.counterparty) for day in billing.period.days}
    days = [
        day
        for day in published_days(home, last=period.first)
        if day < period.first.replace(day=1) and day not in covered
    ]
    return days if period.counterparty is None or not days else days_with_lines(home, period.counterparty, days)


def _entries(home: Home, period: Period, before: list[Billing]) -> tuple[list[Entry], list[date]]:
    if period.kind == "weekly" and billing_for(before, month := period.month):
        raise Refusal(f"These days are on {month.name}, which is issued. See it with --month {month.first:%Y-%m}.")
    billed = {day: number for billing in before for day, number in billing.versions.items()}
    _check_ledger(home, period, before)
    if period.counterparty is not None and not before:
        refuse_unknown(home, period.counterparty)
    if period.kind == "weekly":
        # A later month's invoice never reaches into a week that has no invoice, so none of these is billed.
        latest = {day: latest_version(home, day) for day in period.days}
        entries = [Entry(CURRENT, version) for version in latest.values() if version]
    else:
        entries = _monthly_entries(home, period, before, billed)
    unpublished = [day for day in period.days if day not in billed and all(e.version.day != day for e in entries)]
    if len(unpublished) == len(period.days) and not entries:
        raise _nothing_to_bill(period)
    return entries, unpublished


def _nothing_to_bill(period: Period) -> Refusal:
    return Refusal(f"Nothing is published for {days_text(period.days)}, and there is nothing else to bill.")


def _monthly_entries(home: Home, period: Period, before: list[Billing], billed: dict[date, int]) -> list[Entry]:
    entries = []
    covered = {day for billing in before for day in billing.period.days}
    for day in sorted({day for day in covered if day < period.first} | set(period.days)):
        versions = versions_of(home, day)
        if day in billed:
            since = [version for version in versions if version.number >= billed[day]]
            entries += [Entry(ADJUSTMENT, new, old) for old, new in pairwise(since)]
        elif versions:
            entries.append(Entry(LATE if day in covered else CURRENT, versions[-1]))
    return entries + [
        Entry(MONTHLY_ITEM, version_at(home, day, number), only=tuple(week.record["held_back"]), week=week.period.name)
        for week in _weeks_holding_back(before)
        if week.period.first <= period.last
        for day, number in week.versions.items()
    ]


def _weeks_holding_back(billings: list[Billing]) -> list[Billing]:
    """A monthly invoice bills all that its own weeks held back, and lists the earlier weeks that it took on."""
    periods = {billing.period for billing in billings}
    released = {name for billing in billings for name in billing.record.get("releases", [])}
    return [
        week
        for week in billings
        if week.record["held_back"] and week.period.month not in periods and week.period.name not in released
    ]


def days_in_reach(period: Period, before: list[Billing]) -> set[date]:
    """The days that this invoice brings up to date."""
    covered = [day for billing in before for day in billing.period.days if day <= period.last]
    return {*period.days, *(covered if period.kind == "monthly" else [])}


def _stale_marks(home: Home, period: Period, before: list[Billing]) -> list[StaleMark]:
    days = days_in_reach(period, before)
    return [mark for mark in stale_marks(home) if mark.day in days]


def _refuse_stale_month(draft: Billing, marks: list[StaleMark], codes: dict[str, Charge]) -> None:
    """Most stale days turn out unchanged, and are only named. A monthly charge whose own inputs moved seldom does."""
    for mark in marks:
        with connect() as connection:
            query = f"select resource_id, charge_code from {parquet_rows([draft.lines])}"
            lines = connection.execute(f"{query} where operating_day = ? order by all", [mark.day]).fetchall()
        for resource_id, code in lines:
            if code in codes and codes[code].market == "monthly" and _reaches(mark, codes[code], resource_id):
                raise Refusal(
                    f"{draft.period.name} is not issued, since it would bill {code} for {resource_id} from inputs that "
                    f"have changed. {mark.warning().message}. "
                    "Or add --stale, and a later monthly invoice will adjust it."
                )


def _reaches(mark: StaleMark, charge: Charge, resource_id: str) -> bool:
    """A contract or an added charge may rest on another resource, or on a price. So may a rule that is not at hand."""
    is_added, read = charge.charge_code not in charges(), tables_read_by(charge.rule)
    changed = [table for table, resources in mark.tables.items() if is_added or resource_id in resources]
    return read is None or not read.isdisjoint(changed)


def _versions(entries: list[Entry]) -> list[Version]:
    return list({version for entry in entries for version in (entry.version, entry.less) if version})


def _has_own_book(*versions: Version) -> bool:
    return any(version.table("own_lines_by_hour").exists() for version in versions)


def _codes(period: Period, entries: list[Entry]) -> dict[str, Charge]:
    return catalogue(_versions(entries), period.book)


def _check_ledger(home: Home, period: Period, before: list[Billing]) -> None:
    """An invoice is worked out from those before it, and from each day's latest version."""
    days = days_in_reach(period, before)
    for count, billing in enumerate(before, start=1):
        for day in sorted(days & billing.versions.keys()):
            if fault := billed_fault(home, before[:count], day):
                raise Refusal(f"{billing.period.name} {fault} Restore it from a backup.")
    refuse_lost_latest(home, days)


def _open_lines(period: Period, versions: list[Version]) -> Connection:
    """With `marked_lines`: the ISO's book, or one counterparty's part of the company's own."""
    if not versions:
        return connect().execute(NO_LINES)
    versions = in_book(versions, period.book)
    connection = open_ledger(versions, "lines_by_hour")
    whose = "true" if period.counterparty is None else f"counterparty = {literal(period.counterparty)}"
    connection.execute(f"create view billable as from lines_by_hour where {whose}")
    mark_assumptions(connection, versions, "billable")
    return connection


def _draft(
    home: Home, folder: Path, period: Period, entries: list[Entry], unpublished: list[date], marks: list[StaleMark]
) -> Billing:
    folder.mkdir(exist_ok=True)
    codes = _codes(period, entries)
    held_back = [code for code, charge in codes.items() if charge.market == "monthly" and period.kind == "weekly"]
    hashes = {version: checked_hash(version, period.table) for version in _versions(entries)}
    with _open_lines(period, list(hashes)) as connection:
        write_lines(connection, period, entries, codes, held_back, folder / LINES)
        totals = connection.execute(f"""
            select
                customer_id, sum(amount_usd)::varchar, bool_or(is_estimate), bool_or(is_assumption),
                sum(assumed_usd)::varchar
            from {parquet_rows([folder / LINES])} group by 1 order by 1
        """).fetchall()
        days_with_amounts = column(connection, f"select distinct operating_day from {parquet_rows([folder / LINES])}")
        held_back_usd = scalar(
            connection,
            "select sum(amount_usd)::varchar from marked_lines where list_contains(?::varchar[], charge_code)",
            [held_back],
        )
    # A day's entries are in the order of its versions, so the last one stays.
    billed = {entry.version.day: entry.version for entry in entries if entry.item != MONTHLY_ITEM}
    # What the ISO's bill lacks is no news to a counterparty, nor on a day whose own book alone has changed.
    quiet = {e.version.day for e in entries if e.less and _has_own_book(e.less, e.version)} - {*days_with_amounts}
    left_out = _left_out(home, [billed[day] for day in billed if day not in quiet and period.counterparty is None])
    names = ("customer_id", "amount_usd", "is_estimate", "is_assumption", "assumed_usd")
    record = {
        "kind": period.kind,
        "first": str(period.first),
        "last": str(period.last),
        "issued_at": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": {str(day): version.number for day, version in billed.items()},
        "version_sha256": {str(day): hashes[version] for day, version in billed.items()},
        "held_back": held_back,
        "held_back_usd": held_back_usd,
        "releases": sorted({entry.week for entry in entries if entry.week}),
        "unpublished": [str(day) for day in unpublished],
        "stale": sorted({str(mark.day) for mark in marks}),
        "not_computed": [asdict(each) | {"days": list(map(str, each.days))} for each in left_out],
        "customers": [dict(zip(names, row, strict=True)) for row in totals],
        "lines_sha256": sha256_of(folder / LINES),
    }
    return Billing(folder, record if period.counterparty is None else record | {"counterparty": period.counterparty})
