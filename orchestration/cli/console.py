"""Tables for people. Names from users' files are printed as they are, never read as markup."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from assets.common.printable import printable
from assets.common.sql import scalar
from assets.reports.assumptions import mark_assumptions
from assets.reports.export import SAYS_SOMETHING
from assets.reports.not_computed import NotComputed, not_computed, not_computed_lines
from assets.reports.wording import SIGN_NOTE, marks, span_text
from assets.store.home import Home
from assets.store.ledger.versions import OWN, Version, in_book
from assets.store.ledger.views import open_ledger, with_own_lines

# Wide enough that a table in a pipe or a file is never folded.
UNFOLDED_WIDTH = 1000
GAP_WIDTH, NARROWEST_TEXT = 3, 8


def cell(value: object) -> Text:
    if isinstance(value, Decimal):
        return Text(f"{value:,}")
    return Text("" if value is None else printable(str(value)))


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]], note: str = "") -> None:
    """Numbers are set to the right. An empty row draws a line."""
    body = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, heading in enumerate(headings):
        is_number = any(row and isinstance(row[index], Decimal | int) for row in body)
        table.add_column(Text(heading), justify="right" if is_number else "left", no_wrap=is_number, overflow="fold")
    for row in body:
        if row:
            table.add_row(*map(cell, row))
        else:
            table.add_section()
    console = Console()
    if not console.is_terminal or _narrowest(table) > console.width:
        console = Console(width=UNFOLDED_WIDTH)
    console.print(Text(title, style="bold"))
    console.print(table)
    if note:
        console.print(Text(note))


def _narrowest(table: Table) -> int:
    """Folded to less than this, its numbers would lose digits."""
    numbers = (column for column in table.columns if column.no_wrap)
    whole = sum(max(len(str(text)) for text in (column.header, *column.cells)) for column in numbers)
    return whole + sum(GAP_WIDTH + NARROWEST_TEXT * (not column.no_wrap) for column in table.columns)


def print_totals(versions: list[Version], home: Home | None = None) -> None:
    """Given the home, it also says what they leave out."""
    with open_ledger(versions, "lines_by_hour") as ledger:
        mark_assumptions(ledger, versions)
        totals = ledger.execute(f"""
            select
                customer_id, charge_code, sum(quantity_mwh)::decimal(38, 3), sum(amount_usd),
                sum(assumed_usd) filter (is_assumption), bool_or(is_estimate)
            from marked_lines
            where {SAYS_SOMETHING}
            group by rollup (customer_id, charge_code)
            having count(*) > 0
            order by customer_id nulls last, charge_code nulls last
        """).fetchall()
        left_out = not_computed(home, ledger, versions) if home else []
    incomplete = {name for each in left_out for name in (each.customer_id, None)}
    rows: list[Sequence[object]] = []
    for customer, code, mwh, amount, assumed, is_estimate in totals:
        marked = marks(False, is_estimate, code is None and customer in incomplete)
        rows.append((customer or "All customers", code or "Total", mwh if code else None, amount, assumed, marked))
        if code is None:
            rows.append(())
    title = f"Totals for {span_text(versions[0].day, versions[-1].day)}"
    note = "\n".join([SIGN_NOTE if rows else "Nothing is paid or charged.", *not_computed_lines(left_out)])
    print_table(title, ("Customer", "Charge", "MWh", "USD", "Of which assumed", ""), rows, note)
    if own := with_own_lines(versions):
        with open_ledger(in_book(own, OWN), "lines_by_hour") as ledger:
            usd = scalar(ledger, "select coalesce(sum(amount_usd), 0) from lines_by_hour")
        click.echo(f"Own book, not in these totals: {usd:,} USD. `nysettle export --book own` gives its lines.")


def warn_of_not_computed(left_out: Iterable[NotComputed]) -> None:
    for line in not_computed_lines(left_out):
        click.echo(f"warning: {line}", err=True)
