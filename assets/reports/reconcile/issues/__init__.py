"""Grouping the lines that differ into issues, each with one cause. Every line is in exactly one.

First each series, one resource's lines of one charge, is cut into stretches that differ in one way. Then stretches
are joined where they begin and end together and one error accounts for them. Floats only decide what goes together:
every dollar that is shown is added up in SQL.
"""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl

from assets.common.sql import Connection, parquet_rows
from assets.reports.reconcile.issues.lines import read_lines
from assets.reports.reconcile.issues.outcomes import issues_of
from assets.reports.reconcile.issues.sentences import describe_issues
from assets.reports.reconcile.issues.stretches import stretches_of
from assets.tariff.charges import Charge

ISSUES = "from issues order by issue"


def find_issues(connection: Connection, is_hourly: bool, known: dict[str, Charge]) -> None:
    """From `clued`, makes `issues`, and `issue_lines` with each line's `id` and `issue`."""
    lines = read_lines(connection, is_hourly, known)
    found = issues_of(lines, [each for series in lines.series for each in stretches_of(lines, series)])
    numbers, is_knock_on = np.zeros(len(lines.hour), np.int64), np.zeros(len(lines.hour), bool)
    for number, issue in enumerate(found):
        numbers[np.concatenate(issue.rows + issue.knock_ons)] = number
        for rows in issue.knock_ons:
            is_knock_on[rows] = True
    groupings = pl.DataFrame({"found": numbers, "is_knock_on": is_knock_on}).with_row_index("id")
    with tempfile.TemporaryDirectory() as folder:
        groupings.write_parquet(path := Path(folder) / "groups.parquet")
        connection.execute(f"create table groupings as from {parquet_rows([path])}")
    describe_issues(connection, found, is_hourly)
