"""Opens a file by what it holds, and decides which dataset each of its sheets is."""

from functools import partial
from pathlib import Path

from assets.problems import Problem
from assets.reading.delimited import open_delimited
from assets.reading.findings import Findings
from assets.reading.headers import count_known
from assets.reading.names import dataset_named, day_in_name
from assets.reading.results import Reading, Unreadable
from assets.reading.tables import read_table


def read_tables(path: Path, name: str, out_dir: Path) -> Reading:
    dataset = dataset_named(name)
    if dataset is None:
        return Reading([], [Problem("No table is recognised in it.", name, severity="warning")])
    findings = Findings(name, day_in_name(name))
    tables = []
    try:
        tables.append(
            read_table(dataset, open_delimited(path, partial(count_known, dataset)), out_dir, findings)
        )
    except Unreadable as cause:
        findings.add_unreadable(cause)
    return Reading(tables, findings.problems())
