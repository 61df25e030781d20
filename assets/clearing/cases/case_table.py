"""One of a MATPOWER case's matrices, by column name."""

from copy import copy
from typing import Self

import numpy as np

from assets.clearing.cases.case_file import LARGEST_NUMBER, CaseFile
from assets.clearing.cases.matlab import Assigned
from assets.clearing.model.program import Array

MAY_BE_ABSENT = ("angmin", "angmax")
MAY_BE_UNLIMITED = ("rateA", "rateC", "angmin", "angmax", "Pmax", "Pmin")


def needed(file: CaseFile, found: dict[str, Assigned], name: str) -> Assigned:
    if name not in found:
        last_line = file.text.rstrip().count("\n") + 1
        raise file.refusal(last_line, f"the file ends with no mpc.{name}. It is cut off, or is no MATPOWER case.")
    if found[name].text:
        raise file.refusal(found[name].line, f"mpc.{name} must hold numbers, with no braces or quotation marks.")
    return found[name]


class Table:
    def __init__(
        self, file: CaseFile, found: dict[str, Assigned], name: str, columns: dict[str, int], most: int
    ) -> None:
        self.file, self.name, self.columns = file, name, columns
        table = needed(file, found, name)
        # Rows are counted from 1, and keep their numbers in a part of the table.
        self.lines, self.rows = table.lines, np.arange(len(table.rows)) + 1
        if len(table.rows) > most:
            raise file.refusal(table.line, f"mpc.{name} has {len(table.rows):,} rows, and the limit is {most:,}.")
        widths = np.array([len(row) for row in table.rows], dtype=int)
        fewest = 1 + max(place for column, place in columns.items() if column not in MAY_BE_ABSENT)
        usual = max(int(np.bincount(widths, minlength=1).argmax()), fewest)
        self.refuse(widths != usual, f"has {{}} numbers where {usual} are expected.", widths)
        self.values = np.zeros((len(widths), max(usual, 1 + max(columns.values()))))
        self.values[:, :usual] = np.reshape(table.rows, (len(widths), usual))
        for column in columns:
            is_sound = ~np.isnan(self[column]) if column in MAY_BE_UNLIMITED else abs(self[column]) < LARGEST_NUMBER
            self.refuse(~is_sound, f"has {{:g}} for {column}, which cannot be.", self[column])

    def __getitem__(self, column: str) -> Array:
        return self.values[:, self.columns[column]]

    def where(self, is_kept: Array) -> Self:
        part = copy(self)
        part.rows, part.values = self.rows[is_kept], self.values[is_kept]
        return part

    def refuse(self, is_wrong: Array, message: str, *shown: Array) -> None:
        for index in np.flatnonzero(is_wrong)[:1]:
            row, told = self.rows[index], message.format(*(each[index] for each in shown))
            raise self.file.refusal(self.lines[row - 1], f"row {row} of mpc.{self.name} {told}")

    def bus_rows(self, column: str, buses: "Table") -> Array:
        row_of = {number: row for row, number in enumerate(buses["bus_i"].tolist())}
        rows = np.array([row_of.get(number, -1) for number in self[column].tolist()], dtype=int)
        self.refuse(rows < 0, "names the unknown bus {:.10g}, which is not in mpc.bus.", self[column])
        return rows
