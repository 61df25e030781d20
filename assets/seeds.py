"""The dbt seeds, for Python code that needs them before dbt has run, or without it."""

import csv
from functools import cache
from pathlib import Path

DBT_PROJECT = Path(__file__).resolve().parent.parent / "dbt_project"


@cache
def read_seed(name: str) -> list[dict[str, str]]:
    rows: list[dict[str, str]] = []
    for path in sorted((DBT_PROJECT / "seeds").glob(f"{name}*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            rows += csv.DictReader(file)
    return rows
