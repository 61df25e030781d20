"""Every optional column of every table, taken from the declarations: blank, it settles or is refused by name, and
absent, it is read as blank. Each is emptied in a scenario that fills it; `SCENARIOS_EACH=5` tries more of them."""

import csv
import io
import os
import re
from datetime import date
from itertools import count

import duckdb
import pytest

from assets.common.clock import DAY, hours_of, month_end
from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.reading import read_file
from assets.store.home import Home
from assets.tariff.datasets import all_datasets
from tests.scenarios.harness import Case, load_cases, table, write_inbox

SCENARIOS_EACH = int(os.environ.get("SCENARIOS_EACH", 1))
SETTLING = [case for case in load_cases() if "refused" not in case.scenario]
OPTIONAL = [
    (dataset.name, column.name, column.optional)
    for dataset in all_datasets().values()
    for column in dataset.columns
    if (column.optional or column.may_be_blank) and not dataset.nyiso
]
# The calendar repeats after this many years, weekdays and all.
CYCLE_YEARS = 28


def as_text(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def scenarios_filling(name, column):
    """Those in which the column meets the most charges that it has not met yet, and of them the shortest."""
    left = [case for case in SETTLING if any(row.get(column) for row in table(case.scenario["files"].get(name)))]
    met = set()
    for _ in range(min(SCENARIOS_EACH, len(left))):
        codes = {case.id: {row["charge_code"] for row in table(case.expected)} - met for case in left}
        best = max(left, key=lambda case: ("day" not in case.scenario, len(codes[case.id]), -len(case.days)))
        met |= codes[best.id]
        left.remove(best)
        yield best


def moved(case, files, taken):
    """A scenario with days of its own goes to the first later year in which its months are free."""
    for years in count(CYCLE_YEARS):
        first, last = (
            day.replace(year=day.year + years, day=1) + DAY * (day.day - 1) for day in (case.days[0], case.day)
        )
        if taken.isdisjoint(months := {(day.year, day.month) for day in (first, last)}):
            taken |= months
            later = {
                name: re.sub(r"\b20\d\d(?=-\d\d)", lambda year, n=years: str(int(year[0]) + n), text)
                for name, text in files.items()
            }
            return Case(
                case.id, case.scenario | {"files": later, "first_day": first, "day": last}, case.rulebook, last, ""
            )


@pytest.mark.slow
def test_a_blank_column_is_never_a_fault_of_ours(tmp_path):
    days = (date(2018, 1, 1) + DAY * n for n in count())
    free_days, taken, cases = (day for day in days if len(hours_of(day)) == 24 and day != month_end(day)), set(), {}
    for name, column, _ in OPTIONAL:
        for case in scenarios_filling(name, column):
            files = case.scenario["files"]
            files = files | {name: as_text([row | {column: ""} for row in table(files[name])])}
            cases[f"{name}.{column} in {case.id}"] = (
                moved(case, files, taken)
                if "day" in case.scenario
                else Case(case.id, case.scenario | {"files": files}, case.rulebook, next(free_days), "")
            )
    write_inbox(tmp_path / "inbox", cases.values(), joined=cases.values())
    request = Request(tmp_path / "inbox", sorted(case.day for case in cases.values()))
    with trial(Home(tmp_path / "home"), request) as result:
        outcomes = {outcome.day: outcome for outcome in result.outcomes}
    ours = re.compile("fault in nysettle|fails the check|has no amount")
    faults = {
        label: problem.message
        for label, case in cases.items()
        for problem in outcomes[case.day].problems
        if ours.search(problem.message)
    }
    assert faults == {}
    statuses = [outcome.status for outcome in outcomes.values()]
    assert min(statuses.count("published"), statuses.count("refused")) > len(cases) / 10


@pytest.mark.parametrize("name", sorted({name for name, _, may_be_absent in OPTIONAL if may_be_absent}))
def test_an_absent_column_is_read_as_a_blank_one(name, tmp_path):
    columns = [column for each, column, may_be_absent in OPTIONAL if each == name and may_be_absent]
    cases = [case for case in SETTLING if name in case.scenario["files"]]
    write_inbox(tmp_path, [max(cases, key=lambda case: len(table(case.scenario["files"][name])[0]))])
    given = table(next(tmp_path.glob(f"{name}_*.csv")).read_text(encoding="utf-8"))

    def read(label, rows):
        (folder := tmp_path / label).mkdir()
        (folder / "given").write_text(as_text(rows), encoding="utf-8", newline="")
        tables = read_file(folder / "given", f"{name}.csv", folder).tables
        return [duckdb.read_parquet(str(each.parquet)).fetchall() for each in tables]

    for column in columns:
        blank = [row | {column: ""} for row in given]
        absent = [{key: value for key, value in row.items() if key != column} for row in given]
        assert read(f"blank_{column}", blank) == read(f"absent_{column}", absent), column
