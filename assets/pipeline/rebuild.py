"""Settling a version again from the archive alone, to prove that its lines follow from its inputs."""

import shutil
import tempfile
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from assets.common.code_version import code_version
from assets.common.extensions import read_extension, using
from assets.common.problems import Problem, Refusal
from assets.common.sql import records
from assets.ingest.request import Request
from assets.pipeline.archived_code import Kept, intact_copy, restore_extensions
from assets.pipeline.batch_files import HOURLY_COLUMNS
from assets.pipeline.trials import trial
from assets.store.archive import archived_path, open_archived, restore
from assets.store.home import Home
from assets.store.ledger.verify import file_faults
from assets.store.ledger.versions import BOTH, Version, in_book, inbox_files, latest_version
from assets.store.ledger.views import connect, rows_of


@dataclass(frozen=True)
class Rebuilt:
    files: int
    # Why the day did not settle this time. Empty where it did.
    errors: list[Problem]
    # The hourly lines of either book that differ in any column, with `published_usd` and `rebuilt_usd`.
    differences: list[dict[str, Any]]
    version: Version
    # Of the code that rebuilt it, with its extensions.
    code_version: str = ""

    @property
    def is_equal(self) -> bool:
        return not self.errors and not self.differences


def rebuild(
    home: Home,
    version: Version,
    inbox: Path | None = None,
    extensions: Sequence[Path] = (),
    run_archived_code: bool = False,
    code_output: Path | None = None,
) -> Rebuilt:
    """`inbox` and `code_output` keep the restored files. The home is only read.

    Of `extensions`, only those serve that are the very ones which the version had.
    """
    for fault in file_faults(version):
        if fault.path in map(version.table, ("lines_by_hour", "own_lines_by_hour")):
            raise Refusal(f"{fault.path} {fault.message} Restore it from a backup.")
    options = version.manifest["options"]
    with tempfile.TemporaryDirectory(prefix="nysettle-rebuild-") as folder:
        inbox = inbox or Path(folder) / "inbox"
        if code_output:
            restore_extensions(home, version, code_output, version.manifest.get("extensions", []))
        at_hand, archived = _extensions_of(version, extensions, run_archived_code, code_output)
        with using(at_hand + restore_extensions(home, version, Path(folder) / "extensions", archived)):
            files = restore_inputs(home, version, inbox)
            request = Request(inbox, [version.day], options["rulebook"], options["parameters"], options["estimate"])
            # An empty home, so that today's computed inputs cannot join those that the version had.
            with trial(Home(Path(folder) / "home"), request) as result:
                again = latest_version(result.home, version.day)
                errors = [] if again else [each for each in result.outcomes[0].problems if each.severity == "error"]
                return Rebuilt(files, errors, _differences(version, again) if again else [], version, code_version())


def _extensions_of(
    version: Version, offered: Sequence[Path], may_run: bool, code_output: Path | None
) -> tuple[list[Path], list[Kept]]:
    """Those that the user has at hand, and those that must come from the archive."""
    had = version.manifest.get("extensions", [])
    at_hand = {read_extension(folder).digest: folder for folder in offered} if had else {}
    archived = [each for each in had if each["digest"] not in at_hand]
    if archived and not may_run:
        names = " and ".join(each["name"] for each in archived)
        to_read = f"It is now in {code_output}, to read" if code_output else "--code-output DIR writes it out, to read"
        raise Refusal(
            f"{version.day} version {version.number} was settled with the extension {names}"
            + ", and what was named is not the same" * bool(offered)
            + f". The archive has it, but it is code, and would run with your rights. {to_read}. "
            "Add --run-archived-code if you trust it, or name an unchanged copy with --extensions."
        )
    return [at_hand[each["digest"]] for each in had if each not in archived], archived


def restore_inputs(home: Home, version: Version, inbox: Path) -> int:
    """Each file under the path that it had. A zip comes back with only the members that the day used."""
    if inbox.exists() and any(inbox.iterdir()):
        raise Refusal(f"{inbox} is not empty. Name a new folder, so that no other file is mixed in or replaced.")
    hashes = {item["path"]: item["sha256"] for item in inbox_files(version.manifest)}
    for name, sha256 in hashes.items():
        intact_copy(home, name, sha256)
    inbox.mkdir(parents=True, exist_ok=True)
    for name, sha256 in hashes.items():
        outer, member = _split_at_zip(name)
        target = inbox / outer
        if not target.resolve().is_relative_to(inbox.resolve()):
            raise Refusal(f"The manifest in {version.folder} names {name}, which is outside any inbox.")
        target.parent.mkdir(parents=True, exist_ok=True)
        if member is None:
            restore(archived_path(home, sha256), target)
            continue
        with (
            zipfile.ZipFile(target, "a", zipfile.ZIP_DEFLATED) as zipped,
            open_archived(archived_path(home, sha256)) as content,
            zipped.open(member, "w", force_zip64=True) as stream,
        ):
            shutil.copyfileobj(content, stream)
    return len(hashes)


def _split_at_zip(name: str) -> tuple[str, str | None]:
    parts = name.split("/")
    for index, part in enumerate(parts[:-1], start=1):
        if PurePosixPath(part).suffix.lower() == ".zip":
            return "/".join(parts[:index]), "/".join(parts[index:])
    return name, None


def _differences(published: Version, rebuilt: Version) -> list[dict[str, Any]]:
    columns = f"{HOURLY_COLUMNS}, book, coalesce(counterparty, '') as party"
    old, new = (rows_of(in_book([each], BOTH), "lines_by_hour") for each in (published, rebuilt))
    with connect() as connection:
        return records(
            connection,
            f"""
            with published as (select {columns} from ({old})), rebuilt as (select {columns} from ({new}))
            select
                hour_beginning, customer_id, resource_id, charge_code,
                old.amount_usd as published_usd, new.amount_usd as rebuilt_usd, book, nullif(party, '') as counterparty
            from (from published except all from rebuilt) as old
            full join (from rebuilt except all from published) as new
                using (hour_beginning, customer_id, resource_id, charge_code, book, party)
            order by abs(coalesce(published_usd, 0) - coalesce(rebuilt_usd, 0)) desc, 1, 2, 3, 4, 7, 8
            """,
        )
