import os
import sys
from pathlib import Path

import click

from assets.common.files import write_json
from assets.common.install import PACKAGES
from assets.store.home import HOME_VARIABLE, Home
from assets.store.settings import INBOX_VARIABLE, default_inbox, remember_inbox
from orchestration.cli.options import home_option

LOOPBACK = "127.0.0.1"


@click.command()
@click.option(
    "--inbox",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help=f"What runs from the UI read. [default: ${INBOX_VARIABLE}, else the inbox last used, else HOME/inbox]",
)
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True)
@home_option
def command(inbox: Path | None, port: int, home: Home) -> None:
    """Start the Dagster UI and daemon on this home.

    It listens on loopback only, because the UI has no login. Stop it with Ctrl-C.
    """
    from orchestration.defs.instance import instance_folder  # `nysettle --help` should not wait for Dagster.

    environment = os.environ | {"DAGSTER_HOME": str(instance_folder(home)), HOME_VARIABLE: str(home.root)}
    if inbox:
        remember_inbox(home, inbox)
        environment[INBOX_VARIABLE] = str(inbox)
    click.echo(f"Inbox: {inbox or default_inbox(home)}\nOpen http://{LOOPBACK}:{port} in a moment.", err=True)
    # Our packages' own folder, so that an `assets` folder where the user stands cannot hide them.
    module = {"module_name": "orchestration.definitions", "location_name": "nysettle", "working_directory": PACKAGES}
    write_json(home.dagster / "workspace.yaml", {"load_from": [{"python_module": module}]})
    os.chdir(home.dagster)
    arguments = [
        sys.executable,
        "-m",
        "dagster",
        "dev",
        "-w",
        "workspace.yaml",
        "--host",
        LOOPBACK,
        "--port",
        str(port),
    ]
    os.execve(sys.executable, arguments, environment)
