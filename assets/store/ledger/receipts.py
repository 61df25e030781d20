"""A receipt for each record of the ledger, kept apart from it, so that one that is deleted whole is still missed.

ledger/receipts/2024-04-29.v0001    the SHA-256 of that version's manifest
ledger/receipts/invoice.000001      the SHA-256 of that billing's record, and likewise for each `Series`
ledger/receipts/disputes.000001     the SHA-256 of that entry of the disputes

A receipt is written after what it vouches for. So one may be absent, but none is ever there too early.
"""

import re
from datetime import date
from pathlib import Path

from assets.common.files import sha256_of, storing
from assets.store.home import Home


def receipts_folder(home: Home) -> Path:
    return home.ledger / "receipts"


def version_receipt(home: Home, day: date, number: int) -> Path:
    return receipts_folder(home) / f"{day}.v{number:04d}"


def entry_receipt(home: Home, number: int) -> Path:
    return receipts_folder(home) / f"disputes.{number:06d}"


def write_receipt(receipt: Path, record: Path) -> None:
    if not receipt.exists():
        with storing(receipt) as draft:
            draft.write_text(sha256_of(record), encoding="ascii")


def contradicts(receipt: Path, record: Path) -> bool:
    return receipt.is_file() and receipt.read_bytes().strip() != sha256_of(record).encode()


def receipted_versions(home: Home) -> list[tuple[date, int]]:
    found = _matches(home, r"(\d{4}-\d\d-\d\d)\.v(\d+)")
    return sorted((date.fromisoformat(match[1]), int(match[2])) for match in found)


def receipted_entries(home: Home) -> list[int]:
    return sorted(int(path.suffix[1:]) for path in receipts_folder(home).glob("disputes." + "[0-9]" * 6))


def _matches(home: Home, pattern: str) -> list[re.Match[str]]:
    return [match for path in receipts_folder(home).glob("*") if (match := re.fullmatch(pattern, path.name))]
