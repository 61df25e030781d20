"""`make cluster`: every part of a deployment with several workers, on this machine's loopback."""

import logging
import os
import shutil
import signal
import socket
import sys
import time
from contextlib import ExitStack
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import click
import yaml
from filelock import FileLock, Timeout

from assets.common.problems import Refusal
from assets.common.progress import log
from assets.store.home import HOME_VARIABLE, WORK_VARIABLE, Home
from assets.store.settings import INBOX_VARIABLE, default_inbox
from deploy.servers import missing_servers, start_postgres, start_redis
from deploy.services import LOOPBACK, Services, free_ports, is_listening
from orchestration.cli import EXIT_BAD_INPUT
from orchestration.cli.options import home_option

DEPLOY = Path(__file__).resolve().parent
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def what_is_missing() -> str | None:
    if servers := missing_servers():
        return f"The cluster needs {' and '.join(servers)}. On Debian: apt-get install {' '.join(servers)}"
    if not all(map(find_spec, ("dagster_celery", "dagster_postgres", "redis"))):
        return 'The cluster needs its Python packages: pip install -e ".[cluster]"'
    return None


@click.command()
@click.option(
    "--inbox",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help=f"What runs read. [default: ${INBOX_VARIABLE}, else the inbox last used, else HOME/inbox]",
)
@click.option("--workers", type=click.IntRange(1), default=2, show_default=True)
@click.option("--days-per-run", type=click.IntRange(1), default=7, show_default=True, help="How a backfill is cut up.")
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True, help="The UI's.")
@home_option
def main(inbox: Path | None, workers: int, days_per_run: int, port: int, home: Home) -> None:
    """Start PostgreSQL, Redis, the workers, Dagster's daemon and its UI. Stop them all with Ctrl-C."""
    log.addHandler(logging.StreamHandler())
    log.propagate = False
    for number in STOP_SIGNALS:
        signal.signal(number, _begin_stopping)
    folder = home.root / "cluster"
    environment = os.environ | {
        HOME_VARIABLE: str(home.root),
        INBOX_VARIABLE: str(inbox or default_inbox(home)),
        "NYSETTLE_WORKERS": str(workers),
        "NYSETTLE_DAYS_PER_RUN": str(days_per_run),
        "DAGSTER_HOME": str(folder),
        "PYTHONPATH": str(DEPLOY.parent),
    }
    names = [f"worker-{number}" for number in range(1, workers + 1)]
    try:
        with ExitStack() as stack:
            _take(folder, port, stack)
            services = Services(folder / "logs")
            log.info("Starting. Each part has a log in %s.", services.folder)
            _start(services, folder, environment, names, port, stack)
            click.echo(f"Inbox: {environment[INBOX_VARIABLE]}\nReady: http://{LOOPBACK}:{port}")
            _watch(services, names)
    except (Refusal, OSError) as error:
        click.echo(f"error: {error}", err=True)
        sys.exit(EXIT_BAD_INPUT)


def _begin_stopping(*_: object) -> None:
    """A second Ctrl-C must not cut the stopping short and leave servers behind."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    sys.exit(0)


def _take(folder: Path, port: int, stack: ExitStack) -> None:
    if missing := what_is_missing():
        raise Refusal(missing)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        stack.enter_context(FileLock(folder / "cluster.lock", timeout=0))
    except Timeout:
        raise Refusal(f"A cluster is already running in {folder}.") from None
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise Refusal(f"Port {port} is in use or not allowed. Choose another with --port.") from error


def _start(
    services: Services, folder: Path, environment: dict[str, str], workers: list[str], port: int, stack: ExitStack
) -> None:
    def start_module(name: str, *words: object, **variables: str) -> None:
        services.start(name, [sys.executable, "-m", *words], env=environment | variables, cwd=folder)

    def has_logged(name: str, text: str) -> bool:
        return text in services.log(name).read_text(errors="replace")

    postgres_port, redis_port, code_port = [each for each in free_ports(4) if each != port][:3]
    shutil.copyfile(DEPLOY / "dagster.yaml", folder / "dagster.yaml")
    location = {"host": LOOPBACK, "port": code_port, "location_name": "nysettle"}
    (folder / "workspace.yaml").write_text(yaml.safe_dump({"load_from": [{"grpc_server": location}]}))
    environment["NYSETTLE_POSTGRES_URL"] = start_postgres(services, folder, postgres_port, stack)
    environment["NYSETTLE_REDIS_URL"] = start_redis(services, folder, redis_port, stack)

    stack.callback(services.stop, ["daemon", "ui", "code", *workers])
    target = ["--module-name", "orchestration.definitions", "--working-directory", DEPLOY.parent]
    start_module("code", "dagster", "api", "grpc", *target, "--host", LOOPBACK, "--port", code_port)
    for name in workers:
        options = ["--hostname", f"{name}@%h", "--loglevel", "info", "--without-mingle", "--without-gossip"]
        start_module(
            name, "celery", "--app", "deploy.worker", "worker", *options, **{WORK_VARIABLE: str(folder / name)}
        )
    services.wait_for("code", lambda: is_listening(code_port))
    # One at a time, since the first to open the database makes its tables.
    start_module("ui", "dagster_webserver", "--workspace", "workspace.yaml", "--host", LOOPBACK, "--port", port)
    services.wait_for("ui", lambda: is_listening(port))
    start_module("daemon", "dagster._daemon", "run", "--workspace", "workspace.yaml")
    for name, text in {"daemon": "Instance is configured", **dict.fromkeys(workers, " ready.")}.items():
        services.wait_for(name, partial(has_logged, name, text))


def _watch(services: Services, workers: list[str]) -> None:
    """The cluster outlives a worker, but no other part."""
    while True:
        for name in services.ended():
            services.stop([name])
            if name not in workers or services.running.keys().isdisjoint(workers):
                raise Refusal(f"{name} has stopped, so the cluster stops too. See {services.log(name)}.")
            log.warning("%s has stopped; the other workers go on. See %s.", name, services.log(name))
        time.sleep(0.5)


if __name__ == "__main__":
    main()
