"""Reads the literal assignments of a MATPOWER `.m` file. Nothing in it is ever run.

Any other statement is refused and not skipped, since it may have been meant to change the numbers.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from assets.clearing.cases.case_file import CaseFile

# A doubled quotation mark stands for one, so it reads as two strings side by side.
STRING = r"""(?:'[^']*')++|(?:"[^"]*")++"""
STRING_OR_COMMENT = re.compile(rf"({STRING})|[%#].*|(\.\.\.).*")
NUMBER = re.compile(r"[-+]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[Ii]nf|NaN|nan)")
ASSIGNMENT = re.compile(r"(?P<struct>\w+)\.(?P<field>\w+(?:\.\w+)*)\s*=\s*")
SCALAR = re.compile(rf"({STRING}|{NUMBER.pattern})\s*(?:[;,]|$)")
FRAME = re.compile(r"(?:function\s++\[?\s*\w+\s*+\]?\s*=\s*[\w.-]+\s*+(?:\(\s*\))?|end|endfunction|)\s*;?")
RETURN = re.compile(r"return\s*;?")
NUMBERS_ONLY = re.compile(r"[-+0-9.eE\s,]*")
CLOSERS = {"[": "]", "{": "}"}
# Alone on their lines, in MATLAB's spelling and Octave's. Blocks may be nested.
BLOCK_STARTS, BLOCK_ENDS = ("%{", "#{"), ("%}", "#}")


@dataclass
class Assigned:
    """Numbers are in `rows`, with the line of each. As in MATLAB, one number is a table too. The rest is `text`."""

    line: int
    text: str = ""
    rows: list[list[float]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def read_assignments(file: CaseFile) -> dict[str, Assigned]:
    found: dict[str, Assigned] = {}
    lines, struct = _code_lines(file), ""
    for line, code in lines:
        while not FRAME.fullmatch(code := code.strip()):
            if RETURN.fullmatch(code):
                return found
            start = ASSIGNMENT.match(code)
            value = code[start.end() :] if start else ""
            scalar = SCALAR.match(value)
            if not start or not (scalar or value[:1] in CLOSERS):
                raise file.refusal(
                    line,
                    f"{code[:60]!r} is not a plain table or value. A case is read and never run, "
                    "so save it from MATPOWER with savecase.",
                )
            name, struct = start["field"], struct or start["struct"]
            if start["struct"] != struct:
                raise file.refusal(line, f"it fills both {struct} and {start['struct']}. Keep one case in a file.")
            if name in found:
                raise file.refusal(line, f"mpc.{name} was already given on line {found[name].line}.")
            assigned = found[name] = Assigned(line)
            if not scalar:
                line, code = _read_table(file, name, assigned, value, lines)
            elif NUMBER.fullmatch(scalar[1]):
                assigned.rows, assigned.lines, code = [[float(scalar[1])]], [line], value[scalar.end() :]
            else:
                assigned.text, code = scalar[1][1:-1], value[scalar.end() :]
    return found


def _code_lines(file: CaseFile) -> Iterator[tuple[int, str]]:
    """Without comments, and with continued lines joined."""
    open_blocks: list[int] = []
    held: list[str] = []
    for number, line in enumerate(file.text.split("\n"), start=1):
        mark = line.strip()
        if mark in BLOCK_STARTS:
            open_blocks.append(number)
        elif open_blocks and mark in BLOCK_ENDS:
            open_blocks.pop()
        if open_blocks or mark.startswith(("%", "#")):
            continue
        if "%" in line or "#" in line or "..." in line:
            line = STRING_OR_COMMENT.sub(lambda match: match[1] or match[2] or "", line)
        held.append(line.removesuffix("..."))
        if not line.endswith("..."):
            yield number, " ".join(held)
            held = []
    if open_blocks:
        raise file.refusal(open_blocks[0], "the block comment that begins here is never closed.")
    if held:
        raise file.refusal(number, "the file ends in a continued line. It is cut off.")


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
        if closer == "}" and inside.strip():
            table.text = "{...}"
        if closed:
            return line, rest.strip().lstrip(";,")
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
