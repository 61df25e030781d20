from datetime import datetime
from pathlib import Path

import click

from assets.reports.alerts.settings import NOT_INSTALLED, lacks_apprise
from assets.store.home import Home
from assets.store.settings import INBOX_VARIABLE, default_inbox
from nysettle import Books
from orchestration.cli.options import extensions_option, home_option

LOOPBACK = "127.0.0.1"


@click.command()
@click.option(
    "--inbox",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help=f"What runs from the UI read. [default: ${INBOX_VARIABLE}, else the inbox last used, else HOME/inbox]",
)
@click.option(
    "--from",
    "first",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DAY",
    help="Offer days from this one, to backfill before the home's first.",
)
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True)
@extensions_option
@home_option
def command(inbox: Path | None, first: datetime | None, port: int, extensions: list[Path] | None, home: Home) -> None:
    """Start the Dagster UI and daemon on this home.

    It listens on loopback only, because the UI has no login. Stop it with Ctrl-C.
    """
    click.echo(f"Inbox: {inbox or default_inbox(home)}\nOpen http://{LOOPBACK}:{port} in a moment.", err=True)
    if lacks_apprise():
        click.echo(f"warning: {NOT_INSTALLED}", err=True)
    Books(home).ui(inbox, port=port, first=first.date() if first else None, extensions=extensions)
