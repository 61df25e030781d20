"""Rows gathered by table, and written as CSV."""

import csv
from collections import defaultdict
from datetime import datetime
from pathlib import Path
from typing import Any

from assets.common.clock import eastern_text


class Tables:
    def __init__(self) -> None:
        self.rows: dict[str, list[dict[str, Any]]] = defaultdict(list)

    def add(self, table: str, **row: Any) -> None:
        self.rows[table].append({name: _cell(value) for name, value in row.items()})

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for table, rows in self.rows.items():
            with (folder / f"{table}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list({name: None for row in rows for name in row}), lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)


def _cell(value: Any) -> Any:
    if isinstance(value, datetime):
        return eastern_text(value)
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:z.2f}".rstrip("0").rstrip(".") if isinstance(value, float) else value
