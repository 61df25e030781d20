"""Opens a file by what it holds, and decides which dataset each of its sheets is."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import partial
from pathlib import Path

import polars as pl

import assets.reading.limits as limits
from assets.common.old_names import names_moved_from
from assets.common.problems import Problem
from assets.reading.containers import green_button, metering_json
from assets.reading.containers.formats import (
    FORMATS,
    GREEN_BUTTON,
    GZIP_START,
    METERING_JSON,
    WORKBOOK,
    Format,
    format_of,
    starts_with,
)
from assets.reading.findings import Findings
from assets.reading.layouts import oasis
from assets.reading.layouts.hour_columns import count_hour_headers, hour_headers
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.own_headers import count_known
from assets.reading.layouts.steps import HEADER_STEPS, interpret
from assets.reading.layouts.utility_headers import count_other
from assets.reading.names import Datasets, dataset_named, day_in_name, is_named_green_button, is_oasis_report, suffix_of
from assets.reading.registry import Registry
from assets.reading.results import NoInput, Reading, Table, Unnamed, Unreadable, quoted
from assets.reading.sheet_layout import main_quantity
from assets.reading.sheets import Sheet
from assets.reading.tables import read_table
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset, Timing

__getattr__ = names_moved_from(__name__)

NOT_RECOGNISED = "No table is recognised here, so it is not read. Start its name with a table's, like meter."
NOT_GREEN_BUTTON = "It is XML but no Green Button download, so it is not read."


def read_tables(
    path: Path, name: str, out_dir: Path, registry: Registry | None = None, datasets: Datasets = None
) -> Reading:
    findings = Findings(name, day_in_name(name))
    registry = registry or Registry()
    tables: list[Table] = []
    try:
        with naming_surprises():
            _refuse_unopened(path)
            named = dataset_named(name, datasets)
            # Prices are never taken for meter readings.
            formats = [one for one in FORMATS if not (one is GREEN_BUTTON and named and named.nyiso)]
            if (form := format_of(path, name, formats)) is WORKBOOK:
                return _read_workbook(path, name, out_dir, registry, datasets)
            tables = _read_one_table(path, form, named, out_dir, findings, registry)
    except NoInput as cause:
        findings.add(str(cause), severity="warning")
    except Unreadable as cause:
        if isinstance(cause, Unnamed) and not dataset_named(name, datasets):
            # Nothing but its content offers it as an input, so it does not hold up the days.
            findings.add(f"This Green Button download is not read. {cause}", severity="warning")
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
    path: Path, form: Format, named: Dataset | None, out_dir: Path, findings: Findings, registry: Registry
) -> list[Table]:
    name, datasets = findings.file, all_datasets()
    if form in (METERING_JSON, GREEN_BUTTON):
        [sheet] = form.open(path, partial(_score, []))
        if form is METERING_JSON:
            return [read_table(datasets[metering_json.DATASET], sheet, out_dir, findings)]
        dataset = named if named and main_quantity(named) else datasets[green_button.DATASET]
        return [read_table(dataset, sheet, out_dir, findings, registry)]
    named = named or (datasets[green_button.DATASET] if is_named_green_button(name) else None)
    if suffix_of(name) == ".xml" or not (named or is_oasis_report(name)):
        findings.add(NOT_GREEN_BUTTON if suffix_of(name) == ".xml" else NOT_RECOGNISED, severity="warning")
        return []
    [sheet] = form.open(path, partial(_score, [named]))
    if suffix_of(name) in (".txt", "") and not _score([named], sheet.header):
        findings.add("It has no table's header, so it is taken for notes and not read.", severity="warning")
        return []
    return _read_sheet(named, sheet, out_dir, findings, registry)


def _refuse_unopened(path: Path) -> None:
    size_bytes = path.stat().st_size
    if size_bytes > limits.MAX_FILE_BYTES:
        raise Unreadable(
            f"It is {limits.size_text(size_bytes)}, past the limit of "
            f"{limits.size_text(limits.MAX_FILE_BYTES)} for one file. Split it."
        )
    if starts_with(path, GZIP_START):
        raise Unreadable("It is compressed with gzip. Unpack it, or put it in a zip.")


def _score(datasets: Sequence[Dataset | None], cells: Sequence[str]) -> int:
    scores = [max(count_known(one, cells), count_other(one, cells)) for one in datasets if one]
    if all(dataset is None or dataset.nyiso for dataset in datasets):
        return max([*scores, oasis.count_oasis_headers(cells)])
    return max(scores) and max(scores) + count_hour_headers(cells)


def _read_sheet(
    dataset: Dataset | None, sheet: Sheet, out_dir: Path, findings: Findings, registry: Registry
) -> list[Table]:
    reported = oasis.dataset_of(sheet.header) if dataset is None or dataset.nyiso else None
    if reported:
        return _read_oasis_report(dataset, reported, sheet, out_dir, findings)
    if dataset:
        return [read_table(dataset, sheet, out_dir, findings, registry)]
    findings.add("It is none of the OASIS price reports that are recognised, so it is not read.", severity="warning")
    return []


def _read_oasis_report(
    named: Dataset | None, reported: Dataset, sheet: Sheet, out_dir: Path, findings: Findings
) -> list[Table]:
    if oasis.market_of(sheet.header) == "rtc":
        refusal = oasis.RTC_REFUSAL
    elif named and named is not reported:
        refusal = f"Its name offers it as {named.name}, but it is an OASIS report of {reported.name}. Rename it."
    else:
        return [read_table(reported, oasis.as_published(sheet), out_dir, findings)]
    # It is read only to learn which days the refusal holds for.
    unused = Findings(findings.file, findings.named_day)
    days: set[date] = set()
    try:
        table = read_table(reported, oasis.as_published(sheet), out_dir, unused)
        table.parquet.unlink()
        days = {*(table.days or ()), *(day for problem in unused.problems() for day in problem.days)}
    except Unreadable:
        pass
    findings.add(refusal, sheet.header_line, days=days)
    return []


def _read_workbook(path: Path, name: str, out_dir: Path, registry: Registry, datasets: Datasets) -> Reading:
    # Imported here, so that reading CSV does not pay for fastexcel and pyarrow.
    from assets.reading.containers.workbooks import Workbook

    workbook = Workbook(path)
    of_file = dataset_named(name, datasets)
    tables: list[Table] = []
    problems: list[Problem] = []
    passed_over: list[str] = []
    for sheet_name in workbook.sheet_names:
        findings = Findings(f"{name} [{sheet_name}]", day_in_name(sheet_name) or day_in_name(name))
        of_sheet = dataset_named(sheet_name, datasets)
        # A lone sheet's name is often an afterthought, such as "Meter" in revenue_meter.xlsx.
        candidates = [of_file, of_sheet] if len(workbook.sheet_names) == 1 else [of_sheet, of_file]
        is_report = is_oasis_report(name) or is_oasis_report(sheet_name)
        if not (of_file or of_sheet or is_report):
            passed_over.append(findings.file)
            continue
        try:
            sheet = workbook.open_sheet(sheet_name, partial(_score, candidates))
            dataset = _best_fit(candidates, sheet) if sheet else None
            if sheet and (is_report or (dataset and _looks_like_table(dataset, sheet, dataset is of_sheet))):
                tables += _read_sheet(dataset, sheet, out_dir, findings, registry)
            elif sheet:
                passed_over.append(findings.file)
        except Unreadable as cause:
            findings.add_unreadable(cause)
        problems += findings.problems()
    if tables or problems:
        return Reading(tables, problems + [Problem(NOT_RECOGNISED, one, severity="warning") for one in passed_over])
    if of_file:
        wanted = ", ".join(column.name for column in of_file.columns if not column.optional)
        raise Unreadable(f"No sheet has the header of {of_file.name}: {wanted}, with {of_file.timing.value}.")
    message = "No table is recognised in it. Name the workbook or its sheets for tables, like meter."
    return Reading([], [Problem(message, name, severity="warning")])


def _best_fit(candidates: Sequence[Dataset | None], sheet: Sheet) -> Dataset | None:
    """Where file and sheet are named for different tables, the one with more of the header's names."""
    named = [dataset for dataset in candidates if dataset]
    return max(named, key=lambda dataset: count_known(dataset, sheet.header, exactly=True), default=None)


def _looks_like_table(dataset: Dataset, sheet: Sheet, is_named_for_it: bool) -> bool:
    """Notes and summaries are passed over, but a table with a column missing must be refused."""
    if is_named_for_it or dataset.nyiso:
        return _score([dataset], sheet.header) > 0
    layout = interpret(Interpretation(dataset, sheet, Findings("", None)), HEADER_STEPS).layout
    if dataset.timing is Timing.VALIDITY:
        return 2 * len(layout.columns) >= sum(not column.optional for column in dataset.columns)
    return bool(layout.columns and layout.times or (layout.columns or layout.times) and hour_headers(sheet.header))
