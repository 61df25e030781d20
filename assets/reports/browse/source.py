"""The rows of an input as they were when a day was settled from them. They come from the archive, never the inbox."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import zstandard

from assets.common.files import sha256_of
from assets.common.problems import Refusal
from assets.ingest.archived import Item, file_label
from assets.reading.excerpt import Excerpt, excerpt_of
from assets.reading.results import Unreadable
from assets.reports.browse.listing import Listing, listing_of
from assets.reports.browse.shelf import Reading
from assets.store.archive import archived_path, restore
from assets.store.ledger.versions import Version

LINES_AROUND = 8


@dataclass(frozen=True)
class Source:
    item: Item
    excerpt: Excerpt
    listing: Listing


def input_named(version: Version, label: str) -> Item | None:
    """Only a file that the version lists can be asked for."""
    return next((item for item in version.manifest["inputs"] if file_label(item) == label), None)


def source_of(reading: Reading, item: Item, line: int) -> Source:
    sha256 = item["sha256"]
    damaged = Refusal(f"The archive has lost {item['path']}, or holds it damaged. Restore it from a backup.")
    if not re.fullmatch("[0-9a-f]{64}", sha256) or not (kept := archived_path(reading.home, sha256)).exists():
        raise damaged
    with tempfile.TemporaryDirectory(prefix="nysettle-source-") as folder:
        try:
            restore(kept, copy := Path(folder) / "file")
            if sha256_of(copy) != sha256:
                raise damaged
            excerpt = excerpt_of(
                copy, item["path"], item["dataset"], item["sheet"], line - LINES_AROUND, line + LINES_AROUND
            )
        except zstandard.ZstdError:
            raise damaged from None
        except Unreadable as cause:
            raise Refusal(f"{item['path']} cannot be shown. {cause}") from None
    rows = [{"line": number, "text": text} for number, text in excerpt.lines.items()]
    return Source(item, excerpt, listing_of(reading.connection, "source_lines", "line integer, text varchar", rows))
