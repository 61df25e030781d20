"""Opening a statement, a mapping or a chart of accounts, none of which is a table of the inbox."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from assets.common.problems import Problem, Refusal
from assets.reading.containers.formats import DELIMITED, GZIP_START, PARQUET, WORKBOOK, format_of
from assets.reading.containers.gzipped import unpacked
from assets.reading.findings import Findings
from assets.reading.names import squash
from assets.reading.results import Unreadable
from assets.reading.sheets import HeaderScore, Sheet
from assets.reading.tables import read_table
from assets.reading.values.cells import unguarded_columns as unguarded  # noqa: F401  Its name in the first release.
from assets.tariff.datasets.model import Dataset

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


def sole_table(path: Path, dataset: Dataset, known: dict[str, str], findings: Findings, refusal: str) -> pl.DataFrame:
    """The rows of the one sheet whose header has `known` spellings."""

    def score(cells: Sequence[str]) -> int:
        return len({known.get(squash(text)) for text in cells} - {None})

    sheets = open_sheets(path, score)
    fitting = [sheet for sheet in sheets if score(sheet.header) > 1] or sheets[:1]
    if len(fitting) != 1:
        raise Unreadable(refusal)
    with tempfile.TemporaryDirectory() as folder:
        table = read_table(dataset, translated(fitting[0], known), Path(folder), findings)
        return pl.read_parquet(table.parquet, glob=False)


def refuse_errors(problems: Sequence[Problem]) -> None:
    errors = [str(problem) for problem in problems if problem.severity == "error"]
    if errors:
        more = [f"error: {len(errors) - MOST_ERRORS_SHOWN} more."] * (len(errors) > MOST_ERRORS_SHOWN)
        raise Refusal("\n".join(errors[:MOST_ERRORS_SHOWN] + more).removeprefix("error: "))
