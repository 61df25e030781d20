"""The dbt project, parsed once for each release and run inside this process."""

import hashlib
import json
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest
from dbt.version import __version__ as dbt_version
from platformdirs import user_cache_path

from assets.common.code_version import hash_of_sources
from assets.common.files import replacing
from assets.common.install import DBT_PROJECT
from assets.common.problems import Refusal
from assets.store.home import Home

WAREHOUSE_VARIABLE = "NYSETTLE_WAREHOUSE"


@cache
def manifest() -> Manifest:
    """The parse is kept in the user's cache folder. It holds absolute paths, so those are part of its name."""
    identity = f"{hash_of_sources(DBT_PROJECT)} {DBT_PROJECT} {dbt_version} {sys.prefix}"
    saved = user_cache_path("nysettle") / f"manifest-{hashlib.sha256(identity.encode()).hexdigest()[:20]}"
    with suppress(Exception):  # Whatever is wrong with the saved copy, parsing again mends it.
        parsed = Manifest.from_msgpack(saved.read_bytes())
        parsed.build_flat_graph()
        return parsed
    with tempfile.TemporaryDirectory() as folder:
        parsed = _invoke(["parse"], Path(folder), Path(folder) / "warehouse.duckdb", None)
        with suppress(OSError), replacing(saved) as draft:
            draft.write_bytes((Path(folder) / "partial_parse.msgpack").read_bytes())
    return parsed


def build(home: Home, names: list[str]) -> None:
    if names:
        command = ["build", "--no-populate-cache", "--indirect-selection", "empty", "--select", *names]
        _invoke(command, home.scratch / "dbt", home.warehouse, manifest())


def _invoke(command: list[str], output: Path, warehouse: Path, parsed: Manifest | None) -> Any:
    rules = sorted(path.stem for path in (DBT_PROJECT / "models" / "rules").rglob("*.sql"))
    options = {
        "--project-dir": DBT_PROJECT,
        "--profiles-dir": DBT_PROJECT,
        "--target-path": output,
        "--log-path": output,
        "--log-level": "none",
        "--log-level-file": "warn",
        "--vars": json.dumps({"rules": rules}),
    }
    flags = ["--no-write-json", "--no-send-anonymous-usage-stats", "--no-version-check"]
    with _dbt_environment(warehouse):
        outcome = dbtRunner(parsed).invoke([*command, *flags, *(str(x) for pair in options.items() for x in pair)])
    if outcome.exception:
        raise Refusal(f"dbt could not run: {outcome.exception}") from outcome.exception
    if not outcome.success:
        results: Any = outcome.result
        failures = [result.message for result in results if result.status == "error"]
        raise Refusal("A model could not be built, so nothing was published.\n" + "\n".join(failures))
    return outcome.result


@contextmanager
def _dbt_environment(warehouse: Path) -> Iterator[None]:
    """Settings meant for the user's other dbt projects must not change a bill."""
    hidden = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("DBT_")}
    os.environ[WAREHOUSE_VARIABLE] = str(warehouse)
    try:
        yield
    finally:
        os.environ.update(hidden)
        DuckDBConnectionManager.close_all_connections()
