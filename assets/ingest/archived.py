"""The inputs of a published version, read again from the archive."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from assets.common.code_version import code_version
from assets.common.files import read_cached_json
from assets.ingest.catalog import parse_key
from assets.ingest.inbox import correction_label
from assets.ingest.inputs import Input
from assets.ingest.resolving import LISTS, registry_of
from assets.reading import Table, read_file
from assets.reading.declared.declaration import LAYOUTS_FILE
from assets.reading.declared.layouts_file import FileLayouts, parse_layouts
from assets.reading.registry import Registry
from assets.store.archive import archived_path, is_intact, restore
from assets.store.home import Home

# An entry of a manifest's `inputs`.
Item = dict[str, Any]
# By dataset and sheet.
Tables = dict[tuple[str, str | None], Path]


def as_item(given: Input) -> Item:
    layout = given.layouts and {"path": LAYOUTS_FILE, "sha256": given.layouts.sha256, "text": given.layouts.text}
    return {
        "file_id": given.file_id,
        "path": given.path,
        "sheet": given.table.sheet,
        "dataset": given.table.dataset,
        "sha256": given.sha256,
    } | ({"layout": layout} if layout else {})


def layout_text(item: Item) -> str:
    return item.get("layout", {}).get("text", "")


def file_label(item: Item) -> str:
    return f"{item['path']} [{item['sheet']}]" if item["sheet"] else item["path"]


def content_of(item: Item) -> tuple[Any, ...]:
    """The same for a file that was only renamed."""
    return item["dataset"], item["sheet"], item["sha256"], correction_label(item["path"]), layout_text(item)


class ParsedFiles:
    """Archived files as Parquet: what a run has parsed, or else parsed again into a temporary folder."""

    def __init__(self, home: Home) -> None:
        self.home = home
        self.found: dict[str, tuple[Tables, bool]] = {}
        self.scratch = tempfile.TemporaryDirectory(prefix="nysettle-archived-")

    def close(self) -> None:
        self.scratch.cleanup()

    def parquet(self, item: Item, among: Sequence[Item] = ()) -> Path | None:
        """None where the archive has lost the file. `among`, its version's inputs, serve a file with no ids."""
        declarations = tuple(parse_layouts(layout_text(item).encode()).declarations)
        key = (item["sha256"], item["path"].rpartition("/")[2], FileLayouts(declarations) if declarations else None)
        tables, needs_registry = self._tables(*key, None)
        if needs_registry and item["dataset"] not in LISTS:
            lists = [(each["dataset"], self.parquet(each)) for each in among if each["dataset"] in LISTS]
            registry = registry_of(Table(dataset, None, path, 0, None) for dataset, path in lists if path)
            tables, _ = self._tables(*key, registry)
        return tables.get((item["dataset"], item["sheet"]))

    def _tables(
        self, sha256: str, name: str, layouts: FileLayouts | None, registry: Registry | None
    ) -> tuple[Tables, bool]:
        """With whether the reading asked about resources."""
        key = parse_key(sha256, name, registry, layouts)
        if key not in self.found:
            self.found[key] = self._cached(key) or self._parsed(key, sha256, name, layouts, registry or Registry())
        return self.found[key]

    def _cached(self, key: str) -> tuple[Tables, bool] | None:
        folder = self.home.cache / "parsed" / code_version() / key
        if not (saved := read_cached_json(folder / "reading.json")):
            return None
        tables = {(row["dataset"], row["sheet"]): folder / row["parquet"] for row in saved["tables"]}
        return (tables, saved["needs_registry"]) if all(path.exists() for path in tables.values()) else None

    def _parsed(
        self, key: str, sha256: str, name: str, layouts: FileLayouts | None, registry: Registry
    ) -> tuple[Tables, bool]:
        if not (kept := archived_path(self.home, sha256)).exists() or not is_intact(kept):
            return {}, False
        folder = Path(self.scratch.name) / key
        folder.mkdir()
        restore(kept, folder / "file")
        reading = read_file(folder / "file", name, folder, registry=registry, layouts=layouts)
        return {(table.dataset, table.sheet): table.parquet for table in reading.tables}, registry.was_asked
