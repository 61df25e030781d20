"""What `reconcile` and `demo` print."""

from typing import TYPE_CHECKING, Any

import click

from assets.common.clock import EASTERN
from assets.common.grouping import some_of
from assets.common.sql import records
from assets.reports.reconcile.compare import Reconciliation
from assets.reports.reconcile.issues import ISSUES
from assets.reports.wording import counted, marks, span_text
from orchestration.cli.console import print_table

if TYPE_CHECKING:
    from assets.reports.disputes.saving import Saved

MOST_DIFFERENCES_SHOWN = 25
MOST_SHOWN_BELOW_ISSUES = 5


def print_reconciliation(result: Reconciliation, by: str | None = None) -> None:
    if result.totals["issues"] and by != "line":
        _print_issues(result, result.totals["issues"] if by else MOST_DIFFERENCES_SHOWN)
    # Where each issue is one line, the lines would say it all again.
    if by == "line" or (not by and result.totals["differing"] > result.totals["issues"]):
        _print_lines(result, MOST_DIFFERENCES_SHOWN if by else MOST_SHOWN_BELOW_ISSUES)
    click.echo(outcome_text(result))


def _print_issues(result: Reconciliation, most: int) -> None:
    body = [
        (row["issue"], row["difference_usd"], row["lines"], _cause(row))
        for row in records(result.connection, f"{ISSUES} limit {most}")
    ]
    more = f"These are the largest {most}. --by issue gives all of them." * (result.totals["issues"] > most)
    print_table(
        "Issues in USD, the ISO's amount less ours", ("Issue", "Difference", "Lines", "Likely cause"), body, more
    )
    click.echo()


def _cause(row: dict[str, Any]) -> str:
    marked = marks(row["is_assumption"], row["is_estimate"])
    return f"{row['cause']}: {row['detail']}" + f" ({marked})" * bool(marked)


def _print_lines(result: Reconciliation, most: int) -> None:
    rows = records(result.connection, f"from differences order by item limit {most}")
    if rows:
        body = [
            (
                f"{row['hour_beginning'].astimezone(EASTERN):%Y-%m-%d %H:%M %Z}"
                if result.is_hourly
                else span_text(row["operating_day"], row["last_day"]),
                *(row[name] for name in ("resource_id", "charge_code", "iso_usd", "our_usd", "difference_usd")),
                _cause(row),
            )
            for row in rows
        ]
        headings = ("Hour" if result.is_hourly else "Day", "Resource", "Charge", "ISO", "Ours", "Difference")
        print_table("Differences in USD, the ISO's amount less ours", (*headings, "Likely cause"), body)
    if result.totals["differing"] > len(rows):
        click.echo(f"These are the largest {len(rows)}. --format csv and --workbook give all of them.\n")


def outcome_text(result: Reconciliation) -> str:
    totals = result.totals
    found = f"{counted(totals['differing'], 'difference')}, {totals['difference_usd']:,} USD net,"
    since, as_of = result.terms.since, result.terms.as_of
    ours = (f"changes since {since.text}" if since else "lines") + (f" as of {as_of.text}" if as_of else "")
    text = (
        f"{found if totals['differing'] else 'No differences'} in {counted(totals['lines'], 'line')}. "
        f"The statement totals {totals['iso_usd']:,} USD and our {ours} {totals['our_usd']:,}."
    )
    if totals["tolerated"]:
        text += f" Within the tolerance: {counted(totals['tolerated'], 'line')}, {totals['tolerated_usd']:,} USD net."
    return text


def saved_text(saved: "Saved") -> str:
    if not saved.is_new:
        return f"These amounts are saved already, as {saved.statement_id}. Nothing is added."
    opened = some_of([each.dispute_id for each in saved.opened])
    moved = [f"{each.dispute_id} is {each.status}, with {each.open_usd:,} USD open." for each in saved.moved]
    return "\n".join([f"Saved as {saved.statement_id}. It opens {opened or 'no dispute'}.", *moved])
