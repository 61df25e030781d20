"""BI tools carry DuckDB 1.x. Every view must give them what it gives us."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import polars as pl
import pytest

from assets.store.ledger.database import refresh_database
from assets.store.ledger.versions import versions_of
from tests.reports.history import story

OLD_DUCKDB = Path(os.environ.get("OLD_DUCKDB") or Path(sys.prefix) / "duckdb-1")
# Money that became a float would show in the types, and in the digits.
DESCRIBE = """
import duckdb, hashlib, json, sys
database = duckdb.connect(sys.argv[1], read_only=True)
database.execute("set TimeZone = 'UTC'")
found = {}
for (name,) in database.execute("select table_name from information_schema.tables").fetchall():
    types = [row[1] for row in database.execute(f"describe {name}").fetchall()]
    day = " where operating_day = '2024-07-25'" * name.endswith(("rule_lines", "interval"))
    rows = sorted(map(str, database.execute(f"select columns(*)::varchar from {name}{day}").fetchall()))
    found[name] = [types, len(rows), hashlib.sha256(str(rows).encode()).hexdigest()]
print(json.dumps([duckdb.__version__, found]))
"""


def described(home, path=""):
    variables = os.environ | {"PYTHONPATH": str(path)}
    done = subprocess.run([sys.executable, "-c", DESCRIBE, home.settlements], env=variables, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


@pytest.mark.skipif(not OLD_DUCKDB.is_dir(), reason="DuckDB 1.x is not in .venv/duckdb-1, where `make test` puts it")
def test_duckdb_1_reads_every_view_as_we_do(home):
    version, theirs = described(home, OLD_DUCKDB)
    assert version.startswith("1.")
    assert theirs == described(home)[1]
    assert theirs["adjustments"][1] and theirs["lines_by_interval"][1]


def test_a_determinant_that_only_a_later_version_has_comes_into_the_views(backup):
    refresh_database(backup)
    folder = shutil.copytree(latest := versions_of(backup, story.DAYS[0])[-1].folder, latest.with_name("v0002"))
    rows = pl.read_parquet(folder / "rule_lines.parquet", glob=False)
    rows.head(3).with_columns(new_mw=7).write_parquet(folder / "rule_lines.parquet")
    refresh_database(backup)
    with duckdb.connect(backup.settlements, read_only=True) as database:
        assert database.sql("select sum(new_mw) from all_rule_lines").fetchall() == [(3 * 7,)]
