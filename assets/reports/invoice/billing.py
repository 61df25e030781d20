"""What a period's invoices bill: its days that are not yet billed and, monthly, what has changed since."""

from dataclasses import dataclass
from datetime import UTC, date, datetime
from itertools import pairwise
from pathlib import Path

from assets.common.clock import operating_day
from assets.common.files import draft_in, sha256_of
from assets.common.problems import Refusal
from assets.common.sql import Connection, insert_rows, literal, path_list
from assets.reports.invoice.cycle import Period, month_of
from assets.reports.invoice.store import LINES, Billing, commit, invoices_folder, issued
from assets.reports.wording import days_text
from assets.store.home import Home
from assets.store.ledger.versions import Version, latest_version, published_days, versions_of
from assets.store.ledger.views import connect, open_ledger
from assets.tariff.charges import charges

CURRENT, MONTHLY_ITEM, LATE, ADJUSTMENT = ITEMS = ("current", "monthly item", "late day", "adjustment")


@dataclass(frozen=True)
class Entry:
    """One version of a day, less the version before it if that has been billed."""

    item: str
    version: Version
    less: Version | None = None
    # Only these charges; None is all.
    only: tuple[str, ...] | None = None


def issue(home: Home, period: Period, is_partial: bool = False) -> tuple[Billing, bool]:
    """The period's billing, and whether this call issued it."""
    while True:
        before = issued(home)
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
        with draft_in(invoices_folder(home)) as folder:
            if billing := commit(home, _draft(folder, period, entries, unpublished), len(before) + 1):
                return billing, True


def preview(home: Home, period: Period, folder: Path) -> Billing:
    """What `issue` would give now. It writes only to `folder`."""
    before = issued(home)
    if found := billing_for(before, period):
        return found
    draft = _draft(folder, period, *_entries(home, period, before))
    return Billing(folder, draft.record | {"issued_at": None})


def billing_for(billings: list[Billing], period: Period) -> Billing | None:
    return next((billing for billing in billings if billing.period == period), None)


def never_invoiced(home: Home, period: Period) -> list[date]:
    """Published days of earlier months that no invoice's period holds."""
    covered = {day for billing in issued(home) for day in billing.period.days}
    return [
        day
        for day in published_days(home, last=period.first)
        if day < period.first.replace(day=1) and day not in covered
    ]


def _entries(home: Home, period: Period, before: list[Billing]) -> tuple[list[Entry], list[date]]:
    if period.kind == "weekly" and billing_for(before, month := month_of(period.first)):
        raise Refusal(f"These days are on {month.name}, which is issued. See it with --month {month.first:%Y-%m}.")
    billed = {day: number for billing in before for day, number in billing.versions.items()}
    if period.kind == "weekly":
        # A later month's invoice never reaches into a week that has no invoice, so none of these is billed.
        latest = {day: latest_version(home, day) for day in period.days}
        entries = [Entry(CURRENT, version) for version in latest.values() if version]
    else:
        entries = _monthly_entries(home, period, before, billed)
    unpublished = [day for day in period.days if day not in billed and all(e.version.day != day for e in entries)]
    if len(unpublished) == len(period.days) and not entries:
        raise Refusal(f"Nothing is published for {days_text(period.days)}, and there is nothing else to bill.")
    return entries, unpublished


def _monthly_entries(home: Home, period: Period, before: list[Billing], billed: dict[date, int]) -> list[Entry]:
    entries = []
    covered = {day for billing in before for day in billing.period.days}
    for day in sorted({day for day in covered if day < period.first} | set(period.days)):
        versions = versions_of(home, day)
        if day in billed:
            since = [version for version in versions if version.number >= billed[day]]
            _check_still_there(day, billed[day], since[:1])
            entries += [Entry(ADJUSTMENT, new, old) for old, new in pairwise(since)]
        elif versions:
            entries.append(Entry(LATE if day in covered else CURRENT, versions[-1]))
    for week in before:
        if week.period.kind == "weekly" and month_of(week.period.first) == period and week.record["held_back"]:
            for day, number in week.versions.items():
                own = [version for version in versions_of(home, day) if version.number == number]
                _check_still_there(day, number, own)
                entries.append(Entry(MONTHLY_ITEM, own[0], only=tuple(week.record["held_back"])))
    return entries


