import re
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from assets.store.home import Home
from nysettle import Books
from orchestration.cli import EXIT_FINDINGS
from orchestration.cli.options import (
    Day,
    as_of_option,
    day_range,
    deadline_months_option,
    home_option,
    since_option,
    to_option,
)
from orchestration.cli.output import send
from orchestration.cli.reconciling import outcome_text, print_reconciliation, saved_text

EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def _dollars(ctx: click.Context, param: click.Parameter, text: str) -> Decimal:
    if not re.fullmatch(r"[0-9]{1,12}(\.[0-9]{0,9})?|\.[0-9]{1,9}", text):
        raise click.BadParameter(f"{text!r} is not an amount of zero or more. Write it as 0.05.")
    return Decimal(text)


@click.command()
@click.option("--statement", type=EXISTING_FILE, required=True, help="The ISO's amounts: CSV, a workbook or Parquet.")
@click.option("--from", "first", type=Day(), help="First operating day. [default: all the statement's days]")
@to_option
@click.option("--format", "file_format", type=click.Choice(["table", "csv"]), default="table", show_default=True)
@click.option(
    "--tolerance",
    default="0.00",
    callback=_dollars,
    metavar="USD",
    show_default=True,
    help="A line that is out by no more than this is no difference.",
)
@click.option("--mapping", type=EXISTING_FILE, help="A table of billing_code, charge_code and sign.")
@click.option("--workbook", type=click.Path(dir_okay=False, path_type=Path), help="Write a dispute workbook here.")
@click.option("--customer", help="Compare only this customer's lines.")
@click.option("--sheet", help="Read only this sheet of the statement. [default: all that hold one]")
@click.option(
    "--layouts",
    type=EXISTING_FILE,
    help="The layouts.toml that says how to read the statement. [default: one above it, or the inbox's]",
)
@click.option("--by", type=click.Choice(["line", "issue"]), help="[default: CSV by line, and a table of both]")
@as_of_option
@click.option("--changes-only", is_flag=True, help="The statement is a true-up that lists only what changed --since.")
@since_option
@click.option(
    "--amounts",
    type=click.Choice(["changes", "new"]),
    help="Whether such a true-up gives each line's change or its new amount. [default: whichever agrees with more]",
)
@click.option("--save", is_flag=True, help="Keep the statement, open a dispute for each new issue, and move the old.")
@deadline_months_option
@home_option
def command(
    statement: Path, first: date | None, last: date | None, file_format: str, by: str | None, home: Home, **options: Any
) -> None:
    """Hold the ISO's statement against our lines.

    A difference is the ISO's amount less ours. The exit status is 1 if there is any.

    \b
    nysettle reconcile --statement july.csv --from 2024-07-01 --to 2024-07-31 --save
    """
    result = Books(home).reconcile(statement, first, day_range(first, last)[-1] if first else last, **options)
    if options["workbook"]:
        click.echo(f"Wrote {options['workbook']}", err=True)
    if file_format == "csv":
        send(result.issues if by == "issue" else result.differences, "csv", None)
        click.echo(outcome_text(result.comparison), err=True)
    else:
        print_reconciliation(result.comparison, by)
    if result.saved:
        click.echo(saved_text(result.saved), err=file_format == "csv")
    for warning in result.warnings:
        click.echo(f"warning: {warning}", err=True)
    if result.totals["differing"]:
        sys.exit(EXIT_FINDINGS)
