import signal
from contextlib import suppress

import click

from assets.store.home import Home
from nysettle import Books
from nysettle._serving import DEFAULT_PORT, LOOPBACK
from orchestration.cli.options import home_option


@click.command()
@click.option(
    "--port", type=click.IntRange(0, 65535), default=DEFAULT_PORT, show_default=True, help="0 takes any that is free."
)
@click.option("--host", default=LOOPBACK, show_default=True, help="The address to listen on.")
@click.option(
    "--name", "names", multiple=True, metavar="HOST", help="A further host name that it answers to. Repeat it for more."
)
@home_option
def command(port: int, host: str, names: tuple[str, ...], home: Home) -> None:
    """Serve the books to a browser, read-only.

    It prints an address with a token. Whoever has that address can read every customer's books. The token is new at
    each start, unless $NYSETTLE_TOKEN gives one. Stop it with Ctrl-C.
    """
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that it removes its temporary folder.
    with suppress(KeyboardInterrupt), Books(home).serve(port=port, host=host, names=names) as site:
        click.echo(site.address)
        click.echo(f"Serving {home.root}, read-only. Stop it with Ctrl-C.", err=True)
        if host not in (LOOPBACK, "localhost", "::1"):
            click.echo("warning: other machines may reach it, and nothing that it sends is encrypted.", err=True)
        site.wait()
