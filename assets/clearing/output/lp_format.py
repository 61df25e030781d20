"""A program as text in LP format, for a person to read and any solver to solve."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from assets.clearing.model.glossary import glossary
from assets.clearing.model.program import NONE, Family, Program

WIDTH = 120
# The format allows a name 255 characters, and a name has several labels.
LONGEST_LABEL = 60
# For each kind of axis, the label of each thing that it counts.
Labels = Mapping[str, Any]


def labels_for(texts: Sequence[str]) -> list[str]:
    """In the few characters that every reader takes. Those that come out alike are numbered."""
    plain = [re.sub(r"[^A-Za-z0-9_.]", "_", text)[:LONGEST_LABEL] for text in texts]
    counts = Counter(plain)
    return [label if counts[label] == 1 else f"{label}#{number}" for number, label in enumerate(plain, 1)]


def legend(texts: Sequence[str]) -> Iterator[str]:
    """What each label stands for, unless that is plain to see."""
    for text, label in zip(texts, labels_for(texts), strict=True):
        if label != text.replace(" ", "_"):
            # `repr` leaves no line break to end the comment early.
            entry = f"{label} is {text!r}"
            yield from (entry[start : start + WIDTH] for start in range(0, len(entry), WIDTH))


def lp_lines(program: Program, labels: Labels, heading: Iterable[str]) -> Iterator[str]:
    columns = [name for family in program.column_families for _, name in _members(family, labels)]
    yield from (f"\\ {line}" for line in heading)
    yield "\nMinimize"
    costs = program["cost"]
    terms = _terms(costs[costs != 0].tolist(), (columns[column] for column in np.flatnonzero(costs)))
    yield from _wrapped(["cost_usd:", *terms, f"{program.fixed_cost:+.12g}"])
    yield "\nSubject To"
    yield from _constraints(program, labels, columns)
    yield "\nBounds"
    lower, upper = program["lower"].tolist(), program["upper"].tolist()
    for name, families in _by_name(program.column_families):
        yield from _comment(name)
        for column in (column for family in families for column in family.numbers[family.numbers != NONE].tolist()):
            yield f" {lower[column]:z.12g} <= {columns[column]} <= {upper[column]:z.12g}"
    if len(whole := np.flatnonzero(program["integer"])):
        yield "\nGeneral"
        yield from _wrapped(columns[column] for column in whole)
    yield "\nEnd"


def _constraints(program: Program, labels: Labels, columns: list[str]) -> Iterator[str]:
    matrix, (lower, upper) = program.matrix(), program.row_bounds()
    matrix.eliminate_zeros()
    # Any other row holds whatever is chosen.
    says_something = (np.diff(matrix.indptr) > 0) & (np.isfinite(lower) | np.isfinite(upper))
    for name, families in _by_name(program.row_families):
        rows = [each for family in families for each in _members(family, labels) if says_something[each[0]]]
        if rows:
            yield from _comment(name)
        for row, label in rows:
            span = slice(*matrix.indptr[row : row + 2])
            terms = _terms(matrix.data[span].tolist(), (columns[column] for column in matrix.indices[span]))
            for suffix, side in _sides(lower[row], upper[row]):
                yield from _wrapped([f"{label}{suffix}:", *terms, side])


def _sides(lower: float, upper: float) -> list[tuple[str, str]]:
    """Solvers do not agree on how to write a row that has two sides, so it becomes two rows."""
    at_least, at_most = f">= {lower:z.12g}", f"<= {upper:z.12g}"
    if lower == upper:
        return [("", f"= {upper:z.12g}")]
    if np.isfinite(lower) and np.isfinite(upper):
        return [(".lowest", at_least), (".highest", at_most)]
    return [("", at_least if np.isfinite(lower) else at_most)]


def _members(family: Family, labels: Labels) -> Iterator[tuple[int, str]]:
    """The number and the name of each row or column, in order."""
    by_axis = []
    for axis, size in zip(family.axes, family.numbers.shape, strict=True):
        counted = {axis: range(size)} if isinstance(axis, str) else axis
        parts = [
            [each if kind == "word" else labels[kind][each] for each in things] for kind, things in counted.items()
        ]
        by_axis.append([",".join(each) for each in zip(*parts, strict=True)])
    is_there = family.numbers != NONE
    for number, place in zip(family.numbers[is_there].tolist(), np.argwhere(is_there).tolist(), strict=True):
        yield number, f"{family.name}({','.join(axis[at] for axis, at in zip(by_axis, place, strict=True))})"


def _by_name(families: list[Family]) -> Iterator[tuple[str, Iterator[Family]]]:
    return groupby(families, lambda family: family.name)


def _comment(name: str) -> Iterator[str]:
    first, *rest = glossary()[name]
    yield f"\n\\ {name}: {first}"
    yield from (f"\\     {line}" for line in rest)


def _terms(coefficients: list[float], names: Iterable[str]) -> list[str]:
    return [
        ("+ " if value > 0 else "- ") + ("" if abs(value) == 1 else f"{abs(value):.12g} ") + name
        for value, name in zip(coefficients, names, strict=True)
    ]


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) >= WIDTH:
            yield line
            line = "    "
        line += f" {piece}"
    yield line
