"""Opens a file by what it holds, and hands its sheets on to be read."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import polars as pl

from assets.common.old_names import names_moved_from
from assets.reading.containers import green_button, metering_json
from assets.reading.containers.formats import FORMATS, GREEN_BUTTON, METERING_JSON, WORKBOOK, Format, format_of
from assets.reading.containers.gzipped import unpacked
from assets.reading.declared.declaration import Declaration
from assets.reading.findings import Findings
from assets.reading.names import (
    NOT_RECOGNISED,
    Datasets,
    dataset_named,
    day_in_name,
    is_named_green_button,
    is_oasis_report,
    is_price_report,
    suffix_of,
)
from assets.reading.registry import Registry
from assets.reading.results import NoInput, Reading, Table, Unnamed, Unreadable, quoted
from assets.reading.sheet_layout import main_quantity
from assets.reading.sheet_tables import SheetReader, header_score
from assets.reading.tables import read_table
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset

__getattr__ = names_moved_from(__name__)

NOT_GREEN_BUTTON = "It is XML but no Green Button download, so it is not read."


def read_tables(
    path: Path,
    name: str,
    out_dir: Path,
    registry: Registry | None = None,
    datasets: Datasets = None,
    layouts: Sequence[Declaration] = (),
) -> Reading:
    findings, named = Findings(name, day_in_name(name)), dataset_named(name, datasets)
    reader = SheetReader(out_dir, registry or Registry(), datasets)
    tables: list[Table] = []
    try:
        with naming_surprises(), unpacked(path, out_dir) as content:
            # Prices are never taken for meter readings.
            formats = [one for one in FORMATS if not (one is GREEN_BUTTON and named and named.nyiso)]
            if (form := format_of(content, name, formats)) is WORKBOOK:
                # Imported here, so that reading CSV does not pay for fastexcel and pyarrow.
                from assets.reading.workbook_tables import read_workbook

                return read_workbook(content, name, reader, layouts)
            if layouts:
                tables = _read_declared(content, form, layouts, reader, findings)
            else:
                tables = _read_one_table(content, form, named, reader, findings)
    except Unreadable as cause:
        # Where nothing but its content offers it as an input, it does not hold up the days.
        if isinstance(cause, Unnamed) and not (named or layouts):
            findings.add(f"This Green Button download is not read. {cause}", severity="warning")
        elif is_price_report(name) and not (layouts or is_oasis_report(name) or isinstance(cause, NoInput)):
            findings.add(f"It is not read as prices. {cause}", cause.line, cause.column, severity="warning")
        else:
            findings.add_unreadable(cause)
    return Reading(tables, findings.problems())


@contextmanager
def naming_surprises() -> Iterator[None]:
    """Whatever a file does to the libraries that read it, it is refused by name. Our own disk's faults pass."""
    try:
        yield
    except (Unreadable, OSError):
        raise
    except (Exception, pl.exceptions.PanicException) as cause:
        if "os error" in str(cause):
            raise OSError(str(cause)) from cause
        detail = quoted(f"{type(cause).__name__}: {cause}")
        raise Unreadable(
            f"It cannot be read, for a cause that was not foreseen ({detail}). Save it again as plain CSV."
        ) from cause


def _read_one_table(
    path: Path, form: Format, named: Dataset | None, reader: SheetReader, findings: Findings
) -> list[Table]:
    name, datasets = findings.file, all_datasets()
    if form in (METERING_JSON, GREEN_BUTTON):
        [sheet] = form.open(path, partial(header_score, []))
        if form is METERING_JSON:
            return [read_table(datasets[metering_json.DATASET], sheet, reader.out_dir, findings)]
        return reader.read_named(
            named if named and main_quantity(named) else datasets[green_button.DATASET], sheet, findings
        )
    named = named or (datasets[green_button.DATASET] if is_named_green_button(name) else None)
    if suffix_of(name) == ".xml" or not (named or is_price_report(name)):
        raise NoInput(NOT_GREEN_BUTTON if suffix_of(name) == ".xml" else NOT_RECOGNISED)
    [sheet] = form.open(path, partial(header_score, [named]))
    if suffix_of(name) in (".txt", "") and not header_score([named], sheet.header):
        raise NoInput("It has no table's header, so it is taken for notes and not read.")
    return reader.read_named(named, sheet, findings)


def _read_declared(
    path: Path, form: Format, layouts: Sequence[Declaration], reader: SheetReader, findings: Findings
) -> list[Table]:
    if len(layouts) > 1:
        raise Unreadable(f"It has no sheets, but both {layouts[0].name} and that for {layouts[1].files[0]} fit it.")
    [sheet] = form.open(path, reader.score_for(layouts[0]))
    return reader.read_declared(layouts[0], sheet, findings)
