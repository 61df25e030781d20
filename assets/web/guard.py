"""Who may ask, and what a browser may do with the answer."""

import hashlib
import hmac
import ipaddress
import re
from collections.abc import Sequence

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# plotly.js adds an empty <style>, and then fills it by script. This is the hash of no text.
EMPTY_STYLE = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
HEADERS = {
    "Content-Security-Policy": (
        f"default-src 'none'; script-src 'self'; style-src 'self' {EMPTY_STYLE}; img-src 'self'; form-action 'self'; "
        "base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
HOST = re.compile(r"(?:\[(?P<six>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]+)?")
WRONG_HOST = "This site does not answer to that host name. To add one, start `nysettle serve` with --name."
NO_TOKEN = "Open the address that `nysettle serve` printed, with its token. After that, this one works too."


class Guard:
    def __init__(self, app: ASGIApp, token: str, port: int, names: Sequence[str]) -> None:
        self.app, self.token = app, token
        self.names = {"localhost", *(name.lower() for name in names)}
        # A browser shares cookies among a host's ports, so two sites need two names.
        self.cookie_name = f"nysettle_{port}"
        self.cookie = hashlib.sha256(f"cookie {token}".encode()).hexdigest()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request, app, added = Request(scope), self.app, dict(HEADERS)
        if not self._is_ours(request.headers.get("host", "")):
            app = PlainTextResponse(WRONG_HOST, 400)
        elif _is_same(request.query_params.get("token", ""), self.token):
            # Lax, so that a link in a message opens. No page changes anything.
            added["Set-Cookie"] = f"{self.cookie_name}={self.cookie}; Path=/; HttpOnly; SameSite=Lax"
        elif not _is_same(request.cookies.get(self.cookie_name, ""), self.cookie):
            app = PlainTextResponse(NO_TOKEN, 403)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in added.items():
                    headers.setdefault(name, value)
            await send(message)

        await app(scope, receive, send_with_headers)

    def _is_ours(self, header: str) -> bool:
        """Another site can point its own name at this machine. It cannot do that with an address in numbers."""
        if not (match := HOST.fullmatch(header.lower())):
            return False
        try:
            ipaddress.ip_address(host := match["six"] or match["name"])
        except ValueError:
            return host in self.names
        return ipaddress.ip_address(host).is_loopback or bool(self.names & {host, "0.0.0.0", "::"})


def _is_same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())
