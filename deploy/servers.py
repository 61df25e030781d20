"""A PostgreSQL and a Redis of our own, on loopback and behind a password. The system's are left alone."""

import os
import pwd
import secrets
import shutil
import signal
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from assets.common.files import claim, draft_in
from assets.common.problems import Refusal
from assets.common.progress import log
from deploy.services import LOOPBACK, Services, is_listening

USER = "nysettle"


def postgres_programs() -> Path | None:
    """Debian keeps them off the path, in a folder for each major version."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    found = shutil.which("initdb") or (debian[-1] if debian else None)
    return Path(found).resolve().parent if found else None


def missing_servers() -> list[str]:
    found = {"postgresql": postgres_programs(), "redis-server": shutil.which("redis-server")}
    return [name for name, path in found.items() if not path]


def start_redis(services: Services, folder: Path, port: int, stack: ExitStack) -> str:
    """It keeps nothing on disk: Dagster retries the runs that it finds lost."""
    password, settings = secrets.token_hex(16), folder / "redis.conf"
    settings.touch(0o600)
    settings.write_text(f'bind {LOOPBACK}\nport {port}\nrequirepass {password}\nsave ""\n')
    stack.callback(services.stop, ["redis"])
    services.start("redis", ["redis-server", settings], cwd=folder)
    services.wait_for("redis", lambda: is_listening(port))
    return f"redis://:{password}@{LOOPBACK}:{port}/0"


def start_postgres(services: Services, folder: Path, port: int, stack: ExitStack) -> str:
    programs, account = postgres_programs(), _account()
    assert programs
    if account and subprocess.run(["test", "-x", folder], cwd="/", **account).returncode:
        log.warning(
            "PostgreSQL will not run as root, and the user nobody cannot enter %s. So the history of runs goes to "
            "a temporary folder and ends with this cluster. The ledger is kept as always.",
            folder,
        )
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="nysettle-cluster-")))
        folder.chmod(0o711)
    own = folder / "postgres"
    if not own.exists():
        _create_database(programs, own, account)
    stack.callback(services.stop, ["postgres"])
    address = ["-h", LOOPBACK, "-p", str(port)]
    command = [programs / "postgres", "-D", own / "data", *address, "-k", ""]
    services.start("postgres", command, stop_with=signal.SIGINT, cwd=own, **account)
    services.wait_for("postgres", lambda: not subprocess.run([programs / "pg_isready", "-q", *address]).returncode)
    # Without the driver's name, SQLAlchemy 2.1 looks for one that dagster-postgres does not install.
    return f"postgresql+psycopg2://{USER}:{(own / 'password').read_text()}@{LOOPBACK}:{port}/postgres"


def _account() -> dict[str, Any]:
    if os.geteuid():
        return {}
    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def _create_database(programs: Path, own: Path, account: dict[str, Any]) -> None:
    with draft_in(own.parent) as draft:
        draft.mkdir(0o700)
        (draft / "password").write_text(secrets.token_hex(16))
        for path in (draft, draft / "password") if account else ():
            os.chown(path, account["user"], account["group"])
        options = ["--username", USER, "--pwfile", "password", "--auth", "scram-sha-256", "--encoding", "UTF8"]
        command = [str(programs / "initdb"), "--pgdata", "data", "--no-locale", *options]
        done = subprocess.run(command, cwd=draft, capture_output=True, text=True, **account)
        if done.returncode:
            raise Refusal(f"PostgreSQL could not make its data folder.\n{done.stderr}")
        claim(draft, own)
