"""Settlement's five properties on a cleared market, with copies of each unit that misbehave or lose eligibility."""

import os
from datetime import date
from decimal import Decimal
from types import SimpleNamespace

import pytest

from assets.clearing.clear import Order, clear_market
from assets.ingest.request import Request
from assets.pipeline.trials import trial
from assets.sample.model import Market
from assets.store.home import Home
from tests.clearing.random_market import random_market
from tests.rules.make_whole.properties import check, raised_payments
from tests.support import csv_rows, exported

SEED = int(os.environ.get("SEED", 11))
# It has the spring clock change; test_bids_to_bills.py has the autumn one.
FIRST = date(2025, 3, 9)
RULEBOOKS = os.environ.get("RULEBOOKS", "der-2024 rtd-2019 scd-2001").split()
UNITS = ("STEAM_0", "STEAM_1", "STEAM_2", "STEAM_3", "TURBINE")


def scaled_meter(factor):
    return lambda table, row: {"mw": f"{Decimal(row['mw']) * Decimal(factor):.3f}"} if table == "meter" else {}


def committed_itself(table, row):
    if table.endswith("_bids"):
        return {"bid_mode": row["bid_mode"].replace("iso_", "self_")}
    return {"commitment": "self"} if table == "commitments" else {}


def bid_fixed(table, row):
    return {"bid_mode": row["bid_mode"].replace("flexible", "fixed")} if table.endswith("_bids") else {}


DEEDS = {"lags": scaled_meter("0.8"), "strays": scaled_meter("1.1"), "self": committed_itself, "fixed": bid_fixed}


def add_twins(inbox):
    for path in [*inbox.glob("*.csv"), *inbox.glob("????-??-??/*.csv")]:
        rows = csv_rows(path.read_text(encoding="utf-8"))
        twins = [
            row | change(path.stem, row) | {"resource_id": f"{row['resource_id']}_{deed}"}
            for row in rows
            if row.get("resource_id") in UNITS
            for deed, change in DEEDS.items()
        ]
        if twins:
            Market.write_records(path, rows + twins)


@pytest.fixture(scope="module")
def settled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("holds")
    market, inbox = random_market(folder, SEED, FIRST, days=len(RULEBOOKS)), folder / "inbox"
    for day, rulebook in zip(market.days, RULEBOOKS, strict=True):
        market.add("rulebook_calendar", rulebook=rulebook, valid_from=day, valid_to=day)
    # Load dips for an hour. The climb back, which the ISO ordered, earns the margin assurance that a deed can lose.
    dip = [row for row in market.rows["actuals"] if row["resource_id"] == "LOAD_J"][11]
    dip["mw"] = dip["forecast_mw"] = 50
    market.write(folder / "market")
    clear_market(Order(folder / "market", market.days, inbox, gap=0.02))
    add_twins(inbox)
    with trial(Home(folder / "home"), Request(inbox, market.days)) as result:
        assert [str(p) for each in result.outcomes for p in each.problems if p.severity == "error"] == []
        return SimpleNamespace(inbox=inbox, lines=exported(result.home))


def test_units_end_on_their_bids_keep_their_margins_and_are_covered_once(settled):
    verdict = check(settled.inbox, [line for line in settled.lines if not line["resource_id"].endswith(tuple(DEEDS))])
    assert verdict.faults == []
    assert {"ends no lower than its bids", "keeps its day-ahead margin", "has no cost covered twice"} <= set(
        verdict.tested
    )


@pytest.mark.parametrize("deed", DEEDS)
def test_no_deed_of_its_own_and_no_loss_of_eligibility_raises_a_payment(settled, deed):
    twins = {f"{unit}_{deed}": unit for unit in UNITS}
    assert raised_payments(settled.lines, settled.lines, twins) == []
    assert raised_payments(settled.lines, settled.lines, {unit: twin for twin, unit in twins.items()}), "no effect"
