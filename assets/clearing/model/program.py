"""A linear program, written a whole array of variables or constraints at a time.

Each such family has a name. The docstring of the function that writes it has an entry for it: the name, a colon, and
its inequality or bounds, with further lines indented. There a bare `x` is of the row's period, and `x[t-1]` the last.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Array = NDArray[Any]
Memory = list[tuple[tuple, Any]]
NONE = -1
# What an axis counts: "unit", "period", "requirement", "location", "limit", "step", "stop" or "word".
# Where a position is not itself that number, a dict gives what stands at each.
Axes = tuple[str | dict[str, Array | Sequence], ...]
BY_UNIT: Axes = ("unit", "period")


class Family(NamedTuple):
    name: str
    # Its rows or columns, with NONE where there is none.
    numbers: Array
    axes: Axes


@dataclass(frozen=True)
class Variables:
    """An array of columns. Where there is none, the entry is a constant, which constraints fold into their bounds."""

    column: Array
    constant: Array | None = None

    def __getitem__(self, index: Any) -> "Variables":
        return Variables(self.column[index], None if self.constant is None else self.constant[index])

    def earlier(self, first: ArrayLike = 0) -> "Variables":
        """Each period's predecessor, with a constant before the first."""
        constant = np.zeros(self.column.shape) if self.constant is None else self.constant
        return Variables(earlier(self.column, NONE), earlier(constant, first))

    def later(self) -> "Variables":
        return Variables(later(self.column, NONE), None if self.constant is None else later(self.constant, 0))

    def values(self, solution: Array) -> Array:
        return np.where(self.column != NONE, solution[self.column], 0 if self.constant is None else self.constant)


Term = tuple[ArrayLike, Variables]


def earlier(array: Array, first: ArrayLike) -> Array:
    shifted = np.empty(array.shape, array.dtype)
    shifted[:, 0], shifted[:, 1:] = first, array[:, :-1]
    return shifted


def later(array: Array, last: ArrayLike) -> Array:
    shifted = np.empty(array.shape, array.dtype)
    shifted[:, -1], shifted[:, :-1] = last, array[:, 1:]
    return shifted


def _spread(values: ArrayLike, shape: tuple[int, ...]) -> Array:
    """As `broadcast_to`, which costs more than a copy at the sizes of a five-minute dispatch."""
    array = np.asarray(values)
    if array.shape == shape:
        return array
    spread = np.empty(shape, array.dtype)
    spread[...] = array
    return spread


def _picked(values: ArrayLike, where: Array, count: int) -> Array:
    if isinstance(values, np.ndarray):
        spread = _spread(values, where.shape)
        return spread.ravel() if count == where.size else spread[where]
    picked = np.empty(count)
    picked.fill(values)
    return picked


def _numbered(where: Array, first: Array) -> tuple[Array, int]:
    count = int(np.count_nonzero(where))
    numbers = np.full(where.shape, NONE, np.int32)
    numbers[where] = first + np.arange(count)
    return numbers, count


def _entries(*rows_coefficients_columns: Array) -> tuple[Array, Array, Array]:
    shape = np.broadcast(*rows_coefficients_columns).shape
    row, coefficient, column = (_spread(each, shape) for each in rows_coefficients_columns)
    is_entry = (row != NONE) & (coefficient != 0) & (column != NONE)
    return row[is_entry], coefficient[is_entry], column[is_entry]


