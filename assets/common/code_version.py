"""A hash of the code, so that a changed rule resettles days and a version says what made it."""

import hashlib
from functools import cache
from pathlib import Path

from assets.common.extensions import users_extensions
from assets.common.install import ASSETS, DBT_PROJECT

SOURCE_SUFFIXES = {".py", ".sql", ".yml", ".csv"}
BUILD_FOLDERS = {"target", "logs"}


@cache
def hash_of_sources(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        if path.suffix in SOURCE_SUFFIXES and parts[0] not in BUILD_FOLDERS and not path.name.startswith("."):
            digest.update("/".join(parts).encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


def code_version() -> str:
    added = sorted(extension.digest for extension in users_extensions())
    return hashlib.sha256(
        "".join([hash_of_sources(ASSETS), hash_of_sources(DBT_PROJECT), *added]).encode()
    ).hexdigest()[:16]
