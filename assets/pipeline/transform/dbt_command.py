"""dbt's own command line on a home's last run. It works in a copy of the project, so the install is never written."""

from collections.abc import Sequence
from contextlib import ExitStack, chdir, closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from dbt.artifacts.schemas.run import RunExecutionResult
from dbt.cli.main import dbtRunner

from assets.common.guest import one_at_a_time
from assets.common.install import DBT_PROJECT
from assets.common.own_files import files_in, is_marked, listed_files, own_name, placing_files
from assets.common.problems import Refusal
from assets.common.sql import Connection, column
from assets.pipeline.transform.declarations import refuse_wrong_declarations
from assets.pipeline.transform.extending import could_not_run, project_files
from assets.pipeline.transform.project import build, dbt_environment
from assets.pipeline.transform.selection import models
from assets.pipeline.transform.sources import SOURCES, all_sources, source_tables
from assets.store.home import Home
from assets.store.warehouse import open_warehouse, refuse_unless_ours, sole_writer

SOURCE_FOLDERS = ("models", "macros", "seeds")
HELP_FLAGS = {"-h", "--help", "-V", "--version"}


@dataclass(frozen=True)
class DbtOutcome:
    success: bool
    # What dbt gives back for the command: for `test`, a result for each test.
    results: Any
    # Where it wrote its manifest, catalog, pages and compiled SQL.
    target: Path


def run_dbt(home: Home, arguments: Sequence[str], show: bool = False) -> DbtOutcome:
    """A test that fails is an outcome; a command that cannot run is refused."""
    folder, words = own_name(home.work / "dbt", _is_our_copy), list(arguments) or ["--help"]
    if not HELP_FLAGS.isdisjoint(words):
        with one_at_a_time():
            return DbtOutcome(True, _invoke(words).result, folder / "target")
    if not home.warehouse.exists():
        raise Refusal(f"{home.work} has no warehouse for dbt to read. Settle a day with `nysettle run --force` first.")
    refuse_wrong_declarations()
    settings = {"DBT_PROJECT_DIR": str(folder), "DBT_PROFILES_DIR": str(folder)}
    with ExitStack() as stack:
        # Serving pages goes on until it is stopped, and must not keep runs waiting.
        if not ("docs" in words and "serve" in words):
            stack.enter_context(sole_writer(home))
            refuse_unless_ours(home)
            _copy_project(folder)
            # dbt's connection joins this one, and so gets a run's limits on memory and spill.
            _load_missing_seeds(home, stack.enter_context(closing(open_warehouse(home))))
        stack.enter_context(dbt_environment(home.warehouse, settings | ({} if show else {"DBT_LOG_LEVEL": "none"})))
        stack.enter_context(chdir(Path.cwd()))  # dbt moves into the project.
        outcome = _invoke(words)
    return DbtOutcome(outcome.success, outcome.result, folder / "target")


def _load_missing_seeds(home: Home, connection: Connection) -> None:
    """A run loads only those that its own models read, and `dbt run` loads none."""
    loaded = column(connection, "select table_name from duckdb_tables() where schema_name = 'seeds'")
    build(home, [name for name, node in models().items() if node.schema == "seeds" and name not in loaded])


def _invoke(words: list[str]) -> Any:
    outcome = dbtRunner().invoke(words)
    if isinstance(outcome.exception, KeyboardInterrupt):
        raise outcome.exception
    if outcome.exception:
        raise could_not_run(outcome.exception) from outcome.exception
    if isinstance(ran := outcome.result, RunExecutionResult):  # The hook that defines our functions was not asked for.
        ran.results = [each for each in ran.results if each.node.resource_type != "operation"]
    return outcome


def _is_our_copy(folder: Path) -> bool:
    """Releases before 0.2.0 left no mark. Their copy is known by what they added to the project's settings."""
    if is_marked(folder):
        return True
    with suppress(OSError, ValueError, yaml.YAMLError, KeyError, TypeError):
        project = yaml.safe_load((folder / "dbt_project.yml").read_bytes())
        return project["name"] == "nysettle" and "rules" in project["vars"] and not (folder / ".git").exists()
    return False


def _copy_project(folder: Path) -> None:
    # Nobody could keep a file in a copy that has no list, as each call emptied it.
    unlisted = (f"{name}/{path}" for name in SOURCE_FOLDERS for path in files_in(folder / name))
    with placing_files(folder, listed_files(folder) or set(unlisted)) as draft:
        _write_project(draft)


def _write_project(folder: Path) -> None:
    """With the extensions, and the columns of the sources, which are declared in Python."""
    for name, content in project_files().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    sources = {"sources": all_sources()}
    for source in sources["sources"]:
        for table in source["tables"]:
            known = source_tables()[f"{source['schema']}.{table['name']}"]
            table["description"] = known.description
            table["columns"] = [
                {"name": name, "data_type": column.data_type, "description": column.meaning}
                for name, column in known.columns.items()
            ]
    (folder / SOURCES.relative_to(DBT_PROJECT)).write_text(yaml.safe_dump(sources, sort_keys=False), encoding="utf-8")
