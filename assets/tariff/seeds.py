"""The dbt seeds, for Python code that needs them before dbt has run, or without it."""

import csv
from functools import cache

from assets.common.install import DBT_PROJECT


@cache
def read_seed(name: str) -> list[dict[str, str]]:
    with (DBT_PROJECT / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
