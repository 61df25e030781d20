"""Child processes that are started, watched and stopped together."""

import os
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from assets.common.problems import Refusal

LOOPBACK = "127.0.0.1"
START_WITHIN_SECONDS = 600
STOP_WITHIN_SECONDS = 20


def free_ports(count: int) -> list[int]:
    probes = [socket.create_server((LOOPBACK, 0)) for _ in range(count)]
    ports = [probe.getsockname()[1] for probe in probes]
    for probe in probes:
        probe.close()
    return ports


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


class Services:
    """Each has a NAME.log and, while it runs, a NAME.pid in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.running: dict[str, tuple[subprocess.Popen, signal.Signals]] = {}
        folder.mkdir(exist_ok=True)

    def log(self, name: str) -> Path:
        return self.folder / f"{name}.log"

    def start(
        self, name: str, command: Sequence[object], stop_with: signal.Signals = signal.SIGTERM, **options: Any
    ) -> None:
        """In a session of its own, so that Ctrl-C reaches only us and the database is the last to go."""
        with self.log(name).open("wb") as log:
            process = subprocess.Popen(
                [str(word) for word in command],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                **options,
            )
        self.running[name] = process, stop_with
        (self.folder / f"{name}.pid").write_text(str(process.pid))

    def ended(self) -> list[str]:
        return [name for name, (process, _) in self.running.items() if process.poll() is not None]

    def wait_for(self, name: str, is_ready: Callable[[], bool]) -> None:
        deadline = time.monotonic() + START_WITHIN_SECONDS
        while not is_ready():
            if (ended := self.ended()) or time.monotonic() > deadline:
                log = self.log(ended[0] if ended else name)
                last_lines = "\n".join(log.read_text(errors="replace").splitlines()[-10:])
                raise Refusal(f"{log.stem} did not start. The end of {log}:\n{last_lines}")
            time.sleep(0.2)

    def stop(self, names: Sequence[str]) -> None:
        stopping = {name: self.running.pop(name) for name in names if name in self.running}
        for process, stop_with in stopping.values():
            process.send_signal(stop_with)
        deadline = time.monotonic() + STOP_WITHIN_SECONDS
        for name, (process, _) in stopping.items():
            with suppress(subprocess.TimeoutExpired):
                process.wait(max(0, deadline - time.monotonic()))
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            (self.folder / f"{name}.pid").unlink(missing_ok=True)
