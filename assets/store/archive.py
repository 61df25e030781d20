"""Every input ever used, compressed and stored under its SHA-256. What is parsed is a copy of these very bytes."""

import hashlib
import os
import shutil
from contextlib import ExitStack
from pathlib import Path
from typing import IO

import zstandard

from assets.common.files import CHUNK_BYTES, draft_in, flush_to_disk, make_lasting_folder
from assets.store.home import Home

COMPRESSED = ".zst"
# Higher levels save little on such files, and take several times as long.
LEVEL = 1


def archived_path(home: Home, sha256: str) -> Path:
    """Format 1 did not compress, and its files stay as they are."""
    plain = home.archive / sha256[:2] / sha256
    return plain if plain.exists() else plain.with_suffix(COMPRESSED)


def archive(home: Home, stream: IO[bytes], plain_copy: Path | None = None) -> str:
    """Copy and hash in one pass, so that the hash is of exactly the bytes kept."""
    digest = hashlib.sha256()
    make_lasting_folder(home.archive)
    with draft_in(home.archive) as draft:
        with ExitStack() as files:
            plain = files.enter_context(plain_copy.open("wb")) if plain_copy else None
            copy = files.enter_context(draft.open("wb"))
            compressor = zstandard.ZstdCompressor(LEVEL)
            # A frame for each chunk takes a third less time than one stream.
            while chunk := stream.read(CHUNK_BYTES):
                digest.update(chunk)
                copy.write(compressor.compress(chunk))
                if plain:
                    plain.write(chunk)
            copy.flush()
            os.fsync(copy.fileno())
        sha256 = digest.hexdigest()
        target = archived_path(home, sha256)
        if target.suffix != COMPRESSED and is_intact(target):
            return sha256
        make_lasting_folder(target.parent)
        draft.replace(target.with_suffix(COMPRESSED))
        flush_to_disk(target.parent)  # A version must not outlive its inputs in a power cut.
        target.with_suffix("").unlink(missing_ok=True)
    return sha256


def open_archived(path: Path) -> IO[bytes]:
    file = path.open("rb")
    # Reading across frames also makes bytes that were added at the end an error.
    return zstandard.ZstdDecompressor().stream_reader(file, read_across_frames=True) if path.suffix else file


def is_intact(path: Path) -> bool:
    """Whether an archived file holds the bytes that its name is the hash of."""
    digest = hashlib.sha256()
    try:
        with open_archived(path) as content:
            while chunk := content.read(CHUNK_BYTES):
                digest.update(chunk)
    except zstandard.ZstdError:
        return False
    return digest.hexdigest() == path.stem


def restore(path: Path, target: Path) -> None:
    with open_archived(path) as content, target.open("wb") as copy:
        shutil.copyfileobj(content, copy, CHUNK_BYTES)
