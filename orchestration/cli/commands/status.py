import sys
from collections import Counter
from datetime import date
from itertools import groupby

import click

from assets.common.clock import span_text
from assets.reports.status import DEFAULT_DAYS, NEEDS_ACTION, DayStatus
from assets.reports.versions_csv import as_csv
from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import Day, day_range, home_option


@click.command()
@click.option("--from", "first", type=Day(), help=f"First operating day. [default: the {DEFAULT_DAYS} days up to --to]")
@click.option("--to", "last", type=Day(), help="Last operating day, inclusive. [default: --from, else yesterday]")
@click.option("--format", "file_format", type=click.Choice(["text", "csv"]), default="text", show_default=True)
@home_option
def command(first: date | None, last: date | None, file_format: str, home: Home) -> None:
    """Say whether each day is in, and what is wrong if not.

    A day is refused, missing, stale, estimated, incomplete or published: the first that fits. The exit status is 1
    if any is refused, missing or stale.
    """
    days = Books(home).status(first, day_range(first, last)[-1] if first else last)
    if not home.root.is_dir():
        click.echo(f"warning: there is no home at {home.root}. Check --home.", err=True)
    if file_format == "csv":
        click.echo(as_csv(DayStatus, days), nl=False)
    else:
        _show(days)
    if any(day.status in NEEDS_ACTION for day in days):
        sys.exit(EXIT_FINDINGS)


def _show(days: list[DayStatus]) -> None:
    """Days in a row that read the same share a line."""
    from orchestration.cli.console import print_table  # CSV need not wait for rich.

    rows = [
        (span_text(own[0].operating_day, own[-1].operating_day), *alike)
        for alike, group in groupby(days, lambda day: (day.status, day.version, day.detail))
        for own in [list(group)]
    ]
    counts = ", ".join(f"{count:,} {status}" for status, count in Counter(day.status for day in days).most_common())
    title = f"Status of {span_text(days[0].operating_day, days[-1].operating_day)}"
    print_table(title, ("Days", "Status", "Version", "Detail"), rows, f"{counts}.")
