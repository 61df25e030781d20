"""Finds other copies of a fetched file in the inbox, which a run would read too."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from assets.common.problems import Problem
from assets.fetch.contents import csv_rows, zip_member
from assets.fetch.download import Unusable


class Copies:
    def __init__(self, inbox: Path, max_bytes: int) -> None:
        self.inbox, self.max_bytes = inbox, max_bytes
        self.by_month: dict[str, list[Path]] = defaultdict(list)
        for path in sorted(inbox.rglob("*")):
            if path.is_file() and not any(part.startswith(".") for part in path.relative_to(inbox).parts):
                self.by_month[path.name[:6]].append(path)

    def that_differ(self, saved: Path, content: bytes, day: date) -> Iterator[Problem]:
        for path in self.by_month[f"{day:%Y%m}"]:
            if path != saved and self._differs(path, saved, content):
                relative = path.relative_to(self.inbox)
                yield Problem(_advice(relative, saved.name), str(relative), days=(day,), severity="warning")

    def _differs(self, path: Path, saved: Path, content: bytes) -> bool:
        try:
            if path.suffix.lower() == ".zip":
                other = zip_member(path, saved.name, self.max_bytes)
            else:
                is_copy = path.name.lower().startswith(saved.stem) and path.suffix.lower() == ".csv"
                other = path.read_bytes() if is_copy else None
            if other is None or other == content:
                return False
            return list(csv_rows(other))[1:] != list(csv_rows(content))[1:]
        except (Unusable, OSError):
            return False  # Ingest names unreadable files; they are no reason to fail a download.


def _advice(path: Path, name: str) -> str:
    differs = f"its copy of {name} differs from what NYISO publishes now"
    if "corrections" in path.parts[:-1]:
        return f"{differs}, and overrides it. Remove it unless you mean it to win."
    remedy = "Fetch the zip's other days, then move it" if path.suffix.lower() == ".zip" else "Move it"
    return f"{differs}, and a run refuses prices that disagree. {remedy} out of the inbox."
