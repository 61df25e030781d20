from datetime import date
from pathlib import Path

import click

from assets.common.clock import month_end
from assets.reports.wording import BOOK_NOTES, SIGN_NOTE, days_text
from assets.store.home import Home
from assets.store.ledger.versions import ISO, OWN
from nysettle import Books
from orchestration.cli.console import print_table, warn_of_not_computed
from orchestration.cli.options import Day, as_of_option, book_option, day_range, home_option, to_option
from orchestration.cli.periods import Month


@click.command()
@click.option("--customer", help="[default: every customer]")
@click.option("--from", "first", type=Day(), help="First operating day.")
@to_option
@click.option("--month", type=Month(), help="A whole month, as 2024-07.")
@click.option(
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    help="Folder. [default: reports/statements in the home]",
)
@click.option("--hourly", is_flag=True, help="Add every hourly line to the workbook, which takes longer.")
@click.option(
    "--zeros",
    is_flag=True,
    help="Show empty lines too, with the reason that they came to nothing.",
)
@click.option("--by-account", is_flag=True, help="One for each sub-account, in place of each customer.")
@click.option("--account", metavar="ID", help="For this sub-account alone.")
@as_of_option
@book_option
@home_option
def command(
    customer: str | None,
    first: date | None,
    last: date | None,
    month: date | None,
    output: Path | None,
    hourly: bool,
    zeros: bool,
    by_account: bool,
    account: str | None,
    as_of: str | None,
    book: str,
    home: Home,
) -> None:
    """Write each customer's statement, as a workbook and as a page that works offline.

    \b
    nysettle statement --month 2024-07
    """
    if month and not (first or last):
        days = day_range(month, month_end(month))
    elif first and not month:
        days = day_range(first, last)
    else:
        raise click.UsageError("Give either --month MONTH, or --from DAY and perhaps --to DAY.")
    result = Books(home).statement(
        days[0],
        days[-1],
        customer=customer,
        output=output,
        hourly=hourly,
        zeros=zeros,
        by_account=by_account,
        account=account,
        as_of=as_of,
        book=book,
    )
    written, unpublished = result.written, result.unpublished
    rows = [(one.customer_id, one.amount_usd, one.assumed_usd, one.marks) for one in written]
    note = SIGN_NOTE if book == ISO else f"This is not the ISO's bill. {BOOK_NOTES[book]}\n{SIGN_NOTE}"
    print_table(
        f"Statements as of {as_of}" if as_of else "Statements",
        ("Account" if by_account or account else "Customer", "USD", "Of which assumed", ""),
        rows,
        note if rows else f"These days have no lines{' in the own book' * (book == OWN)}.",
    )
    for one in written:
        click.echo(f"{one.page}\n{one.workbook}")
    warn_of_not_computed([each for one in written for each in one.not_computed])
    if unpublished:
        click.echo(
            f"warning: not published{' then' * bool(as_of)}, so not included: {days_text(unpublished)}.", err=True
        )
