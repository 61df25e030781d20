import tempfile
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from pathlib import Path

import click

from assets.common.problems import Refusal
from assets.common.sql import insert_rows, literal, path_list
from assets.reports.invoice.billing import ITEMS, issue, never_invoiced, preview
from assets.reports.invoice.cycle import month_of, week_of
from assets.reports.invoice.store import Billing, issued
from assets.reports.wording import SIGN_NOTE, days_text, marks, span_text
from assets.store.home import Home
from assets.store.ledger.views import connect
from orchestration.cli.console import print_table
from orchestration.cli.options import Day, home_option
from orchestration.cli.output import WRITERS, write_rows
from orchestration.cli.periods import Month


@click.command()
@click.option("--week", type=Day(), help="The weekly invoice that holds this day.")
@click.option("--month", type=Month(), help="The monthly invoice, as 2024-07.")
@click.option("--list", "is_list", is_flag=True, help="List the issued invoices.")
@click.option("--preview", "is_preview", is_flag=True, help="Show what would be billed, and issue nothing.")
@click.option("--partial", "is_partial", is_flag=True, help="Issue it although some of its days are not published.")
@click.option("--customer", help="Show only this customer's. A period is always issued to all of them.")
@click.option("--format", "file_format", type=click.Choice(list(WRITERS)), help="Lines by day and resource, as data.")
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="[default: standard output]")
@home_option
def command(
    week: date | None,
    month: date | None,
    is_list: bool,
    is_preview: bool,
    is_partial: bool,
    customer: str | None,
    file_format: str | None,
    output: Path | None,
    home: Home,
) -> None:
    """Issue a week's or a month's invoices, or show them again.

    An issued invoice never changes. Later corrections go on the next monthly invoice, by billing stage.

    \b
    nysettle invoice --week 2024-07-06
    nysettle invoice --month 2024-07 --preview
    """
    if sum(map(bool, (week, month, is_list))) != 1:
        raise click.UsageError("Give one of --week DAY, --month MONTH and --list.")
    if output and not file_format:
        ending = output.suffix.lower().lstrip(".")
        file_format = ending if ending in WRITERS else "csv"
    day = week or month
    if day is None:
        _list(issued(home), customer, file_format, output)
        return
    period = week_of(day) if week else month_of(day)
    with tempfile.TemporaryDirectory() as scratch:
        # A misspelt customer is refused before anything is issued.
        if is_preview or customer is not None:
            billing, is_new = preview(home, period, Path(scratch)), False
            names = [row["customer_id"] for row in billing.record["customers"]]
            if customer is not None and customer not in names:
                raise Refusal(f"{period.name} bills nothing to {customer!r}. It bills: {', '.join(names) or 'nobody'}.")
        if not is_preview:
            billing, is_new = issue(home, period, is_partial)
        lines = f"""
            from read_parquet({path_list([billing.lines])})
            where customer_id = coalesce({literal(customer)}, customer_id)
        """
        if file_format:
            with connect() as connection:
                write_rows(connection, lines, file_format, output)
        else:
            _print(billing, lines)
    if billing.record["issued_at"] is None:
        click.echo("This is a preview. Nothing is issued.", err=True)
    else:
        click.echo(f"Issued {period.name}." if is_new else f"{period.name} was issued before, and stands.", err=True)
    if file_format and billing.unpublished:
        click.echo(f"warning: {_left_out(billing)}", err=True)
    if month and (forgotten := never_invoiced(home, period)):
        click.echo(f"warning: on no invoice: {days_text(forgotten)}. Issue their months too.", err=True)


def _left_out(billing: Billing) -> str:
    return f"Not published, so left for a later monthly invoice: {days_text(billing.unpublished)}."


def _print(billing: Billing, lines: str) -> None:
    with connect() as connection:
        rows = connection.execute(f"""
            select
                customer_id, item, strftime(operating_day, '%Y-%m') as month, stage, charge_code, sum(amount_usd),
                bool_or(is_assumption), bool_or(is_estimate)
            from ({lines})
            group by customer_id, item, month, stage, charge_code
            order by customer_id, list_position({list(ITEMS)}, item), month, stage = 'close-out', stage, charge_code
        """).fetchall()
    period, issued_at = billing.period, billing.record["issued_at"]
    state = f"issued {issued_at[:10]}" if issued_at else "PREVIEW, not issued"
    heading = f"{period.kind.capitalize()} invoice {period.name} for {span_text(period.first, period.last)}, {state}"
    click.echo(heading + "\n")
    for customer, group in groupby(rows, key=lambda row: row[0]):
        own = list(group)
        body: list[Sequence[object]] = [(*row[1:6], marks(*row[6:])) for row in own]
        total_usd = sum((row[5] for row in own), Decimal(0))
        label = "Due from the customer" if total_usd < 0 else "Due to the customer"
        body += [(), (label, None, None, None, total_usd, marks(False, any(row[7] for row in own)))]
        print_table(customer, ("Item", "Month", "Stage", "Charge", "USD", ""), body)
        click.echo()
    click.echo(SIGN_NOTE if rows else "Nothing is left to bill.")
    if billing.unpublished:
        click.echo(_left_out(billing))


def _list(billings: list[Billing], customer: str | None, file_format: str | None, output: Path | None) -> None:
    rows = [
        (
            billing.period.name,
            billing.period.first,
            billing.period.last,
            billing.record["issued_at"][:10],
            row["customer_id"],
            Decimal(row["amount_usd"]),
            row["is_assumption"],
            row["is_estimate"],
            len(billing.unpublished),
        )
        for billing in billings
        for row in billing.record["customers"] or [NOBODY]
        if customer in (None, row["customer_id"])
    ]
    if file_format:
        with connect() as connection:
            connection.execute("""
                create table invoices (
                    invoice varchar, first_day date, last_day date, issued_on date, customer_id varchar,
                    amount_usd decimal(18, 2), is_assumption boolean, is_estimate boolean, unpublished_days integer
                )
            """)
            insert_rows(connection, "invoices", rows)
            write_rows(connection, "from invoices", file_format, output)
    elif rows:
        body = [(*row[:6], ", ".join(filter(None, [marks(*row[6:8]), "partial" * bool(row[8])]))) for row in rows]
        print_table("Issued invoices", ("Invoice", "From", "To", "Issued", "Customer", "USD", ""), body, SIGN_NOTE)
    else:
        click.echo("No invoice has been issued" + (f" to {customer!r}." if customer else "."))


NOBODY = {"customer_id": None, "amount_usd": "0.00", "is_assumption": False, "is_estimate": False}
