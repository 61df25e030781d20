"""Opening a statement or a mapping with the reading layer's parts. Neither is a table of the inbox."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from assets.common.problems import Problem, Refusal
from assets.reading.containers.formats import DELIMITED, GZIP_START, PARQUET, WORKBOOK, format_of
from assets.reading.containers.gzipped import unpacked
from assets.reading.names import squash
from assets.reading.sheets import HeaderScore, Sheet
from assets.reading.values.cells import unguarded_columns as unguarded  # noqa: F401  Its name in the first release.

PACKED_START = GZIP_START
MOST_ERRORS_SHOWN = 30


def open_sheets(path: Path, score: HeaderScore) -> list[Sheet]:
    """Each in one batch, since a statement's signs and hours are judged on all of its rows."""
    with unpacked(path) as content:
        sheets = format_of(content, path.name, (WORKBOOK, PARQUET, DELIMITED)).open(content, score)
        wholes = [list(sheet.batches) for sheet in sheets]
    return [
        replace(sheet, batches=iter([pl.concat(whole, how="diagonal")] if whole else []))
        for sheet, whole in zip(sheets, wholes, strict=True)
    ]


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
    return replace(sheet, header=header, labels=sheet.as_spelled)


def refuse_errors(problems: Sequence[Problem]) -> None:
    errors = [str(problem) for problem in problems if problem.severity == "error"]
    if errors:
        more = [f"error: {len(errors) - MOST_ERRORS_SHOWN} more."] * (len(errors) > MOST_ERRORS_SHOWN)
        raise Refusal("\n".join(errors[:MOST_ERRORS_SHOWN] + more).removeprefix("error: "))
