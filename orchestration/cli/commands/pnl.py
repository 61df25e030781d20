from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

import click

from assets.common.clock import eastern_text
from assets.common.printable import printable
from assets.reports.margin import BY_TIME, KEYS, MarginRow, words
from assets.reports.margin.avoidable import Avoidable
from assets.reports.margin.columns import change_cells, figure_cells
from assets.reports.wording import marks
from assets.store.home import Home
from nysettle import Books, Pnl
from nysettle._margin import COMPARISONS
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, as_of_option, day_range, home_option, to_option
from orchestration.cli.output import WRITERS, send
from orchestration.cli.periods import Month

KEY_HEADINGS = {"customer_id": "Customer", "resource_id": "Resource", "operating_day": "Day", "month": "Month"}
FIGURES = ("MWh", "ISO", "Contracts", "Costs", "Other", "Margin", "$/MWh", "Day-ahead gain", "")
CHANGES = ("Previous MWh", "Previous margin", "Change", "Price", "Volume", "Rest")


@click.command()
@click.option("--month", type=Month(), help="A whole month, as 2024-07.")
@click.option("--from", "first", type=Day(), help="First operating day.")
@to_option
@click.option("--by", type=click.Choice(list(KEYS)), default="resource", show_default=True)
@click.option("--compare", type=click.Choice(COMPARISONS), help="Split the change from the period before.")
@click.option("--customer", metavar="ID", help="[default: every customer]")
@click.option("--resource", metavar="ID", help="[default: every resource]")
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["text", *WRITERS]),
    help="[default: text, or by --output's ending, else csv]",
)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="[default: standard output]")
@as_of_option
@home_option
def command(
    month: date | None,
    first: date | None,
    last: date | None,
    by: str,
    compare: str | None,
    customer: str | None,
    resource: str | None,
    file_format: str | None,
    output: Path | None,
    as_of: str | None,
    home: Home,
) -> None:
    """Show the margin: the ISO's bill with your contracts and costs, and what was avoidable.

    \b
    nysettle pnl --month 2024-07 --compare previous
    """
    if bool(month) == bool(first) or (month and last):
        raise click.UsageError("Give either --month MONTH, or --from DAY and perhaps --to DAY.")
    if output and file_format == "text":
        raise click.UsageError("--output takes csv, parquet or xlsx. To keep the text, redirect it.")
    is_text = file_format in (None, "text") and not output
    result = Books(home).pnl(
        first,
        day_range(first, last)[-1] if first else None,
        month=month,
        by=by,
        compare=compare,
        customer=customer,
        resource=resource,
        as_of=as_of,
        avoidable=is_text,
    )
    if is_text:
        _print_margin(result, as_of)
        _print_change(result)
        _print_avoidable(result.avoidable or [])
    else:
        send(result.rows, file_format, output)
    for warning in result.warnings:
        click.echo(f"warning: {printable(warning)}", err=True)


def _print_margin(result: Pnl, as_of: str | None) -> None:
    def cells(row: MarginRow) -> list[object]:
        mwh, *money, usd_per_mwh, gain = figure_cells(row)
        marked = marks(False, row.figures.is_estimate, result.gaps.leave_incomplete(row.period, row.holdings))
        return [_short(mwh), *money, None if row.figures.flows_both_ways else usd_per_mwh, gain, marked]

    title = f"Margin for {result.total.period}" + (f" as of {printable(as_of)}" if as_of else "")
    _print_rows(result, title, FIGURES, cells, words.notes_of(result), with_total=True)


def _print_change(result: Pnl) -> None:
    if result.previous is None:
        return
    click.echo()
    against = f"the {result.by} before" if result.by in BY_TIME else result.previous
    if not any(row.change for row in result.records):
        click.echo(f"There is nothing to compare with: no day of {against} is published.")
        return

    def cells(row: MarginRow) -> list[object]:
        mwh, *money = change_cells(row)
        return [_short(mwh), *money]

    notes = [words.SPLIT, words.rest_of(result.total)]
    _print_rows(result, f"Change from {against}", CHANGES, cells, notes, with_total=result.by not in BY_TIME)


def _print_rows(
    result: Pnl,
    title: str,
    headings: Sequence[str],
    cells: Callable[[MarginRow], list[object]],
    notes: list[str],
    with_total: bool,
) -> None:
    keys = [KEY_HEADINGS[name] for name in KEYS[result.by]]
    rows = [[*row.key, *cells(row)] for row in result.records]
    rows += [[], ["Total", *[None] * (len(keys) - 1), *cells(result.total)]] if with_total else []
    print_table(title, (*keys, *headings), rows, "\n".join(filter(None, notes)))


def _print_avoidable(causes: list[Avoidable]) -> None:
    click.echo()
    if not causes:
        click.echo(words.NOTHING_AVOIDABLE)
        return
    rows: list[Sequence[object]] = []
    for each in causes:
        worst: list[Sequence[object]] = [
            (eastern_text(hour.hour_beginning), hour.resource_id, _short(hour.mwh), hour.cost_usd)
            for hour in each.worst_hours
        ]
        heading, *others = worst or [(None,) * 4]
        rows.append((words.CAUSE_NAMES[each.cause], each.cost_usd, each.hours, *heading))
        rows += [(None, None, None, *hour) for hour in others]
    notes = [*filter(None, map(words.netting_of, causes)), words.ASSUMED]
    headings = ("Cause", "Cost", "Hours", "Worst hours", "Resource", "MWh", "Hour's cost")
    print_table("What was avoidable", headings, rows, "\n".join(notes))


def _short(mwh: object) -> object:
    return round(mwh, 3) if isinstance(mwh, Decimal) else mwh
