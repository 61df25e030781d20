from collections.abc import Sequence
from dataclasses import astuple
from datetime import date
from itertools import groupby
from pathlib import Path

import click

from assets.common.printable import printable
from assets.common.sql import insert_rows
from assets.reports.invoice.billing import ITEMS
from assets.reports.invoice.totals import NOBODY as NOBODY
from assets.reports.not_computed import not_computed_lines
from assets.reports.wording import SIGN_NOTE, days_text, marks, span_text
from assets.store.home import Home
from assets.store.ledger.views import connect
from nysettle import Books, Invoice, InvoiceTotal
from nysettle._rows import format_of
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, home_option
from orchestration.cli.output import WRITERS, send, write_rows
from orchestration.cli.periods import Month


@click.command()
@click.option("--week", type=Day(), help="The weekly invoice that holds this day.")
@click.option("--month", type=Month(), help="The monthly invoice, as 2024-07.")
@click.option("--list", "is_list", is_flag=True, help="List the issued invoices.")
@click.option("--preview", "is_preview", is_flag=True, help="Show what would be billed, and issue nothing.")
@click.option("--partial", "is_partial", is_flag=True, help="Issue it although some of its days are not published.")
@click.option("--stale", "is_stale", is_flag=True, help="Issue it although a monthly charge's inputs have changed.")
@click.option("--customer", help="Show only this customer's. A period is always issued to all of them.")
@click.option("--counterparty", metavar="ID", help="Bill its lines of the own book, in place of the ISO's bill.")
@click.option("--format", "file_format", type=click.Choice(list(WRITERS)), help="Lines by day and resource, as data.")
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="[default: standard output]")
@home_option
def command(
    week: date | None,
    month: date | None,
    is_list: bool,
    is_preview: bool,
    is_partial: bool,
    is_stale: bool,
    customer: str | None,
    counterparty: str | None,
    file_format: str | None,
    output: Path | None,
    home: Home,
) -> None:
    """Issue a week's or a month's invoices, or show them again.

    An issued invoice never changes. Later corrections go on the next monthly invoice, by billing stage.

    \b
    nysettle invoice --week 2024-07-06
    nysettle invoice --month 2024-07 --preview
    nysettle invoice --month 2024-07 --counterparty NYSERDA
    """
    if sum(map(bool, (week, month, is_list))) != 1:
        raise click.UsageError("Give one of --week DAY, --month MONTH and --list.")
    books, is_data = Books(home), bool(file_format or output)
    if is_list:
        totals = books.invoices(customer, counterparty=counterparty)
        _list(totals, customer or counterparty, file_format or (format_of(output) if output else None), output)
        return
    invoice = books.invoice(
        week=week,
        month=month,
        customer=customer,
        preview=is_preview,
        partial=is_partial,
        stale=is_stale,
        counterparty=counterparty,
    )
    if is_data:
        send(invoice.lines, file_format, output)
    else:
        _print(invoice)
    name = printable(invoice.period.name)
    if invoice.issued_at is None:
        click.echo("This is a preview. Nothing is issued.", err=True)
    else:
        click.echo(f"Issued {name}." if invoice.is_new else f"{name} was issued before, and stands.", err=True)
    for debt in _debts(invoice) if is_data else []:
        click.echo(debt, err=True)
    for note in _left_out(invoice) if is_data else []:
        click.echo(f"warning: {note}", err=True)
    for other in invoice.still_billed_to:
        click.echo(
            f"warning: {other!r} was billed for some of the same charges and days, which are no longer its own. "
            "Issue its next monthly invoice, which takes them back.",
            err=True,
        )
    if invoice.stale:
        click.echo(
            f"warning: billed while stale, since a day that they rest on was corrected: {days_text(invoice.stale)}. "
            "Settle them again with `nysettle run`; the next monthly invoice bills any change.",
            err=True,
        )
    if invoice.never_invoiced:
        click.echo(f"warning: on no invoice: {days_text(invoice.never_invoiced)}. Issue their months too.", err=True)


