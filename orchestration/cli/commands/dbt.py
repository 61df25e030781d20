import sys

import click

from assets.store.home import Home
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import home_option


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="ARGS...")
@home_option
def command(arguments: tuple[str, ...], home: Home) -> None:
    """Run dbt's command line on this home's last run.

    dbt works in HOME/dbt, and never changes the ledger. The exit status is 1 if a test fails.

    \b
    nysettle dbt test
    nysettle dbt docs generate
    nysettle dbt show --select lines_by_day
    """
    from assets.pipeline.transform.dbt_command import run_dbt  # `nysettle --help` should not wait for dbt.

    if not run_dbt(home, arguments, show=True).success:
        sys.exit(EXIT_FINDINGS)
