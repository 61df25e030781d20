import json
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

import click

from assets.store.home import Home
from nysettle import Books
from orchestration.cli.options import home_option

if TYPE_CHECKING:
    from assets.clearing.cases.solving import SolvedCase

MOST_ROWS = 30


@click.command()
@click.argument("case", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--gap", default=0.01, metavar="SHARE", show_default=True, help="Stop this close to the least cost.")
@click.option("--time-limit", type=float, metavar="S", help="Stop searching after so many seconds. [default: none]")
@click.option("--format", "file_format", type=click.Choice(["table", "json"]), default="table", show_default=True)
@home_option
def command(case: Path, gap: float, time_limit: float | None, file_format: str, home: Home) -> None:
    """Solve a PGLib-UC .json or MATPOWER .m case.

    It uses the model and solver that clear the market. A MATPOWER case is solved as a DC power flow.
    """
    solved = Books(home).solve(case, gap=gap, time_limit=time_limit)
    if solved.ran_out_of_time:
        click.echo(f"warning: the time limit ended the search at a gap of {solved.gap:.3%}.", err=True)
    for warning in solved.warnings:
        click.echo(f"warning: {warning}", err=True)
    if file_format == "json":
        click.echo(json.dumps(vars(solved)))
    else:
        _print(solved)


def _print(solved: "SolvedCase") -> None:
    from orchestration.cli.console import print_table

    def shown(value: float, decimals: int = 2) -> Decimal:
        return Decimal(f"{value:.{decimals}f}")

    click.echo(
        f"Cost ${solved.cost_usd:,.2f}. No schedule costs less than ${solved.bound_usd:,.2f}: "
        f"a gap of {solved.gap:.3%}.\n"
    )
    note = "--format json gives every unit and price."
    if "system" in solved.prices:
        units = solved.units.values()
        on, mw, held = (
            map(sum, zip(*(unit[key] for unit in units), strict=True)) for key in ("on", "mw", "reserve_mw")
        )
        rows = [
            (period, count, shown(made, 1), shown(reserve, 1), shown(price))
            for period, (count, made, reserve, price) in enumerate(
                zip(on, mw, held, solved.prices["system"], strict=True), 1
            )
        ]
        print_table("By period", ("Period", "Units on", "MW", "Reserve MW", "$/MWh"), rows, note)
        return
    if solved.binding:
        dearest = sorted(solved.binding.items(), key=lambda limit: -limit[1])[:MOST_ROWS]
        title = f"Limits that bind: {len(solved.binding)}"
        print_table(title, ("Branch", "Shadow price, $/MWh"), [(name, shown(usd)) for name, usd in dearest], " ")
    prices = [(bus, shown(usd)) for bus, (usd,) in solved.prices.items()]
    title = "Prices"
    if len(prices) > MOST_ROWS:
        ranked, title = sorted(prices, key=lambda price: price[1]), f"The lowest and highest of {len(prices):,} prices"
        prices = ranked[:5] + ranked[-5:]
    print_table(title, ("Bus", "$/MWh"), prices, note)
