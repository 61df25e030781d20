"""Settling a version again from the archive alone, to prove that its lines follow from its inputs."""

import shutil
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from assets.common.problems import Problem, Refusal
from assets.common.sql import records
from assets.ingest.request import Request
from assets.pipeline.batch_files import HOURLY_COLUMNS
from assets.pipeline.trials import trial
from assets.store.archive import archived_path, is_intact, open_archived, restore
from assets.store.home import Home
from assets.store.ledger.verify import file_faults
from assets.store.ledger.versions import Version, archived_inputs, latest_version
from assets.store.ledger.views import connect, rows_of


@dataclass(frozen=True)
class Rebuilt:
    files: int
    # Why the day did not settle this time. Empty where it did.
    errors: list[Problem]
    # The hourly lines that differ in any column, with `published_usd` and `rebuilt_usd`.
    differences: list[dict[str, Any]]
    version: Version

    @property
    def is_equal(self) -> bool:
        return not self.errors and not self.differences


def rebuild(home: Home, version: Version, inbox: Path | None = None) -> Rebuilt:
    """`inbox` keeps the restored files. The home is only read."""
    for fault in file_faults(version):
        if fault.path == version.table("lines_by_hour"):
            raise Refusal(f"{fault.path} {fault.message} Restore it from a backup.")
    options = version.manifest["options"]
    with tempfile.TemporaryDirectory(prefix="nysettle-rebuild-") as folder:
        inbox = inbox or Path(folder) / "inbox"
        files = restore_inputs(home, version, inbox)
        request = Request(inbox, [version.day], options["rulebook"], options["parameters"], options["estimate"])
        # An empty home, so that today's computed inputs cannot join those that the version had.
        with trial(Home(Path(folder) / "home"), request) as result:
            again = latest_version(result.home, version.day)
            if again is None:
                return Rebuilt(files, [p for p in result.outcomes[0].problems if p.severity == "error"], [], version)
            return Rebuilt(files, [], _differences(version, again), version)


def restore_inputs(home: Home, version: Version, inbox: Path) -> int:
    """Each file under the path that it had. A zip comes back with only the members that the day used."""
    if inbox.exists() and any(inbox.iterdir()):
        raise Refusal(f"{inbox} is not empty. Name a new folder, so that no other file is mixed in or replaced.")
    hashes = {item["path"]: item["sha256"] for item in archived_inputs(version.manifest)}
    for name, sha256 in hashes.items():
        copy = archived_path(home, sha256)
        if not copy.is_file() or not is_intact(copy):
            raise Refusal(f"The archive's copy of {name}, {copy}, is missing or damaged. Restore it from a backup.")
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
    with connect() as connection:
        return records(
            connection,
            f"""
            with published as (select {HOURLY_COLUMNS} from ({rows_of([published], "lines_by_hour")})),
            rebuilt as (select {HOURLY_COLUMNS} from ({rows_of([rebuilt], "lines_by_hour")}))
            select
                hour_beginning, customer_id, resource_id, charge_code,
                old.amount_usd as published_usd, new.amount_usd as rebuilt_usd
            from (from published except all from rebuilt) as old
            full join (from rebuilt except all from published) as new
                using (hour_beginning, customer_id, resource_id, charge_code)
            order by abs(coalesce(published_usd, 0) - coalesce(rebuilt_usd, 0)) desc, 1, 2, 3, 4
            """,
        )