def _debts(invoice: Invoice) -> list[str]:
    """Between two companies, a sign alone is too easily read the wrong way."""
    other, debts = invoice.period.counterparty, []
    for total in invoice.totals:
        if other is not None and total.customer_id is not None:
            debtor, creditor = (total.customer_id, other) if total.amount_usd < 0 else (other, total.customer_id)
            debts.append(printable(f"{debtor} owes {creditor} {abs(total.amount_usd):,} USD."))
    return debts


def _left_out(invoice: Invoice) -> list[str]:
    notes = not_computed_lines(invoice.not_computed)
    if invoice.unpublished:
        notes.append(f"Not published, so left for a later monthly invoice: {days_text(invoice.unpublished)}.")
    if invoice.held_back_usd is not None:
        notes.append(
            f"Monthly charges are held back for the next monthly invoice: {invoice.held_back_usd:,} USD in all."
        )
    return notes


def _print(invoice: Invoice) -> None:
    totals = {total.customer_id: total for total in invoice.totals}
    is_older = any(total.assumed_usd is None for total in invoice.totals)
    rows = invoice.lines.connection.execute(f"""
        select
            customer_id, item, strftime(operating_day, '%Y-%m') as month, stage, charge_code, sum(amount_usd),
            {"null" if is_older else "sum(assumed_usd) filter (is_assumption or assumed_usd <> 0)"},
            bool_or(is_assumption) and {is_older}, bool_or(is_estimate)
        from ({invoice.lines.query})
        group by customer_id, item, month, stage, charge_code
        order by customer_id, list_position({list(ITEMS)}, item), month, stage = 'close-out', stage, charge_code
    """).fetchall()
    period = invoice.period
    state = f"issued {invoice.issued_at:%Y-%m-%d}" if invoice.issued_at else "PREVIEW, not issued"
    heading = f"{period.kind.capitalize()} invoice {period.name} for {span_text(period.first, period.last)}, {state}"
    click.echo(printable(heading) + "\n")
    for customer, group in groupby(rows, key=lambda row: row[0]):
        total = totals[customer]
        body: list[Sequence[object]] = [(*row[1:7], marks(*row[7:])) for row in group]
        label = "Due from the customer" if total.amount_usd < 0 else "Due to the customer"
        marked = marks(False, total.is_estimate, bool(total.incomplete_days))
        body += [(), (label, None, None, None, total.amount_usd, total.assumed_usd, marked)]
        print_table(customer, ("Item", "Month", "Stage", "Charge", "USD", "Of which assumed", ""), body)
        click.echo()
    click.echo("\n".join([SIGN_NOTE if rows else "Nothing is left to bill.", *_debts(invoice), *_left_out(invoice)]))


def _marks(total: InvoiceTotal) -> str:
    marked = marks(total.is_assumption and total.assumed_usd is None, total.is_estimate, bool(total.incomplete_days))
    return ", ".join(filter(None, [marked, "partial" * bool(total.unpublished_days), "stale" * bool(total.stale_days)]))


def _list(totals: list[InvoiceTotal], customer: str | None, file_format: str | None, output: Path | None) -> None:
    rows = list(map(astuple, totals))
    if file_format:
        with connect() as connection:
            connection.execute("""
                create table invoices (
                    invoice varchar, first_day date, last_day date, issued_on date, customer_id varchar,
                    amount_usd decimal(18, 2), is_assumption boolean, is_estimate boolean, unpublished_days integer,
                    stale_days integer, assumed_usd decimal(18, 2), incomplete_days integer
                )
            """)
            insert_rows(connection, "invoices", rows)
            write_rows(connection, "from invoices", file_format, output)
    elif rows:
        body = [(*row[:6], total.assumed_usd, _marks(total)) for row, total in zip(rows, totals, strict=True)]
        headings = ("Invoice", "From", "To", "Issued", "Customer", "USD", "Of which assumed", "")
        print_table("Issued invoices", headings, body, SIGN_NOTE)
    else:
        click.echo("No invoice has been issued" + (f" to {customer!r}." if customer else "."))
