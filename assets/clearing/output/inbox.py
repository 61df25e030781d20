"""The output folder. Days are written aside within it, and only then put in place, a file at a time."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path, PurePosixPath

import polars as pl
from filelock import FileLock

from assets.clearing.output.postings import POSTINGS
from assets.common.files import DRAFTS, draft_in, holding, remove
from assets.common.own_files import files_in, listed_files, place_files
from assets.common.problems import Refusal
from assets.ingest.inbox import BEING_PLACED
from assets.reading import is_clutter
from assets.reading.names import dataset_named

LOCK = ".nysettle.lock"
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
    if output.exists() and not (output.is_dir() and _is_ours_or_empty(output)):
        raise Refusal(f"{output} has files that nysettle clear did not write. Name a new or empty folder.")
    if not os.access(nearest := next(path for path in (output, *output.parents) if path.exists()), os.W_OK):
        raise Refusal(f"{nearest} cannot be written to. Name another output.")


def _is_ours_or_empty(output: Path) -> bool:
    names = [path.name for path in output.iterdir()]
    return BEING_PLACED in names or (output / MARKER).is_file() or all(is_clutter(PurePosixPath(n)) for n in names)


@contextmanager
def rewriting(output: Path, days: list[date]) -> Iterator[Path]:
    """Yields an empty folder for those days. If all goes well, they then replace the inbox's."""
    with _sole_writer(output):
        _put_in_place(output)  # What a killed run had finished, but not yet placed.
        for pattern in ("", "????-??-??/", f"{POSTINGS}/**/"):
            for abandoned in list(output.glob(pattern + DRAFTS)):
                remove(abandoned)
        with draft_in(output) as draft:
            (draft / POSTINGS).mkdir(parents=True)
            (draft / MARKER).write_text(MARKER_TEXT, encoding="utf-8")
            yield draft
            _write_single_files(draft, dict.fromkeys(_days_in(output), output) | dict.fromkeys(days, draft))
            draft.rename(output / BEING_PLACED)
        _put_in_place(output)


@contextmanager
def _sole_writer(output: Path) -> Iterator[None]:
    """The lock is in the output, the one place that all its writers share."""
    is_new = not output.exists()
    with holding(FileLock(output / LOCK), f"Another clear is writing {output}."):
        try:
            yield
        finally:
            if is_new and list(output.iterdir()) == [output / LOCK]:
                with suppress(OSError):
                    (output / LOCK).unlink()
                    output.rmdir()


def _put_in_place(output: Path) -> None:
    if (ready := output / BEING_PLACED).exists():
        listed = listed_files(output)
        place_files(ready, output, {name for day in _days_in(ready) for name in _files_of(output, day, listed)})
        with draft_in(output) as done:
            ready.rename(done)


def _files_of(output: Path, day: date, listed: dict[str, str]) -> list[str]:
    """Those that we wrote. Releases before 0.2.0 kept no list, so their days go by the names that they gave."""
    folders = (f"{day}/", f"{POSTINGS}/{day}/")
    if own := [name for name in listed if name.startswith(folders)]:
        return own
    if not parts_folder(output, day).exists():
        return []
    inputs = [name for name in files_in(output / folders[0]) if _is_our_name(name, day)]
    schedules = [name for name in files_in(output / folders[1]) if name.startswith("schedules/for ")]
    return [*(folders[0] + name for name in inputs), *(folders[1] + name for name in schedules)]


def _is_our_name(name: str, day: date) -> bool:
    if (dataset := dataset_named(name)) is None:
        return False
    stems = [f"{day:%Y%m%d}{stem}" for stem in dataset.nyiso.stems] if dataset.nyiso else [dataset.name]
    return name in [f"{stem}.csv" for stem in stems]


def _days_in(inbox: Path) -> list[date]:
    return sorted(date.fromisoformat(path.parent.name) for path in (inbox / POSTINGS).glob("????-??-??/parts"))


def _write_single_files(draft: Path, inbox_of: dict[date, Path]) -> None:
    """`inbox_of` says where each day's parts are."""
    days = sorted(inbox_of)
    for name in SINGLE_FILES[1:]:
        with (draft / f"{name}.csv").open("wb") as whole:
            for day in days:
                with part_path(inbox_of[day], day, name).open("rb") as part:
                    header = part.readline()
                    whole.write(header if day == days[0] else b"")
                    shutil.copyfileobj(part, whole)
    _registrations(inbox_of, days).write_csv(draft / "resources.csv")


def _registrations(inbox_of: dict[date, Path], days: list[date]) -> pl.DataFrame:
    """A row for each run of days on which a resource was the same. It is open at the inbox's first and last day."""
    runs: dict[tuple, list[list[date | None]]] = {}
    for before, day in zip([None, *days], days, strict=False):
        rows = pl.read_csv(part_path(inbox_of[day], day, "resources"), infer_schema=False, glob=False)
        for row in rows.rows():
            spans = runs.setdefault(row, [])
            if spans and spans[-1][1] == before:
                spans[-1][1] = day
            else:
                spans.append([before and day, day])
    merged = [(*row, first, None if last == days[-1] else last) for row, spans in runs.items() for first, last in spans]
    schema = [*rows.schema.items(), ("valid_from", pl.Date()), ("valid_to", pl.Date())]
    return pl.DataFrame(merged, schema, orient="row").sort("resource_id", "valid_from")
