"""Tables for people. Names from users' files are printed as they are, never read as markup."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from assets.store.ledger.versions import Version
from assets.store.ledger.views import open_ledger
from assets.tariff.charges import charges

# Wide enough that a table in a pipe or a file is never folded.
UNFOLDED_WIDTH = 1000


def cell(value: object) -> Text:
    if isinstance(value, Decimal):
        return Text(f"{value:,}")
    return Text("" if value is None else "".join(c if c.isprintable() else " " for c in str(value)))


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
    console = console if console.is_terminal else Console(width=UNFOLDED_WIDTH)
    console.print(Text(title, style="bold"))
    console.print(table)
    if note:
        console.print(Text(note))


def print_totals(versions: list[Version]) -> None:
    with open_ledger(versions, "lines_by_hour") as ledger:
        totals = ledger.execute("""
            select customer_id, charge_code, sum(quantity_mwh)::decimal(38, 3), sum(amount_usd), bool_or(is_estimate)
            from lines_by_hour
            group by rollup (customer_id, charge_code)
            having bool_or(amount_usd <> 0 or is_estimate)
            order by customer_id nulls last, charge_code nulls last
        """).fetchall()
    rows: list[Sequence[object]] = []
    for customer, code, mwh, amount, is_estimate in totals:
        is_assumed = code in charges() and charges()[code].is_assumption
        marks = ", ".join(["assumed rule"] * is_assumed + ["estimate"] * is_estimate)
        rows.append((customer or "All customers", code or "Total", mwh if code else None, amount, marks))
        if code is None:
            rows.append(())
    first, last = versions[0].day, versions[-1].day
    title = f"Totals for {first}" + (f" to {last}" if last != first else "")
    note = "Positive is paid to the customer; negative is charged." if rows else "Nothing is paid or charged."
    print_table(title, ("Customer", "Charge", "MWh", "USD", ""), rows, note)
