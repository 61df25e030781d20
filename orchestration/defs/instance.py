"""The Dagster instance of a home, which the command line and the UI share."""

import glob
import hashlib
import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from unittest.mock import patch

import dagster as dg
import sqlalchemy
import yaml
from alembic.config import Config
from alembic.script import ScriptDirectory
from dagster._core.instance.ref import InstanceRef
from dagster._core.storage.event_log import SqliteEventLogStorage
from platformdirs import user_cache_path

from assets.common.failures import causes
from assets.common.files import claim, draft_in, replacing, sweep_drafts
from assets.common.guest import one_at_a_time
from assets.common.own_files import keep_copy
from assets.common.problems import Refusal
from assets.store.home import Home

INSTANCE_SETTINGS = {"telemetry": {"enabled": False}, "nux": {"enabled": False}}
# Each is added to a dagster.yaml that has none of the keys by which a user would choose otherwise.
UNATTENDED_SETTINGS: list[tuple[set[str], dict[str, Any]]] = [
    # A warehouse has one writer, so more runs would only fill the memory while they wait.
    (
        {"concurrency", "run_queue", "run_coordinator", "run_launcher"},
        {"concurrency": {"runs": {"max_concurrent_runs": 1}}},
    ),
    ({"run_launcher"}, {"run_launcher": {"module": "orchestration.defs.launcher", "class": "LocalRunLauncher"}}),
    (
        {"run_monitoring"},
        {"run_monitoring": {"enabled": True, "poll_interval_seconds": 30, "start_timeout_seconds": 600}},
    ),
    ({"run_retries"}, {"run_retries": {"enabled": True, "max_retries": 3, "retry_on_asset_or_op_failure": False}}),
]
STORAGE_SETTINGS = {"storage", "run_storage", "event_log_storage", "schedule_storage"}
HISTORY, SCHEDULES = "history", "schedules"
_MIGRATIONS: dict[str | None, ScriptDirectory] = {}


def instance_folder(home: Home) -> Path:
    """The user may edit its dagster.yaml; what it says is kept, and only what it is silent on is added."""
    # Dagster puts the path into a URL as it is, and would then keep its files in some other folder.
    if sign := re.search(r"\?|%[0-9a-fA-F]{2}", os.fspath(home.root)):
        raise Refusal(f"Dagster cannot work in {home.root}, whose path holds {sign[0]!r}. Rename that folder.")
    _complete_settings(home.dagster / "dagster.yaml")
    if not (home.dagster / HISTORY).exists() and _is_embedded(home.dagster):
        _create_storage(home.dagster)
    return _plain_name(home.dagster)


def _plain_name(folder: Path) -> Path:
    """Dagster takes the path of its settings for a pattern. Where that would miss them, it is given a link."""
    if not glob.has_magic(os.fspath(folder)):
        return folder
    link = user_cache_path("nysettle") / f"dagster-{hashlib.sha256(os.fsencode(folder)).hexdigest()[:20]}"
    with suppress(OSError):
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(folder, target_is_directory=True)
    if glob.has_magic(os.fspath(link)) or link.resolve() != folder.resolve():
        raise Refusal(
            f"Dagster cannot read its settings in {folder}, whose path holds '[' or '*', and no link to it could be "
            f"made in {link.parent}. Rename that folder, or name another cache in $XDG_CACHE_HOME."
        )
    return link


def _settings_in(path: Path) -> dict[str, Any]:
    with suppress(yaml.YAMLError):
        if isinstance(settings := yaml.safe_load(path.read_bytes()) or {}, dict):
            return settings
    raise Refusal(f"{path} is not YAML. Mend it, or delete it for the defaults.")


def _complete_settings(path: Path) -> None:
    settings = _settings_in(path) if path.exists() else {}
    added: dict[str, Any] = {} if path.exists() else dict(INSTANCE_SETTINGS)
    for rivals, ours in UNATTENDED_SETTINGS:
        added |= ours if rivals.isdisjoint(settings) else {}
    if not added or (path.exists() and not os.access(path, os.W_OK)):
        return
    # Appending keeps the user's comments, but not every YAML can be appended to.
    text = (path.read_text(encoding="utf-8").rstrip() + "\n" if path.exists() else "") + yaml.safe_dump(added)
    try:
        is_sound = yaml.safe_load(text) == settings | added
    except yaml.YAMLError:
        is_sound = False
    with replacing(path.resolve()) as draft:
        draft.write_text(text if is_sound else yaml.safe_dump(settings | added), encoding="utf-8")
        if not is_sound:
            keep_copy(path.resolve())


