"""Serving Dagster's UI and daemon on a home."""

import os
import threading
import warnings
from contextlib import chdir, suppress
from datetime import date
from pathlib import Path
from unittest.mock import patch

import httpx
from dagster._cli.dev import dev_command

from assets.common.files import write_json
from assets.common.install import PACKAGES
from assets.pipeline.first_day import FIRST_DAY_VARIABLE, first_day
from assets.store.home import HOME_VARIABLE, Home
from assets.store.settings import INBOX_VARIABLE, remember_inbox
from orchestration.defs.instance import instance_folder

LOOPBACK = "127.0.0.1"
LOCATION = "nysettle"
LOOK_EVERY_SECONDS = 10
RELOAD = f'mutation {{ reloadRepositoryLocation(repositoryLocationName: "{LOCATION}") {{ __typename }} }}'


def serve(home: Home, inbox: Path | None = None, port: int = 3000, first: date | None = None) -> None:
    """Until Ctrl-C. `first` shows partitions from before the home's first day."""
    variables = {"DAGSTER_HOME": str(instance_folder(home)), HOME_VARIABLE: str(home.root)}
    if inbox:
        remember_inbox(home, inbox)
        variables[INBOX_VARIABLE] = str(inbox)
    if first:
        variables[FIRST_DAY_VARIABLE] = str(first)
    # Our packages' own folder, so that an `assets` folder where the user stands cannot hide them.
    module = {"module_name": "orchestration.definitions", "location_name": LOCATION, "working_directory": PACKAGES}
    write_json(home.dagster / "workspace.yaml", {"load_from": [{"python_module": module}]})
    stopped = threading.Event()
    with patch.dict(os.environ, variables), chdir(home.dagster), warnings.catch_warnings():
        # Its successor, `dg dev`, needs a project folder and then calls this same command.
        warnings.filterwarnings("ignore", message=".*dev_command.* is superseded")
        threading.Thread(target=_follow_first_day, args=(home, first_day(home), port, stopped), daemon=True).start()
        try:
            dev_command.main(["-w", "workspace.yaml", "--host", LOOPBACK, "--port", str(port)], standalone_mode=False)
        finally:
            stopped.set()


def _follow_first_day(home: Home, shown: date, port: int, stopped: threading.Event) -> None:
    """Partitions are fixed when the definitions load, so they are loaded again once an earlier day is settled."""
    while not stopped.wait(LOOK_EVERY_SECONDS):
        if (now := first_day(home)) < shown:
            with suppress(httpx.HTTPError):
                address = f"http://{LOOPBACK}:{port}/graphql"
                httpx.post(address, json={"query": RELOAD}, timeout=300, trust_env=False).raise_for_status()
                shown = now
