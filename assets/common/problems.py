"""What is wrong with an input, said so that a person can find it and mend it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Problem:
    """An error keeps its days from being published; a warning is only shown."""

    message: str
    file: str | None = None
    line: int | None = None
    column: str | None = None
    # Empty where the problem cannot be tied to days, so that it holds for every day.
    days: tuple[date, ...] = ()
    severity: Severity = "error"

    def touches(self, day: date) -> bool:
        return not self.days or day in self.days

    def __str__(self) -> str:
        place = [self.file, self.line and f"line {self.line}", self.column and f"column {self.column}"]
        where = ", ".join(str(part) for part in place if part)
        return f"{self.severity}: {where}: {self.message}" if where else f"{self.severity}: {self.message}"


class Refusal(Exception):
    """Work that we will not do, with the cause. The command line shows it without a traceback and exits 2.

    `problems` are the errors, never none. Where part of the work was done, `result` is what the call would have given.
    """

    def __init__(self, message: object = "", problems: Iterable[Problem] = (), result: Any = None) -> None:
        super().__init__(message)
        self.problems = list(problems) or [Problem(str(message))]
        self.result = result


def refusal_at(file: object, line: int | None, message: str) -> Refusal:
    """For a fault in a file that is no input of a day's, such as an extension's."""
    problem = Problem(message, str(file), line)
    return Refusal(str(problem).removeprefix("error: "), [problem])
