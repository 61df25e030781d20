"""Writes the whole made-up inbox."""

import importlib
import pkgutil
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from pathlib import Path

from assets.common.clock import days_between
from assets.sample import charges
from assets.sample.charges import whole_portfolio_bids
from assets.sample.model import Market
from assets.sample.operations import Operations
from assets.sample.portfolio import RESOURCES, THRESHOLD_USD_PER_MWH, Resource
from assets.sample.prices import make_market, write_prices
from assets.tariff.rulebooks import calendar_rulebook, opening_day, parameters

SAMPLE_DAYS = days_between(date(2024, 7, 29), date(2024, 7, 31))
README = """\
Everything in this folder is made up: customers, resources, schedules, meters, events and prices.
The files under nyiso/ have NYISO's names and layouts, but NYISO did not publish them.
Keep them out of any inbox that you settle for real.
"""


def write_sample_market(inbox: Path, days: list[date] = SAMPLE_DAYS, seed: int = 0) -> None:
    """The same days and seed always give the same bytes."""
    market = make_market(sorted(set(days)), seed)
    write_energy_files(inbox, market)
    for module in pkgutil.iter_modules(charges.__path__):
        importlib.import_module(f"{charges.__name__}.{module.name}").write(inbox, market)


def write_portfolio(inbox: Path, days: list[date], seed: int = 0) -> None:
    """The whole sample; or, under an earlier rulebook, the energy and bids of the kinds that it knows."""
    rulebook = calendar_rulebook(days[0])
    if rulebook == calendar_rulebook(SAMPLE_DAYS[0]):
        return write_sample_market(inbox, days, seed)
    missing = parameters()["missing_kinds"][rulebook].split()
    market = make_market(days, seed)
    write_energy_files(inbox, market, [one for one in RESOURCES if one.kind not in missing])
    whole_portfolio_bids.write(inbox, market)
    if rulebook == calendar_rulebook(opening_day()):
        # Only the oldest text shares the cost of a reduction among the zones.
        reducers = [one for one in RESOURCES if one.kind == "demand_reduction"]
        market.write_csv(
            inbox / "demand_reduction_shares.csv",
            ("resource_id", "zone", "customer_id", "share", "valid_from", "valid_to"),
            [(one.resource_id, one.zone, one.lse_id, 1, days[0], days[-1]) for one in reducers],
        )


def write_energy_files(inbox: Path, market: Market, resources: Sequence[Resource] = RESOURCES) -> None:
    """The sample with energy alone."""
    # Registered from the first day, so that monthly rules ask for no earlier one.
    registered = [asdict(resource) | {"valid_from": market.days[0]} for resource in resources]
    market.write_records(inbox / "resources.csv", registered)
    (inbox / "README.txt").write_text(README, encoding="utf-8")
    write_prices(inbox / "nyiso", market)
    months = sorted({f"{day:%Y-%m}" for day in market.days})
    market.write_csv(
        inbox / "net_benefit_thresholds.csv",
        ("month", "threshold_usd_per_mwh"),
        [(month, THRESHOLD_USD_PER_MWH) for month in months],
    )
    for day in market.days:
        for name, rows in Operations(market, day, resources).rows.items():
            market.write_records(inbox / f"{name}_{day}.csv", rows)
