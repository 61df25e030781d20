"""The memory that a program will take, reckoned before it is taken. The rates are measured: see docs/solve.md."""

BYTES_PER_ROW_OR_COLUMN = 700
BYTES_PER_ENTRY = 200
# While a program is written, there are arrays over every unit, period and step, and over every unit, period and lag.
# One unit whose minimum time lasts the whole run gives them all as many lags as periods.
BYTES_PER_PAIR_OF_PERIODS = 100
BYTES_PER_STEP = 100
# The rest is left for the search.
SHARE_FOR_THE_PROGRAM = 0.5


class TooLarge(Exception):
    """It would take more memory than the problem allows."""


def writing_bytes(units: int, periods: int, steps: int, kinds_of_start: int) -> int:
    pair_bytes = BYTES_PER_PAIR_OF_PERIODS + kinds_of_start
    return units * periods * (periods * pair_bytes + max(steps, kinds_of_start) * BYTES_PER_STEP)


def solving_bytes(rows_and_columns: int, entries: int, shift_factors: int) -> int:
    return rows_and_columns * BYTES_PER_ROW_OR_COLUMN + entries * BYTES_PER_ENTRY + shift_factors * 8


def refuse_above(needed_bytes: int, most_bytes: float) -> None:
    if needed_bytes > most_bytes * SHARE_FOR_THE_PROGRAM:
        raise TooLarge(f"it would need about {needed_bytes / SHARE_FOR_THE_PROGRAM / 1e6:,.0f} MB")
