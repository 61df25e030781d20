"""A gzipped file is read as the file that it holds."""

import gzip
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import assets.reading.limits as limits
from assets.reading.containers.formats import GZIP_START, starts_with
from assets.reading.results import Unreadable


@contextmanager
def unpacked(path: Path, scratch: Path | None = None) -> Iterator[Path]:
    """Any other file is given as it is."""
    if (size_bytes := path.stat().st_size) > limits.MAX_FILE_BYTES:
        raise Unreadable(
            f"It is {limits.size_text(size_bytes)}, past the limit of "
            f"{limits.size_text(limits.MAX_FILE_BYTES)} for one file. Split it."
        )
    if not starts_with(path, GZIP_START):
        yield path
        return
    if scratch:
        scratch.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        _unpack(path, content := Path(folder) / "content")
        if starts_with(content, GZIP_START):
            raise Unreadable("It is compressed with gzip twice. Unpack it.")
        yield content


def _unpack(path: Path, target: Path) -> None:
    try:
        with gzip.open(path) as packed, target.open("wb") as content:
            while block := packed.read(limits.MIB):
                if content.tell() + len(block) > limits.MAX_UNZIPPED_BYTES:
                    raise Unreadable(
                        f"It unpacks to more than {limits.size_text(limits.MAX_UNZIPPED_BYTES)}. Split it."
                    )
                content.write(block)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise Unreadable("Its gzip is cut off or damaged. Copy or download it again.") from None
