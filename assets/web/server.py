"""Listening on a port, on a thread of its own."""

import os
import re
import secrets
import socket
import threading
import time
from collections.abc import Sequence

import uvicorn

from assets.common.problems import Refusal
from assets.reports.browse.shelf import Shelf
from assets.reports.browse.warming import keep_warm
from assets.store.home import Home
from assets.web.app import make_app
from assets.web.guard import Guard

TOKEN_VARIABLE = "NYSETTLE_TOKEN"
SHORTEST_TOKEN = 16
EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


class Server:
    def __init__(self, home: Home, host: str, port: int, names: Sequence[str], token: str | None) -> None:
        token = token or os.environ.get(TOKEN_VARIABLE) or secrets.token_urlsafe(24)
        if not re.fullmatch(f"[A-Za-z0-9_-]{{{SHORTEST_TOKEN},}}", token):
            raise Refusal(
                f"A token needs at least {SHORTEST_TOKEN} letters, digits, hyphens or underscores, and nothing else."
            )
        listener = _listening(host, port)
        port, shown = listener.getsockname()[1], EVERY_ADDRESS.get(host, host)
        self.address = f"http://{f'[{shown}]' if ':' in shown else shown}:{port}/?token={token}"
        self._shelf, self._stopping = Shelf(home), threading.Event()
        app = Guard(make_app(self._shelf), token, port, [host, *names])
        # No log of requests, since the first one holds the token.
        config = uvicorn.Config(
            app,
            lifespan="off",
            ws="none",
            access_log=False,
            log_config=None,
            server_header=False,
            proxy_headers=False,
            timeout_graceful_shutdown=5,
        )
        self._server = uvicorn.Server(config)
        self._threads = [
            threading.Thread(target=self._server.run, args=([listener],), daemon=True),
            threading.Thread(target=keep_warm, args=(self._shelf, self._stopping), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    def wait(self) -> None:
        # An interrupted `join` would leave the thread marked as ended.
        while self._threads[0].is_alive():
            time.sleep(0.2)

    def close(self) -> None:
        self._server.should_exit = True
        self._stopping.set()
        for thread in self._threads:
            thread.join()
        self._shelf.close()


def _listening(host: str, port: int) -> socket.socket:
    if not host:
        raise Refusal("Give an address to listen on. 0.0.0.0 is all of this machine's.")
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError, TypeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise Refusal(f"Cannot listen on {host}, port {port}: {cause}. Try another --port or --host.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
