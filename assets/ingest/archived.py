"""The inputs of a published version, read again from the archive."""

import hashlib
import tempfile
from pathlib import Path
from typing import Any

from assets.common.code_version import code_version
from assets.common.files import read_cached_json
from assets.ingest.inbox import correction_label
from assets.ingest.inputs import Input
from assets.reading import read_file
from assets.store.archive import archived_path
from assets.store.home import Home

# An entry of a manifest's `inputs`.
Item = dict[str, Any]


def as_item(given: Input) -> Item:
    return {
        "file_id": given.file_id,
        "path": given.path,
        "sheet": given.table.sheet,
        "dataset": given.table.dataset,
        "sha256": given.sha256,
    }


def file_label(item: Item) -> str:
    return f"{item['path']} [{item['sheet']}]" if item["sheet"] else item["path"]


def content_of(item: Item) -> tuple[Any, ...]:
    """The same for a file that was only renamed."""
    return item["dataset"], item["sheet"], item["sha256"], correction_label(item["path"])


class ParsedFiles:
    """Archived files as Parquet: what a run has parsed, or else parsed again into a temporary folder."""

    def __init__(self, home: Home) -> None:
        self.home = home
        self.found: dict[tuple[str, str], dict[tuple[str, str | None], Path]] = {}
        self.scratch = tempfile.TemporaryDirectory(prefix="nysettle-archived-")

    def close(self) -> None:
        self.scratch.cleanup()

    def parquet(self, item: Item) -> Path | None:
        """None where the archive has lost the file."""
        key = (item["sha256"], item["path"].rpartition("/")[2])
        if key not in self.found:
            self.found[key] = self._tables(*key)
        return self.found[key].get((item["dataset"], item["sheet"]))

    def _tables(self, sha256: str, name: str) -> dict[tuple[str, str | None], Path]:
        key = hashlib.sha256(f"{sha256} {name!a}".encode()).hexdigest()[:32]
        folder = self.home.cache / "parsed" / code_version() / key
        if saved := read_cached_json(folder / "reading.json"):
            tables = {(row["dataset"], row["sheet"]): folder / row["parquet"] for row in saved["tables"]}
            if all(path.exists() for path in tables.values()):
                return tables
        if not archived_path(self.home, sha256).exists():
            return {}
        folder = Path(self.scratch.name) / key
        folder.mkdir()
        reading = read_file(archived_path(self.home, sha256), name, folder)
        return {(table.dataset, table.sheet): table.parquet for table in reading.tables}
