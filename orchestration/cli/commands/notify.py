import sys

import click

from assets.reports.alerts.settings import NOT_SET
from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import home_option


@click.command()
@click.option("--test", is_flag=True, help="Only send a test message to each address.")
@home_option
def command(test: bool, home: Home) -> None:
    """Send the alerts that are due, without Dagster.

    They go to the addresses in $NYSETTLE_NOTIFY, once each: a day that is refused or still missing, a run that died,
    a large true-up, or a dispute's deadline that is near. The exit status is 1 if something could not be sent. The
    next call tries that again.
    """
    result = Books(home).notify(test=test)
    for each in result.sent:
        click.echo(f"Sent to address {each.address}: {each.title}")
    for warning in result.failures if result.addresses else [NOT_SET]:
        click.echo(f"warning: {warning}", err=True)
    if result.failures:
        sys.exit(EXIT_FINDINGS)
