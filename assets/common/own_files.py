"""We delete only what we made. A folder of ours holds a list of the files that we put there, with their hashes."""

import tempfile
import uuid
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from assets.common.files import link_or_copy, read_cached_dict, sha256_of, write_json
from assets.common.grouping import some_of
from assets.common.progress import log

MARK = ".nysettle.json"
# Hidden, so that neither a run nor dbt reads what is in it.
REPLACED = ".replaced"


def own_name(usual: Path, is_ours: Callable[[Path], bool]) -> Path:
    """The usual path, unless the user has something of their own there."""
    other = usual.with_name(f"nysettle-{usual.name}")
    is_taken = (usual.exists() or usual.is_symlink()) and not is_ours(usual)
    return other if is_taken or other.exists() else usual


def is_marked(folder: Path) -> bool:
    """An empty folder is ours to mark, since a kill may have come between making it and marking it."""
    return folder.is_dir() and ((folder / MARK).exists() or not any(folder.iterdir()))


def mark(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / MARK).exists():
        (folder / MARK).write_text("{}", encoding="utf-8")


def listed_files(folder: Path) -> dict[str, str]:
    """The hash of each file as we wrote it, by its path in the folder. A path that leads outside is not ours."""
    listed = read_cached_dict(folder / MARK).items()
    return {name: sha256 for name, sha256 in listed if not Path(name).anchor and ".." not in Path(name).parts}


def files_in(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def place_files(draft: Path, folder: Path, outdated: Collection[str] = ()) -> None:
    """Puts the draft's files in the folder, and takes the outdated ones out. After a kill it can be done again.

    Any that is not as we wrote it is set aside. All other files stay as they are.
    """
    mark(folder)
    listed, new = listed_files(folder), {name: sha256_of(draft / name) for name in files_in(draft)}
    aside = _aside_folder(folder)
    for name in sorted({*new, *outdated}):
        path = folder / name
        found = sha256_of(path) if path.is_file() else None
        if found and found == new.get(name):
            continue
        if path.is_symlink() or (path.exists() and (found is None or found != listed.get(name))):
            (aside / name).parent.mkdir(parents=True, exist_ok=True)
            path.rename(aside / name)
        if name in new:
            link_or_copy(draft / name, path)
        else:
            path.unlink(missing_ok=True)
            _prune(folder, Path(name))
    kept = {name: sha256 for name, sha256 in listed.items() if name not in outdated}
    write_json(folder / MARK, dict(sorted((kept | new).items())))
    if names := files_in(aside):
        log.warning("warning: these may hold changes of yours, so they were moved to %s: %s.", aside, some_of(names))


@contextmanager
def placing_files(folder: Path, outdated: Collection[str] = ()) -> Iterator[Path]:
    """Write to the yielded folder. Its files then join this one."""
    with tempfile.TemporaryDirectory(prefix="nysettle-files-") as draft:
        yield Path(draft)
        place_files(Path(draft), folder, outdated)


def keep_copy(path: Path) -> None:
    """For a file that is about to be replaced, and may not be ours."""
    link_or_copy(path, _aside_folder(path.parent) / f"{path.name}.old")


def _aside_folder(folder: Path) -> Path:
    return folder / REPLACED / f"{datetime.now(UTC):%Y-%m-%dT%H%M%SZ}-{uuid.uuid4().hex[:6]}"


def _prune(folder: Path, name: Path) -> None:
    with suppress(OSError):  # Only an empty folder can be removed so.
        for parent in name.parents[:-1]:
            (folder / parent).rmdir()
