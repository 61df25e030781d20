"""Serving Dagster's UI and daemon on a home."""

import os
import signal
import threading
import warnings
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from datetime import date
from pathlib import Path

import httpx
from dagster._cli.dev import dev_command

from assets.common.extensions import VARIABLE as EXTENSIONS_VARIABLE
from assets.common.files import write_json
from assets.common.guest import keeping_signal_handlers
from assets.common.install import PACKAGES
from assets.pipeline.shown_days import FIRST_DAY_VARIABLE, ShownDays, shown_days
from assets.store.home import HOME_VARIABLE, Home
from assets.store.settings import INBOX_VARIABLE, remember_inbox
from orchestration.defs.instance import instance_folder

LOOPBACK = "127.0.0.1"
LOCATION = "nysettle"
WORKSPACE = "nysettle-workspace.yaml"
LOOK_EVERY_SECONDS = 15
RELOAD = f'mutation {{ reloadRepositoryLocation(repositoryLocationName: "{LOCATION}") {{ __typename }} }}'


def serve(
    home: Home, inbox: Path | None = None, port: int = 3000, first: date | None = None, extensions: str | None = None
) -> None:
    """Until Ctrl-C. `first` shows partitions from before the home's first day. `extensions` is for their variable."""
    variables = {"DAGSTER_HOME": str(instance_folder(home)), HOME_VARIABLE: str(home.root)}
    if extensions is not None:
        variables[EXTENSIONS_VARIABLE] = extensions
    if inbox:
        remember_inbox(home, inbox)
        variables[INBOX_VARIABLE] = str(inbox)
    if first:
        variables[FIRST_DAY_VARIABLE] = str(first)
    # Our packages' own folder, so that an `assets` folder where the user stands cannot hide them.
    module = {"module_name": "orchestration.definitions", "location_name": LOCATION, "working_directory": PACKAGES}
    write_json(home.dagster / WORKSPACE, {"load_from": [{"python_module": module}]})
    stopped = threading.Event()
    with _environment(variables), chdir(home.dagster), warnings.catch_warnings(), keeping_signal_handlers():
        if threading.current_thread() is threading.main_thread():
            # Dagster answers SIGTERM as it does Ctrl-C, which a script's background jobs are told to ignore.
            signal.signal(signal.SIGINT, signal.default_int_handler)
        # Its successor, `dg dev`, needs a project folder and then calls this same command.
        warnings.filterwarnings("ignore", message=".*dev_command.* is superseded")
        threading.Thread(target=_follow_days, args=(home, shown_days(home), port, stopped), daemon=True).start()
        try:
            dev_command.main(["-w", WORKSPACE, "--host", LOOPBACK, "--port", str(port)], standalone_mode=False)
        finally:
            stopped.set()


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(variables)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


def _follow_days(home: Home, shown: ShownDays, port: int, stopped: threading.Event) -> None:
    """Partitions are fixed when the definitions load, so they are loaded again once the home outgrows them."""
    while not stopped.wait(LOOK_EVERY_SECONDS):
        if not shown.holds(now := shown_days(home)):
            with suppress(httpx.HTTPError):
                address = f"http://{LOOPBACK}:{port}/graphql"
                httpx.post(address, json={"query": RELOAD}, timeout=300, trust_env=False).raise_for_status()
                shown = now
