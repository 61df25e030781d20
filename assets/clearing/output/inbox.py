"""The output folder. It changes in one step, so that an interrupted run leaves it as it was."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

import polars as pl
from filelock import FileLock

from assets.clearing.output.postings import POSTINGS
from assets.common.files import draft_in, link_or_copy, remove, sweep_drafts
from assets.common.problems import Refusal

SINGLE_FILES = ("resources", "day_ahead_schedules", "day_ahead_bids")
MARKER = Path(POSTINGS, "README.txt")
MARKER_TEXT = """nysettle clear wrote this inbox, and will replace the days that it clears again.
This folder has each day's postings, and the state from which the next day begins. Settlement does not read it.
"""


def parts_folder(inbox: Path, day: date) -> Path:
    """Holds the day's share of the single files, and its state at midnight."""
    return inbox / POSTINGS / day.isoformat() / "parts"


def part_path(inbox: Path, day: date, name: str) -> Path:
    return parts_folder(inbox, day) / f"part_of_{name}.csv"


def refuse_if_foreign(output: Path, market: Path) -> None:
    if output == market or output in market.parents:
        raise Refusal(f"The output {output} holds the market itself. Name another folder.")
    if output.exists() and not (output.is_dir() and ((output / MARKER).is_file() or not any(output.iterdir()))):
        raise Refusal(f"{output} has files that nysettle clear did not write. Name a new or empty folder.")


@contextmanager
def rewriting(output: Path, days: list[date]) -> Iterator[Path]:
    """Yields a copy of the inbox without those days. If all goes well it then takes the inbox's place."""
    lock = Path(tempfile.gettempdir(), f"nysettle-clear-{hashlib.sha256(os.fsencode(output)).hexdigest()[:16]}.lock")
    with FileLock(lock), draft_in(output.parent) as draft:
        sweep_drafts(output.parent)
        if output.exists():
            shutil.copytree(
                output, draft, symlinks=True, copy_function=lambda old, new: link_or_copy(Path(old), Path(new))
            )
        for day in days:
            remove(draft / day.isoformat())
            remove(draft / POSTINGS / day.isoformat())
        # These are links to the old inbox's files, and must not be written through.
        for path in (MARKER, *(Path(f"{name}.csv") for name in SINGLE_FILES)):
            remove(draft / path)
        (draft / POSTINGS).mkdir(parents=True, exist_ok=True)
        (draft / MARKER).write_text(MARKER_TEXT, encoding="utf-8")
        yield draft
        _write_single_files(draft)
        _swap(draft, output)


def _swap(draft: Path, output: Path) -> None:
    with draft_in(output.parent) as old:
        try:
            if output.exists():
                output.rename(old)
            draft.rename(output)
        finally:
            if not output.exists() and old.exists():
                old.rename(output)


def _write_single_files(inbox: Path) -> None:
    days = sorted(date.fromisoformat(path.parent.name) for path in (inbox / POSTINGS).glob("????-??-??/parts"))
    for name in SINGLE_FILES[1:]:
        with (inbox / f"{name}.csv").open("wb") as whole:
            for day in days:
                with part_path(inbox, day, name).open("rb") as part:
                    header = part.readline()
                    whole.write(header if day == days[0] else b"")
                    shutil.copyfileobj(part, whole)
    _registrations(inbox, days).write_csv(inbox / "resources.csv")


def _registrations(inbox: Path, days: list[date]) -> pl.DataFrame:
    """A row for each run of days on which a resource was the same. It is open at the inbox's first and last day."""
    runs: dict[tuple, list[list[date | None]]] = {}
    for before, day in zip([None, *days], days, strict=False):
        rows = pl.read_csv(part_path(inbox, day, "resources"), infer_schema=False, glob=False)
        for row in rows.rows():
            spans = runs.setdefault(row, [])
            if spans and spans[-1][1] == before:
                spans[-1][1] = day
            else:
                spans.append([before and day, day])
    merged = [(*row, first, None if last == days[-1] else last) for row, spans in runs.items() for first, last in spans]
    schema = [*rows.schema.items(), ("valid_from", pl.Date()), ("valid_to", pl.Date())]
    return pl.DataFrame(merged, schema, orient="row").sort("resource_id", "valid_from")
