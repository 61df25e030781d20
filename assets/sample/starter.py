"""An inbox to start from: empty templates, or a made-up one that runs as it is. No file is ever overwritten."""

import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path, PurePosixPath

from assets.common.clock import operating_day
from assets.common.extensions import EXAMPLE
from assets.common.problems import Refusal
from assets.reading import is_clutter
from assets.sample.market import SAMPLE_DAYS, write_portfolio
from assets.sample.templates import kinds_meant, tables_for, write_templates
from assets.tariff.rulebooks import calendar_rulebook

EXAMPLES = ("portfolio", "market", "extension")
FORMATS = ("csv", "xlsx")


@dataclass(frozen=True)
class Started:
    folder: Path
    files: list[Path]
    # Files of these names were there already, and are as they were.
    kept: list[Path]
    # The days that an example covers.
    days: list[date]

    @property
    def day(self) -> date | None:
        return min(self.days, default=None)


def init_inbox(
    folder: Path,
    kinds: Sequence[str] = (),
    file_format: str = "csv",
    tables: Sequence[str] = (),
    example: str | None = None,
    seed: int | None = None,
    day: date | None = None,
) -> Started:
    if file_format not in FORMATS:
        raise Refusal(f"There is no format {file_format!r}. Choose from {', '.join(FORMATS)}.")
    if folder.exists() and not folder.is_dir():
        raise Refusal(f"{folder} is a file. Name a folder.")
    with tempfile.TemporaryDirectory() as scratch:
        draft, days = Path(scratch), []
        if example is None:
            if seed is not None or day is not None:
                raise Refusal("A seed and a day are for an example. Ask for one, or leave them out.")
            meant = kinds_meant(kinds)
            write_templates(draft, meant, tables_for(meant, tables), as_workbook=file_format == "xlsx")
        else:
            if kinds or tables or file_format != "csv":
                raise Refusal("Kinds, tables and a format are for templates. An example has its own.")
            if example == "extension" and (seed is not None or day is not None):
                raise Refusal("An extension has no seed and no day. Leave them out.")
            _check_example(folder, example, day)
            days = _write_example(draft, example, seed or 0, day)
        written, kept = _copy_new(draft, folder)
    if not written:
        raise Refusal(f"{folder} has all of these files already, and none was overwritten. Name another folder.")
    return Started(folder, written, kept, days)


def _check_example(folder: Path, example: str, day: date | None) -> None:
    if example not in EXAMPLES:
        raise Refusal(f"There is no example {example!r}. Choose from {', '.join(EXAMPLES)}.")
    if folder.exists() and any(not is_clutter(PurePosixPath(path.name)) for path in folder.iterdir()):
        raise Refusal(f"{folder} is not empty, and made-up files must not mix with real ones. Name a new folder.")
    if day is not None:
        calendar_rulebook(day)
        if day >= operating_day(datetime.now(UTC)):
            raise Refusal(f"{day} is not over yet in New York, so it could not be settled. Choose an earlier day.")


def _write_example(folder: Path, example: str, seed: int, day: date | None) -> list[date]:
    if example == "extension":
        shutil.copytree(
            EXAMPLE,
            folder,
            ignore=shutil.ignore_patterns("__pycache__"),
            copy_function=shutil.copyfile,
            dirs_exist_ok=True,
        )
        return []
    if example == "market":
        from assets.sample.new_york import write_example_market  # The other ways need no solver.

        return write_example_market(folder, seed, day)
    days = [day] if day else SAMPLE_DAYS
    write_portfolio(folder, days, seed)
    return days


def _copy_new(draft: Path, folder: Path) -> tuple[list[Path], list[Path]]:
    written, kept = [], []
    for source in sorted(path for path in draft.rglob("*") if path.is_file()):
        target = folder / source.relative_to(draft)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with source.open("rb") as content, target.open("xb") as file:
                shutil.copyfileobj(content, file)
            written.append(target)
        except FileExistsError:
            kept.append(target)
    return written, kept
