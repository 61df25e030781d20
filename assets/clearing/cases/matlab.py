"""Reads the literal assignments of a MATPOWER `.m` file. Nothing in it is ever run.

Any other statement is refused and not skipped, since it may have been meant to change the numbers.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from assets.clearing.cases.case_file import CaseFile

STRING = r"""'[^']*'|"[^"]*\""""
STRING_OR_COMMENT = re.compile(rf"({STRING})|[%#].*|(\.\.\.).*")
NUMBER = re.compile(r"[-+]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[Ii]nf|NaN|nan)")
ASSIGNMENT = re.compile(r"\w+\.(\w+(?:\.\w+)*)\s*=\s*")
SCALAR = re.compile(rf"({STRING}|{NUMBER.pattern})\s*(?:[;,]|$)")
FRAME = re.compile(r"(?:function\s+\[?\s*\w+\s*\]?\s*=\s*[\w.-]+\s*(?:\(\s*\))?|end|endfunction|return|)\s*;?")
NUMBERS_ONLY = re.compile(r"[-+0-9.eE\s,]*")
CLOSERS = {"[": "]", "{": "}"}


@dataclass
class Assigned:
    """A scalar is in `text`, and a matrix in `rows`, with the line of each."""

    line: int
    text: str = ""
    rows: list[list[float]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def read_assignments(file: CaseFile) -> dict[str, Assigned]:
    found: dict[str, Assigned] = {}
    lines = _code_lines(file.text)
    for line, code in lines:
        while not FRAME.fullmatch(code := code.strip()):
            start = ASSIGNMENT.match(code)
            value = code[start.end() :] if start else ""
            scalar = SCALAR.match(value)
            if not start or not (scalar or value[:1] in CLOSERS):
                raise file.refusal(
                    line,
                    f"{code[:60]!r} is not a plain table or value. A case is read and never run, "
                    "so save it from MATPOWER with savecase.",
                )
            if start[1] in found:
                raise file.refusal(line, f"mpc.{start[1]} was already given on line {found[start[1]].line}.")
            assigned = found[start[1]] = Assigned(line)
            if scalar:
                assigned.text, code = scalar[1].strip("'\""), value[scalar.end() :]
            else:
                line, code = _read_table(file, start[1], assigned, value, lines)
    return found


def _code_lines(text: str) -> Iterator[tuple[int, str]]:
    """Without comments, and with continued lines joined."""
    depth, held = 0, ""
    for number, line in enumerate(text.split("\n"), start=1):
        mark = line.strip()
        depth += mark == "%{"
        if depth:
            depth -= mark == "%}"
            continue
        if "%" in line or "#" in line or "..." in line:
            line = STRING_OR_COMMENT.sub(lambda match: match[1] or match[2] or "", line)
        if line.endswith("..."):
            held += line[:-3] + " "
        else:
            yield number, held + line
            held = ""


def _read_table(
    file: CaseFile, name: str, table: Assigned, code: str, lines: Iterator[tuple[int, str]]
) -> tuple[int, str]:
    """Fills `table`, and returns what follows its closing bracket. Names, in braces, are passed over."""
    closer, line, code = CLOSERS[code[0]], table.line, code[1:]
    while True:
        inside, closed, rest = (code if closer == "]" else re.sub(STRING, "", code)).partition(closer)
        if ASSIGNMENT.match(inside.strip()):
            raise file.refusal(line, f"mpc.{name}, begun on line {table.line}, has not been closed.")
        for row in inside.split(";") if closer == "]" else ():
            if values := _numbers(file, line, row):
                table.rows.append(values)
                table.lines.append(line)
        if closed:
            return line, rest.strip().removeprefix(";")
        if (following := next(lines, None)) is None:
            raise file.refusal(line, f"the file ends inside mpc.{name}, begun on line {table.line}. It is cut off.")
        line, code = following


def _numbers(file: CaseFile, line: int, row: str) -> list[float]:
    cells = row.replace(",", " ").split()
    if NUMBERS_ONLY.fullmatch(row):  # The usual row, without a test of each cell.
        try:
            return list(map(float, cells))
        except ValueError:
            pass
    for cell in cells:
        if not NUMBER.fullmatch(cell):
            raise file.refusal(line, f"{cell[:40]!r} is not a number.")
    return list(map(float, cells))
