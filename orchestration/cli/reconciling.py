"""What `reconcile` and `demo` print."""

import click

from assets.common.clock import EASTERN
from assets.common.sql import records
from assets.reports.reconcile.compare import Reconciliation
from assets.reports.reconcile.dispute import BY_CAUSE
from assets.reports.wording import counted, marks
from orchestration.cli.console import print_table

MOST_DIFFERENCES_SHOWN = 25


def print_reconciliation(result: Reconciliation) -> None:
    totals = result.totals
    rows = records(result.connection, f"from differences order by item limit {MOST_DIFFERENCES_SHOWN}")
    if rows:
        body = [
            (
                f"{row['hour_beginning'].astimezone(EASTERN):%Y-%m-%d %H:%M %Z}"
                if result.is_hourly
                else row["operating_day"],
                *(row[name] for name in ("resource_id", "charge_code", "iso_usd", "our_usd", "difference_usd")),
                f"{row['cause']}: {row['detail']}"
                + (f" ({marked})" if (marked := marks(row["is_assumption"], row["is_estimate"])) else ""),
            )
            for row in rows
        ]
        headings = ("Hour" if result.is_hourly else "Day", "Resource", "Charge", "ISO", "Ours", "Difference")
        print_table("Differences in USD, the ISO's amount less ours", (*headings, "Likely cause"), body)
    if totals["differing"] > len(rows):
        click.echo(f"These are the largest {len(rows)}. --format csv and --workbook give all of them.\n")
        print_table("By cause", ("Cause", "Lines", "USD"), result.connection.execute(BY_CAUSE).fetchall())
    click.echo(outcome_text(result))


def outcome_text(result: Reconciliation) -> str:
    totals = result.totals
    found = f"{counted(totals['differing'], 'difference')}, {totals['difference_usd']:,} USD net,"
    text = (
        f"{found if totals['differing'] else 'No differences'} in {counted(totals['lines'], 'line')}. "
        f"The statement totals {totals['iso_usd']:,} USD and our lines {totals['our_usd']:,}."
    )
    if totals["tolerated"]:
        text += f" Within the tolerance: {counted(totals['tolerated'], 'line')}, {totals['tolerated_usd']:,} USD net."
    return text
