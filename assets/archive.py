"""Every input ever used, stored under its SHA-256. All parsing reads these copies, never the inbox."""

import hashlib
import os
from pathlib import Path
from typing import IO

from assets.files import draft_in
from assets.home import Home

CHUNK_BYTES = 1 << 20


def archived_path(home: Home, sha256: str) -> Path:
    return home.archive / sha256[:2] / sha256


def archive(home: Home, stream: IO[bytes]) -> str:
    """Copy and hash in one pass, so that the hash is of exactly the bytes kept."""
    digest = hashlib.sha256()
    with draft_in(home.archive) as draft:
        with draft.open("wb") as copy:
            while chunk := stream.read(CHUNK_BYTES):
                digest.update(chunk)
                copy.write(chunk)
            copy.flush()
            os.fsync(copy.fileno())
        target = archived_path(home, digest.hexdigest())
        target.parent.mkdir(exist_ok=True)
        draft.replace(target)
    return digest.hexdigest()
