"""The Dagster instance of a home, which the command line and the UI share."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dagster as dg
import sqlalchemy
import yaml
from dagster._core.instance.ref import InstanceRef
from dagster._core.storage.event_log import SqliteEventLogStorage

from assets.files import replacing
from assets.home import Home

INSTANCE_SETTINGS = {"telemetry": {"enabled": False}}
STORAGE_SETTINGS = {"storage", "run_storage", "event_log_storage", "schedule_storage"}


def instance_folder(home: Home) -> Path:
    """The user may edit its dagster.yaml; it is only written when absent."""
    if not (home.dagster / "dagster.yaml").exists():
        with replacing(home.dagster / "dagster.yaml") as draft:
            draft.write_text(yaml.safe_dump(INSTANCE_SETTINGS), encoding="utf-8")
    return home.dagster


def open_instance(home: Home) -> dg.DagsterInstance:
    """For a run inside the command line's own process, whose output is already on the terminal."""
    folder = instance_folder(home)
    overrides: dict[str, Any] = {
        "compute_logs": {"module": "dagster._core.storage.noop_compute_log_manager", "class": "NoOpComputeLogManager"}
    }
    if STORAGE_SETTINGS.isdisjoint(yaml.safe_load((folder / "dagster.yaml").read_text(encoding="utf-8")) or {}):
        overrides["event_log_storage"] = {
            "module": __name__,
            "class": QuickEventLog.__name__,
            "config": {"base_dir": os.fspath(folder / "history" / "runs") + os.sep},
        }
    return dg.DagsterInstance.from_ref(InstanceRef.from_dir(os.fspath(folder), overrides=overrides))


class QuickEventLog(SqliteEventLogStorage):
    """Dagster's own files, with connections kept open. Reopening them for each event is most of its cost."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._engines: dict[str, sqlalchemy.Engine] = {}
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

    def dispose(self) -> None:
        for engine in self._engines.values():
            engine.dispose()
        super().dispose()
