"""Leaving out what cannot matter: in a real-time run, a quarter to a half of the rows and columns.

HiGHS's presolve does this too, but not when it is given a basis.
"""

import numpy as np

from assets.clearing.model.program import BY_UNIT, NONE, Array, Family, Program

ROUNDING = 1e-9


def prune(program: Program) -> None:
    """Drop the units' columns that can only be 0, and their rows that the columns' bounds already keep."""
    row, column, coefficient = program["row"], program["column"], program["coefficient"]
    (row_lower, row_upper), lower, upper = program.row_bounds(), program["lower"], program["upper"]

    def by_row(values: Array) -> Array:
        return np.bincount(row, values, program.row_count)

    is_zero = (lower == 0) & (upper == 0)
    # Such are the steps of a unit that is off: none is negative, and they add up to 0.
    may_cancel = by_row(~is_zero[column] & ((coefficient < 0) | (lower[column] < 0))) > 0
    is_zero[column[((row_lower == 0) & (row_upper == 0) & ~may_cancel)[row]]] = True
    has_column = _kept(program.column_families, ~is_zero | (program["integer"] > 0))

    ends = coefficient * lower[column], coefficient * np.where(has_column, upper, 0)[column]
    least, most = by_row(np.minimum(*ends)), by_row(np.maximum(*ends))
    has_row = _kept(program.row_families, (least < row_lower - ROUNDING) | (most > row_upper + ROUNDING))
    program.keep(has_row, has_column)


def _kept(families: list[Family], matters: Array) -> Array:
    """Prices are read from the rows that are not a unit's own, so those all stay."""
    for family in families:
        if family.axes[:2] != BY_UNIT:
            matters[family.numbers[family.numbers != NONE]] = True
    return matters
