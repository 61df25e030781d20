"""Where closed months lie: ledger/closes/000001/{close.json, postings.parquet, journal.csv, .parquet and .xlsx}."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from assets.store.home import Home
from assets.store.ledger.series import Record, Series
from assets.store.ledger.verify import Finding
from assets.store.ledger.versions import version_at

POSTINGS = "postings.parquet"
KEYS = frozenset(("month", "closed_at", "versions", "accounts", "warnings", "files"))
CLOSES = Series("closes", "close", "close.json", KEYS, "a closed month", "closed", "what was booked")


@dataclass(frozen=True)
class Close:
    folder: Path
    record: Record

    @property
    def month(self) -> date:
        return date.fromisoformat(f"{self.record['month']}-01")

    def file(self, name: str) -> Path:
        return CLOSES.checked(self.folder / name, self.record["files"][name])

    def lost_versions(self, home: Home) -> list[str]:
        """Without them an older version, or none, would pass for a correction."""
        return [
            f"booked version {number} of {day}, which is gone from the ledger."
            for day, number in self.record["versions"].items()
            if not version_at(home, date.fromisoformat(day), number).folder.is_dir()
        ]


def closed_months(home: Home) -> dict[date, Close]:
    closes = (Close(folder, record) for folder, record in CLOSES.read(home).items())
    return {close.month: close for close in closes}


def close_faults(home: Home) -> tuple[int, list[Finding]]:
    """How many months are closed, and what is wrong. Each may hold changes to any earlier day, so all are checked."""
    records, findings = CLOSES.survey(home)
    for folder, record in records.items():
        name = f"the journal of {record['month']}"
        findings += CLOSES.file_faults(folder, record["files"], name)
        lost = Close(folder, record).lost_versions(home)
        findings += [Finding(folder / CLOSES.record, f"({name}) {fault}") for fault in lost]
    return len(records), findings
