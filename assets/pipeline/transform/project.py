"""The dbt project, parsed once for each release and run inside this process."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import yaml
from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest
from dbt_common.behavior_flags import BehaviorFlagRendered
from platformdirs import user_cache_path

from assets.common.code_version import hash_of_sources
from assets.common.extensions import per_extensions, users_extensions
from assets.common.files import replacing
from assets.common.guest import one_at_a_time
from assets.common.install import ASSETS, DBT_PROJECT
from assets.common.problems import Refusal
from assets.pipeline.transform.added_files import refuse_unsound_files
from assets.pipeline.transform.extending import could_not_run, project_files, users_fault
from assets.store.home import Home
from assets.tariff.glossary import yaml_of

WAREHOUSE_VARIABLE = "NYSETTLE_WAREHOUSE"
# While one waits for DuckDB, the others compile.
THREADS = 4
# What a model's YAML holds for people and for `nysettle dbt`, and no run needs.
DOCUMENTATION = ("columns", "data_tests")
# A parse holds their macros and classes.
PARSED_BY = ("dbt-core", "dbt-adapters", "dbt-common", "dbt-duckdb")
MOST_EXTENDED_PARSES = 20
# To name itself in a warning that we never show, dbt would look up the file of every imported module, at each call.
setattr(BehaviorFlagRendered, "_default_source", staticmethod(lambda: "dbt"))  # noqa: B010


@per_extensions
def manifest() -> Manifest:
    parsed = _parsed()
    for node in parsed.nodes.values():
        if node.resource_type == "seed":
            node.root_path = str(DBT_PROJECT)
    return parsed


def _parsed() -> Manifest:
    """The parse is kept in the user's cache folder, for each install."""
    identity = f"{hash_of_sources(DBT_PROJECT)} {DBT_PROJECT} {list(map(version, PARSED_BY))} {sys.prefix}"
    # Our Python decides what becomes of a user's files.
    identity += "".join(f" {each.name} {each.digest} {hash_of_sources(ASSETS)}" for each in users_extensions())
    kind = "extended" if users_extensions() else "manifest"
    saved = user_cache_path("nysettle") / f"{kind}-{hashlib.sha256(identity.encode()).hexdigest()[:20]}"
    with suppress(Exception):  # Whatever is wrong with the saved copy, parsing again mends it.
        parsed = Manifest.from_msgpack(saved.read_bytes())
        parsed.build_flat_graph()
        return parsed
    refuse_unsound_files()
    with tempfile.TemporaryDirectory() as folder:
        project = _undocumented_copy(Path(folder) / "project")
        parsed = _invoke(["parse"], project, Path(folder), Path(folder) / "warehouse.duckdb", None)
        with suppress(OSError), replacing(saved) as draft:
            draft.write_bytes((Path(folder) / "partial_parse.msgpack").read_bytes())
    with suppress(OSError):  # Each edit of an extension leaves one.
        extended = sorted(saved.parent.glob("extended-" + "[0-9a-f]" * 20), key=lambda path: path.stat().st_mtime)
        for old in extended[:-MOST_EXTENDED_PARSES]:
            old.unlink()
    return parsed


def _undocumented_copy(copy: Path) -> Path:
    """Thousands of columns would slow the parse, and every run's loading of it."""
    described: dict[str, list[dict[str, Any]]] = {"models": [], "seeds": [], "sources": []}

    def bare(entry: dict[str, Any]) -> dict[str, Any]:
        kept = {key: value for key, value in entry.items() if key not in DOCUMENTATION}
        return kept | ({"tables": list(map(bare, entry["tables"]))} if "tables" in entry else {})

    for name, content in project_files().items():
        if name.endswith(".yml") and "/" in name:
            for kind, entries in yaml_of(content).items():
                if kind in described:
                    described[kind] += map(bare, entries)
        elif not name.endswith(".md"):
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            (copy / name).write_bytes(content)
    (copy / "models" / "all.yml").write_text(yaml.safe_dump(described), encoding="utf-8")
    return copy


def build(home: Home, names: list[str]) -> None:
    if names:
        command = ["build", "--no-populate-cache", "--indirect-selection", "empty", "--threads", str(THREADS)]
        _invoke([*command, "--select", *names], DBT_PROJECT, home.scratch / "dbt", home.warehouse, manifest())


def _invoke(command: list[str], project: Path, output: Path, warehouse: Path, parsed: Manifest | None) -> Any:
    options = {
        "--project-dir": project,
        "--profiles-dir": project,
        "--target-path": output,
        "--log-path": output,
        "--log-level": "none",
        "--log-level-file": "none",
    }
    flags = ["--no-write-json", "--no-send-anonymous-usage-stats", "--no-version-check"]
    with one_at_a_time(), dbt_environment(warehouse, {}):
        outcome = dbtRunner(parsed).invoke([*command, *flags, *(str(x) for pair in options.items() for x in pair)])
    if outcome.exception:
        raise could_not_run(outcome.exception) from outcome.exception
    if not outcome.success:
        results: Any = outcome.result
        failed = {result.node.name: result.message for result in results if result.status == "error"}
        failures = [str(users_fault(message, name) or message) for name, message in sorted(failed.items())]
        raise Refusal("A model could not be built, so nothing was published.\n" + "\n".join(failures))
    return outcome.result


@contextmanager
def dbt_environment(warehouse: Path, settings: dict[str, str]) -> Iterator[None]:
    """Settings meant for the user's other dbt projects must not change a bill."""
    hidden = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("DBT_")}
    ours = settings | {WAREHOUSE_VARIABLE: str(warehouse)}
    os.environ.update(ours)
    try:
        yield
    finally:
        for name in ours:
            os.environ.pop(name, None)
        os.environ.update(hidden)
        DuckDBConnectionManager.close_all_connections()