class Program:
    def __init__(self, memory: Memory | None = None) -> None:
        """`memory` is the last program's, or empty to begin keeping one."""
        self._recalled = (memory or [])[::-1]
        self.memory: Memory | None = None if memory is None else []
        self.column_count = self.row_count = 0
        self.fixed_cost = 0.0
        self.column_families: list[Family] = []
        self.row_families: list[Family] = []
        self._parts: dict[str, list[Array]] = {
            name: [np.empty(0, np.int32 if name in ("row", "column", "constant_row") else float)]
            for name in (
                *("lower", "upper", "cost", "integer", "row_lower", "row_upper"),
                *("row", "column", "coefficient", "constant_row", "constant"),
            )
        }

    def variables(
        self,
        name: str,
        where: Array,
        lower: ArrayLike = 0,
        upper: ArrayLike = np.inf,
        cost: ArrayLike = 0,
        integer: bool = False,
        otherwise: Array | None = None,
        axes: Axes = BY_UNIT,
    ) -> Variables:
        """A column for each true entry of `where`. The others are the constant `otherwise`, or 0."""
        columns, count = self._remembered(_numbered, where, np.array(self.column_count))
        self.column_count += count
        if count:
            self.column_families.append(Family(name, columns, axes))
            for part, values in (("lower", lower), ("upper", upper), ("cost", cost), ("integer", integer)):
                self._parts[part].append(_picked(values, where, count))
        if otherwise is None:
            return Variables(columns)
        constant = np.where(where, 0.0, otherwise)
        self.fixed_cost += float((constant * cost).sum())
        return Variables(columns, constant)

    def constrain(
        self,
        name: str,
        where: Array,
        *terms: Term,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
        axes: Axes = BY_UNIT,
    ) -> Array:
        """A row for each true entry of `where`. Returns their numbers, to add terms to or read prices from."""
        rows, count = self._remembered(_numbered, where, np.array(self.row_count))
        self.row_count += count
        if count:
            self.row_families.append(Family(name, rows, axes))
            self._parts["row_lower"].append(_picked(lower, where, count))
            self._parts["row_upper"].append(_picked(upper, where, count))
            self.add_terms(rows, *terms)
        return rows

    def add_terms(self, rows: Array, *terms: Term) -> None:
        """Rows, coefficients and variables broadcast together, so that an axis which the rows lack is summed."""
        for coefficients, variables in terms:
            if variables.constant is not None:
                constants = np.multiply(coefficients, variables.constant)
                shape = rows.shape if rows.shape == constants.shape else np.broadcast(rows, constants).shape
                self._parts["constant_row"].append(_spread(rows, shape).ravel())
                self._parts["constant"].append(_spread(constants, shape).ravel())
            if variables.column.max(initial=NONE) != NONE:
                given = (rows, np.asarray(coefficients), variables.column)
                for name, part in zip(
                    ("row", "coefficient", "column"), self._remembered(_entries, *given), strict=True
                ):
                    self._parts[name].append(part)

    def keep(self, has_row: Array, has_column: Array) -> None:
        """Drop the others, and number anew in place, so that a dropped variable reads as 0.

        A program that has a memory shares those numbers with the last one, and must stay whole.
        """
        rows, columns = (
            np.r_[np.where(has, np.cumsum(has) - 1, NONE), NONE].astype(np.int32) for has in (has_row, has_column)
        )
        has_entry = has_row[self["row"]] & has_column[self["column"]]
        parts = {name: self[name][has_column] for name in ("lower", "upper", "cost", "integer")}
        parts |= {name: self[name][has_row] for name in ("row_lower", "row_upper")}
        parts |= {"row": rows[self["row"][has_entry]], "column": columns[self["column"][has_entry]]}
        parts |= {"coefficient": self["coefficient"][has_entry], "constant_row": rows[self["constant_row"]]}
        self._parts |= {name: [part] for name, part in parts.items()}
        for families, numbers in ((self.row_families, rows), (self.column_families, columns)):
            for family in families:
                family.numbers[...] = numbers[family.numbers]
        self.row_count, self.column_count = int(has_row.sum()), int(has_column.sum())

    def _remembered(self, work: Callable[..., Any], *arrays: Array) -> Any:
        """One dispatch is so like the last that most of its matrix need not be worked out again."""
        if self.memory is None:
            return work(*arrays)
        key = (work, *(part for array in arrays for part in (array.shape, array.tobytes())))
        last = self._recalled.pop() if self._recalled else None
        self.memory.append(last if last and last[0] == key else (key, work(*arrays)))
        return self.memory[-1][1]

    def __getitem__(self, name: str) -> Array:
        """`lower`, `upper`, `cost` or `integer` by column; `row`, `column` or `coefficient` by entry."""
        parts = self._parts[name]
        if len(parts) > 1:
            parts[:] = [np.concatenate(parts)]
        return parts[0]

    @property
    def entry_count(self) -> int:
        return sum(map(len, self._parts["row"]))

    def row_bounds(self) -> tuple[Array, Array]:
        constants = np.bincount(self["constant_row"] - NONE, self["constant"], self.row_count + 1)[1:]
        # Their sums take their place, for there are many, and the bounds are asked for again.
        self._parts |= {"constant_row": [np.arange(self.row_count)], "constant": [constants]}
        return self["row_lower"] - constants, self["row_upper"] - constants

    def matrix(self) -> sparse.csr_array:
        entries = (self["coefficient"], (self["row"], self["column"]))
        return sparse.csr_array(entries, shape=(self.row_count, self.column_count))
