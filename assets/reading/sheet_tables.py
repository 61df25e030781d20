"""Reads one sheet as the table that its layout, its name or its header says it is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path

from assets.reading.declared.declaration import Declaration
from assets.reading.findings import Findings
from assets.reading.layouts import oasis
from assets.reading.layouts.declaring import gridstatus
from assets.reading.layouts.declaring.columns import declared_score, named_as_declared
from assets.reading.layouts.own_headers import count_known
from assets.reading.layouts.times.hour_columns import count_hour_headers
from assets.reading.layouts.times.utility_headers import count_other
from assets.reading.names import Datasets
from assets.reading.registry import Registry
from assets.reading.results import NoInput, Table, Unreadable
from assets.reading.sheets import HeaderScore, Sheet
from assets.reading.tables import read_table
from assets.tariff.datasets import all_datasets
from assets.tariff.datasets.model import Dataset

NO_REPORT = "It is no OASIS price report that is recognised, nor an export of gridstatus's, so it is not read."


def header_score(datasets: Sequence[Dataset | None], cells: Sequence[str]) -> int:
    scores = [max(count_known(one, cells), count_other(one, cells)) for one in datasets if one]
    if all(dataset is None or dataset.nyiso for dataset in datasets):
        return max([*scores, oasis.count_oasis_headers(cells), gridstatus.count_gridstatus_headers(cells)])
    return max(scores) and max(scores) + count_hour_headers(cells)


@dataclass(frozen=True)
class SheetReader:
    out_dir: Path
    registry: Registry
    datasets: Datasets

    def dataset_of(self, declared: Declaration) -> Dataset:
        return (self.datasets or all_datasets())[declared.table]

    def score_for(self, declared: Declaration) -> HeaderScore:
        return declared_score(declared, partial(header_score, [self.dataset_of(declared)]))

    def read_declared(self, declared: Declaration, sheet: Sheet, findings: Findings) -> list[Table]:
        dataset = self.dataset_of(declared)
        if dataset.nyiso and declared == Declaration(declared.files, declared.table, declared.sheet):
            tables = self.read_named(dataset, sheet, findings)
            return [replace(one, understanding=replace(one.understanding, layout=declared.name)) for one in tables]
        if dataset.nyiso and declared.files and declared.sign is None:
            sheet = gridstatus.refuse_other_sign(sheet, declared)
        named = named_as_declared(sheet, dataset, declared)
        return [read_table(dataset, named, self.out_dir, findings, self.registry, declared)]

    def read_named(self, dataset: Dataset | None, sheet: Sheet, findings: Findings) -> list[Table]:
        """With no dataset, the sheet is named as a report of prices."""
        if dataset and not dataset.nyiso:
            return [read_table(dataset, sheet, self.out_dir, findings, self.registry)]
        if reported := oasis.dataset_of(sheet.header):
            return self._read_oasis_report(dataset, reported, sheet, findings)
        if gridstatus.count_gridstatus_headers(sheet.header):
            reported, sheet, declared = gridstatus.as_declared(sheet)
            if dataset and dataset is not reported:
                raise Unreadable(f"Its name offers it as {dataset.name}, but gridstatus exported {reported.name}.")
            return self.read_declared(declared, sheet, findings)
        if not dataset:
            raise NoInput(NO_REPORT)
        return [read_table(dataset, gridstatus.refuse_renamed(dataset, sheet), self.out_dir, findings, self.registry)]

    def _read_oasis_report(
        self, named: Dataset | None, reported: Dataset, sheet: Sheet, findings: Findings
    ) -> list[Table]:
        if oasis.market_of(sheet.header) == "rtc":
            refusal = oasis.RTC_REFUSAL
        elif named and named is not reported:
            refusal = f"Its name offers it as {named.name}, but it is an OASIS report of {reported.name}. Rename it."
        else:
            return [read_table(reported, oasis.as_published(sheet), self.out_dir, findings)]
        # It is read only to learn which days the refusal holds for.
        unused = Findings(findings.file, findings.named_day)
        days: set[date] = set()
        try:
            table = read_table(reported, oasis.as_published(sheet), self.out_dir, unused)
            table.parquet.unlink()
            days = {*(table.days or ()), *(day for problem in unused.problems() for day in problem.days)}
        except Unreadable:
            pass
        findings.add(refusal, sheet.header_line, days=days)
        return []
