"""Many like warnings as a few, with a count. A flood would hide the one that matters."""

import re
from collections import defaultdict
from dataclasses import replace

from assets.common.problems import Problem

EXAMPLES = 2
MOST_NAMED = 8
# Warnings that differ only in their figures, times and places are grouped from this many on. Those about different
# resources are each worth reading, so more are needed.
FIGURE = re.compile(r"(?<![\w.-])[-+$]*\d[\d,.:T+-]*(?!\w)|\bE[SD]T\b|'[^' ]*'")
FEWEST_BY_FIGURE = 5
NAME = re.compile(r"(?<![\w.-])(?=[\w./-]*(?:[A-Z]{2}|[A-Za-z][_-]?\d|\d[A-Za-z]))\w[\w./-]*\w")
FEWEST_BY_NAME = 21


def grouped(problems: list[Problem]) -> list[Problem]:
    """The first of each kind are kept whole, in their order. One more line counts the rest and says where they are."""
    by_name: dict[tuple, list[Problem]] = defaultdict(list)
    for problem in problems:
        by_name[problem.severity, problem.column, NAME.sub("#", FIGURE.sub("#", problem.message))].append(problem)
    shown = []
    for kin in by_name.values():
        by_figure: dict[str, list[Problem]] = defaultdict(list)
        for problem in kin:
            by_figure[FIGURE.sub("#", problem.message)].append(problem)
        for like in [kin] if len(by_figure) >= FEWEST_BY_NAME else by_figure.values():
            shown += like if len(like) < FEWEST_BY_FIGURE else [*like[:EXAMPLES], _count(like)]
    return shown


def _count(like: list[Problem]) -> Problem:
    rest = like[EXAMPLES:]
    names = [NAME.findall(FIGURE.sub("#", problem.message)) for problem in like]
    shared = set(names[0]).intersection(*names)
    about = some_of([name for own in names[EXAMPLES:] for name in own if name not in shared])
    files = some_of([problem.file for problem in rest if problem.file])
    days = sorted({day for problem in rest for day in re.findall(r"\b\d{4}-\d\d-\d\d\b", problem.message)[:1]})
    parts = [
        f"{len(rest):,} more like this ({len(like):,} in all)",
        about and f"about {about}",
        files and f"in {files}",
        days and (f"on {days[0]}" if len(days) == 1 else f"from {days[0]} to {days[-1]}"),
    ]
    return replace(like[0], message=", ".join(map(str, filter(None, parts))) + ".", file=None, line=None, column=None)


def some_of(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - MOST_NAMED
    return ", ".join(distinct[:MOST_NAMED]) + f" and {more:,} other{'s' * (more > 1)}" * (more > 0)
