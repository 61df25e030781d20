"""The one reading layer: a file, however it was saved, becomes typed Parquet and a list of problems."""

from pathlib import Path

from assets.reading.declared.layouts_file import FileLayouts
from assets.reading.names import Datasets, day_in_name, is_clutter, may_hold_input
from assets.reading.registry import Registry
from assets.reading.results import Reading, Table

__all__ = ["Reading", "Table", "day_in_name", "is_clutter", "may_hold_input", "read_file"]


def read_file(
    path: Path,
    name: str,
    out_dir: Path,
    datasets: Datasets = None,
    registry: Registry | None = None,
    layouts: FileLayouts | None = None,
) -> Reading:
    """Reads the content at `path` as a file called `name`. Safe to call from several threads.

    The registry serves a file that does not name its resources. It notes whether it was asked.
    """
    # Imported here, so that listing an inbox does not pay for polars.
    from assets.reading.files import read_tables

    return read_tables(path, name, out_dir, registry, datasets, layouts.declarations if layouts else ())
