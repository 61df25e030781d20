"""What is fuzzed. To add a parser, add a row to `TARGETS`."""

import json
import tempfile
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from assets.clearing.cases.matpower import read_matpower
from assets.clearing.cases.solving import solve_case
from assets.common.problems import Refusal
from assets.reading import read_file
from assets.reading.declared.declaration import STATEMENT
from assets.reading.declared.layouts_file import FileLayouts, parse_layouts
from assets.reading.registry import Registry
from assets.reading.results import BadValue, Unreadable
from assets.reading.time.utc_moments import parse_hour_of_day, parse_moment
from assets.reading.time.written_dates import order_shown_by, parse_day, parse_month
from tests.fuzz import seeds
from tests.fuzz.mutation import Input
from tests.fuzz.worker import Check

CATCH_ALL = "not foreseen"


class Target(NamedTuple):
    check: Check
    # Each is read without a refusal.
    seeds: Sequence[Input]
    # What the parser gives a meaning to, for the edits to put in.
    words: Sequence[str]


def check_table(path: Path, layouts: FileLayouts | None = None) -> str:
    registry = Registry({"MILL": ["load"], "ROOF": ["solar"]}, {"00420": ["MILL"]})
    with tempfile.TemporaryDirectory() as folder:
        reading = read_file(path, path.name, Path(folder), registry=registry, layouts=layouts)
        for table in reading.tables:
            assert pl.read_parquet(table.parquet).height == table.rows, "It counts other rows than it wrote."
    for problem in reading.problems:
        # Out of its quotes, or one cause would not be told from another.
        assert CATCH_ALL not in problem.message, problem.message.partition(CATCH_ALL)[2].lstrip(" ('\"")
        if "\n[[layout]]\n" in problem.message:
            tomllib.loads(problem.message[problem.message.index("\n[[layout]]\n") :])
    errors = [problem for problem in reading.problems if problem.severity == "error" or not reading.tables]
    assert errors or reading.tables, "It gave neither rows nor a cause."
    return errors[0].message if errors else ""


def check_layouts(path: Path) -> str:
    source, _, table = path.read_bytes().partition(b"\n---\n")
    layouts = parse_layouts(source)
    for declared in layouts.declarations:
        # A version keeps its layouts as this text.
        assert [one.text for one in parse_layouts(declared.text.encode()).declarations] == [declared.text]
    try:
        own = layouts.of_file(path.name, set())
    except Unreadable as cause:
        return str(cause)
    if not own or any(declared.table == STATEMENT for declared in own.declarations):
        return str(layouts.problem or "No layout fits.")
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / path.name).write_bytes(table)
        return check_table(Path(folder) / path.name, own)


def check_date(path: Path) -> str:
    """As a cell of every kind of time. After a bar comes the row's zone, and after another its hour."""
    text, zone, hour, *_ = *path.read_bytes().decode(errors="replace").split("|"), "", ""
    order_shown_by(text)
    refusals = []
    for order, is_end in product(("month_first", "day_first", None), (False, True)):
        for parse, arguments in (
            (parse_moment, (zone, order, is_end)),
            (parse_day, (order,)),
            (parse_month, (order,)),
            *[(parse_hour_of_day, (hour, zone, order, is_end))] * bool(hour),
        ):
            try:
                refusals.append("" if parse(text, *arguments) else "It is no hour.")
            except BadValue as cause:
                refusals.append(str(cause))
    return refusals[0] if all(refusals) else ""


def check_matpower(path: Path) -> str:
    """As the network of a market, and as a case to solve."""
    with suppress(Refusal):
        case = read_matpower(path, need_generators=False)
        assert np.isfinite(case.branches.as_matpower([]).flows(-case.load_mw[:, None])).all(), "A flow is not finite."
    try:
        json.dumps(vars(solve_case(path)), allow_nan=False)
    except Refusal as cause:
        return str(cause).removeprefix(str(path))
    return ""


TARGETS = {
    "delimited": Target(check_table, seeds.TABLES, seeds.TABLE_WORDS + seeds.DATE_WORDS),
    "dates": Target(check_date, seeds.DATES, seeds.DATE_WORDS),
    "green_button": Target(check_table, seeds.FEEDS, seeds.FEED_WORDS),
    "matpower": Target(check_matpower, seeds.CASES, seeds.CASE_WORDS),
    "layouts": Target(check_layouts, seeds.LAYOUTS, seeds.LAYOUT_WORDS + seeds.DATE_WORDS),
}
