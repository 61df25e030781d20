from datetime import date
from decimal import Decimal
from pathlib import Path

import click

from assets.common.progress import stage
from assets.store.home import Home
from nysettle import Books
from orchestration.cli.console import print_table
from orchestration.cli.options import from_option, home_option, rulebook_option, to_option


@click.command()
@click.option(
    "--market",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    required=True,
    help="Folder of bids, network and forecasts. It is never changed.",
)
@from_option
@to_option
@click.option(
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    required=True,
    help="The inbox to write: a new folder, or one that this command wrote. Its other days are kept.",
)
@click.option("--day-ahead-only", is_flag=True, help="Leave out real time, without which the days cannot be settled.")
@rulebook_option
@click.option("--gap", type=float, metavar="SHARE", help="SCUC stops this close to the least cost. [default: 0.005]")
@click.option("--time-limit", type=float, metavar="S", help="For each of SCUC's searches, in seconds. [default: none]")
@click.option("--write-model", is_flag=True, help="Also write the programs, in LP format, to postings/DAY/model.")
@home_option
def command(
    market: Path,
    first: date,
    last: date | None,
    output: Path,
    day_ahead_only: bool,
    rulebook: str | None,
    gap: float | None,
    time_limit: float | None,
    write_model: bool,
    home: Home,
) -> None:
    """Clear a market's bids into an inbox to settle.

    It commits, dispatches and prices day-ahead and in real time. The inbox changes only once every day is done.

    \b
    nysettle init market --example market
    nysettle clear --market market --from 2024-07-15 --output inbox
    nysettle run --inbox inbox --from 2024-07-15
    """
    from assets.reports.cleared_day import page_path  # `--help` should not wait for what this imports.

    with stage("Clearing"):
        reports = Books(home).clear(
            market,
            first,
            last,
            output=output,
            day_ahead_only=day_ahead_only,
            rulebook=rulebook,
            gap=gap,
            time_limit=time_limit,
            write_model=write_model,
        )
    for warning in (warning for report in reports for warning in report.warnings):
        click.echo(f"warning: {warning}", err=True)
    markets = {"day_ahead": "Day-ahead $/MWh"} | ({} if day_ahead_only else {"real_time": "Real-time $/MWh"})
    rows = [
        (
            each.day,
            each.rulebook,
            *(Decimal(f"{figure:z.2f}") for figure in (each.cost_usd, 100 * each.gap)),
            *(Decimal(f"{each.mean_lbmp_usd_per_mwh[name]:z.2f}") for name in markets),
        )
        for each in reports
    ]
    note = "Prices are weighted by load."
    print_table("Cleared", ("Day", "Rulebook", "Day-ahead bid cost, $", "Gap, %", *markets.values()), rows, note)
    click.echo(f"Postings are in {output / 'postings'}. The day on a page: {page_path(output, first)}")
    if not day_ahead_only:
        click.echo(f"To settle: nysettle run --inbox {output} --from {first}" + f" --to {last}" * bool(last))
