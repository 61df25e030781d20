"""Holding the register against its hashes, and each statement against the archive and the versions that it names."""

from datetime import date
from typing import Any

from assets.common.problems import Refusal
from assets.store.archive import archived_path, is_intact
from assets.store.home import Home
from assets.store.ledger.disputes.register import LINES, RECORD, Entry, entry_folders, read_entry, register_folder
from assets.store.ledger.verify import Finding, entries_of, hash_fault
from assets.store.ledger.versions import version_at


def register_faults(home: Home) -> tuple[int, list[Finding]]:
    """How many entries there are, and what is wrong. Each rests on all before it, so all are always checked."""
    folders = entry_folders(home)
    strays = set(entries_of(register_folder(home))) - set(folders)
    findings = [Finding(path, "is no entry of the disputes. Move it out of the ledger.") for path in sorted(strays)]
    for folder in folders:
        try:
            findings += _faults_of(home, read_entry(home, folder))
        except Refusal:
            fault = (
                "is not as it was recorded." if (folder / RECORD).exists() else "is missing, though it was recorded."
            )
            findings.append(Finding(folder / RECORD if folder.exists() else folder, fault))
    return len(folders), findings


def _faults_of(home: Home, entry: Entry) -> list[Finding]:
    sha256 = entry.record["lines_sha256"]
    extras = [path for path in entries_of(entry.folder) if path.name not in (RECORD, LINES if sha256 else "")]
    findings = [Finding(path, "is no part of the entry. Move it out of the ledger.") for path in extras]
    if sha256 and (fault := hash_fault(entry.folder / LINES, sha256)):
        findings.append(Finding(entry.folder / LINES, f"{fault} It holds the lines of disputes."))
    return findings + (_statement_faults(home, entry, statement) if (statement := entry.record["statement"]) else [])


def _statement_faults(home: Home, entry: Entry, statement: dict[str, Any]) -> list[Finding]:
    name, findings = statement["statement_id"], []
    for file in statement["files"]:
        path = archived_path(home, file["sha256"])
        if not path.exists() or not is_intact(path):
            fault = "does not match its hash" if path.exists() else "is missing"
            findings.append(Finding(path, f"{fault}. It is {file['name']}, saved with {name}."))
    return findings + [
        Finding(entry.folder / RECORD, f"({name}) was held against version {number} of {day}, which is gone.")
        for day, number in statement["versions"].items()
        if not version_at(home, date.fromisoformat(day), number).folder.is_dir()
    ]
