"""The rows of an input as they were when a day was settled from them. They come from the archive, never the inbox."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from assets.common.problems import Refusal
from assets.ingest.archived import Item, file_label
from assets.reading.excerpt import Excerpt, excerpt_of
from assets.reading.results import Unreadable
from assets.reports.browse.listing import Listing, listing_of
from assets.reports.browse.shelf import Reading
from assets.store.archive import archived_path, is_intact, restore
from assets.store.ledger.versions import Version

LINES_AROUND = 8


@dataclass(frozen=True)
class Source:
    excerpt: Excerpt
    listing: Listing


def input_named(version: Version, label: str) -> Item | None:
    """Only a file that the version lists can be asked for."""
    return next((item for item in version.manifest["inputs"] if file_label(item) == label), None)


def source_of(reading: Reading, item: Item, line: int) -> Source:
    sha256 = item["sha256"]
    is_there = re.fullmatch("[0-9a-f]{64}", sha256) and (kept := archived_path(reading.home, sha256)).exists()
    if not (is_there and is_intact(kept)):
        raise Refusal(f"The archive has lost {item['path']}, or holds it damaged. Restore it from a backup.")
    with tempfile.TemporaryDirectory(prefix="nysettle-source-") as folder:
        restore(kept, copy := Path(folder) / "file")
        try:
            excerpt = excerpt_of(
                copy, item["path"], item["dataset"], item["sheet"], line - LINES_AROUND, line + LINES_AROUND
            )
        except Unreadable as cause:
            raise Refusal(f"{item['path']} cannot be shown. {cause}") from None
    rows = [{"line": number, "text": text} for number, text in excerpt.lines.items()]
    return Source(excerpt, listing_of(reading.connection, "source_lines", "line integer, text varchar", rows))
