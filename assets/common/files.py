"""Writing files so that a kill leaves the old state or the new, never a part."""

import errno
import hashlib
import json
import os
import shutil
import tempfile
import time
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from assets.common.progress import log

if TYPE_CHECKING:
    from filelock import BaseFileLock

ABANDONED_AFTER_SECONDS = 24 * 3600
CHUNK_BYTES = 1 << 20
# As `draft_in` names them. Anything else that starts the same way is somebody else's.
DRAFTS = ".draft-" + "[0-9a-f]" * 32


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def checksum_of(path: Path) -> int:
    """Enough to notice a damaged cache, and several times quicker than a hash."""
    checksum = 0
    with path.open("rb") as file:
        while chunk := file.read(CHUNK_BYTES):
            checksum = zlib.crc32(chunk, checksum)
    return checksum


def flush_to_disk(path: Path) -> None:
    if os.name == "nt" and path.is_dir():
        return  # Windows cannot open a folder.
    descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError as error:
        # Some shared and network file systems cannot flush a folder.
        if not (path.is_dir() and error.errno in (errno.EINVAL, errno.ENOTSUP)):
            raise
    finally:
        os.close(descriptor)


def link_or_copy(source: Path, target: Path) -> None:
    """For a file that nobody will write to again. A target that exists is not written to: it may be such a link."""
    with draft_in(target.parent) as draft:
        try:
            draft.hardlink_to(source)
        except OSError:
            shutil.copyfile(source, draft)
        draft.replace(target)


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


@contextmanager
def draft_in(folder: Path) -> Iterator[Path]:
    """A path that nobody else uses or reads. Whatever is still there at the end is removed."""
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f".draft-{uuid.uuid4().hex}"
    try:
        yield draft
    finally:
        remove(draft)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Write to the yielded path; it takes the place of `path`, or of what it links to, in one step."""
    target = path.resolve()
    with draft_in(target.parent) as draft:
        yield draft
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextmanager
def storing(path: Path) -> Iterator[Path]:
    """As `replacing`, and it outlasts a power cut. All that goes under `ledger/` is stored so, or committed."""
    make_lasting_folder(path.parent)
    with replacing(path) as draft:
        yield draft
        flush_to_disk(draft)
    flush_to_disk(path.resolve().parent)


def make_lasting_folder(folder: Path) -> None:
    """A new folder is lost with all that it holds, unless its parent is flushed too."""
    if not folder.is_dir():
        make_lasting_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        flush_to_disk(folder.parent)


@contextmanager
def writing_output(path: Path) -> Iterator[Path]:
    """For a file that the user names. A link, a pipe or a device is written through, once the content is whole."""
    is_plain = path.is_file() and path.stat().st_nlink == 1 and os.access(path.parent, os.W_OK)
    if not path.is_symlink() and (is_plain or not path.exists()):
        with replacing(path) as draft:
            yield draft
        return
    with tempfile.TemporaryDirectory(prefix="nysettle-output-") as folder:
        draft = Path(folder) / "rows"
        yield draft
        # What the shell has opened with >> must not be emptied.
        mode = "ab" if path.as_posix().startswith(("/dev/std", "/dev/fd/")) else "wb"
        with draft.open("rb") as content, path.open(mode) as output:
            shutil.copyfileobj(content, output, CHUNK_BYTES)


def claim(draft: Path, folder: Path) -> bool:
    """Rename a filled folder into place. Of several processes that try, exactly one succeeds."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.rename(folder)
    except OSError:
        if folder.exists():
            return False
        raise
    return True


def commit_folder(draft: Path, folder: Path) -> bool:
    """As `claim`, and it outlasts a power cut."""
    for path in (*draft.iterdir(), draft):
        flush_to_disk(path)
    make_lasting_folder(folder.parent)
    if not claim(draft, folder):
        return False
    # Whoever made these folders may not have flushed them yet.
    for parent in folder.parents[:3]:
        flush_to_disk(parent)
    return True


def sweep_drafts(folder: Path) -> None:
    """Remove what killed runs left. A young draft may be another worker's, so it stays."""
    for draft in folder.glob(DRAFTS):
        try:
            if time.time() - draft.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                remove(draft)
        except FileNotFoundError:
            continue


@contextmanager
def holding(lock: "BaseFileLock", if_held: str) -> Iterator[None]:
    """Says why it waits. The system releases the lock when its holder dies."""
    try:
        lock.acquire(timeout=0)
    except TimeoutError:
        log.info("%s Waiting for it to finish.", if_held)
        lock.acquire(poll_interval=0.25)
    try:
        yield
    finally:
        lock.release()


def write_json(path: Path, content: Any) -> None:
    with replacing(path) as draft:
        draft.write_text(json.dumps(content, default=str), encoding="utf-8")


def store_json(path: Path, content: Any) -> None:
    with storing(path) as draft:
        draft.write_text(json.dumps(content, default=str), encoding="utf-8")


def read_cached_dict(path: Path) -> dict[str, Any]:
    content = read_cached_json(path)
    return content if isinstance(content, dict) else {}


def read_cached_json(path: Path) -> Any:
    """None where it is absent or damaged: a cache can always be made again."""
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