def _check_still_there(day: date, number: int, versions: list[Version]) -> None:
    if [version.number for version in versions] != [number]:
        raise Refusal(f"Version {number} of {day} was billed but is gone from the ledger. Restore it from a backup.")


def _draft(folder: Path, period: Period, entries: list[Entry], unpublished: list[date]) -> Billing:
    folder.mkdir(exist_ok=True)
    monthly_codes = [code for code, charge in charges().items() if charge.market == "monthly"]
    held_back = monthly_codes if period.kind == "weekly" else []
    versions = {version for entry in entries for version in (entry.version, entry.less) if version}
    with open_ledger(list(versions), "lines_by_hour") if versions else connect() as connection:
        if not versions:
            connection.execute(NO_LINES)
        _write_lines(connection, period, entries, held_back, folder / LINES)
        totals = connection.execute(f"""
            select customer_id, sum(amount_usd)::varchar, bool_or(is_estimate), bool_or(is_assumption)
            from read_parquet({path_list([folder / LINES])}) group by 1 order by 1
        """).fetchall()
    billed = sorted((entry.version.day, entry.version.number) for entry in entries if entry.item != MONTHLY_ITEM)
    names = ("customer_id", "amount_usd", "is_estimate", "is_assumption")
    record = {
        "kind": period.kind,
        "first": str(period.first),
        "last": str(period.last),
        "issued_at": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": {str(day): number for day, number in billed},
        "held_back": held_back,
        "unpublished": [str(day) for day in unpublished],
        "customers": [dict(zip(names, row, strict=True)) for row in totals],
        "lines_sha256": sha256_of(folder / LINES),
    }
    return Billing(folder, record)


NO_LINES = """
    create table lines_by_hour (
        operating_day date, version integer, customer_id varchar, resource_id varchar, charge_code varchar,
        quantity_mwh decimal(18, 6), amount_usd decimal(18, 2), is_estimate boolean
    )
"""


def _write_lines(
    connection: Connection, period: Period, entries: list[Entry], held_back: list[str], path: Path
) -> None:
    connection.execute("""
        create table terms (
            item varchar, stage varchar, operating_day date, billed_version integer, version integer, sign integer,
            only_codes varchar
        );
        create table catalogue (charge_code varchar, description varchar, is_assumption boolean)
    """)
    terms = [
        (
            e.item,
            e.version.manifest["stage"],
            e.version.day,
            e.version.number,
            version.number,
            sign,
            " ".join(e.only or ()),
        )
        for e in entries
        for version, sign in ((e.version, 1), (e.less, -1))
        if version
    ]
    insert_rows(connection, "terms", terms)
    insert_rows(connection, "catalogue", [(code, c.description, c.is_assumption) for code, c in charges().items()])
    # Descriptions and marks are stored, so that a later catalogue cannot change an issued invoice.
    connection.execute(f"""
        copy (
            select
                {literal(period.name)} as invoice, customer_id, item, stage, operating_day, resource_id, charge_code,
                sum(quantity_mwh * sign)::decimal(18, 6) as quantity_mwh,
                sum(amount_usd * sign)::decimal(18, 2) as amount_usd,
                billed_version as version,
                bool_or(is_estimate and sign = 1) as is_estimate,
                coalesce(is_assumption, false) as is_assumption,
                description
            from lines_by_hour
            inner join terms using (operating_day, version)
            left join catalogue using (charge_code)
            where not list_contains({held_back}::varchar[], charge_code)
                and (only_codes = '' or list_contains(string_split(only_codes, ' '), charge_code))
            group by customer_id, item, stage, operating_day, resource_id, charge_code, billed_version, is_assumption,
                description
            having sum(amount_usd * sign) <> 0 or (item <> '{ADJUSTMENT}' and bool_or(is_estimate))
            order by customer_id, list_position({list(ITEMS)}, item), operating_day, version, resource_id, charge_code
        ) to {literal(path)} (format parquet)
    """)
