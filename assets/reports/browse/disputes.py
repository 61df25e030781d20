"""The register of disputes, as it would stand once it had followed the latest versions."""

from datetime import date
from pathlib import Path

from assets.reports.browse.digests import USD
from assets.reports.browse.listing import Listing, add_rows, listing_of
from assets.reports.browse.shelf import Reading
from assets.reports.disputes.claim import write_claim
from assets.store.ledger.disputes.following import current_register
from assets.store.ledger.disputes.lines import REPLACED
from assets.store.ledger.disputes.records import Dispute
from assets.store.ledger.disputes.register import Register

DOLLARS = f"claimed_usd {USD}, recovered_usd {USD}, open_usd {USD}"


def register_of(reading: Reading) -> Register:
    return reading.remembered("register", lambda: current_register(reading.home, may_write=False))


def is_unrecorded(reading: Reading, dispute: Dispute) -> bool:
    """Whether a version has moved it, and no command has written that down yet."""
    last = register_of(reading).entries[-1]
    return last.folder == Path() and any(each["dispute_id"] == dispute.dispute_id for each in last.record["events"])


def all_disputes(reading: Reading, today: date) -> Listing:
    """The open ones first, by deadline."""
    columns = f"""
        dispute_id varchar, status varchar, customer_id varchar, resource_id varchar, charge_code varchar,
        first_day date, last_day date, cause varchar, {DOLLARS}, withdrawn_usd {USD}, written_off_usd {USD},
        lines integer, owner varchar, reference varchar, deadline date, detail varchar, is_late boolean, _number integer
    """
    numbered = enumerate(register_of(reading).disputes.values())
    ordered = sorted(numbered, key=lambda each: (not each[1].is_open, each[1].deadline))
    rows = [vars(each) | {"is_late": each.is_late(today), "_number": number} for number, each in ordered]
    return listing_of(reading.connection, "all_disputes", columns, rows)


def lines_of(reading: Reading, dispute: Dispute) -> Listing:
    """With the version of ours that each line of one day was held against."""
    register = register_of(reading)
    held = [
        {"statement_id": each["statement_id"], "operating_day": date.fromisoformat(day), "version": number}
        for each in register.statements
        for day, number in each["versions"].items()
        if str(dispute.first_day) <= day <= str(dispute.last_day)
    ]
    add_rows(reading.connection, "held_against", "statement_id varchar, operating_day date, version integer", held)
    query = f"""
        select * replace (if(last_day = operating_day, version, null) as version)
        from ({register.lines_of([dispute.dispute_id])}) left join held_against using (statement_id, operating_day)
        where state <> '{REPLACED}'
    """
    order = "abs(claimed_usd) desc, operating_day, hour_beginning, customer_id, resource_id, charge_code, statement_id"
    return Listing(reading.connection, query, order)


def history_of(reading: Reading, dispute: Dispute) -> Listing:
    columns = f"recorded_at timestamptz, status varchar, {DOLLARS}, statement_id varchar, event varchar, note varchar"
    events = register_of(reading).history(dispute.dispute_id)
    return listing_of(reading.connection, "dispute_history", columns, map(vars, events))


def write_workbook_of(reading: Reading, dispute: Dispute, path: Path) -> None:
    write_claim(register_of(reading), dispute, path)
