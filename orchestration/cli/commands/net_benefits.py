from datetime import datetime
from decimal import Decimal
from pathlib import Path

import click

from assets.rules.net_benefits.settings import HIGHEST_HEAT_RATE, LOWEST_HEAT_RATE
from assets.store.home import Home
from nysettle import Books
from orchestration.cli.console import print_table
from orchestration.cli.options import home_option, inbox_option


@click.command()
@inbox_option
@click.option("--month", type=click.DateTime(["%Y-%m"]), metavar="MONTH", required=True, help="Study month: 2020-12.")
@click.option("--lowest-heat-rate", default=LOWEST_HEAT_RATE, show_default=True, help="Fit from here, in MMBtu/MWh.")
@click.option("--highest-heat-rate", default=HIGHEST_HEAT_RATE, show_default=True, help="Fit up to here.")
@click.option(
    "--store-bound", is_flag=True, help="Where supply is inelastic over the whole range, store its lowest price."
)
@home_option
def command(
    inbox: Path, month: datetime, lowest_heat_rate: float, highest_heat_rate: float, store_bound: bool, home: Home
) -> None:
    """Work out a month's Net Benefit Threshold from NYISO's masked offers.

    The inbox needs the bid file and gas_prices of the same month a year before, and gas_futures for this one.
    Later runs use the result wherever no posted threshold is given.
    """
    study = Books(home).net_benefits(
        inbox, month, lowest_heat_rate=lowest_heat_rate, highest_heat_rate=highest_heat_rate, store_bound=store_bound
    )
    gas = f"{study.gas_usd_per_mmbtu.normalize():f}"
    threshold = f"{'at most ' * study.is_bound}${study.threshold_usd_per_mwh}/MWh"
    click.echo(f"Threshold for {month:%Y-%m}: {threshold}, at gas of ${gas}/MMBtu.\n")
    rows = [
        (
            f"{attempt.lowest_heat_rate:g} to {attempt.highest_heat_rate:g}",
            f"{attempt.fit.low_mw:,.0f} to {attempt.fit.high_mw:,.0f}",
            Decimal(f"{attempt.fit.r_squared:.4f}"),
            Decimal(f"{attempt.fit.rms_error * float(gas):.2f}"),
            "none" if attempt.threshold_mw is None else attempt.threshold_usd_per_mwh,
            None if attempt.threshold_mw is None else Decimal(round(attempt.threshold_mw)),
        )
        for attempt in study.attempts
    ]
    print_table(
        "The fit, then the same over other ranges",
        ("Heat rates", "MW", "R²", "RMS error, $/MWh", "Threshold, $/MWh", "at MW"),
        [rows[0], (), *rows[1:]],
        "The method is assumed, and the result is not NYISO's figure.",
    )
    click.echo(f"Wrote {study.chart}", err=True)
    for warning in study.warnings:
        click.echo(f"warning: {warning}", err=True)
