"""Holding each invoice against its hashes, and against the versions that it billed."""

from datetime import date, datetime, timedelta

from assets.common.problems import Refusal
from assets.common.sql import parquet_rows, scalar
from assets.reports.invoice.store import ISO_INVOICES, LINES, OWN_INVOICES, Billing
from assets.store.home import Home
from assets.store.ledger.series import Series
from assets.store.ledger.verify import Finding, hash_fault
from assets.store.ledger.versions import Version, version_at
from assets.store.ledger.views import connect


def invoice_faults(home: Home, first: date | None = None, last: date | None = None) -> tuple[int, list[Finding]]:
    """How many billings hold these days, and what is wrong. One that cannot be read may hold any day."""
    checked, findings = 0, []
    for series in (ISO_INVOICES, OWN_INVOICES):
        records, faults = series.survey(home)
        findings += faults
        billings: list[Billing] = []
        for folder, record in records.items():
            billings.append(billing := Billing(folder, record))
            if any((first or day) <= day <= (last or day) for day in (*billing.period.days, *billing.versions)):
                checked += 1
                findings += _faults_of(home, series, billings, first, last)
    return checked, findings


def _faults_of(
    home: Home, series: Series, billings: list[Billing], first: date | None, last: date | None
) -> list[Finding]:
    billing = billings[-1]
    name = billing.period.name
    findings = series.file_faults(billing.folder, {LINES: billing.record["lines_sha256"]}, f"the lines of {name}")
    if any(finding.path.name == LINES for finding in findings):
        return findings
    for day in billing.versions:
        if (first or day) <= day <= (last or day) and (fault := billed_fault(home, billings, day)):
            findings.append(Finding(billing.folder / series.record, f"({name}) {fault}"))
    return findings


def billed_fault(home: Home, billings: list[Billing], day: date) -> str | None:
    """Whether the ledger still has the very version of this day that the last of these billings billed."""
    billing = billings[-1]
    version = version_at(home, day, billing.versions[day])
    name = f"version {version.number} of {day}"
    if not version.table("lines_by_hour").exists():
        return f"billed {name}, which is gone from the ledger."
    path = version.table(billing.period.table)
    if sha256 := billing.record.get("version_sha256", {}).get(str(day)):
        is_same = hash_fault(path, sha256) is None
    elif billing.period.counterparty is not None:
        is_same = not path.exists()  # That version had no own book.
    else:
        is_same = _has_billed_amounts(billings, version)
    return None if is_same else f"billed another {name} than the ledger now has."


def _has_billed_amounts(billings: list[Billing], version: Version) -> bool:
    """The first release kept no hash. Its invoices of a day add up to the version, but for what was held back."""
    try:
        published_at = datetime.fromisoformat(version.manifest["published_at"])
        if published_at <= datetime.fromisoformat(billings[-1].record["issued_at"]) - timedelta(seconds=1):
            return True  # It was there to be billed, and a day has one version of a number at a time.
        own = [billing for billing in billings if version.day in billing.versions]
        billed = parquet_rows(billing.lines for billing in own)
    except Refusal:
        return True  # The damage is told under its own name.
    held_back = [code for billing in own for code in billing.record["held_back"]]
    key = "operating_day, customer_id, resource_id, charge_code"
    with connect() as connection:
        differences = f"""
            select {key} from (
                select {key}, amount_usd from {billed}
                union all
                select {key}, -amount_usd from {parquet_rows([version.table("lines_by_hour")])}
            )
            where operating_day = $day and not list_contains($held_back::varchar[], charge_code)
            group by all having sum(amount_usd) <> 0
        """
        values = {"day": version.day, "held_back": held_back}
        return not scalar(connection, f"select count(*) from ({differences})", values)
