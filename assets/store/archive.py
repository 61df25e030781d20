"""Every input ever used, stored under its SHA-256. All parsing reads these copies, never the inbox."""

import hashlib
import os
from pathlib import Path
from typing import IO

from assets.common.files import CHUNK_BYTES, draft_in, flush_to_disk, make_lasting_folder
from assets.store.home import Home


def archived_path(home: Home, sha256: str) -> Path:
    return home.archive / sha256[:2] / sha256


def archive(home: Home, stream: IO[bytes]) -> str:
    """Copy and hash in one pass, so that the hash is of exactly the bytes kept."""
    digest = hashlib.sha256()
    make_lasting_folder(home.archive)
    with draft_in(home.archive) as draft:
        with draft.open("wb") as copy:
            while chunk := stream.read(CHUNK_BYTES):
                digest.update(chunk)
                copy.write(chunk)
            copy.flush()
            os.fsync(copy.fileno())
        target = archived_path(home, digest.hexdigest())
        make_lasting_folder(target.parent)
        draft.replace(target)
        flush_to_disk(target.parent)  # A version must not outlive its inputs in a power cut.
    return digest.hexdigest()
