import sys
from datetime import date

import click

from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import Day, day_range, home_option, to_option


@click.command()
@click.option("--from", "first", type=Day(), help="First operating day. [default: the whole ledger and archive]")
@to_option
@home_option
def command(first: date | None, last: date | None, home: Home) -> None:
    """Check the ledger, its invoices, disputes and closed months, and the archive against their hashes.

    It also finds missing days, versions, invoices and files, extra ones, and totals that are not the sum of
    their lines. The exit status is 1 if it finds anything.
    """
    result = Books(home).verify(first, day_range(first, last)[-1] if first else last)
    for finding in result.findings:
        click.echo(f"{finding.path.relative_to(home.root).as_posix()} {finding.message}")
    checked = (
        f"Versions checked: {result.versions:,}. Archived files checked: {result.archived_files:,}. "
        f"Invoices checked: {result.invoices:,}."
        + f" Entries of disputes checked: {result.dispute_entries:,}." * bool(result.dispute_entries)
        + f" Closed months checked: {result.closed_months:,}." * bool(result.closed_months)
    )
    if result.findings:
        click.echo(f"{checked} Findings: {len(result.findings):,}. Restore what is lost or changed from a backup.")
        sys.exit(EXIT_FINDINGS)
    click.echo(f"{checked} All is intact.")
