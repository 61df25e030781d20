"""Turns a sheet with one column per hour into one row per hour."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from assets.reading.headers import UNIT_HEADERS, UNITS, unit_of
from assets.reading.names import squash
from assets.reading.results import Unreadable
from assets.reading.sheets import Sheet, cell_column
from assets.tariff.datasets.model import Dataset, Type

HOUR_HEADER = re.compile(
    r"(?:(?P<ending>he|hour ?end(?:ing)?)|(?P<beginning>hb|hour ?begin(?:ning)?)|hour|hr|h)? ?"
    r"(?P<number>[01]?[0-9]|2[0-5])(?::?00(?::00)?)?(?P<repeat>[*x])?(?: ?\(?(?P<unit>[km]wh?)\)?)?"
)
# How a workbook gives header cells that hold a time of day.
TIME_CELLS = {"1899-12-31 ": "", "1900-01-01 00:00:00": "24:00"}
FEWEST_HOUR_COLUMNS = 3


def hour_headers(header: Sequence[str]) -> dict[int, re.Match[str]]:
    found = {}
    for index, text in enumerate(header):
        for cell, clock in TIME_CELLS.items():
            text = text.replace(cell, clock)
        if parts := HOUR_HEADER.fullmatch(" ".join(text.lower().replace("_", " ").split())):
            found[index] = parts
    return found if len(found) >= FEWEST_HOUR_COLUMNS else {}


def one_row_per_hour(dataset: Dataset, sheet: Sheet, file: str) -> Sheet:
    hours = hour_headers(sheet.header)
    required = [column for column in dataset.values if column.type is Type.NUMBER and not column.optional]
    if len(required) != 1:
        raise Unreadable(f"{dataset.name} cannot have one column per hour. Give a row for each.", sheet.header_line)
    value_header = required[0].name
    if declared_unit := unit_of(required[0]):
        unit = _unit(sheet, hours, file)
        has_unit_column = any(squash(text) in UNIT_HEADERS for text in sheet.header)
        if unit or has_unit_column:
            value_header = value_header.removesuffix(declared_unit) + unit if unit else "value"
    kept = [index for index in range(len(sheet.header)) if index not in hours]
    header = [*(sheet.header[index] for index in kept), _role(hours, sheet.header_line), value_header]
    return replace(sheet, header=header, batches=_unpivot(sheet, kept, hours), ends_abruptly=False)


def _role(hours: dict[int, re.Match[str]], line: int | None) -> str:
    numbers = [parts["number"].lstrip("0") + ("*" if parts["repeat"] else "") for parts in hours.values()]
    if len(set(numbers)) < len(numbers):
        raise Unreadable("Two columns have the same hour. Call the repeated autumn hour 25.", line)
    is_ending = "24" in numbers or any(parts["ending"] for parts in hours.values())
    is_beginning = "" in numbers or any(parts["beginning"] for parts in hours.values())
    # 01:00 to 23:00 and then 00:00 are hours that end, though they hold a zero.
    if is_ending == is_beginning or ("" in numbers[1:] and not any(one["beginning"] for one in hours.values())):
        raise Unreadable(
            "The header does not show whether its hours begin or end at those numbers. "
            "Name the columns HE1 to HE24, or HB0 to HB23.",
            line,
        )
    return "hour_ending" if is_ending else "hour_beginning"


def _unit(sheet: Sheet, hours: dict[int, re.Match[str]], file: str) -> str:
    """From the hours' headers, else the title or the file's name. Over an hour, MW and MWh are equal."""
    units = {parts["unit"] for parts in hours.values() if parts["unit"]}
    units = units or set(re.findall(r"[a-z]+", f"{sheet.title} {file}".lower())) & set(UNITS)
    if len({unit[0] for unit in units}) > 1:
        raise Unreadable(
            "Both kilowatts and megawatts are named. Put the unit in each hour's header.", sheet.header_line
        )
    return min(units, default="")


def _unpivot(sheet: Sheet, kept: list[int], hours: dict[int, re.Match[str]]) -> Iterator[pl.DataFrame]:
    for batch in sheet.batches:
        shared = [pl.col(name) for name in ("line", "fault") if name in batch.columns]
        shared += [pl.col(cell_column(old)).alias(cell_column(new)) for new, old in enumerate(kept)]
        by_hour = [
            batch.select(
                *shared,
                pl.lit(parts["number"] + (parts["repeat"] or "")).alias(cell_column(len(kept))),
                pl.col(cell_column(index)).alias(cell_column(len(kept) + 1)),
                hour_header=pl.lit(sheet.header[index]),
            )
            for index, parts in hours.items()
        ]
        yield pl.concat(by_hour).sort("line", maintain_order=True)
