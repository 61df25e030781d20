from collections import defaultdict
from datetime import date
from decimal import Decimal

import click

from assets.common.clock import eastern_text
from assets.reports.diff import Movement, Pair
from assets.reports.versions_csv import as_csv
from assets.store.home import Home
from nysettle import Books
from orchestration.cli.console import print_table
from orchestration.cli.options import day_range, from_option, home_option, to_option


@click.command()
@from_option
@to_option
@click.option("--old", type=click.IntRange(1), help="The version to compare from. [default: the one before --new]")
@click.option("--new", type=click.IntRange(1), help="The version to compare to. [default: the latest]")
@click.option("--format", "file_format", type=click.Choice(["text", "csv"]), default="text", show_default=True)
@click.option("--top", type=click.IntRange(1), default=20, show_default=True, help="Lines shown as text. CSV has all.")
@home_option
def command(
    first: date, last: date | None, old: int | None, new: int | None, file_format: str, top: int, home: Home
) -> None:
    """Show what changed between the last two versions, and why.

    The largest differences, new less old, come first. The exit status is 0 whether or not anything moved.
    """
    days = day_range(first, last)
    result = Books(home).diff(first, days[-1], old=old, new=new)
    pairs, moved = result.pairs, result.movements
    if file_format == "csv":
        click.echo(as_csv(Movement, moved), nl=False)
    elif not pairs:
        click.echo("Nothing to compare: none of these days has two such versions.")
    elif not moved:
        click.echo(f"{_title(pairs)}: no amount moved. Only quantities, components, marks or the rulebook differ.")
    else:
        _print_causes(pairs, moved)
        click.echo()
        _print_lines(moved, top)
    if len(pairs) < len(days) and (pairs or file_format == "csv"):
        click.echo(f"{len(days) - len(pairs)} of {len(days)} days have no two such versions to compare.", err=True)


def _title(pairs: list[Pair]) -> str:
    old, new = pairs[0]
    if len(pairs) == 1:
        return f"{new.day}, version {old.number} ({old.manifest['stage']}) to {new.number} ({new.manifest['stage']})"
    return f"{len(pairs)} resettled days from {new.day} to {pairs[-1][1].day}"


def _print_causes(pairs: list[Pair], moved: list[Movement]) -> None:
    groups: dict[str, list[Movement]] = defaultdict(list)
    for line in moved:
        groups[line.cause].append(line)
    ranked = sorted(groups.items(), key=lambda group: -abs(_total(group[1])))
    rows = [(cause, len(lines), _total(lines), _files(lines)) for cause, lines in ranked]
    print_table(
        _title(pairs), ("Cause", "Lines", "USD", "Brought by"), [*rows, (), ("Total", len(moved), _total(moved), "")]
    )


def _total(lines: list[Movement]) -> Decimal:
    return sum((line.difference_usd for line in lines), Decimal(0))


def _files(lines: list[Movement]) -> str:
    names = list(
        dict.fromkeys(name for line in lines for name in (line.file or line.detail.split("; ")[-1]).split("; "))
    )
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def _print_lines(moved: list[Movement], top: int) -> None:
    rows = [
        (
            eastern_text(line.hour_beginning),
            line.customer_id,
            line.resource_id,
            line.charge_code,
            line.old_amount_usd,
            line.new_amount_usd,
            line.difference_usd,
            f"{line.cause} ({line.detail})" if line.detail else line.cause,
        )
        for line in moved[:top]
    ]
    more = f"{len(moved) - top:,} smaller lines are not shown; --format csv has all. " if len(moved) > top else ""
    headings = ("Hour beginning", "Customer", "Resource", "Charge", "Old", "New", "Difference", "Cause")
    print_table("Largest differences", headings, rows, f"{more}Positive is more paid, or less charged.")