def _is_embedded(folder: Path) -> bool:
    return STORAGE_SETTINGS.isdisjoint(_settings_in(folder / "dagster.yaml"))


def _create_storage(folder: Path) -> None:
    """Dagster makes its tables in many steps, which a kill would leave half done and a second process would upset."""
    sweep_drafts(folder)
    with one_at_a_time(), reading_migrations_once(), draft_in(folder) as draft:
        draft.mkdir()
        with dg.DagsterInstance.from_ref(InstanceRef.from_dir(os.fspath(draft), overrides=INSTANCE_SETTINGS)):
            pass
        for name in (SCHEDULES, HISTORY):
            claim(draft / name, folder / name)


@contextmanager
def reading_migrations_once() -> Iterator[None]:
    """Dagster would load its ninety migration scripts three times for each file that it makes, and a run makes one."""
    read = ScriptDirectory.from_config

    def known(config: Config) -> ScriptDirectory:
        place = config.get_main_option("script_location")
        return _MIGRATIONS.get(place) or _MIGRATIONS.setdefault(place, read(config))

    with patch.object(ScriptDirectory, "from_config", known):
        yield


@contextmanager
def naming_history_faults(home: Home) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        found = [cause for cause in causes(error) if isinstance(cause, sqlite3.DatabaseError)]
        if not found:
            raise
        raise Refusal(
            f"Dagster's record of runs cannot be used: {found[0]}. If the disk is sound, delete "
            f"{home.dagster / HISTORY} and {home.dagster / SCHEDULES}, which hold no bill, and run again."
        ) from error


def open_instance(home: Home) -> dg.DagsterInstance:
    """For a run inside the command line's own process, whose output is already on the terminal."""
    folder = instance_folder(home)
    overrides: dict[str, Any] = {
        "compute_logs": {"module": "dagster._core.storage.noop_compute_log_manager", "class": "NoOpComputeLogManager"}
    }
    if _is_embedded(folder):
        overrides["event_log_storage"] = {
            "module": __name__,
            "class": QuickEventLog.__name__,
            "config": {"base_dir": os.fspath(folder / HISTORY / "runs") + os.sep},
        }
    return dg.DagsterInstance.from_ref(InstanceRef.from_dir(os.fspath(folder), overrides=overrides))


class QuickEventLog(SqliteEventLogStorage):
    """Dagster's own files, with connections kept open. Reopening them for each event is most of its cost."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._engines: dict[str, sqlalchemy.Engine] = {}
        self._found: set[str] = set()
        super().__init__(*args, **kwargs)

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> "QuickEventLog":
        return cls(inst_data=inst_data, **config_value)

    @contextmanager
    def _connect(self, shard: str) -> Iterator[sqlalchemy.Connection]:
        with self._db_lock:
            if shard not in self._engines:
                engine = sqlalchemy.create_engine(self.conn_string_for_shard(shard), connect_args={"timeout": 60})
                # In WAL mode this can lose the last events to a power cut, but never damages the file.
                sqlalchemy.event.listen(engine, "connect", lambda raw, _: raw.execute("pragma synchronous = normal"))
                self._initdb(engine)
                self._engines[shard] = engine
            with self._engines[shard].begin() as connection:
                yield connection

    # Dagster asks these of the database for each event, which takes longer than storing it.
    def has_table(self, table_name: str) -> bool:
        if table_name not in self._found and super().has_table(table_name):
            self._found.add(table_name)
        return table_name in self._found

    def _has_asset_key_index_cols_on_connection(self, conn: sqlalchemy.Connection) -> bool:
        if "index columns" not in self._found and super()._has_asset_key_index_cols_on_connection(conn):
            self._found.add("index columns")
        return "index columns" in self._found

    def dispose(self) -> None:
        for engine in self._engines.values():
            engine.dispose()
        super().dispose()
