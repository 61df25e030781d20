"""Decides which sheets of a workbook are tables, and which table each is."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from assets.common.problems import Problem
from assets.reading.containers.workbooks import Workbook
from assets.reading.declared.declaration import Declaration
from assets.reading.declared.layouts_file import is_sheet
from assets.reading.findings import Findings
from assets.reading.layouts.declaring.columns import places_of
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.own_headers import count_known
from assets.reading.layouts.steps import HEADER_STEPS, interpret
from assets.reading.layouts.times.hour_columns import hour_headers
from assets.reading.names import NOT_RECOGNISED, dataset_named, day_in_name, is_price_report
from assets.reading.results import Reading, Table, Unreadable, quoted
from assets.reading.sheet_tables import SheetReader, header_score
from assets.reading.sheets import Sheet
from assets.tariff.datasets.model import Dataset, Timing


def read_workbook(path: Path, name: str, reader: SheetReader, layouts: Sequence[Declaration]) -> Reading:
    book = _Book(Workbook(path), name, reader)
    names = book.workbook.sheet_names
    for declared in layouts:
        if not any(is_sheet(declared, one) for one in names):
            sheets = ", ".join(map(quoted, names[:12]))
            raise Unreadable(f"It has no sheet {quoted(declared.sheet)}, which {declared.name} names. It has {sheets}.")
    for sheet_name in names:
        book.read(sheet_name, layouts)
    if not (book.tables or book.problems) and book.passed_over and (layouts or book.of_file):
        # The likeliest is refused for what it lacks.
        book.read(max(book.passed_over, key=lambda one: book.passed_over[one]), layouts, insists=True)
    if book.tables or book.problems:
        notes = [Problem(NOT_RECOGNISED, f"{name} [{one}]", severity="warning") for one in book.passed_over]
        return Reading(book.tables, book.problems + notes)
    if layouts or book.of_file:
        raise Unreadable("Its sheets are empty. Save it again, or remove it.")
    message = (
        "No table is recognised in it. Name the workbook or its sheets for tables, like meter, or give it a layout."
    )
    return Reading([], [Problem(message, name, severity="warning")])


class _Book:
    def __init__(self, workbook: Workbook, name: str, reader: SheetReader) -> None:
        self.workbook, self.name, self.reader = workbook, name, reader
        self.of_file = dataset_named(name, reader.datasets)
        self.tables: list[Table] = []
        self.problems: list[Problem] = []
        # With how much each is like a table.
        self.passed_over: dict[str, tuple[int, int]] = {}

    def read(self, sheet_name: str, layouts: Sequence[Declaration], insists: bool = False) -> None:
        findings = Findings(f"{self.name} [{sheet_name}]", day_in_name(sheet_name) or day_in_name(self.name))
        of_sheet = dataset_named(sheet_name, self.reader.datasets)
        own = [declared for declared in layouts if is_sheet(declared, sheet_name)]
        # A layout is about its own table. A sheet that is named for another is read as that.
        is_other_table = of_sheet and all(declared.table != of_sheet.name for declared in layouts)
        self.passed_over.pop(sheet_name, None)
        try:
            if len(own) > 1:
                raise Unreadable(
                    f"Both {own[0].name} and that for the sheet {quoted(own[1].sheet)} fit it. Narrow one."
                )
            if own and (own[0].sheet or not is_other_table or len(self.workbook.sheet_names) == 1):
                self._read_declared(sheet_name, own[0], findings, insists or bool(own[0].sheet))
            elif is_other_table or not layouts:
                self._read_named(sheet_name, of_sheet, None if layouts else self.of_file, findings, insists)
        except Unreadable as cause:
            findings.add_unreadable(cause)
        self.problems += findings.problems()

    def _read_declared(self, sheet_name: str, declared: Declaration, findings: Findings, insists: bool) -> None:
        score, dataset = self.reader.score_for(declared), self.reader.dataset_of(declared)
        if not (sheet := self.workbook.open_sheet(sheet_name, score)):
            return
        has_headers = any(places_of(sheet.header, header) for header in declared.headers)
        if insists or has_headers or (not declared.headers and _looks_like_table(dataset, sheet, False)):
            self.tables += self.reader.read_declared(declared, sheet, findings)
        else:
            self.passed_over[sheet_name] = score(sheet.header), len(sheet.header)

    def _read_named(
        self, sheet_name: str, of_sheet: Dataset | None, of_file: Dataset | None, findings: Findings, insists: bool
    ) -> None:
        # A lone sheet's name is often an afterthought, such as "Meter" in revenue_meter.xlsx.
        candidates = [of_file, of_sheet] if len(self.workbook.sheet_names) == 1 else [of_sheet, of_file]
        is_report = is_price_report(self.name) or is_price_report(sheet_name)
        if not (of_file or of_sheet or is_report):
            self.passed_over[sheet_name] = 0, 0
            return
        if not (sheet := self.workbook.open_sheet(sheet_name, partial(header_score, candidates))):
            return
        dataset = _best_fit(candidates, sheet)
        is_report = is_report and not dataset
        if insists or is_report or (dataset and _looks_like_table(dataset, sheet, dataset is of_sheet)):
            self.tables += self.reader.read_named(dataset, sheet, findings)
        else:
            self.passed_over[sheet_name] = header_score(candidates, sheet.header), len(sheet.header)


def _best_fit(candidates: Sequence[Dataset | None], sheet: Sheet) -> Dataset | None:
    """Where file and sheet are named for different tables, the one with more of the header's names."""
    named = [dataset for dataset in candidates if dataset]
    return max(named, key=lambda dataset: count_known(dataset, sheet.header, exactly=True), default=None)


def _looks_like_table(dataset: Dataset, sheet: Sheet, is_named_for_it: bool) -> bool:
    """Notes and summaries are passed over, but a table with a column missing must be refused."""
    if is_named_for_it or dataset.nyiso:
        return header_score([dataset], sheet.header) > 0
    layout = interpret(Interpretation(dataset, sheet, Findings("", None)), HEADER_STEPS).layout
    if dataset.timing is Timing.VALIDITY:
        return 2 * len(layout.columns) >= sum(not column.optional for column in dataset.columns)
    return bool(layout.columns and layout.times or (layout.columns or layout.times) and hour_headers(sheet.header))
