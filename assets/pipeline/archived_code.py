"""The user's extensions as a version keeps them: named in its manifest, with their files in the archive."""

import hashlib
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from assets.common.extensions import read_extension, users_extensions
from assets.common.problems import Refusal
from assets.store.archive import archive, archived_path, is_intact, restore
from assets.store.home import Home
from assets.store.ledger.versions import Version

# An entry of a manifest's `extensions`: `name`, `digest`, and the `path` and `sha256` of its `files`.
Kept = dict[str, Any]


def archive_extensions(home: Home) -> list[Kept]:
    kept = []
    for extension in users_extensions():
        files = []
        for name, content in extension.files.items():
            copy = archived_path(home, sha256 := hashlib.sha256(content).hexdigest())
            if not (copy.is_file() and is_intact(copy)):
                archive(home, io.BytesIO(content))
            files.append({"path": f"{extension.name}/{name}", "sha256": sha256})
        kept.append({"name": extension.name, "digest": extension.digest, "files": files})
    return kept


def intact_copy(home: Home, name: str, sha256: str) -> Path:
    copy = archived_path(home, sha256)
    if not copy.is_file() or not is_intact(copy):
        raise Refusal(f"The archive's copy of {name}, {copy}, is missing or damaged. Restore it from a backup.")
    return copy


def restore_extensions(home: Home, version: Version, folder: Path, wanted: Iterable[Kept]) -> list[Path]:
    """A folder for each, under this one. Nothing is run."""
    if folder.exists() and any(folder.iterdir()):
        raise Refusal(f"{folder} is not empty. Name a new folder, so that no other file is mixed in or replaced.")
    restored = []
    for kept in wanted:
        own = folder / kept["name"]
        for item in kept["files"]:
            target = folder / item["path"]
            if own.resolve().parent != folder.resolve() or not target.resolve().is_relative_to(own.resolve()):
                raise Refusal(f"The manifest in {version.folder} names {item['path']}, which is in no extension.")
            target.parent.mkdir(parents=True, exist_ok=True)
            restore(intact_copy(home, item["path"], item["sha256"]), target)
        if read_extension(own).digest != kept["digest"]:
            raise Refusal(f"The manifest in {version.folder} does not list the files of {kept['name']} as they were.")
        restored.append(own)
    return restored
