"""The differences as rows, and as a workbook with the evidence for our side of each."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from assets.common.clock import eastern_text
from assets.reports.explain import EVIDENCE_COLUMNS, evidence_rows
from assets.reports.reconcile.compare import Reconciliation
from assets.reports.reconcile.issues import ISSUES
from assets.reports.tabular import sheet_of, write_workbook
from assets.reports.wording import SIGN_NOTE, days_text
from assets.store.ledger.versions import Version

# Each brings about twelve rows of evidence.
MOST_LINES_WITH_EVIDENCE = 2_000
OWN_COLUMNS = "item, period, party, id, issue, last_day"
DIFFERENCES = f"select * exclude ({OWN_COLUMNS}) from differences order by item"
BY_CAUSE = """
    select cause, count(*) as lines, sum(difference_usd) as difference_usd from differences
    group by cause order by sum(abs(differences.difference_usd)) desc, cause
"""
OF_DIFFERENCE = """
    inner join (
        select item, period, party, coalesce(resource_id, '') as resource_id, charge_code as compared_as
        from differences
    )
    using (period, party, resource_id, compared_as)
"""


def differences_query(result: Reconciliation) -> str:
    """A line that is for several days also has its last."""
    with_last_day = f"select * exclude ({OWN_COLUMNS}), last_day from differences order by item"
    return with_last_day if result.has_periods else DIFFERENCES


def write_dispute(result: Reconciliation, statement: Path, path: Path) -> None:
    """`item` ties each row of every sheet to its difference."""
    connection = result.connection
    ours = connection.execute(f"""
        select hour_beginning, billed_resource, charge_code, customer_id, item from our_lines {OF_DIFFERENCE}
        order by item, hour_beginning, charge_code, customer_id
    """).fetchall()
    sheets = {
        "Summary": _summary(result, statement, len(ours)),
        "Issues": sheet_of(connection, ISSUES),
        "Differences": sheet_of(
            connection, f"select item, * exclude ({OWN_COLUMNS}), last_day, issue from differences order by 1"
        ),
        "Statement rows": sheet_of(
            connection,
            f"""
            select
                item, place as file, line, operating_day, hour_beginning, customer_id, resource_id, billing_code,
                amount_usd as stated_usd, sign, quantity_mwh, price_usd_per_mwh
            from statement_rows {OF_DIFFERENCE} order by item, place, line
            """,
        ),
        "Our lines": sheet_of(
            connection,
            f"""
            select
                item, billed_day as operating_day, hour_beginning, customer_id, billed_resource as resource_id,
                charge_code, quantity_mwh, amount_usd, energy_usd, losses_usd, congestion_usd, rulebook, version,
                is_estimate
            from our_lines {OF_DIFFERENCE} order by item, hour_beginning, charge_code, customer_id, billed_resource
            """,
        ),
        "Evidence": evidence_sheet(result.versions, ours[:MOST_LINES_WITH_EVIDENCE]),
    }
    write_workbook(path, sheets)


def evidence_sheet(versions: list[Version], lines: list[tuple[Any, ...]]) -> list[Sequence[Any]]:
    """Each line is its hour, resource, charge, customer and item."""
    items = {(eastern_text(hour), *names): item for hour, *names, item in lines}
    rows = [
        [items[key], *(row[name] for name in EVIDENCE_COLUMNS)]
        for row in evidence_rows(versions, [line[:3] for line in lines])
        if (key := (row["hour_beginning"], row["resource_id"], row["charge_code"], row["customer_id"])) in items
    ]
    return [("item", *EVIDENCE_COLUMNS), *sorted(rows, key=lambda row: row[0])]


def _summary(result: Reconciliation, statement: Path, our_lines: int) -> list[Sequence[Any]]:
    totals = result.totals
    notes = [f"{SIGN_NOTE} A difference is the ISO's amount less ours. Causes are likely, not proven."]
    if since := result.terms.since:
        notes.append(f"The statement has only changes since {since.text}. Our lines are as they stand after those.")
    if as_of := result.terms.as_of:
        notes.append(f"Our lines are as of {as_of.text}.")
    if our_lines > MOST_LINES_WITH_EVIDENCE:
        notes.append(
            f"Evidence covers the {MOST_LINES_WITH_EVIDENCE:,} lines of the largest differences, of {our_lines:,}. "
            "Take fewer days or a wider tolerance for the others."
        )
    by_cause = result.connection.execute(BY_CAUSE).fetchall()
    return [
        ("what", "lines", "usd", "note"),
        ("Statement", None, None, statement.name),
        ("Days", None, None, days_text(version.day for version in result.versions)),
        ("The ISO's total", None, totals["iso_usd"], None),
        ("Our total", None, totals["our_usd"], None),
        (
            "Compared",
            totals["lines"],
            None,
            f"By {'hour' if result.is_hourly else 'period' if result.has_periods else 'day'}",
        ),
        ("Within the tolerance", totals["tolerated"], totals["tolerated_usd"], f"{result.tolerance_usd} USD a line"),
        ("Differences", totals["differing"], totals["difference_usd"], None),
        *((f"Cause: {cause}", count, usd, None) for cause, count, usd in by_cause),
        *(("Note", None, None, note) for note in notes),
        *(("Warning", None, None, warning) for warning in result.warnings),
    ]
