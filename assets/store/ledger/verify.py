"""Holding the ledger and the archive against their hashes, and each manifest against its lines."""

import errno
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import partial
from pathlib import Path
from typing import Any

import duckdb

from assets.common.files import sha256_of
from assets.common.problems import Refusal
from assets.store.archive import archived_path, is_intact
from assets.store.home import Home
from assets.store.ledger.receipts import contradicts, version_receipt
from assets.store.ledger.versions import (
    FORMAT,
    MANIFEST,
    RULE_COLUMNS,
    Version,
    archived_inputs,
    check_format,
    days_folder,
    lost_versions,
    versions_of,
)
from assets.store.ledger.views import connect, rows_of

MANIFEST_FIELDS = {
    "format": int,
    "operating_day": str,
    "version": int,
    "stage": str,
    "rulebook": str,
    "lines": int,
    "amount_usd": str,
    "is_estimate": bool,
    "published_at": str,
    "options": dict,
    "parameters": dict,
    "inputs": list,
    "files": dict,
}
MOST_FILES_NAMED = 5
NEEDED_FILES = ("lines_by_hour.parquet", "rule_lines.parquet")
OWN_LINES = "own_lines_by_hour.parquet"


@dataclass(frozen=True)
class Finding:
    path: Path
    message: str


@dataclass(frozen=True)
class Verification:
    versions: int
    archived_files: int
    findings: list[Finding]
    invoices: int = 0
    dispute_entries: int = 0
    closed_months: int = 0


def verify(home: Home, first: date | None = None, last: date | None = None) -> Verification:
    """With no days given, archived files that no version uses are hashed too."""
    check_format(home)
    if not days_folder(home).is_dir() and not (home.ledger / "format.json").exists():
        raise Refusal(f"{home.root} has no ledger. Check --home.")
    versions, findings = _list_versions(home, first, last)
    told = {finding.path for finding in findings}
    findings += [
        Finding(version.folder, "is missing, though it was published.")
        for version in lost_versions(home)
        if (first or version.day) <= version.day <= (last or version.day) and version.folder not in told
    ]
    readable, intact = [], []
    for version in versions:
        if fault := _manifest_fault(version):
            findings.append(Finding(version.folder / MANIFEST, fault))
            continue
        readable.append(version)
        faults = file_faults(version)
        findings += faults
        if all(fault.path != version.table("lines_by_hour") for fault in faults):
            intact.append(version)
    findings += _total_faults(intact)
    told = {finding.path for finding in findings}
    findings += [
        Finding(manifest, "is not the one that was published: it does not match its receipt.")
        for version in readable
        if (manifest := version.folder / MANIFEST) not in told
        and contradicts(version_receipt(home, version.day, version.number), manifest)
    ]
    archived_files, faults = _check_archive(home, readable, is_whole=first is None and last is None)
    return Verification(len(versions), archived_files, sorted(findings + faults, key=lambda each: each.path))


def entries_of(folder: Path) -> list[Path]:
    """Drafts, and what an operating system leaves, start with a dot."""
    return sorted(path for path in folder.iterdir() if not path.name.startswith(".")) if folder.is_dir() else []


def _day_of(folder: Path) -> date | None:
    try:
        day = date.fromisoformat(folder.name)
    except ValueError:
        return None
    return day if folder.is_dir() and folder.name == day.isoformat() else None


def _list_versions(home: Home, first: date | None, last: date | None) -> tuple[list[Version], list[Finding]]:
    versions, findings = [], []
    for folder in entries_of(days_folder(home)):
        day = _day_of(folder)
        if day is None:
            findings.append(Finding(folder, "is not a day's folder. Move it out of the ledger."))
        elif (first or day) <= day <= (last or day):
            own = versions_of(home, day)
            versions += own
            strays = set(entries_of(folder)) - {version.folder for version in own}
            findings += [Finding(path, "is not a version. Move it out of the ledger.") for path in strays]
            numbers = {version.number for version in own}
            findings += [
                Finding(folder / f"v{number:04d}", "is missing, though a later version is there.")
                for number in range(1, max(numbers, default=0))
                if number not in numbers and (number == 1 or number - 1 in numbers or number + 1 in numbers)
            ]
    return versions, findings


def _manifest_fault(version: Version) -> str | None:
    try:
        manifest = version.manifest
    except Refusal:
        return "is damaged." if (version.folder / MANIFEST).exists() else "is missing."
    if not isinstance(manifest, dict):
        return "is damaged."
    if isinstance(found := manifest.get("format"), int) and found > FORMAT:
        raise Refusal(f"{version.folder} has format {found}, newer than this release's {FORMAT}. Upgrade nysettle.")
    for name, kind in MANIFEST_FIELDS.items():
        if not isinstance(manifest.get(name), kind):
            return f"is damaged: it has no sound `{name}`."
    if not all(map(_is_input, manifest["inputs"])) or not all(map(_is_input, archived_inputs(manifest))):
        return "is damaged: it has no sound `inputs`."
    if (manifest["operating_day"], manifest["version"]) != (version.day.isoformat(), version.number):
        return f"is that of {manifest['operating_day']} version {manifest['version']}, so it is in the wrong folder."
    return None


def _is_input(item: Any) -> bool:
    return isinstance(item, dict) and "path" in item and bool(re.fullmatch("[0-9a-f]{64}", str(item.get("sha256"))))


def hash_fault(path: Path, sha256: str | None) -> str | None:
    return _file_fault(lambda: sha256_of(path) == sha256)


