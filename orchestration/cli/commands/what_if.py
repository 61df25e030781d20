import sys
from collections.abc import Sequence
from datetime import date
from pathlib import Path

import click

from assets.common.problems import Refusal
from assets.store.home import Home
from assets.tariff.rulebooks import rulebook_names
from nysettle import Books, WhatIf
from orchestration.cli import EXIT_BAD_INPUT
from orchestration.cli.console import print_table
from orchestration.cli.options import day_range, estimate_option, from_option, home_option, to_option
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
@click.option("--format", "file_format", type=click.Choice(["table", "csv"]), default="table", show_default=True)
@home_option
def command(
    inbox: Path | None,
    first: date,
    last: date | None,
    rulebook: str | None,
    settings: tuple[str, ...],
    estimate: bool,
    file_format: str,
    home: Home,
) -> None:
    """Compare days with themselves under another rulebook or parameter.

    Nothing is published. A day that either side refuses is named and left out of both, and the exit status is 2.
    """
    parameters = _parameters(settings)
    if not rulebook and not parameters:
        raise click.UsageError("Say what to try: --rulebook NAME, --set NAME=VALUE, or both.")
    change, last = ", ".join(filter(None, [rulebook, *settings])), day_range(first, last)[-1]
    result = Books(home).what_if(
        first, last, inbox=inbox, rulebook=rulebook, parameters=parameters, estimate=estimate, partial=True
    )
    show_problems([*result.standing, *result.changed])
    if result.days and file_format == "csv":
        send(result.totals, "csv", None)
    elif result.days:
        _print(result, change)
    for side, words in ((result.standing, "as they stand"), (result.changed, f"under {change}")):
        if days := ", ".join(str(outcome.day) for outcome in side if outcome.status == "refused"):
            click.echo(f"NOT compared, being refused {words} for the errors above: {days}.", err=True)
    if len(result.days) < len(result.standing):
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
