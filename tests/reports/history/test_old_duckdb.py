"""BI tools carry DuckDB 1.x. Every view must give them what it gives us."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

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
