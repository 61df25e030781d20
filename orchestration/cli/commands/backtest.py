from datetime import date
from pathlib import Path

import click

from assets.common.printable import printable
from assets.reports.backtest import summary
from assets.store.home import Home
from nysettle import Books
from orchestration.cli.console import print_table
from orchestration.cli.options import day_range, from_option, home_option, inbox_option, rulebook_option, to_option
from orchestration.cli.output import send


@click.command()
@inbox_option
@click.option("--resource", metavar="ID", required=True, help="As in resources.csv, of the inbox or of the bids.")
@click.option(
    "--bids",
    type=click.Path(exists=True, path_type=Path),
    multiple=True,
    required=True,
    help="A file of bids, or a folder with the market folder's tables for one unit. Repeat it to compare several.",
)
@from_option
@to_option
@click.option("--day-ahead-only", is_flag=True, help="Leave out real time: it delivers its day-ahead schedule.")
@click.option("--hindsight", is_flag=True, help="Also the most that it could have earned. The CSV is then of that.")
@rulebook_option
@click.option("--format", "file_format", type=click.Choice(["table", "csv"]), default="table", show_default=True)
@click.option(
    "--page",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Where to write the page. [default: reports/backtests in the home]",
)
@home_option
def command(
    inbox: Path,
    resource: str,
    bids: tuple[Path, ...],
    first: date,
    last: date | None,
    day_ahead_only: bool,
    hindsight: bool,
    rulebook: str | None,
    file_format: str,
    page: Path | None,
    home: Home,
) -> None:
    """Show what other bids would have earned at NYISO's real prices.

    The resource takes the inbox's prices as they were, and needs no schedule or meter. Nothing is published.

    \b
    nysettle backtest --inbox inbox --resource BESS --bids bids.csv --from 2024-07-01 --to 2024-07-31 --hindsight
    """
    found = Books(home).backtest(
        inbox,
        resource,
        bids,
        first,
        day_range(first, last)[-1],
        day_ahead_only=day_ahead_only,
        hindsight=hindsight,
        rulebook=rulebook,
        page=page,
    )
    for warning in found.warnings:
        click.echo(f"warning: {printable(warning)}", err=True)
    if is_csv := file_format == "csv":
        send(found.rows, "csv", None)
    else:
        products, months = summary.by_product(found), summary.by_month(found)
        print_table(printable(summary.title_of(found)), products.headings, products.rows)
        if len(months.rows) > 1:
            print_table(f"\n{months.title}", months.headings, months.rows)
    for line in (*summary.shares(found), *summary.notes(found), f"The page: {found.page}"):
        click.echo(printable(line), err=is_csv)
