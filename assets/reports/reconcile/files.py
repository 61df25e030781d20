"""Opening a statement or a mapping with the reading layer's parts. Neither is a table of the inbox."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from assets.common.problems import Problem, Refusal
from assets.reading import limits
from assets.reading.containers.formats import DELIMITED, GZIP_START, PARQUET, WORKBOOK, format_of, starts_with
from assets.reading.names import squash
from assets.reading.results import Unreadable
from assets.reading.sheets import HeaderScore, Sheet
from assets.reading.values.cells import unguarded_columns as unguarded  # noqa: F401  Its name in the first release.

PACKED_START = GZIP_START
MOST_ERRORS_SHOWN = 30


def open_sheets(path: Path, score: HeaderScore) -> list[Sheet]:
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        raise Unreadable(f"It is past the limit of {limits.size_text(limits.MAX_FILE_BYTES)} for one file. Split it.")
    if starts_with(path, PACKED_START):
        raise Unreadable("It is compressed with gzip. Unpack it.")
    return format_of(path, path.name, (WORKBOOK, PARQUET, DELIMITED)).open(path, score)


def place_of(path: Path, sheet: Sheet) -> str:
    return f"{path.name} [{sheet.name}]" if sheet.name else path.name


def spellings(names: dict[str, Sequence[str]]) -> dict[str, str]:
    return {squash(text): name for name, others in names.items() for text in (name, *others)}


def translated(sheet: Sheet, known: dict[str, str]) -> Sheet:
    """Gives each column our name for it. Where the file has that very name too, the other spelling is not read."""
    exact = {name for text in sheet.header if (name := known.get(squash(text))) and squash(name) == squash(text)}
    header = []
    for text in sheet.header:
        name = known.get(squash(text), text)
        header.append("spare" if name in exact and squash(name) != squash(text) else name)
    return replace(sheet, header=header, labels=sheet.header)


def refuse_errors(problems: Sequence[Problem]) -> None:
    errors = [str(problem) for problem in problems if problem.severity == "error"]
    if errors:
        more = [f"error: {len(errors) - MOST_ERRORS_SHOWN} more."] * (len(errors) > MOST_ERRORS_SHOWN)
        raise Refusal("\n".join(errors[:MOST_ERRORS_SHOWN] + more).removeprefix("error: "))
