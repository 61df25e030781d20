import sys
from pathlib import Path

import click

from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import extensions_option, home_option


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="ARGS...")
@extensions_option
@home_option
def command(arguments: tuple[str, ...], extensions: list[Path] | None, home: Home) -> None:
    """Run dbt's command line on this home's last run.

    dbt works in HOME/dbt, or HOME/nysettle-dbt if that one is yours, and never changes the ledger. The exit status
    is 1 if a test fails.

    \b
    nysettle dbt test
    nysettle dbt docs generate
    nysettle dbt show --select lines_by_day
    """
    if not Books(home).dbt(*arguments, show=True, extensions=extensions).success:
        sys.exit(EXIT_FINDINGS)
