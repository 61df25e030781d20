import sys
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

import click

from assets.common.problems import Refusal
from assets.store.home import Home
from assets.tariff.rulebooks import rulebook_names
from nysettle import Books, WhatIf
from orchestration.cli import EXIT_BAD_INPUT
from orchestration.cli.console import print_table
from orchestration.cli.options import day_range, estimate_option, extensions_option, from_option, home_option, to_option
from orchestration.cli.other_bids import print_moves
from orchestration.cli.output import send
from orchestration.cli.settling import show_problems


@click.command()
@click.option(
    "--inbox",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help="Folder of NYISO's price files and your own. [default: the one last used with this home]",
)
@from_option
@to_option
@click.option("--rulebook", type=click.Choice(rulebook_names(), case_sensitive=False), help="The text to try.")
@click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", help="A parameter to try. May be repeated.")
@estimate_option
@click.option(
    "--market",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A market folder, to clear and settle with and without --bids. --rulebook then holds on both sides.",
)
@click.option(
    "--bids",
    type=click.Path(exists=True, path_type=Path),
    help="The bids to try: a file such as day_ahead_bids.csv, or a folder. Its rows override the market's.",
)
@click.option("--by", type=click.Choice(["customer", "resource"]), help="With --market. [default: customer]")
@click.option("--gap", type=float, metavar="SHARE", help="With --market, as for clear.")
@click.option("--format", "file_format", type=click.Choice(["table", "csv"]), default="table", show_default=True)
@extensions_option
@home_option
def command(
    inbox: Path | None,
    first: date,
    last: date | None,
    rulebook: str | None,
    settings: tuple[str, ...],
    estimate: bool,
    market: Path | None,
    bids: Path | None,
    by: str | None,
    gap: float | None,
    file_format: str,
    extensions: list[Path] | None,
    home: Home,
) -> None:
    """Try another rulebook, parameter or bid on the same days.

    Nothing is published. A day that either side refuses is named and left out of both, and the exit status is 2.
    """
    books, days = Books(home), day_range(first, last)
    if market or bids or by or gap is not None:
        if not (market and bids):
            raise click.UsageError("To try other bids, give both --market DIR and --bids FILE_OR_DIR.")
        if inbox or settings or estimate:
            raise click.UsageError("--inbox, --set and --estimate do not go with --market.")
        moves = books.what_if_bids(
            market,
            bids,
            first,
            days[-1],
            by=by or "customer",
            rulebook=rulebook,
            gap=gap,
            partial=True,
            extensions=extensions,
        )
        for warning in moves.warnings:
            click.echo(f"warning: {warning}", err=True)
        return _report(moves, file_format, lambda: print_moves(moves, str(bids)), f"with {bids}")
    parameters = _parameters(settings)
    if not rulebook and not parameters:
        raise click.UsageError("Say what to try: --rulebook NAME, --set NAME=VALUE, or --market DIR with --bids FILE.")
    change = ", ".join(filter(None, [rulebook, *settings]))
    result = books.what_if(
        first,
        days[-1],
        inbox=inbox,
        rulebook=rulebook,
        parameters=parameters,
        estimate=estimate,
        partial=True,
        extensions=extensions,
    )
    _report(result, file_format, lambda: _print(result, change), f"under {change}")


def _report(result: WhatIf, file_format: str, print_it: Callable[[], None], change: str) -> None:
    standing, changed = result.standing, result.changed
    show_problems([*standing, *changed])
    if result.days and file_format == "csv":
        send(result.totals, "csv", None)
    elif result.days:
        print_it()
    for side, words in ((standing, "as they stand"), (changed, change)):
        if days := ", ".join(str(outcome.day) for outcome in side if outcome.status == "refused"):
            click.echo(f"NOT compared, being refused {words} for the errors above: {days}.", err=True)
    if any(outcome.status == "refused" for outcome in (*standing, *changed)):
        sys.exit(EXIT_BAD_INPUT)


def _parameters(settings: tuple[str, ...]) -> dict[str, str]:
    parameters: dict[str, str] = {}
    for setting in settings:
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise Refusal(f"--set {setting} has no value. Write it as overgeneration_tolerance=0.05.")
        if name in parameters:
            raise Refusal(f"--set names {name} twice. Keep one.")
        parameters[name] = value
    return parameters


def _print(comparison: WhatIf, change: str) -> None:
    totals = comparison.totals.connection.execute(f"""
        select customer_id, charge_code, sum(standing_usd), sum(what_if_usd), sum(difference_usd), bool_or(is_estimate)
        from ({comparison.totals.query})
        group by rollup (customer_id, charge_code) having count(*) > 0
        order by customer_id nulls last, charge_code nulls last
    """).fetchall()
    rows: list[Sequence[object]] = []
    for customer, code, standing, changed, difference, is_estimate in totals:
        shown_difference = difference if difference or code is None else None
        mark = "estimate" * is_estimate
        rows.append((customer or "All customers", code or "Total", standing, changed, shown_difference, mark))
        if code is None:
            rows.append(())
    first, last = comparison.days[0], comparison.days[-1]
    days = str(first) if first == last else f"{len(comparison.days)} days, {first} to {last}"
    print_table(
        f"What if {change}: {days}",
        ("Customer", "Charge", "As it stands", "What if", "Difference", ""),
        rows,
        "In USD. Positive is paid to the customer; negative is charged. Nothing was published.",
    )
