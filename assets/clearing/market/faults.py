"""What is wrong with a market folder, gathered so that one refusal tells all of it."""

from collections.abc import Sequence

import polars as pl

from assets.common.problems import Problem, Refusal

MOST_ROWS_TOLD = 5
MOST_PROBLEMS_TOLD = 40
# Which rows are bad, in which column, and what to say of them.
Rule = tuple[pl.Expr, str | None, str]
WHOLE_HOURS: Rule = (
    (pl.col("start") % 3600 != 0) | (pl.col("end") % 3600 != 0),
    None,
    "has a row that covers part of an hour. Give whole hours.",
)


def some_names(names: Sequence[str]) -> str:
    more = len(names) - MOST_ROWS_TOLD
    return ", ".join(names[:MOST_ROWS_TOLD]) + f" and {more} more" * (more > 0)


class BadMarket(Refusal):
    def __init__(self, problems: Sequence[Problem]) -> None:
        told = [str(problem) for problem in problems[:MOST_PROBLEMS_TOLD]]
        more = [f"error: {len(problems) - len(told)} more."] * (len(problems) > len(told))
        super().__init__("\n".join(["The market was not cleared.", *told, *more]), problems)


class Faults:
    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def add(self, message: str, file: str | None = None, line: int | None = None, column: str | None = None) -> None:
        self.problems.append(Problem(message, file, line, column))

    def where(self, rows: pl.DataFrame, is_bad: pl.Expr, column: str | None, message: str) -> None:
        """A fault for each bad row. The message may name the row's columns in braces."""
        if rows.height and (bad := rows.filter(is_bad)).height:
            for row in bad.unique(["file", "line"], maintain_order=True).head(MOST_ROWS_TOLD).iter_rows(named=True):
                shown = {name: f"{value:.12g}" if isinstance(value, float) else value for name, value in row.items()}
                self.add(message.format(**shown), row["file"], row["line"], column)

    def refuse(self) -> None:
        if self.problems:
            raise BadMarket(list(dict.fromkeys(self.problems)))