def checked_hash(version: Version, table: str) -> str | None:
    """For what is frozen on the strength of a version. None where it has no own book, as many have not."""
    path = version.table(table)
    sha256 = sha256_of(path) if path.exists() else None
    is_needed = path.name in NEEDED_FILES
    if (is_needed and sha256 is None) or sha256 != version.manifest.get("files", {}).get(path.name, sha256):
        raise Refusal(f"{path} is missing or does not match its hash, so it is not used. Restore it from a backup.")
    return sha256


def _file_fault(is_right: Callable[[], bool]) -> str | None:
    try:
        return None if is_right() else "does not match its hash."
    except FileNotFoundError:
        return "is missing."
    except OSError as error:
        return f"cannot be read: {error.strerror}."


def file_faults(version: Version) -> list[Finding]:
    listed = version.manifest["files"]
    needed = ("lines_by_hour.parquet", RULE_COLUMNS) if RULE_COLUMNS in listed else NEEDED_FILES
    own = ("own_rule_lines.parquet", "added_codes.parquet") if OWN_LINES in listed else ()
    hashes = dict.fromkeys((*needed, *own)) | listed
    findings = [
        Finding(version.folder / name, fault)
        for name, sha256 in hashes.items()
        if (fault := hash_fault(version.folder / name, sha256))
    ]
    extras = [path for path in entries_of(version.folder) if path.name not in (*hashes, MANIFEST)]
    return findings + [Finding(path, "is not in the manifest. Move it out of the ledger.") for path in extras]


def _total_faults(versions: list[Version]) -> list[Finding]:
    if not versions:
        return []
    with connect() as connection:
        rows = connection.execute(f"""
            select operating_day, version, count(*), sum(amount_usd), bool_or(is_estimate)
            from ({rows_of(versions, "lines_by_hour")}) group by all
        """).fetchall()
    totals = {(day, number): tuple(figures) for day, number, *figures in rows}
    findings = []
    for version in versions:
        found = totals.get((version.day, version.number), (0, Decimal(0), False))
        stated = [version.manifest[name] for name in ("lines", "amount_usd", "is_estimate")]
        if found != (stated[0], _decimal(stated[1]), stated[2]):
            message = f"states {_totals_text(*stated)}, but the version holds {_totals_text(*found)}."
            findings.append(Finding(version.folder / MANIFEST, message))
    return findings


def _decimal(text: str) -> Decimal | None:
    try:
        return Decimal(text)
    except InvalidOperation:
        return None


def _totals_text(lines: object, amount_usd: object, is_estimate: object) -> str:
    return f"{lines} lines of {amount_usd} USD" + (" with estimates" if is_estimate else "")


def _check_archive(home: Home, versions: list[Version], is_whole: bool) -> tuple[int, list[Finding]]:
    """A file that no version uses is no fault: refused and unchanged days archive their inputs too."""
    users: dict[str, dict[Version, str]] = {}
    for version in versions:
        for item in archived_inputs(version.manifest):
            users.setdefault(item["sha256"], {})[version] = item["path"]
    paths, findings = {archived_path(home, sha256) for sha256 in users}, []
    for folder in entries_of(home.archive) if is_whole else []:
        for path in entries_of(folder) if folder.is_dir() else [folder]:
            is_hash = re.fullmatch(r"[0-9a-f]{64}(\.zst)?", path.name)
            if is_hash and path.parent == archived_path(home, path.stem).parent:
                paths.add(path)
            else:
                findings.append(Finding(path, "is not named by a hash. Move it out of the archive."))
    for path in paths:
        if fault := _file_fault(partial(is_intact, path)):
            findings.append(Finding(path, f"{fault} {_use(users.get(path.stem, {}))}"))
    return len(paths), findings


def _use(users: dict[Version, str]) -> str:
    if not users:
        return "No version rests on it."
    version, name = next(iter(users.items()))
    others = f" and {len(users) - 1} more" if len(users) > 1 else ""
    return f"It is {name}, an input of {version.day} version {version.number}{others}."


def _damaged_files(version: Version) -> list[Path]:
    return [version.folder / MANIFEST] if _manifest_fault(version) else [each.path for each in file_faults(version)]


@contextmanager
def naming_damaged_files(home_in_use: Callable[[], Home | None]) -> Iterator[None]:
    """DuckDB fails on a damaged file in many ways, often without its name. The hashes tell whether that is why."""
    try:
        yield
    except (duckdb.Error, UnicodeDecodeError) as error:
        home = home_in_use()
        versions = _list_versions(home, None, None)[0] if home else []
        damaged = [path for version in versions for path in _damaged_files(version)]
        if not damaged:
            raise
        names = ", ".join(map(os.fspath, damaged[:MOST_FILES_NAMED]))
        raise Refusal(
            f"The ledger is damaged: {names}. Restore from a backup; `nysettle verify` lists every fault."
        ) from error


@contextmanager
def refusing_faults(home_in_use: Callable[[], Home | None]) -> Iterator[None]:
    """A damaged ledger, or a file that cannot be read or written, is a Refusal like any bad input."""
    try:
        with naming_damaged_files(home_in_use):
            yield
    except (OSError, duckdb.OperationalError) as error:
        if isinstance(error, OSError) and error.errno == errno.EPIPE:
            raise  # The reader of a pipe has had enough, which is no fault.
        raise Refusal(str(error)) from error
