import logging
import shlex
import shutil
import sys
from collections import defaultdict
from decimal import Decimal
from functools import partial
from pathlib import Path

import click

from assets.common.progress import log
from assets.pipeline.outcome import DayOutcome
from assets.reports.assumptions import mark_assumptions
from assets.reports.wording import SIGN_NOTE, span_text
from assets.sample import story
from assets.sample.market import SAMPLE_DAYS
from assets.sample.portfolio import POWER
from assets.store.home import Home
from assets.store.ledger.versions import Version, latest_versions
from assets.store.ledger.views import open_ledger
from assets.tariff.charges import charges
from nysettle import Books, Demo
from orchestration.cli.commands import diff
from orchestration.cli.console import print_table
from orchestration.cli.disputing import print_disputes
from orchestration.cli.options import home_option
from orchestration.cli.reconciling import outcome_text, print_reconciliation
from orchestration.cli.settling import show_problems, summary

ASSUMED = "Of which assumed"


@click.command()
@home_option
def command(home: Home) -> None:
    """Settle, correct, reconcile, clear and dispute a made-up market, and close its month.

    Everything in it is made up, so a home that holds real days is refused. It is safe to run twice.
    """
    Books(home).demo(partial(_tell, home))


def _tell(home: Home, step: str, demo: Demo) -> None:
    if step == "settle":
        _heading("1. Settle a made-up market")
        click.echo(f"Its customers, meters and prices are not real. Its files are in {demo.inbox}")
        _print_outcomes(demo.settled)
        _print_totals(latest_versions(home, SAMPLE_DAYS))
        log.setLevel(logging.WARNING)  # The first run has shown the steps.
    elif step == "resettle":
        _heading("2. Resettle after a correction")
        name = demo.correction.relative_to(demo.inbox)
        click.echo(f"{name} takes {story.CORRECTION_MWH} MWh off two hours of {story.CORRECTED_RESOURCE}'s meter.")
        click.echo(" ".join(summary(demo.resettled)))
        diff.command.main(["--from", str(story.CORRECTED_DAY), "--home", str(home.root)], standalone_mode=False)
    elif step == "reconcile":
        _heading("3. Reconcile a bill")
        rate = f"{story.MISRATED_USD_PER_MWH} $/MWh too much {story.MISRATED_CHARGE}"
        quantity = f"{story.MISBILLED_MWH} MWh too many in an hour of {story.MISBILLED_RESOURCE}"
        click.echo(f"{demo.bill.name} has two planted errors: {rate}, and {quantity}.")
        print_reconciliation(demo.reconciled.comparison, "issue")
    elif step == "statement":
        _heading("4. Read a statement")
        click.echo("This home now holds made-up days, so settle real ones with another --home.")
        click.echo("Each customer has a workbook and a page. Open this one in a browser:")
        click.echo(next(one.page for one in demo.statements.written if one.customer_id == POWER))
        _heading("5. From bids to bills")
        click.echo("Clearing a day of a New York-like market, and settling it. This can take half a minute.")
    elif step == "clear":
        _print_books(latest_versions(Home(demo.market_home), [demo.cleared.day]))
        click.echo(f"Its home is {demo.market_home}. See how the day cleared:\n{demo.cleared_page}")
    elif step == "dispute":
        _heading("6. Follow the disputes")
        click.echo(f"Each issue of step 3 became a dispute. A second bill, {demo.true_up.name}, puts the rate right.")
        click.echo(outcome_text(demo.trued_up.comparison))
        print_disputes(demo.disputes)
    else:
        _heading("7. Close the month")
        _print_margin(demo)
        click.echo(f"Read all of it in a browser: {_own_command()} serve --home {shlex.quote(str(home.root))}")


def _own_command() -> str:
    """After `make demo`, ours is in a folder that is not on the PATH."""
    beside = Path(sys.executable).with_name("nysettle")
    return shlex.quote(str(beside)) if beside.exists() and not shutil.which("nysettle") else "nysettle"


def _heading(text: str) -> None:
    click.secho(f"\n{text}", bold=True)


def _print_outcomes(outcomes: list[DayOutcome]) -> None:
    show_problems(outcomes)
    click.echo(" ".join(summary(outcomes)))


def _print_margin(demo: Demo) -> None:
    total, entries = demo.margin.total.figures, demo.journal.entries.frame()
    click.echo(
        f"{POWER} gets {total.iso_usd:,} USD from the ISO and {total.contracts_usd:,} from four contracts. "
        f"After fuel and other costs, its margin is {total.margin_usd:,}."
    )
    click.echo(
        f"July's journal is closed, with {entries['entry_id'].n_unique()} entries. Its debits are "
        f"{entries['debit_usd'].sum():,} and its credits {entries['credit_usd'].sum():,}."
    )
    click.echo("See them with `nysettle pnl --month 2024-07` and `nysettle journal --month 2024-07`.")


def _print_books(versions: list[Version]) -> None:
    with open_ledger(versions, "lines_by_hour") as ledger:
        [(customers, paid_usd, charged_usd)] = ledger.execute("""
            select count(distinct customer_id), sum(greatest(amount_usd, 0)), sum(least(amount_usd, 0))
            from lines_by_hour
        """).fetchall()
    click.echo(
        f"On {versions[0].day}, {customers} customers are paid {paid_usd:,} USD and charged {-charged_usd:,}, "
        f"which leaves {paid_usd + charged_usd:,}."
    )


def _print_totals(versions: list[Version]) -> None:
    """By family, since the sample has too many charges for one screen."""
    with open_ledger(versions, "lines_by_hour") as ledger:
        mark_assumptions(ledger, versions)
        totals = ledger.execute("""
            select charge_code, customer_id, sum(amount_usd), sum(assumed_usd)
            from marked_lines where amount_usd <> 0 group by all
        """).fetchall()
    customers = sorted({customer for _, customer, *_ in totals})
    sums: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for code, customer, amount_usd, assumed_usd in totals:
        for heading, usd in ((charges()[code].family, amount_usd), ("Total", amount_usd), (ASSUMED, assumed_usd)):
            sums[heading][customer] += usd
    families = sorted(sums.keys() - {"Total", ASSUMED}, key=lambda family: (family != "energy", family))
    *rows, net, assumed = (
        (heading.replace("_", " "), *map(sums[heading].get, customers)) for heading in (*families, "Total", ASSUMED)
    )
    title = f"Totals in USD for {span_text(versions[0].day, versions[-1].day)}"
    print_table(title, ("Charges", *customers), [*rows, (), net, assumed], SIGN_NOTE)
