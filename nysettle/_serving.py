"""The books in a browser."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from nysettle._home import OfHome, refusing

LOOPBACK, DEFAULT_PORT = "127.0.0.1", 3001


@dataclass(frozen=True)
class Site:
    """It serves until it is closed, or until a `with` block ends."""

    # With the token, so whoever has it can read the books.
    address: str = field(repr=False)
    # Blocks until it is closed.
    wait: Callable[[], None] = field(repr=False)
    close: Callable[[], None] = field(repr=False)

    def __enter__(self) -> "Site":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Serving(OfHome):
    @refusing
    def serve(
        self, *, port: int = DEFAULT_PORT, host: str = LOOPBACK, names: Sequence[str] = (), token: str | None = None
    ) -> Site:
        """Start the read-only site on a thread of its own. Port 0 takes any that is free.

        `names` are further host names by which it may be reached. The token is $NYSETTLE_TOKEN, else a new one.
        """
        from assets.web.server import Server

        server = Server(self.home, host, port, [names] if isinstance(names, str) else names, token)
        return Site(server.address, server.wait, server.close)
