"""The register's views in settlements.duckdb. They find new entries by themselves, and DuckDB 1.0 runs them."""

import glob
from dataclasses import fields
from datetime import date

from assets.common.sql import literal
from assets.store.home import Home
from assets.store.ledger.disputes.records import Dispute
from assets.store.ledger.disputes.register import RECORD, register_folder

ENTRIES = f"{'[0-9]' * 6}/{RECORD}"
DISPUTE = {
    each.name: "decimal(18, 2)" if each.name.endswith("_usd") else {date: "date", int: "integer"}.get(kind, "varchar")
    for each in fields(Dispute)
    for kind in [each.type if isinstance(each.type, type) else str]
}
EVENT = DISPUTE | {"event": "varchar", "note": "varchar"}
STATEMENT = {
    "statement_id": "varchar",
    "file": "varchar",
    "sha256": "varchar",
    "first_day": "date",
    "last_day": "date",
    "customers": "varchar[]",
    "since": "varchar",
    "lines": "integer",
    "iso_usd": "decimal(18, 2)",
    "our_usd": "decimal(18, 2)",
    "differing": "integer",
    "difference_usd": "decimal(18, 2)",
    "tolerance_usd": "decimal(21, 9)",
    "versions": "map(varchar, integer)",
}
DESCRIPTIONS = {
    "statements": (
        "One row for each statement of the ISO's that was saved.",
        {
            "sha256": "Its name in the archive.",
            "customers": "Those that it was compared for. Empty for all.",
            "since": "For a true-up that lists only changes: since when.",
            "difference_usd": "The ISO's amount less ours, over the lines that differ.",
            "versions": "The version of each day that it was held against.",
        },
    ),
    "disputes": (
        "One row for each dispute, as it stands.",
        {
            "claimed_usd": "Ours less the ISO's, so positive is owed to the customer. The sum of the other amounts.",
            "recovered_usd": "What later statements have put right.",
            "withdrawn_usd": "What later versions of ours have conceded.",
            "lines": "How many of its lines still differ.",
        },
    ),
    "dispute_history": ("One row for each step of each dispute, with the dispute as it stood after it.", {}),
}


def register_views(home: Home) -> dict[str, str]:
    """With no entry there is no file to read, so the views must be made again after the first."""
    columns = {
        "number": "integer",
        "recorded_at": "timestamptz",
        "statement": _struct(STATEMENT),
        "events": f"{_struct(EVENT)}[]",
    }
    files = literal(f"{glob.escape(str(register_folder(home)))}/{ENTRIES}")
    entries = (
        f"read_json({files}, columns = {columns}, hive_partitioning = false, maximum_object_size = 268435456)"
        if has_entries(home)
        else f"(select {', '.join(f'null::{kind} as {name}' for name, kind in columns.items())} limit 0)"
    )
    return {
        "statements": f"""
            select {_fields("statement", STATEMENT)}, recorded_at as saved_at
            from {entries} where statement is not null
        """,
        "dispute_history": f"""
            select number as entry, recorded_at, statement.statement_id as statement_id, {_fields("step", EVENT)}
            from (select *, unnest(events) as step from {entries})
        """,
        "disputes": f"""
            select {", ".join(f'"{name}"' for name in DISPUTE)} from dispute_history
            qualify entry = max(entry) over (partition by dispute_id)
        """,
    }


def has_entries(home: Home) -> bool:
    return any(register_folder(home).glob(ENTRIES))


def _struct(columns: dict[str, str]) -> str:
    return "struct(" + ", ".join(f'"{name}" {kind}' for name, kind in columns.items()) + ")"


def _fields(struct: str, columns: dict[str, str]) -> str:
    return ", ".join(f'{struct}."{name}" as "{name}"' for name in columns)
