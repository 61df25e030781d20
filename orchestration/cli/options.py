"""Options that several commands share."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from assets.common.clock import days_between
from assets.common.problems import Refusal
from assets.store.home import DEFAULT_HOME, HOME_VARIABLE, Home
from assets.store.ledger.database import follow_move
from assets.store.ledger.versions import BOOKS, ISO
from assets.tariff.rulebooks import rulebook_names
from nysettle._arguments import as_day


class Day(click.ParamType):
    name = "day"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            return as_day(value)
        except Refusal as refusal:
            self.fail(str(refusal), param, ctx)


def _opened_home(ctx: click.Context, param: click.Parameter, path: Path) -> Home:
    home = ctx.meta[HOME_VARIABLE] = Home(path.resolve())
    follow_move(home)
    return home


home_option = click.option(
    "--home",
    type=click.Path(file_okay=False, path_type=Path),
    envvar=HOME_VARIABLE,
    default=DEFAULT_HOME,
    callback=_opened_home,
    help=f"Folder that holds all state. [default: ${HOME_VARIABLE}, else ./{DEFAULT_HOME}]",
)
inbox_option = click.option(
    "--inbox",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    required=True,
    help="Folder of NYISO's price files and your own. It is never changed.",
)
from_option = click.option("--from", "first", type=Day(), required=True, help="First operating day.")
to_option = click.option("--to", "last", type=Day(), help="Last operating day, inclusive. [default: --from]")
rulebook_option = click.option(
    "--rulebook",
    type=click.Choice(rulebook_names(), case_sensitive=False),
    help="Use this text of the tariff on every day. [default: each day's, by the calendar]",
)
estimate_option = click.option(
    "--estimate", is_flag=True, help="Fill missing meters from the schedule, and mark those lines as estimates."
)
extensions_option = click.option(
    "--extensions",
    multiple=True,
    metavar="DIR",
    type=click.Path(path_type=Path),
    callback=lambda context, parameter, folders: list(folders) or None,
    help="A folder of your own rules. It is run as code. Repeat it for more. [default: $NYSETTLE_EXTENSIONS]",
)
WHEN_HELP = "a time (Eastern unless it has an offset), a date's end, or an invoice such as M-2024-07"
as_of_option = click.option("--as-of", metavar="WHEN", help=f"The ledger as it stood at {WHEN_HELP}. [default: now]")
since_option = click.option("--since", metavar="WHEN", help=f"What has changed since {WHEN_HELP}.")
book_option = click.option(
    "--book",
    type=click.Choice(BOOKS, case_sensitive=False),
    default=ISO,
    show_default=True,
    help="The ISO's bill, your own book of contracts and costs, or both.",
)
deadline_months_option = click.option(
    "--deadline-months",
    type=int,
    metavar="N",
    help="New disputes are due so many months after their month's end. [default: $NYSETTLE_DISPUTE_MONTHS, else 5]",
)

all_problems_option = click.option(
    "--all-problems", "every", is_flag=True, help="Show every warning and error, with none grouped."
)


def day_range(first: date, last: date | None) -> list[date]:
    if last is not None and last < first:
        raise click.UsageError(f"--to {last} is before --from {first}.")
    return days_between(first, last or first)
