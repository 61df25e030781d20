"""Records that are numbered in the order in which they were made, and never change: ledger/NAME/000001/.

Each is written aside and renamed into place. Taking the next number is the one atomic step, so each record is worked
out from all those before it.
"""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from assets.common.files import commit_folder, draft_in, read_cached_dict, sweep_drafts
from assets.common.problems import Refusal
from assets.store.home import Home
from assets.store.ledger.receipts import contradicts, receipts_folder, write_receipt
from assets.store.ledger.verify import Finding, entries_of, hash_fault
from assets.store.ledger.versions import check_format

Record = dict[str, Any]


@dataclass(frozen=True)
class Series:
    name: str
    # How its receipts' names start.
    receipt: str
    # The file that describes a record, and what that must hold.
    record: str
    keys: frozenset[str]
    # For messages: "an invoice" that was "issued" tells "what was billed".
    noun: str
    verb: str
    tells: str

    def folder(self, home: Home) -> Path:
        return home.ledger / self.name

    def folders(self, home: Home) -> list[Path]:
        """Oldest first, with those that were made and are lost."""
        names = [path.name for path in self.folder(home).glob("*")]
        names += [path.suffix[1:] for path in receipts_folder(home).glob(f"{self.receipt}.*")]
        count = max((int(name) for name in names if re.fullmatch(r"\d{6}", name)), default=0)
        return [self.folder(home) / f"{number:06d}" for number in range(1, count + 1)]

    def read(self, home: Home) -> dict[Path, Record]:
        """Each folder's record, oldest first."""
        check_format(home)
        records = {}
        for folder in self.folders(home):
            if (record := self._sound_record(home, folder)) is None:
                raise Refusal(
                    f"{folder / self.record} is missing or damaged, so {self.tells} is unknown. "
                    "Restore it from a backup."
                )
            records[folder] = record
        return records

    @contextmanager
    def draft(self, home: Home) -> Iterator[Path]:
        sweep_drafts(self.folder(home))
        with draft_in(self.folder(home)) as draft:
            draft.mkdir()
            yield draft

    def commit(self, home: Home, draft: Path, record: Record, number: int) -> Path | None:
        """None where another process took that number first."""
        (draft / self.record).write_text(json.dumps(record, indent=1), encoding="utf-8")
        folders = [self.folder(home) / f"{each:06d}" for each in range(1, number + 1)]
        if not commit_folder(draft, folders[-1]):
            return None
        for folder in folders:  # A writer may have been killed before it wrote its own.
            write_receipt(self._receipt(home, folder), folder / self.record)
        return folders[-1]

    def survey(self, home: Home) -> tuple[dict[Path, Record], list[Finding]]:
        """The records that can be read, and what is lost, changed or out of place."""
        folders, records = self.folders(home), {}
        strays = [path for path in entries_of(self.folder(home)) if path not in folders]
        findings = [Finding(path, f"is not {self.noun}. Move it out of the ledger.") for path in strays]
        for folder in folders:
            if (record := self._sound_record(home, folder)) is not None:
                records[folder] = record
            elif (folder / self.record).exists():
                findings.append(Finding(folder / self.record, f"is not as it was {self.verb}."))
            else:
                path = folder / self.record if folder.exists() else folder
                findings.append(Finding(path, f"is missing, though it was {self.verb}."))
        return records, findings

    def file_faults(self, folder: Path, hashes: Mapping[str, str], holds: str) -> list[Finding]:
        extra = f"is no part of the {self.noun.partition(' ')[2]}. Move it out of the ledger."
        return [Finding(path, extra) for path in entries_of(folder) if path.name not in (self.record, *hashes)] + [
            Finding(folder / name, f"{fault} It holds {holds}.")
            for name, sha256 in hashes.items()
            if (fault := hash_fault(folder / name, sha256))
        ]

    def checked(self, path: Path, sha256: str) -> Path:
        if hash_fault(path, sha256):
            raise Refusal(f"{path} is not as it was {self.verb}. Restore it from a backup.")
        return path

    def _receipt(self, home: Home, folder: Path) -> Path:
        return receipts_folder(home) / f"{self.receipt}.{folder.name}"

    def _sound_record(self, home: Home, folder: Path) -> Record | None:
        record = read_cached_dict(folder / self.record)
        is_sound = record.keys() >= self.keys and not contradicts(self._receipt(home, folder), folder / self.record)
        return record if is_sound else None
