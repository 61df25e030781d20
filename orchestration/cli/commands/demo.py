import logging
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import click

from assets.common.problems import Refusal
from assets.common.progress import log
from assets.ingest.request import Request
from assets.reports.reconcile.compare import reconcile
from assets.reports.reconcile.layouts import read_statement
from assets.reports.reconcile.mapping import Mapping
from assets.reports.statement.write import write_statements
from assets.reports.wording import SIGN_NOTE, is_assumed, span_text
from assets.sample import story
from assets.sample.demo_home import demo_inbox, refuse_real_home
from assets.sample.market import SAMPLE_DAYS, write_sample_market
from assets.sample.portfolio import POWER
from assets.store.home import Home
from assets.store.ledger.versions import Version, latest_versions
from assets.store.ledger.views import open_ledger
from assets.tariff.charges import charges
from orchestration.cli.commands import diff
from orchestration.cli.console import print_table
from orchestration.cli.options import home_option
from orchestration.cli.reconciling import print_reconciliation
from orchestration.cli.settling import settle_days, show_problems, summary


@click.command()
@home_option
def command(home: Home) -> None:
    """Make a sample market, settle it, correct it, reconcile it and write its statements.

    Everything in it is made up, so a home that holds real days is refused. It is safe to run twice.
    """
    refuse_real_home(home)
    inbox = demo_inbox(home)
    write_sample_market(inbox)
    _heading("1. Settle a made-up market")
    click.echo(f"Its customers, meters and prices are not real. Its files are in {inbox}")
    _settle(home, inbox)
    _print_totals(latest_versions(home, SAMPLE_DAYS))

    _heading("2. Resettle after a correction")
    correction = story.write_correction(inbox).relative_to(inbox)
    click.echo(f"{correction} takes {story.CORRECTION_MWH} MWh off two hours of {story.CORRECTED_RESOURCE}'s meter.")
    log.setLevel(logging.WARNING)  # The first run has shown the steps.
    _settle(home, inbox)
    arguments = ["--from", str(story.CORRECTED_DAY), "--home", str(home.root)]
    diff.command.main(arguments, standalone_mode=False)

    _heading("3. Reconcile a bill")
    bill = home.root / "demo-bill.csv"
    story.write_wrong_statement(latest_versions(home, SAMPLE_DAYS), bill)
    click.echo(
        f"{bill.name} has a planted error: {story.MISBILLED_MWH} MWh too many in an hour of {story.MISBILLED_RESOURCE}."
    )
    result = reconcile(home, read_statement(bill, Mapping()), Mapping(), SAMPLE_DAYS)
    with result.connection:
        print_reconciliation(result)

    _heading("4. Read a statement")
    written, _ = write_statements(home, SAMPLE_DAYS)
    click.echo("This home now holds made-up days, so settle real ones with another --home.")
    click.echo("Each customer has a workbook and a page. Open this one in a browser:")
    click.echo(next(one.page for one in written if one.customer_id == POWER))


def _heading(text: str) -> None:
    click.secho(f"\n{text}", bold=True)


def _settle(home: Home, inbox: Path) -> None:
    outcomes = settle_days(home, Request(inbox, SAMPLE_DAYS))
    show_problems(outcomes)
    if any(outcome.status == "refused" for outcome in outcomes):
        raise Refusal(f"The sample did not settle. If you changed {inbox}, delete it and run the demo again.")
    click.echo(" ".join(summary(outcomes)) + "\n")


def _print_totals(versions: list[Version]) -> None:
    """By family, since the sample has too many charges for one screen."""
    with open_ledger(versions, "lines_by_hour") as ledger:
        totals = ledger.execute("""
            select charge_code, customer_id, sum(amount_usd) from lines_by_hour where amount_usd <> 0 group by all
        """).fetchall()
    customers = sorted({customer for _, customer, _ in totals})
    by_family: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    assumed = set()
    for code, customer, amount_usd in totals:
        by_family[charges()[code].family][customer] += amount_usd
        assumed |= {charges()[code].family} if is_assumed(code) else set()
    rows = [
        (family.replace("_", " ") + " *" * (family in assumed), *map(by_family[family].get, customers))
        for family in sorted(by_family, key=lambda family: (family != "energy", family))
    ]
    net = [sum(amount_usd for _, name, amount_usd in totals if name == customer) for customer in customers]
    title = f"Totals in USD for {span_text(versions[0].day, versions[-1].day)}"
    print_table(title, ("Charges", *customers), [*rows, (), ("Total", *net)], f"* Holds assumed rules. {SIGN_NOTE}")
