"""Carrying one program's basis over to the next, by the names of their rows and columns.

It is only a first guess. HiGHS mends a basis that does not fit, and a poor one costs nothing but time.
"""

import highspy
import numpy as np

from assets.clearing.model.program import NONE, Array, Family, Program

AT_LOWER, BASIC, AT_UPPER = range(3)
STATUSES = np.array([highspy.HighsBasisStatus(code) for code in (AT_LOWER, BASIC, AT_UPPER)], object)


def carried_over(highs: highspy.Highs, last: Program, values: Array, program: Program) -> highspy.HighsBasis:
    """`highs` has just found `values` for the last program."""
    basis, (status, basic) = highspy.HighsBasis(), highs.getBasicVariables()  # type: ignore[attr-defined]
    if status != highspy.HighsStatus.kOk:
        return basis
    columns, rows = np.where(values > last["lower"], AT_UPPER, AT_LOWER), np.full(last.row_count, AT_LOWER)
    columns[basic[basic >= 0]] = rows[-1 - basic[basic < 0]] = BASIC
    columns = np.r_[columns, AT_LOWER][_forerunners(last.column_families, program.column_families)]
    rows = np.r_[rows, BASIC][_forerunners(last.row_families, program.row_families)]
    basis.col_status, basis.row_status = STATUSES[columns].tolist(), STATUSES[rows].tolist()
    basis.valid = basis.alien = True
    return basis


def _forerunners(last: list[Family], families: list[Family]) -> Array:
    """For each row or column, the number that it had in the last program, or NONE."""
    parts = []
    for family in families:
        numbers = np.full(family.numbers.shape, NONE)
        for before in last:
            if before.name == family.name:
                numbers = np.maximum(numbers, _aligned(before, family))
        parts.append(numbers[family.numbers != NONE])
    return np.concatenate(parts)


def _aligned(before: Family, family: Family) -> Array:
    """The numbers of `before`, in the shape of `family`. Periods go by their place in the run, not by the clock."""
    numbers = before.numbers
    for axis, (was, now, size) in enumerate(zip(before.axes, family.axes, family.numbers.shape, strict=True)):
        if isinstance(was, dict) and isinstance(now, dict):
            known = {label: place for place, label in enumerate(zip(*was.values(), strict=True))}
            places = np.array([known.get(label, NONE) for label in zip(*now.values(), strict=True)])
            numbers = numbers.take(places, axis)
            numbers.swapaxes(0, axis)[places == NONE] = NONE
        elif size != numbers.shape[axis]:
            numbers = numbers.take(np.arange(size), axis, mode="clip")
    return numbers
