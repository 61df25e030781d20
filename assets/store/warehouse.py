"""The working store. It holds one run's days, has one writer, and can be deleted at any time."""

import gc
import os
import re
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import duckdb
from filelock import FileLock

from assets.common.failures import mentions, naming_a_full_disk
from assets.common.files import holding, remove
from assets.common.guest import one_at_a_time
from assets.common.money import define_money_functions
from assets.common.own_files import MARK, mark
from assets.common.problems import Refusal
from assets.common.progress import log
from assets.common.sql import Connection, column, literal, project_functions
from assets.store.home import WORK_VARIABLE, Home

WAIT_VARIABLE = "NYSETTLE_WAIT_SECONDS"
DEFAULT_WAIT_SECONDS = 120
MEMORY_VARIABLE = "NYSETTLE_MEMORY_LIMIT"
SPILL_VARIABLE = "NYSETTLE_SPILL_LIMIT"
DEFAULT_LIMITS = {MEMORY_VARIABLE: "1500MB", SPILL_VARIABLE: "20GB"}
OPEN_ELSEWHERE = ("Could not set lock", "used by another process")
OPEN_HERE = ("with a different configuration", "Unique file handle conflict")

FOUNDATION = f"""
create schema raw;
create schema rules;
create schema own_rules;
create schema python;
create table raw.files (file_id integer, path varchar, sha256 varchar, dataset varchar);
create table raw.problems (
    operating_day date, severity varchar, check_name varchar,
    file varchar, line integer, column_name varchar, message varchar
);
{project_functions("place_and_time")}
"""


@contextmanager
def sole_writer(home: Home) -> Iterator[None]:
    """Queue behind other runs, in this process and in others."""
    with one_at_a_time(), naming_a_full_disk(home.root, home.work), _naming_our_limits():
        home.work.mkdir(parents=True, exist_ok=True)
        lock = FileLock(home.work / "warehouse.lock", is_singleton=True, thread_local=False)
        with holding(lock, "Another run is using the warehouse."):
            yield


@contextmanager
def _naming_our_limits() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if not mentions(error, "Out of Memory Error"):
            raise
        memory, spill = (f"${name} (now {_limit(name)})" for name in (MEMORY_VARIABLE, SPILL_VARIABLE))
        raise Refusal(f"The warehouse ran out of memory or spill space. Raise {memory} or {spill}.") from error


def open_warehouse(home: Home) -> Connection:
    settings = {
        "TimeZone": "UTC",
        "memory_limit": _limit(MEMORY_VARIABLE),
        "temp_directory": home.scratch / "spill",
        "max_temp_directory_size": _limit(SPILL_VARIABLE),
        "preserve_insertion_order": False,
        "autoinstall_known_extensions": False,
        "enable_external_file_cache": False,
        # The files are local and were written moments ago, so handing their reads to other threads only costs time.
        "async_threads": 0,
        # See assets/common/tuning.py.
        "allocator_flush_threshold": _limit(MEMORY_VARIABLE),
        "allocator_bulk_deallocation_flush_threshold": _limit(MEMORY_VARIABLE),
        # On the union of all rules, these take longer than a participant's day does.
        "disabled_optimizers": "projection_pullup,common_subplan",
        # Nothing here needs to outlast a power cut.
        "fsync_mode": "none",
        "checkpoint_threshold": "256MB",
        # Trying it on every column costs more time than its disk space is worth.
        "disabled_compression_methods": "rle",
    }
    mark(home.scratch)
    connection = _connect_when_free(home)
    for name, value in settings.items():
        connection.execute(f"set global {name} = {literal(value)}")
    connection.execute("set enable_progress_bar = false")
    return connection


def release_memory(connection: Connection) -> None:
    """Gives back what DuckDB has freed and kept, for Python to use. Setting the limit is its only way to ask."""
    connection.execute(f"set global memory_limit = {literal(_limit(MEMORY_VARIABLE))}")


def new_warehouse(home: Home) -> Connection:
    """Starting empty means that nothing a killed run left, and no withdrawn row, can reach a bill."""
    if home.warehouse.exists():
        refuse_unless_ours(home)
    log_file = home.warehouse.with_name(home.warehouse.name + ".wal")
    for path in (home.warehouse, log_file, home.scratch / "spill", home.scratch / "dbt", home.day_files):
        remove(path)
    connection = open_warehouse(home)
    connection.execute(f"begin; {FOUNDATION} commit")
    define_money_functions(connection)
    return connection


def refuse_unless_ours(home: Home) -> None:
    """The file must also be one that nobody has open."""
    try:
        is_ours = _holds_our_tables(home)
    except duckdb.Error as error:
        if mentions(error, *OPEN_HERE):
            raise Refusal(
                f"{home.warehouse} is open in this program. Close that connection and run again. "
                f"For queries use {home.settlements.name}, which never blocks a run."
            ) from None
        if not os.access(home.warehouse, os.R_OK):
            raise
        # What cannot be read is taken for ours only where we have run before.
        if is_ours := (home.scratch / MARK).exists() or (home.work / "ledger" / "format.json").exists():
            log.info("The warehouse is damaged. Making a new one; nothing is lost.")
    if not is_ours:
        raise Refusal(
            f"{home.warehouse} was not made by nysettle, which needs that name for its own warehouse. "
            f"Move it, or name another home or ${WORK_VARIABLE}."
        )


def _holds_our_tables(home: Home) -> bool:
    """Or nothing at all, as when a run was killed before it had made them."""
    config = {
        # Given a file of another kind, DuckDB would download an extension to read it.
        "autoinstall_known_extensions": False,
        # With the same settings as a connection of this process, DuckDB would join that one and say nothing.
        "custom_user_agent": uuid.uuid4().hex,
    }
    try:
        connection = _connect_when_free(home, **config)
    except duckdb.ConnectionException:
        gc.collect()  # It may be open only in an object that is no longer used.
        connection = _connect_when_free(home, **config)
    with connection:
        tables = set(column(connection, "select table_schema || '.' || table_name from information_schema.tables"))
    return not tables or tables >= {"raw.files", "raw.problems"}


def _connect_when_free(home: Home, **config: Any) -> Connection:
    patience = _wait_seconds()
    deadline = None
    while True:
        try:
            return duckdb.connect(home.warehouse, config=config)
        except duckdb.IOException as error:
            if not mentions(error, *OPEN_ELSEWHERE):
                raise
        if deadline is None:
            deadline = time.monotonic() + patience
            log.info("Another program has %s open. Waiting up to %d seconds.", home.warehouse, patience)
        if time.monotonic() >= deadline:
            raise Refusal(
                f"{home.warehouse} is still open in another program after {patience} seconds. Close it there "
                f"and run again. For queries use {home.settlements.name}, which never blocks a run."
            )
        time.sleep(0.25)


def _limit(variable: str) -> str:
    text = os.environ.get(variable) or DEFAULT_LIMITS[variable]
    if not re.fullmatch(r"\d+(\.\d+)? ?[KMGT]i?B", text, re.IGNORECASE):
        raise Refusal(f"${variable} is {text!r}. Give a size such as {DEFAULT_LIMITS[variable]}.")
    return text


def _wait_seconds() -> int:
    text = os.environ.get(WAIT_VARIABLE, str(DEFAULT_WAIT_SECONDS))
    if not text.isdecimal():
        raise Refusal(f"${WAIT_VARIABLE} is {text!r}. Give a whole number of seconds.")
    return int(text)
