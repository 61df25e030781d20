"""A dispute's workbook, fit to be sent to the ISO: its claim in words, its lines, and the evidence for our amounts.

The owner, the notes and the history are the company's own, so they are not in it.
"""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from assets.common.problems import Refusal
from assets.common.sql import Connection, column, literal, scalar
from assets.reports.assumptions import ASSUMED_NOTE
from assets.reports.explain import EVIDENCE_COLUMNS
from assets.reports.reconcile.dispute import MOST_LINES_WITH_EVIDENCE, evidence_sheet
from assets.reports.tabular import sheet_of, write_workbook
from assets.reports.wording import SIGN_NOTE, counted, span_text
from assets.store.ledger.disputes import lines
from assets.store.ledger.disputes.records import Dispute
from assets.store.ledger.disputes.register import Register
from assets.store.ledger.versions import Version, version_at
from assets.store.ledger.views import connect, open_ledger

OUR_COLUMNS = """
    item, operating_day, hour_beginning, customer_id, resource_id, charge_code, quantity_mwh, amount_usd, rulebook,
    version, is_estimate
"""


def write_claim(register: Register, dispute: Dispute, path: Path) -> None:
    """Of the lines that still differ; for a dispute that is over, of those that it was opened with."""
    with connect() as connection:
        connection.execute(f"""
            create table claimed as
            select *, row_number() over (
                order by abs(claimed_usd) desc, operating_day, hour_beginning, resource_id, charge_code
            ) as id
            from ({register.lines_of([dispute.dispute_id], as_opened=not dispute.lines)})
            where state = '{lines.DIFFERS}'
        """)
        if dispute.lines not in (0, scalar(connection, "select count(*) from claimed")):
            raise Refusal(f"A later version moves {dispute.dispute_id}, which a read-only home cannot record.")
        names = set(column(connection, "select statement_id from claimed"))
        statements = [each for each in register.statements if each["statement_id"] in names]
        ours, evidence = _our_side(register, connection, dispute, statements)
        shares = connection.execute(
            "select customer_id, sum(claimed_usd) from claimed group by 1 order by 1"
        ).fetchall()
        sheets = {
            "Claim": _claim(dispute, shares, statements, len(ours) - 1, evidence),
            "Lines": sheet_of(
                connection, "select id as item, * exclude (id, dispute_id, state) from claimed order by 1"
            ),
            "Our lines": ours,
            "Evidence": evidence,
        }
    write_workbook(path, sheets)


def _our_side(
    register: Register, connection: Connection, dispute: Dispute, statements: list[dict[str, Any]]
) -> tuple[list[Sequence[Any]], list[Sequence[Any]]]:
    """Each line's are from the versions that its statement was held against, whatever has been published since."""
    ours: list[Sequence[Any]] = []
    evidence: list[Sequence[Any]] = [("item", *EVIDENCE_COLUMNS)]
    room = MOST_LINES_WITH_EVIDENCE
    for statement in statements:
        versions = _versions(register, dispute, statement)
        open_ledger(versions).close()  # It refuses a version that has lost a file.
        own = f"from claimed where statement_id = {literal(statement['statement_id'])}"
        connection.execute(f"create or replace table own as {own}")
        lines.gather_our_lines(connection, "own", versions)
        parts = "(select *, id as item from our_parts) order by item, hour_beginning, resource_id, charge_code"
        ours += sheet_of(connection, f"select {OUR_COLUMNS} from {parts}")[bool(ours) :]
        keys = f"select hour_beginning, resource_id, charge_code, customer_id, item from {parts} limit {room}"
        shown = connection.execute(keys).fetchall()
        evidence += evidence_sheet(versions, shown)[1:]
        room -= len(shown)
    return ours, evidence


def _versions(register: Register, dispute: Dispute, statement: dict[str, Any]) -> list[Version]:
    days = {date.fromisoformat(day): number for day, number in statement["versions"].items()}
    return [
        version_at(register.home, *each) for each in days.items() if dispute.first_day <= each[0] <= dispute.last_day
    ]


def _claim(
    dispute: Dispute,
    shares: list[tuple[Any, ...]],
    statements: list[dict[str, Any]],
    our_lines: int,
    evidence: list[Sequence[Any]],
) -> list[Sequence[Any]]:
    usd, whom = dispute.outstanding_usd, dispute.customer_id or "the customers below"
    if not dispute.lines:
        claim = f"Nothing more is claimed: this dispute is {dispute.status}. The sheets show it as it was opened."
    elif usd >= 0:
        claim = f"We ask the ISO to correct {counted(dispute.lines, 'line')}, and to credit {whom} with {usd:,} USD."
    else:
        claim = f"We ask the ISO to correct {counted(dispute.lines, 'line')}, which favour {whom} by {-usd:,} USD."
    marked = {
        name for name in ("is_assumption", "is_estimate") if any(r[evidence[0].index(name)] for r in evidence[1:])
    }
    notes = [
        f"{SIGN_NOTE} A claim is our amount less the ISO's. `item` ties the sheets together.",
        *[f"{ASSUMED_NOTE} Some of ours do, and are marked in the evidence."] * ("is_assumption" in marked),
        *["Some of our lines are estimates, made without the meter. They are marked."] * ("is_estimate" in marked),
        *[f"The evidence is for the largest {MOST_LINES_WITH_EVIDENCE:,} of our {our_lines:,} lines."]
        * (our_lines > MOST_LINES_WITH_EVIDENCE),
    ]
    return [
        ("what", "usd", "words"),
        ("Claim", usd, claim),
        ("Grounds", None, dispute.detail),
        ("Dispute", None, dispute.dispute_id),
        ("Reference", None, dispute.reference),
        *(("Customer", share_usd, customer or "Several together") for customer, share_usd in shares),
        ("Days", None, span_text(dispute.first_day, dispute.last_day)),
        *(
            ("Statement", None, f"{each['statement_id']}: {each['file']}, SHA-256 {each['sha256']}")
            for each in statements
        ),
        ("Claimed in all", dispute.claimed_usd, None),
        ("Recovered", dispute.recovered_usd, None),
        ("Withdrawn", dispute.withdrawn_usd, None),
        *(("Note", None, note) for note in notes),
    ]
